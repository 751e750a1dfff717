//! A page that was opened in the browser. Its address is printed, in case none opens.

use super::search::troubles;
use super::{Caller, Message};
use crate::app::web::Visited;

impl Message for Visited {
    fn text(&self) -> String {
        format!("{}\n", self.url)
    }

    fn warnings(&self) -> Vec<String> {
        let trouble = self.trouble.iter().map(|error| format!("cannot start a browser: {error}"));
        troubles::warnings(&self.cautions, Caller::Terminal).into_iter().chain(trouble).collect()
    }
}
