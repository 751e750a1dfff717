//! What the user hears once, beside the result of whichever operation met it.

use crate::app::{Aside, Context};

/// A line for each thing that is new since the last call.
pub(crate) fn asides(context: &Context) -> Vec<String> {
    context.take_asides().iter().map(word).collect()
}

fn word(aside: &Aside) -> String {
    match aside {
        Aside::TokenExpires(time) => format!(
            "warning: the token expires on {}; make a new one, and store it with gitquarry auth login",
            time.strftime("%Y-%m-%d at %H:%M UTC")
        ),
        Aside::Upgraded(copy) => format!("upgraded the library; the old file is kept as {}", copy.display()),
    }
}
