//! What went wrong with a search, and what to do about it.

use planner::search::Warning;
use planner::text::quoted;

use crate::app::search::SearchError;
use crate::view::{Caller, Code, Explain, Report};

pub(crate) fn warnings(warnings: &[Warning], caller: Caller) -> Vec<String> {
    warnings.iter().map(|warning| word(warning, caller)).collect()
}

fn word(warning: &Warning, caller: Caller) -> String {
    match warning {
        Warning::TwoLicenses(keys) => {
            let raw: Vec<String> = keys.iter().map(|key| format!("license:{key}")).collect();
            let repeated = format!("repeated {} {}s", caller.option("license"), caller.noun());
            format!("{repeated} mean AND, and {warning}; for OR, write {} in the query", raw.join(" "))
        }
        Warning::RepeatedRange(key) => format!("{warning}; for one range, write {key}:LOW..HIGH"),
        Warning::Irreversible => {
            format!("{warning}, so {} needs a {}", caller.option("order"), caller.option("sort"))
        }
        Warning::StartsWithRepos => {
            format!("{warning}; it is not needed here, as search finds only repositories")
        }
        Warning::LanguageAlias { wanted, returned } => {
            format!(
                "for {}, GitHub returned {returned} repositories",
                caller.setting("language", quoted(wanted))
            )
        }
        Warning::LanguageIgnored(wanted) => format!(
            "GitHub ignored {}, which it does not know; check the spelling",
            caller.setting("language", quoted(wanted))
        ),
        Warning::FewRemain { .. } => {
            format!("{warning}; narrow the query, or try {}", caller.setting("sort", "updated"))
        }
        Warning::InternalLeftOut(_) | Warning::OnlyPublic => {
            format!("{warning}; {} admits this host's internal ones", caller.option("include-internal"))
        }
        // There is nothing to do about these but know.
        Warning::Unsharded
        | Warning::Unreadable(_)
        | Warning::StepFailed(..)
        | Warning::PageFailed(..)
        | Warning::TimedOut
        | Warning::FellBack(_)
        | Warning::Unknown { .. }
        | Warning::ReadmesUnread(_) => warning.to_string(),
    }
}

impl Explain for SearchError {
    fn explain(&self, caller: Caller) -> Report {
        match self {
            Self::SavedLimit(error) => error.explain(caller).hint(format!(
                "that limit is saved in config.toml; pass a smaller {}",
                caller.option("limit")
            )),
            Self::Rejected { reason, query } => Code::GithubApi
                .report(format!("GitHub rejected the query (422): {reason}"))
                .hint(format!("the query sent was: {query}")),
            Self::Other(error) => error.explain(caller),
        }
    }
}
