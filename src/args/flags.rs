//! The table of flags. A new flag is one entry here.

use std::net::SocketAddr;

use planner::filters::Forks;
use planner::github::{Account, Host};
use planner::search::{Depth, Mode, Rank, Sort};
use planner::stars::{FindMode, GroupBy, Order};
use planner::{Keyword, Misuse, UsageError};

use super::Command::{self, *};
use super::Group::{Discover, Filters, General, Library, Options, Output};
use super::Kind::{Count, List, Number, Path, Switch, Text, Words};
use super::flag::Given;
use super::{Color, ExportFormat, Flag, Format, ManualKind, ProgressMode, Shell};

const EVERY: &[Command] = &[];
const SEARCH: &[Command] = &[Search];
const FILTERED: &[Command] = &[Search, StarsSearch, StarsSimilar, StarsList, StarsExport];
const PAGED: &[Command] = &[StarsSearch, StarsSimilar, StarsList];
const FORMATTED: &[Command] = &[
    Search,
    Inspect,
    StarsSync,
    StarsReadmes,
    StarsEmbed,
    StarsSearch,
    StarsSimilar,
    StarsList,
    StarsShow,
    StarsStats,
    StarsDiff,
    AuthStatus,
];
const LIBRARY: &[Command] = &[
    StarsSync,
    StarsReadmes,
    StarsEmbed,
    StarsSearch,
    StarsSimilar,
    StarsList,
    StarsShow,
    StarsStats,
    StarsDiff,
    StarsExport,
    StarsOpen,
    Mcp,
    Api,
];

/// The flag of `command` with this long name or alias.
pub(crate) fn flag(command: impl Into<Option<Command>>, name: &str) -> Option<&'static Flag> {
    let command = command.into();
    FLAGS.iter().find(|flag| flag.long == unalias(name) && flag.belongs_to(command))
}

pub(super) fn unalias(name: &str) -> &str {
    if name == "lang" { "language" } else { name }
}

/// Each entry is a name, a kind, a group, its commands, a line of help, and what to do with the value.
macro_rules! flags {
    ($($long:literal, $kind:expr, $group:expr, $commands:expr, $help:literal, |$args:pat_param, $given:pat_param| $apply:expr;)+) => {
        &[$(Flag { long: $long, kind: $kind, group: $group, commands: $commands, help: $help, apply: |$args, $given| { $apply; Ok(()) } }),+]
    };
}

