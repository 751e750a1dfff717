//! The table of commands.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Command {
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
    StarsExport,
    StarsOpen,
    Mcp,
    Api,
    AuthLogin,
    AuthStatus,
    AuthLogout,
    ConfigPath,
    ConfigShow,
    Version,
}

/// The positional words that a command takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operand {
    None,
    /// Exactly one word, by this name.
    One(&'static str),
    /// Any number of words, as one query.
    Query,
}

#[derive(Debug)]
pub(crate) struct CommandInfo {
    pub(crate) command: Command,
    /// One word, or a group and a word.
    pub(crate) name: &'static str,
    pub(crate) operand: Operand,
    pub(crate) summary: &'static str,
    /// What follows `gitquarry`. A test runs each.
    pub(crate) examples: &'static [&'static str],
}

const fn command(
    command: Command,
    name: &'static str,
    operand: Operand,
    summary: &'static str,
    examples: &'static [&'static str],
) -> CommandInfo {
    CommandInfo { command, name, operand, summary, examples }
}

const REPO: Operand = Operand::One("OWNER/REPO");

#[rustfmt::skip]
pub(crate) const COMMANDS: &[CommandInfo] = &[
    command(Command::Search, "search", Operand::Query, "Find repositories on GitHub", &[
        "search 'http client' --language Rust --min-stars 100",
        "search 'terminal file manager' --mode discover --depth deep --explain",
        "search --mode discover --topic cli --pushed-within 30d --plan",
        "search --format csv -- -topic:web markdown",
    ]),
    command(Command::Inspect, "inspect", REPO, "Describe one repository", &["inspect OWNER/REPO --readme"]),
    command(Command::StarsSync, "stars sync", Operand::None, "Bring your star library up to date", &["stars sync --with-readmes --prune"]),
    command(Command::StarsReadmes, "stars readmes", Operand::None, "Fetch the READMEs that are missing or stale", &["stars readmes --force"]),
    command(Command::StarsEmbed, "stars embed", Operand::None, "Prepare search by meaning (downloads a 23 MB model once)", &[]),
    command(Command::StarsSearch, "stars search", Operand::Query, "Search your stars offline, by word or by meaning", &[
        "stars search postgres client --lang Go",
        "stars search '\"file manager\" -web' --explain",
    ]),
    command(Command::StarsSimilar, "stars similar", REPO, "List the stars nearest in meaning to one of them", &[]),
    command(Command::StarsList, "stars list", Operand::None, "List your stars", &["stars list --sort starred --limit 20"]),
    command(Command::StarsShow, "stars show", REPO, "Show one star with its README", &["stars show OWNER/REPO"]),
    command(Command::StarsStats, "stars stats", Operand::None, "Count what the library holds", &[]),
    command(Command::StarsDiff, "stars diff", Operand::None, "List what was starred and unstarred lately", &["stars diff --since 30d"]),
    command(Command::StarsExport, "stars export", Operand::None, "Write your stars as Markdown, OPML, CSV or JSON", &["stars export --format markdown --group-by language"]),
    command(Command::StarsOpen, "stars open", Operand::One("NAME"), "Open a star in the browser, by all or part of its name", &[]),
    command(Command::Mcp, "mcp", Operand::None, "Serve agents over MCP on stdio (alias: serve)", &[]),
    command(Command::Api, "api", Operand::None, "Serve the star library over HTTP", &[]),
    command(Command::AuthLogin, "auth login", Operand::None, "Check a token and store it for the host", &[]),
    command(Command::AuthStatus, "auth status", Operand::None, "Say where the host's token comes from", &[]),
    command(Command::AuthLogout, "auth logout", Operand::None, "Delete the host's stored token", &[]),
    command(Command::ConfigPath, "config path", Operand::None, "Print where config.toml is", &[]),
    command(Command::ConfigShow, "config show", Operand::None, "Print the saved defaults as JSON", &[]),
    command(Command::Version, "version", Operand::None, "Print the version", &[]),
];

impl CommandInfo {
    /// The words that may follow `path`, which is empty or a group.
    pub(crate) fn words_after(path: &str) -> Vec<&'static str> {
        let word = |info: &Self| match info.name.split_once(' ') {
            _ if path.is_empty() => info.name.split(' ').next(),
            Some((group, word)) if group == path => Some(word),
            _ => None,
        };
        let mut words: Vec<_> = COMMANDS.iter().filter_map(word).collect();
        words.dedup();
        words
    }

    pub(crate) fn named(name: &str) -> Option<&'static Self> {
        COMMANDS.iter().find(|info| info.name == name)
    }

    pub(crate) fn usage(&self) -> String {
        let operand = match self.operand {
            Operand::None => "",
            Operand::One(name) => name,
            Operand::Query => "QUERY...",
        };
        format!("gitquarry {} [OPTIONS] {operand}", self.name).trim_end().to_owned()
    }
}
