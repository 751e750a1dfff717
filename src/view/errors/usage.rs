//! Mistakes in what was asked for.

use planner::text::{nearest, quoted};
use planner::{Mistake, Misuse, Named, UsageError};

use crate::view::{Caller, Code, Explain, Report};

impl Explain for UsageError {
    fn explain(&self, caller: Caller) -> Report {
        match &self.mistake {
            Some(mistake) => mistake.explain(caller),
            None => Report { code: code(self.kind), message: self.message.clone(), hint: self.hint.clone() },
        }
    }
}

impl Explain for Mistake {
    fn explain(&self, caller: Caller) -> Report {
        Report { code: code(self.kind()), message: message(self, caller), hint: hint(self, caller) }
    }
}

impl Report {
    /// The `value` of the option spelled `name` is not what was `expected`.
    pub(crate) fn invalid(name: &str, value: &str, expected: &str) -> Self {
        Code::FlagParse.report(UsageError::invalid(name, value, expected))
    }

    /// The `value` of the option spelled `name` is none of its `choices`.
    pub(crate) fn not_a_choice(name: &str, value: &str, choices: &[&str]) -> Self {
        let report = Self::invalid(name, value, &format!("one of {}", choices.join(", ")));
        match nearest(value, choices.iter().copied()) {
            Some(near) => report.hint(format!("did you mean {near}?")),
            None => report,
        }
    }
}

fn code(kind: Misuse) -> Code {
    match kind {
        Misuse::Conflict => Code::FlagConflict,
        Misuse::RequiresMode => Code::FlagRequiresMode,
        Misuse::QueryRequired => Code::QueryRequired,
        Misuse::Host => Code::HostInvalid,
        // `Misuse` is released, and so is open to more kinds.
        _ => Code::FlagParse,
    }
}

fn message(mistake: &Mistake, caller: Caller) -> String {
    let name = |option: &Named| caller.named(option);
    let either = |options: &[Named]| {
        let mut names: Vec<String> = options.iter().map(name).collect();
        let last = names.pop().unwrap_or_default();
        if names.is_empty() { last } else { format!("{} or {last}", names.join(", ")) }
    };
    match mistake {
        Mistake::Invalid(option, value, expected) => Report::invalid(&name(option), value, expected).message,
        Mistake::OutOfRange(option, bounds) => {
            format!("{} is out of range: it must be {bounds}", name(option))
        }
        Mistake::Excludes(option, other) | Mistake::TwoOwners(option, other) => {
            format!("{} cannot be combined with {}", name(option), name(other))
        }
        Mistake::Requires(option, others) => format!("{} requires {}", name(option), either(others)),
        Mistake::RequiresDiscover(option) => {
            format!("{} requires {}", name(option), caller.setting("mode", "discover"))
        }
        Mistake::RequiresBlended(option) => {
            format!("{} requires {}", name(option), caller.setting("rank", "blended"))
        }
        Mistake::Reversed(low, high) => format!("{} is above {}", name(low), name(high)),
        Mistake::StartsLate(start, day, end) => {
            format!("{} starts on {day}, later than {}", name(start), name(end))
        }
        Mistake::TooLongAgo(option) => format!("{} reaches back before 1970", name(option)),
        Mistake::NoWeights => "the weights are all zero: at least one must be above 0".into(),
        Mistake::AbovePool(limit, cap, depth) => {
            format!("{} is above {cap}, the pool cap of {}", name(limit), caller.setting("depth", depth))
        }
        Mistake::AboveCap(limit) => {
            format!("{} is above GitHub's cap of 1,000 results for one search", name(limit))
        }
        Mistake::NoQuery => "a native search needs a query".into(),
        Mistake::NoLibraryQuery => mistake.to_string(),
        Mistake::NoWords => "ranking by the query alone needs words to match".into(),
        Mistake::NotPublic(qualifier) => {
            format!("{} conflicts with is:public: only public repositories are searched", quoted(qualifier))
        }
        Mistake::Overlaps(qualifier, options) => {
            format!("{} in the query cannot be combined with {}", quoted(qualifier), either(options))
        }
    }
}

fn hint(mistake: &Mistake, caller: Caller) -> Option<String> {
    let discover = caller.setting("mode", "discover");
    Some(match mistake {
        Mistake::RequiresDiscover(_) => {
            format!("add {discover}, which makes a few more requests and ranks the results itself")
        }
        Mistake::RequiresBlended(_) => format!("add {discover} {}", caller.setting("rank", "blended")),
        Mistake::TwoOwners(..) => {
            "a repository has one owner; to search two, write user:NAME org:NAME in the query".into()
        }
        Mistake::AbovePool(..) => {
            "the caps are 100 for quick, 200 for balanced and 400 for deep; native mode goes to 1,000".into()
        }
        Mistake::AboveCap(_) => format!(
            "split the search, for example with {} and {}",
            caller.option("min-stars"),
            caller.option("max-stars")
        ),
        Mistake::NoQuery => format!("give some words, or add {discover} to search by filters alone"),
        Mistake::NoLibraryQuery => match caller {
            Caller::Terminal => "to browse it, use stars list".into(),
            Caller::Client => "give a query, or list the stars instead".into(),
        },
        Mistake::NoWords => "give some words, or rank by activity or quality".into(),
        Mistake::NotPublic(qualifier) if qualifier.to_lowercase().contains("internal") => {
            format!("{} admits an Enterprise host's internal repositories", caller.option("include-internal"))
        }
        Mistake::Overlaps(..) => format!("keep either the qualifier or the {}", caller.noun()),
        Mistake::Invalid(..)
        | Mistake::OutOfRange(..)
        | Mistake::Excludes(..)
        | Mistake::Requires(..)
        | Mistake::Reversed(..)
        | Mistake::StartsLate(..)
        | Mistake::TooLongAgo(_)
        | Mistake::NoWeights
        | Mistake::NotPublic(_) => return None,
    })
}
