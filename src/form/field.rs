//! What an option is.

/// One option. It feeds the parser, help, completions, the manual and the tools' schemas.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Field {
    /// In lower case with hyphens.
    pub(crate) name: &'static str,
    pub(crate) aliases: &'static [&'static str],
    pub(crate) short: Option<char>,
    pub(crate) kind: Kind,
    pub(crate) group: Group,
    /// One line, which names other options as flags.
    pub(crate) help: &'static str,
}

/// The options of an operation, in sets that operations share.
pub(crate) type Fields = &'static [&'static [Field]];

pub(crate) fn each(fields: Fields) -> impl Iterator<Item = &'static Field> {
    fields.iter().copied().flatten()
}

/// The shape of an option's value. Options of one name all take a value, or none does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Switch,
    Count,
    Number,
    /// With the name that help gives the value.
    Text(&'static str),
    /// Text that may be given many times.
    List(&'static str),
    Words(&'static [&'static str]),
    /// `true` or `false`. On the command line the flag alone means `true`.
    Truth,
    Path,
}

planner::keywords! {
    /// The headings of help, in order.
    pub(crate) enum Group {
        Options = "Options",
        Discover = "Discover mode",
        Probes = "Probes",
        Filters = "Filters",
        Library = "Library",
        Output = "Output",
        General = "General",
    }
}

impl Field {
    pub(crate) const fn new(name: &'static str, kind: Kind, help: &'static str) -> Self {
        Self { name, aliases: &[], short: None, kind, group: Group::Options, help }
    }

    pub(crate) const fn under(self, group: Group) -> Self {
        Self { group, ..self }
    }

    pub(crate) const fn aliased(self, aliases: &'static [&'static str]) -> Self {
        Self { aliases, ..self }
    }

    pub(crate) const fn short(self, letter: char) -> Self {
        Self { short: Some(letter), ..self }
    }

    /// The same option, as another operation describes it.
    pub(crate) const fn meaning(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    pub(crate) fn answers_to(&self, name: &str) -> bool {
        self.name == name || self.aliases.contains(&name)
    }

    /// The group counts, since `user` is one thing among the filters and another for a library.
    pub(super) fn is(&self, other: &Self) -> bool {
        self.name == other.name && self.group == other.group
    }
}

impl Kind {
    /// The values that it may have, if they can be listed.
    pub(crate) fn words(self) -> &'static [&'static str] {
        match self {
            Self::Words(words) => words,
            Self::Truth => &["true", "false"],
            Self::Switch | Self::Count | Self::Number | Self::Text(_) | Self::List(_) | Self::Path => &[],
        }
    }
}