pub(crate) const FLAGS: &[Flag] = flags! {
    "mode", Words(Mode::WORDS), Options, SEARCH,
        "native is one GitHub search (default); discover makes several and ranks them",
        |a, v| a.search.mode = Some(v.keyword()?);
    "mode", Words(FindMode::WORDS), Options, &[StarsSearch],
        "By words, meaning or both (default: hybrid once there are vectors, else keyword)",
        |a, v| a.find.mode = Some(v.keyword()?);
    "sort", Words(Sort::WORDS), Options, SEARCH,
        "GitHub's own order; under another --rank it only steers retrieval",
        |a, v| a.search.sort = Some(v.keyword()?);
    "sort", Words(Order::WORDS), Options, &[StarsList, StarsExport],
        "The order (default: stars)",
        |a, v| a.order = Some(v.keyword()?);
    "limit", Count, Options, &[Search, StarsSearch, StarsSimilar],
        "How many results to show (default: 10)",
        |a, v| a.search.limit = Some(v.count()?);
    "limit", Count, Options, &[StarsList],
        "How many stars to show (default: all)",
        |a, v| a.search.limit = Some(v.count()?);
    "offset", Count, Options, PAGED,
        "How many results to skip",
        |a, v| a.offset = v.count()?;
    "readme", Switch, Options, SEARCH,
        "Also read the READMEs of the leading results, 20 at most",
        |a, _| a.search.readme = true;
    "readme", Switch, Options, &[Inspect],
        "Also fetch the README",
        |a, _| a.search.readme = true;
    "plan", Switch, Options, SEARCH,
        "Print the steps instead of running them; needs no token",
        |a, _| a.plan = true;

    "depth", Words(Depth::WORDS), Discover, SEARCH,
        "Up to 1, 3 or 8 searches (default: balanced)",
        |a, v| a.search.depth = Some(v.keyword()?);
    "rank", Words(Rank::WORDS), Discover, SEARCH,
        "What orders the results (default: blended)",
        |a, v| a.search.rank = Some(v.keyword()?);
    "explain", Switch, Discover, SEARCH,
        "Show every score, signal and step",
        |a, _| a.search.explain = true;
    "weight-query", Number, Discover, SEARCH,
        "Weight of the query score under --rank blended, 0 to 3 (default: 1)",
        |a, v| a.search.weight_query = Some(v.number()?);
    "weight-activity", Number, Discover, SEARCH,
        "Weight of the activity score, likewise",
        |a, v| a.search.weight_activity = Some(v.number()?);
    "weight-quality", Number, Discover, SEARCH,
        "Weight of the quality score, likewise",
        |a, v| a.search.weight_quality = Some(v.number()?);
    "concurrency", Count, Discover, SEARCH,
        "Look-ups in flight at once, also for --readme (default: 1)",
        |a, v| a.search.concurrency = Some(v.count()?);

    "with-readmes", Switch, Options, &[StarsSync],
        "Also fetch the READMEs that are missing or stale",
        |a, _| a.with_readmes = true;
    "embed", Switch, Options, &[StarsSync],
        "Then do what stars embed does",
        |a, _| a.embed = true;
    "prune", Switch, Options, &[StarsSync],
        "Delete removed stars for good, so that stars diff forgets them",
        |a, _| a.prune = true;
    "force", Switch, Options, &[StarsReadmes, StarsEmbed],
        "Do everything again, changed or not",
        |a, _| a.force = true;
    "concurrency", Count, Options, &[StarsSync, StarsReadmes],
        "Most REST requests for READMEs at once (default: adapts from 4 to 20)",
        |a, v| a.search.concurrency = Some(v.count()?);
    "min-score", Number, Options, &[StarsSearch, StarsSimilar],
        "Leave out results that score below this",
        |a, v| a.min_score = Some(v.number()?);
    "passages", Switch, Options, &[StarsSearch],
        "List passages instead of repositories",
        |a, _| a.find.passages = true;
    "explain", Switch, Options, &[StarsSearch],
        "Show the keyword and semantic parts of each score",
        |a, _| a.search.explain = true;
    "since", Text("DATE|PERIOD"), Options, &[StarsDiff],
        "A date such as 2026-01-31, or a period such as 30d (required)",
        |a, v| a.since = Some(v.text()?);
    "group-by", Words(GroupBy::WORDS), Options, &[StarsExport],
        "Put the stars under headings",
        |a, v| a.group_by = Some(v.keyword()?);
    "token-stdin", Switch, Options, &[AuthLogin],
        "Read the token from standard input, for scripts",
        |a, _| a.token_stdin = true;
    "bind", Text("ADDRESS"), Options, &[Api],
        "Where to listen (default: 127.0.0.1:7879); beyond loopback needs a key",
        |a, v| a.bind = Some(v.read("an address and port such as 127.0.0.1:7879", address)?);
    "api-key", Text("KEY"), Options, &[Api],
        "The bearer key that clients must send; GITQUARRY_API_KEY keeps it out of ps",
        |a, v| a.api_key = Some(v.value.to_string_lossy().into());
    "threads", Count, Options, &[Api],
        "Requests worked on at once (default: one for each core, at least 4)",
        |a, v| a.threads = Some(threads(&v)?);
    "cors", List("ORIGIN"), Options, &[Api],
        "Let web pages of this origin, or * for all, call the API; repeatable",
        |a, v| a.cors.push(v.read("* or an origin such as https://example.com", origin)?);

    "language", List("NAME"), Filters, FILTERED,
        "Written in this language; repeat for AND (alias: --lang)",
        |a, v| a.search.filters.languages.push(v.text()?);
    "topic", List("TOPIC"), Filters, FILTERED,
        "Has this topic; repeat for AND",
        |a, v| a.search.filters.topics.push(v.text()?);
    "license", List("KEY"), Filters, FILTERED,
        "Has this licence, such as mit, apache-2.0 or the family gpl",
        |a, v| a.search.filters.licenses.push(v.text()?);
    "user", Text("LOGIN"), Filters, SEARCH,
        "Owned by this user",
        |a, v| v.once(&mut a.search.filters.user, Given::text)?;
    "org", Text("LOGIN"), Filters, FILTERED,
        "Owned by this organisation",
        |a, v| v.once(&mut a.search.filters.org, Given::text)?;
    "archived", Words(bool::WORDS), Filters, FILTERED,
        "Only archived repositories, or none",
        |a, v| v.once(&mut a.search.filters.archived, Given::keyword)?;
    "template", Words(bool::WORDS), Filters, FILTERED,
        "Only templates, or none",
        |a, v| v.once(&mut a.search.filters.template, Given::keyword)?;
    "fork", Words(Forks::WORDS), Filters, FILTERED,
        "No forks, forks too, or forks alone",
        |a, v| v.once(&mut a.search.filters.fork, Given::keyword)?;
    "min-stars", Count, Filters, FILTERED, "At least this many stars",
        |a, v| v.once(&mut a.search.filters.stars.low, Given::count)?;
    "max-stars", Count, Filters, FILTERED, "At most this many stars",
        |a, v| v.once(&mut a.search.filters.stars.high, Given::count)?;
    "min-forks", Count, Filters, FILTERED, "At least this many forks",
        |a, v| v.once(&mut a.search.filters.forks.low, Given::count)?;
    "max-forks", Count, Filters, FILTERED, "At most this many forks",
        |a, v| v.once(&mut a.search.filters.forks.high, Given::count)?;
    "min-size", Count, Filters, FILTERED, "At least this many kilobytes",
        |a, v| v.once(&mut a.search.filters.size.low, Given::count)?;
    "max-size", Count, Filters, FILTERED, "At most this many kilobytes",
        |a, v| v.once(&mut a.search.filters.size.high, Given::count)?;
    "created-after", Text("DATE"), Filters, FILTERED, "Created on or after YYYY-MM-DD (UTC)",
        |a, v| v.once(&mut a.search.filters.created.after, Given::day)?;
    "created-before", Text("DATE"), Filters, FILTERED, "Created on or before YYYY-MM-DD",
        |a, v| v.once(&mut a.search.filters.created.before, Given::day)?;
    "created-within", Text("PERIOD"), Filters, FILTERED, "Created in the last 12h, 30d, 8w, 6m, 1y or the like",
        |a, v| v.once(&mut a.search.filters.created.within, Given::period)?;
    "pushed-after", Text("DATE"), Filters, FILTERED, "Last pushed to on or after YYYY-MM-DD",
        |a, v| v.once(&mut a.search.filters.pushed.after, Given::day)?;
    "pushed-before", Text("DATE"), Filters, FILTERED, "Last pushed to on or before YYYY-MM-DD",
        |a, v| v.once(&mut a.search.filters.pushed.before, Given::day)?;
    "pushed-within", Text("PERIOD"), Filters, FILTERED, "Pushed to in this period, such as 30d",
        |a, v| v.once(&mut a.search.filters.pushed.within, Given::period)?;
    "updated-after", Text("DATE"), Filters, FILTERED, "Last updated on or after YYYY-MM-DD",
        |a, v| v.once(&mut a.search.filters.updated.after, Given::day)?;
    "updated-before", Text("DATE"), Filters, FILTERED, "Last updated on or before YYYY-MM-DD",
        |a, v| v.once(&mut a.search.filters.updated.before, Given::day)?;
    "updated-within", Text("PERIOD"), Filters, FILTERED, "Updated in this period, such as 30d",
        |a, v| v.once(&mut a.search.filters.updated.within, Given::period)?;

    "db", Path, Library, LIBRARY,
        "Use this library file",
        |a, v| a.db = Some(path(v)?);
    "user", Text("LOGIN"), Library, LIBRARY,
        "Use the public stars of this account",
        |a, v| a.login = Some(Account::check_login(v.name, &v.text()?)?);

    "format", Words(Format::WORDS), Output, FORMATTED,
        "How to print (default: pretty)",
        |a, v| a.format = Some(v.keyword()?);
    "format", Words(ExportFormat::WORDS), Output, &[StarsExport],
        "What to write (default: markdown)",
        |a, v| a.export = Some(v.keyword()?);
    "color", Words(Color::WORDS), General, EVERY,
        "When to use colour; auto honours NO_COLOR",
        |a, v| a.color = Some(v.keyword()?);
    "progress", Words(ProgressMode::WORDS), General, EVERY,
        "Progress on stderr; auto shows it in a terminal",
        |a, v| a.progress = Some(v.keyword()?);
    "host", Text("HOST"), General, EVERY,
        "A GitHub's name or URL (default: github.com)",
        |a, v| a.host = Some(Host::parse(&v.value.to_string_lossy())?);
    "demo", Switch, General, EVERY,
        "Use a fictional GitHub in memory; needs no token",
        |a, _| a.demo = true;
    "generate-completion", Words(Shell::WORDS), General, EVERY,
        "Print a shell's completion script",
        |a, v| a.completion = Some(v.keyword()?);
    "generate-manual", Words(ManualKind::WORDS), General, EVERY,
        "Print the reference of all commands",
        |a, v| a.manual = Some(v.keyword()?);
    "version", Switch, General, EVERY, "Print the version (also -V)", |_, _| {};
    "help", Switch, General, EVERY, "Print help (also -h)", |_, _| {};
};

