//! Cutting a query at its spaces, quotes and qualifiers. Any text can be cut, however it ends.

use super::Warning;
use super::qualifier::Field;
use crate::Keyword;

/// What keyboards, word processors and other languages put around a phrase.
const QUOTES: [char; 13] = ['"', '“', '”', '„', '‟', '«', '»', '＂', '「', '」', '『', '』', '″'];

/// What people type for a qualifier, since a flag or another tool has it, and the one that they mean.
const LOOKALIKES: &[(&str, &str)] = &[
    ("lang:", "language:"),
    ("owner:", "user:"),
    ("licence:", "license:"),
    ("tags:", "tag:"),
    ("topics:", "topic:"),
    ("lists:", "list:"),
    ("is:archived", "archived:true"),
];

/// One word, phrase or qualifier of a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Piece<'a> {
    pub(super) kind: Kind,
    /// Whether a dash came before it.
    pub(super) negated: bool,
    /// Without the dash, the quotes and a qualifier's name.
    pub(super) text: &'a str,
    /// The byte of the query at which `text` starts.
    pub(super) start: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Loose,
    Quoted,
    Qualifier(Field),
}

impl Piece<'_> {
    /// Whether it is plain text that a star may match.
    pub(super) fn is_optional(&self) -> bool {
        self.kind == Kind::Loose && !self.negated
    }

    /// Whether it starts with a quote that nothing closes.
    pub(super) fn has_open_quote(&self) -> bool {
        self.text.starts_with(QUOTES)
    }

    /// The warning that it earns, if it only looks like a qualifier.
    pub(super) fn lookalike(&self) -> Option<Warning> {
        let text = self.text.to_ascii_lowercase();
        let is_used = |typed: &str| text.starts_with(typed) && !text.ends_with(':') && !text.contains("::");
        let &(typed, meant) = LOOKALIKES.iter().find(|(typed, _)| is_used(typed))?;
        (self.kind == Kind::Loose).then_some(Warning::NoQualifier { typed, meant })
    }

    /// Whether it is text that a star may or must match.
    pub(super) fn is_wanted(&self) -> bool {
        matches!(self.kind, Kind::Loose | Kind::Quoted) && !self.negated
    }
}

pub(super) fn pieces(query: &str) -> Vec<Piece<'_>> {
    let mut pieces = Vec::new();
    let mut rest = query.trim_start();
    while !rest.is_empty() {
        let after_dash = rest
            .strip_prefix(['-', '−'])
            .filter(|after| after.starts_with(|c: char| c.is_alphanumeric() || QUOTES.contains(&c)));
        rest = after_dash.unwrap_or(rest);
        let qualifier = split_qualifier(rest);
        rest = qualifier.map_or(rest, |(_, value)| value);

        let inside = rest.strip_prefix(QUOTES).filter(|inside| inside.contains(QUOTES));
        let start = query.len() - inside.unwrap_or(rest).len();
        let cut = match inside {
            Some(inside) => inside.split_once(QUOTES),
            None => rest.split_once(char::is_whitespace),
        };
        let (text, after) = cut.unwrap_or((rest, ""));
        let kind = match (qualifier, inside) {
            (Some((field, _)), _) => Kind::Qualifier(field),
            (None, Some(_)) => Kind::Quoted,
            (None, None) => Kind::Loose,
        };
        pieces.push(Piece { kind, negated: after_dash.is_some(), text, start });
        rest = after.trim_start();
    }
    pieces
}

/// The field that `text` opens with, and what follows its colon. A colon in a sentence, as in
/// "any list: files", and a path such as `list::map` open no qualifier.
fn split_qualifier(text: &str) -> Option<(Field, &str)> {
    let name_end = text.find(|c: char| !c.is_ascii_alphabetic())?;
    let field = Field::from_word(&text[..name_end])?;
    let value = text[name_end..].strip_prefix(':')?;
    let is_plain_text = value.starts_with(|c: char| c.is_whitespace() || c == ':');
    (!is_plain_text).then_some((field, value))
}
