//! The words for the errors that any operation may meet.

mod github;
mod usage;

use super::{Caller, Code, Explain, Report, settings};
use crate::app::Error;

impl Explain for Error {
    fn explain(&self, caller: Caller) -> Report {
        match self {
            Self::Usage(error) => error.explain(caller),
            Self::GitHub(failure) => failure.explain(caller),
            Self::Unseen(repository, host) => github::not_found(repository, host, caller),
            Self::Library(error) => error.explain(caller),
            Self::Store(error) => error.explain(caller),
            Self::Recording(error) => error.explain(caller),
            Self::Token(problem) => problem.explain(caller),
            Self::Settings(path, problem) => settings::explain(path, problem),
            Self::DemoWithoutModel(error) => error.explain(caller).hint(
                "the demo keeps nothing: set GITQUARRY_MODEL_DIR to a folder, \
                 and run gitquarry --demo stars embed once",
            ),
            Self::NoHome { instead } => {
                Code::ConfigIo.report("cannot find your home folder").hint(format!("set {instead}"))
            }
            Self::NoScratch(error) => {
                Code::Library.report(format!("cannot make a temporary folder: {error}"))
            }
            Self::NoRuntime(error) => Code::Http.report(format!("cannot start the network runtime: {error}")),
            Self::Stopped => Code::Output.report("stopped before it was finished"),
        }
    }
}