fn path(given: Given<'_>) -> Result<std::path::PathBuf, UsageError> {
    if given.value.is_empty() {
        Err(UsageError::invalid(given.name, "", "a path"))
    } else {
        Ok(given.value.into())
    }
}

fn threads(given: &Given<'_>) -> Result<usize, UsageError> {
    match given.count()? {
        count @ 1..=256 => Ok(count),
        count => {
            Err(Misuse::Conflict
                .error(format!("--threads {count} is out of range: it must be from 1 to 256")))
        }
    }
}

fn address(text: &str) -> Option<SocketAddr> {
    text.replacen("localhost:", "127.0.0.1:", 1).parse().ok()
}

fn origin(text: &str) -> Option<String> {
    let origin = text.trim_end_matches('/').to_ascii_lowercase();
    let is_origin = origin.split_once("://").is_some_and(|(_, host)| !host.is_empty() && !host.contains('/'));
    ((is_origin || text == "*") && origin.bytes().all(|b| b.is_ascii_graphic())).then_some(origin)
}

#[cfg(test)]
mod tests {
    use super::super::COMMANDS;
    use super::*;

    #[test]
    fn flags_of_one_name_agree_on_arity_and_never_share_a_command() {
        for (index, flag) in FLAGS.iter().enumerate() {
            for twin in FLAGS[..index].iter().filter(|twin| twin.long == flag.long) {
                assert_eq!(twin.kind == Switch, flag.kind == Switch, "--{}", flag.long);
                let shared = COMMANDS
                    .iter()
                    .find(|info| [flag, twin].iter().all(|flag| flag.belongs_to(Some(info.command))));
                assert!(shared.is_none(), "--{} in {shared:?}", flag.long);
            }
        }
    }

    #[test]
    fn every_listed_word_is_accepted_in_any_case() {
        for flag in FLAGS {
            let Words(words) = flag.kind else { continue };
            for word in words {
                assert_eq!(flag.set(&mut Default::default(), flag.long, word.to_uppercase().into()), Ok(()));
            }
        }
    }
}
