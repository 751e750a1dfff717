//! Reading the other formats that GitHub shows: reStructuredText, AsciiDoc, Org, Textile, RDoc, Pod,
//! Creole and MediaWiki. Their marks seldom clash, so one reader serves them all, a line at a time.

use std::sync::LazyLock;

use regex::Regex;

use super::Readme;
use crate::text::pattern;

/// How a line starts in one of these formats, and never in Markdown.
const OPENINGS: &[&str] =
    &["= ", "== ", "=== ", "=head", "=pod", "#+", "h1. ", "h2. ", "h3. ", "[source", "image:", ".. "];
/// How they write links.
const LINKS: &[&str] = &[">`_", "[[http", "\":http", "}[http"];
/// Lines that open a block of code, in lower case, each with what closes it.
const FENCES: &[(&str, &str)] = &[
    ("#+begin_src", "#+end_src"),
    ("#+begin_example", "#+end_example"),
    ("{{{", "}}}"),
    ("<pre", "</pre"),
    ("<syntaxhighlight", "</syntaxhighlight"),
    ("<source", "</source"),
];
/// The directives of reStructuredText whose content is code.
const CODE_DIRECTIVES: &[&str] = &[".. code::", ".. code-block::", ".. sourcecode::", ".. raw::"];

/// Whether `text` has more of these formats' marks than of Markdown's.
pub(super) fn is_likely(text: &str) -> bool {
    let mut markdown = 0;
    let mut other = 0;
    let mut previous = "";
    let mut in_fence = false;
    for line in text.lines().map(str::trim_end) {
        if in_fence {
            in_fence = !line.trim_start().starts_with("```");
        } else if underlines(line, previous) && !line.starts_with(['=', '-', '*']) {
            other += 1;
        } else if line.trim_start().starts_with("```") {
            in_fence = true;
            markdown += 1;
        } else if line.starts_with("## ") || line.contains("](") {
            markdown += 1;
        } else if OPENINGS.iter().any(|opening| line.starts_with(opening))
            || (line.contains("://") && LINKS.iter().any(|link| line.contains(link)))
        {
            other += 1;
        }
        previous = line;
    }
    other > markdown
}

/// Whether `line` is one mark, repeated for the length of the `title` above it.
fn underlines(line: &str, title: &str) -> bool {
    let Some(mark) = line.chars().next().filter(char::is_ascii_punctuation) else { return false };
    line.len() >= 3
        && line.chars().all(|c| c == mark)
        && title.contains(char::is_alphanumeric)
        && line.len() >= title.trim().chars().count()
}

/// What the lines that come next are.
#[derive(Clone, Copy)]
enum Block {
    Prose,
    /// Code, up to a line that holds this.
    Fenced(&'static str),
    /// Code, while it is indented by more than this.
    Indented(usize),
}

pub(super) fn read(text: &str) -> Readme {
    let mut readme = Readme::default();
    let mut block = Block::Prose;
    let mut previous = "";
    for line in text.lines() {
        let content = line.trim();
        let indent = line.len() - line.trim_start().len();
        match block {
            Block::Fenced(end) => match content.to_ascii_lowercase().find(end) {
                Some(at) => {
                    readme.code.extend([&content[..at], "\n"]);
                    add_prose(&mut readme.prose, &content[at..]);
                    block = Block::Prose;
                }
                None => readme.code.extend([content, "\n"]),
            },
            Block::Indented(outer) if content.is_empty() || indent > outer => {
                readme.code.extend([content, "\n"]);
            }
            Block::Prose | Block::Indented(_) => {
                block = block_after(content, indent, previous);
                add_prose(&mut readme.prose, content);
                if !matches!(block, Block::Prose) {
                    readme.prose.push('\n');
                }
            }
        }
        previous = content;
    }
    readme
}

/// The kind of block that `line` opens.
fn block_after(line: &str, indent: usize, previous: &str) -> Block {
    let lower = line.to_ascii_lowercase();
    let fence = FENCES.iter().find(|(start, end)| lower.starts_with(start) && !lower.contains(end));
    if let Some((_, end)) = fence {
        Block::Fenced(end)
    } else if line.starts_with("----") && previous.starts_with("[source") {
        Block::Fenced("----")
    } else if line.starts_with("```") && !underlines(line, previous) {
        Block::Fenced("```")
    } else if CODE_DIRECTIVES.iter().any(|directive| line.starts_with(directive))
        || (line.ends_with("::") && !line.starts_with(".. "))
    {
        Block::Indented(indent)
    } else {
        Block::Prose
    }
}

/// Adds the words of `line`. Lines run on, as they are wrapped at any word, until one is blank or marked.
fn add_prose(prose: &mut String, line: &str) {
    static START: LazyLock<Regex> = LazyLock::new(|| {
        pattern(
            r"(?x-u) ^(?:
              \.\.\ \|(?u:[^|]*)\|\ replace::  # words that stand in for a short name
            | \.\.\ (?: _ | \| | (?:image|figure|code|code-block|sourcecode|raw):: ) (?u:.*) # shows no words
            | :(?:target|alt|align|width|height|scale|toc[a-z-]*): (?u:.*)
            | (?: \[source | ``` | (?i:\#\+(?:begin_|end_|options|startup|attr_)) ) (?u:.*)
            | \.\.\ (?:[a-z-]+::)?     # a directive that has words, such as a note
            | \#\+[A-Za-z_]+:          # a title in Org
            | =[a-z]+[0-9]?(?:\ |$)    # a command in Pod
            | h[1-6]\.\ | [=*\#-]+\    # a heading or an item
            )",
        )
    });
    static MARKS: LazyLock<Regex> = LazyLock::new(|| {
        pattern(
            r#"(?x)
              image::?[!-Z^-~]+\[[^\]]*\]                     # a picture in AsciiDoc
            | </?(?:a|b|i|p|br|em|tt|div|img|pre|code|span|strong|source|syntaxhighlight)(?:\ [^>]*)?/?>
            | [:<]?[a-z]+://[[!-~]&&[^\[\]|<>"]]*[>|]?        # an address
            | (?-u:\b)[BCFIL]<([^>]*)>                        # emphasis in Pod
            | `_+ | [`\[\]{}] | \*\* | \ =+$ | :(:)$"#,
        )
    });

    let rest = START.replace(line, "");
    let is_plain = rest.len() == line.len() && line.contains(char::is_alphanumeric);
    if !is_plain {
        prose.push('\n');
    }
    if rest.contains(char::is_alphanumeric) {
        prose.extend([&MARKS.replace_all(&rest, " $1$2 "), " "]);
    }
    if !is_plain && !line.starts_with(['.', '-']) {
        prose.push('\n');
    }
}
