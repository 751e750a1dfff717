//! What went wrong while choosing, and what to do about it.

use interpreter::model::ModelError;
use planner::choose;

use crate::app::choose::{ChooseError, Download, Warning};
use crate::view::{Caller, Code, Explain, Report, search};

pub(super) fn warnings(warnings: &[Warning], caller: Caller) -> Vec<String> {
    warnings.iter().map(|warning| word(warning, caller)).collect()
}

fn word(warning: &Warning, caller: Caller) -> String {
    match warning {
        Warning::Run(warning) => word_of_run(warning, caller),
        Warning::NoModel(error, download) => {
            format!("going by words alone, since {}", lack(error, download, caller))
        }
        Warning::Library(error) => format!("whether you starred these is unknown: {error}"),
        Warning::NoTree(name, error) => format!("the files of {name} were not counted: {error}"),
    }
}

fn word_of_run(warning: &choose::Warning, caller: Caller) -> String {
    match warning {
        choose::Warning::Search(warning) => {
            search::troubles::warnings(std::slice::from_ref(warning), caller).concat()
        }
        choose::Warning::SearchFailed { .. } => format!("{warning}; some matches may be missing"),
        choose::Warning::CommitsPending(_) => format!("{warning}; ask again in a minute"),
        choose::Warning::NoSuccessor(_) => warning.to_string(),
    }
}

/// Why there is no model, and how to get it or do without.
fn lack(error: &ModelError, download: &Download, caller: Caller) -> String {
    let literal = format!("{} does without it", caller.option("literal"));
    match (error, download) {
        (ModelError::Missing(_), Download::NotHere) => {
            format!(
                "the embedding model is not installed; running gitquarry suggest on GitHub downloads it, and {literal}"
            )
        }
        (ModelError::Missing(_), Download::Forbidden) => {
            format!(
                "the embedding model is not installed and HF_HUB_OFFLINE forbids downloading it; {literal}"
            )
        }
        (ModelError::WrongHash(_), _) => format!("{error}; delete that file to have it downloaded again"),
        _ => format!("the embedding model is unavailable: {error}; {literal}"),
    }
}

impl Explain for ChooseError {
    fn explain(&self, caller: Caller) -> Report {
        match self {
            Self::Model(error) => {
                Code::Model.report(error).hint(format!("{} ranks without it", caller.option("literal")))
            }
            Self::Other(error) => error.explain(caller),
        }
    }
}
