//! What gh, the earlier gitquarry and other tools have and this one lacks, each with our way to do it.

/// Flags, most of them `gh search repos`'s.
const FLAGS: &[(&str, &str)] = &[
    ("followers", "write it in the query, as in 'followers:>=10'"),
    ("good-first-issues", "write it in the query, as in 'good-first-issues:>=10'"),
    ("help-wanted-issues", "write it in the query, as in 'help-wanted-issues:>=10'"),
    ("number-topics", "write it in the query, as in 'topics:>=3'"),
    (
        "visibility",
        "public repositories are searched, internal ones too with --include-internal, and private ones never",
    ),
    ("hostname", "use --host"),
    ("output", INSTEAD_OF_A_FILE),
];

/// Commands of gitquarry 0.1.9.
const COMMANDS: &[(&str, &str)] = &[
    ("source", "read a repository with gitquarry tree and gitquarry code, or get a copy with git clone"),
    ("skills", "an agent learns the tools from gitquarry mcp, and a person from gitquarry --help"),
    ("agent", "serve agents with gitquarry mcp, or give them --format compact"),
    ("recipe", "save the command line in a script; --record and --replay repeat a run exactly"),
];

/// Subcommands that people expect beside ours.
const SUBCOMMANDS: &[(&str, &str)] = &[
    ("config set", INSTEAD_OF_SETTING),
    ("config edit", INSTEAD_OF_SETTING),
    ("stars restore", "gitquarry stars import FILE brings back the notes and tags of a backup"),
    ("stars untag", "use gitquarry stars tag NAME TAG --remove"),
];

const INSTEAD_OF_SETTING: &str = "add a line such as limit = 20 to the file that gitquarry config path names";
pub(super) const INSTEAD_OF_A_FILE: &str = "results go to standard output; to keep them, add > FILE";
pub(super) const INSTEAD_OF_TEMPLATE: &str =
    "shape the output with --json and --jq, as in --json fullName --jq '.[].fullName', or use --format table";
pub(super) const INSTEAD_OF_IGNORE_CASE: &str =
    "searches ignore case already; in code, write --mode regex and start the pattern with (?i)";
pub(super) const INSTEAD_OF_TOON: &str = "use --format compact, or --format table for the fewest tokens";

pub(super) fn instead_of_flag(name: &str) -> Option<&'static str> {
    find(FLAGS, name)
}

pub(super) fn instead_of_command(name: &str) -> Option<&'static str> {
    find(COMMANDS, name)
}

pub(super) fn instead_of_subcommand(path: &str) -> Option<&'static str> {
    find(SUBCOMMANDS, path)
}

fn find(table: &[(&str, &'static str)], name: &str) -> Option<&'static str> {
    table.iter().find(|(foreign, _)| *foreign == name).map(|(_, ours)| *ours)
}
