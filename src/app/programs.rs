//! Starting the user's browser, pager and editor.
