//! The full-screen browser.

use std::process::ExitCode;
use std::sync::Arc;

use crate::app::Context;
use crate::form::browse::Browse;
use crate::view::Report;
use crate::view::screen::Manners;

pub(crate) fn run(request: Browse, _: Manners, _: &Arc<Context>) -> Result<ExitCode, Report> {
    match request {}
}
