//! A page that was opened in the browser. Its address is printed, in case none opens.

use super::Message;
use crate::app::web::Visited;

impl Message for Visited {
    fn text(&self) -> String {
        format!("{}\n", self.url)
    }

    fn warnings(&self) -> Vec<String> {
        self.trouble.iter().map(|error| format!("cannot start a browser: {error}")).collect()
    }
}
