//! What is said about recordings.

use interpreter::github::RecordingError;
use planner::recording::{Damage, Missing};

use super::screen::Screen;
use super::{Caller, Code, Explain, Report};

impl Explain for RecordingError {
    fn explain(&self, caller: Caller) -> Report {
        let record = caller.option("record");
        let (code, hint) = match self {
            Self::Occupied(_) => (Code::Output, "name another file; this one was left as it was".into()),
            Self::Unwritable(..) => {
                (Code::Output, "check that the folder exists, and that you may write to it".into())
            }
            Self::TooLarge(..) => (Code::Output, format!("ask for less, or run it without {record}")),
            Self::Unreadable(..) => (Code::ConfigIo, format!("name a file that {record} has written")),
            Self::Damaged(_, Damage::Foreign) => {
                (Code::ConfigParse, format!("name a file that {record} has written"))
            }
            Self::Damaged(_, Damage::OtherFormat(_)) => {
                (Code::ConfigParse, "replay it with the version that its first line names".into())
            }
            Self::Damaged(_, Damage::CutShort | Damage::Altered | Damage::Line(_)) => {
                (Code::ConfigParse, format!("get a whole copy, or make it again with {record}"))
            }
        };
        code.report(self).hint(hint)
    }
}

/// Joins the `result` of an operation with the `ending` of its recording.
pub(crate) fn conclude<T>(
    result: Result<T, Report>,
    ending: Result<Option<Missing>, RecordingError>,
    screen: &Screen,
) -> Result<T, Report> {
    match (result, ending) {
        (result, Ok(None)) => result,
        (Err(report), Ok(Some(missing))) if report.message.contains(&missing.to_string()) => {
            Err(report.hint("replay with the arguments that were recorded, or record again with these"))
        }
        (result, Ok(Some(missing))) => {
            screen.warn(&format!("this differs from a live run, first because {missing}"));
            result
        }
        (Ok(_), Err(error)) => Err(error.explain(Caller::Terminal)),
        (Err(report), Err(error)) => {
            screen.warn(&error.to_string());
            Err(report)
        }
    }
}
