//! The other formats in which GitHub shows a README, and how to tell them apart.
//!
//! Only the text is at hand, so the format is the one whose signs most lines show. The rules cover what
//! READMEs commonly use; whatever they miss stays readable as it was written.

use std::borrow::Cow;

use super::rewrite::{Rewriter, Rules};
use super::rst;

/// A format whose blocks start and end with lines of their own.
struct Dialect {
    /// Whether a line is written as only this format would write it.
    is_sign: fn(&str) -> bool,
    /// How the lines that open and close each kind of block start, in lower case.
    blocks: &'static [(&'static str, &'static str, Block)],
    rules: Rules,
}

#[derive(Clone, Copy)]
enum Block {
    Code,
    /// AsciiDoc's, in which a row may take several lines.
    Table,
    Hidden,
}

/// `text` as Markdown, whichever format it is in.
pub(super) fn as_markdown(text: &str) -> Cow<'_, str> {
    let lines: Vec<&str> = text.lines().collect();
    let signs = |is_sign: fn(&str) -> bool| lines.iter().filter(|line| is_sign(line)).count();
    let of_markdown = signs(is_markdown);
    let of_rst = rst::signs(&lines);
    let likeliest =
        DIALECTS.iter().map(|dialect| (signs(dialect.is_sign), dialect)).max_by_key(|(count, _)| *count);
    match likeliest {
        Some((count, dialect)) if count > of_markdown.max(of_rst) => dialect.rewrite(&lines).into(),
        _ if of_rst > of_markdown => rst::rewrite(&lines).into(),
        _ => text.into(),
    }
}

fn is_markdown(line: &str) -> bool {
    starts_with_any(line, &["```", "## ", "### "]) || line.contains("](")
}

fn starts_with_any(line: &str, starts: &[&str]) -> bool {
    starts.iter().any(|start| line.starts_with(start))
}

impl Dialect {
    fn rewrite(&'static self, lines: &[&str]) -> String {
        let mut markdown = Rewriter::new(&self.rules);
        let mut lines = lines.iter().copied();
        while let Some(line) = lines.next() {
            let lowered = line.trim().to_lowercase();
            let opened = self.blocks.iter().find(|(open, ..)| lowered.starts_with(open));
            // A block on a single line is left to the rules.
            let Some(&(_, close, block)) =
                opened.filter(|(open, close, _)| open == close || !lowered.contains(close))
            else {
                markdown.prose(line);
                continue;
            };
            let is_inside = |line: &&str| {
                let lowered = line.trim().to_lowercase();
                let closes = if close.starts_with("</") {
                    lowered.contains(close)
                } else {
                    lowered.starts_with(close)
                };
                !closes
            };
            let body: Vec<&str> = lines.by_ref().take_while(is_inside).collect();
            match block {
                Block::Code => markdown.code(&body),
                Block::Table => markdown.prose(&asciidoc_table(&body)),
                Block::Hidden => {}
            }
        }
        markdown.finish()
    }
}

/// The first line gives the number of columns, or else the first paragraph does.
fn asciidoc_table(lines: &[&str]) -> String {
    let bars = |line: &&str| line.matches('|').count();
    let first_paragraph = lines.iter().skip_while(|line| line.is_empty()).take_while(|line| !line.is_empty());
    let columns = match first_paragraph.clone().next().map_or(0, bars) {
        0 | 1 => first_paragraph.map(bars).sum::<usize>().max(1),
        several => several,
    };
    let text = lines.join(" ");
    let cells: Vec<&str> = text.split('|').skip(1).collect();
    let mut rows: Vec<String> = cells.chunks(columns).map(|row| format!("|{}|", row.join("|"))).collect();
    rows.insert(rows.len().min(1), "|-".repeat(columns) + "|");
    format!("\n{}\n", rows.join("\n"))
}

static DIALECTS: [Dialect; 5] = [
    // AsciiDoc, and RDoc, which has the same headings.
    Dialect {
        is_sign: |line| {
            let is_heading = starts_with_any(line, &["= ", "== ", "=== "]) && !line.trim_end().ends_with('=');
            is_heading || starts_with_any(line, &["[source", "image:", "ifdef::", ":toc:"])
        },
        blocks: &[
            ("----", "----", Block::Code),
            ("....", "....", Block::Code),
            ("```", "```", Block::Code),
            ("|===", "|===", Block::Table),
            ("////", "////", Block::Hidden),
        ],
        rules: Rules::new(&[
            (
                r"^(:!?[a-zA-Z0-9_-]+!?:( .*)?|//.*|\[.*\]|(ifn?def|ifeval|endif|toc|include)::.*|[=*_+]{4,}|\+|--)$",
                "",
            ),
            (r"^ +([^-*\s])", "    $0"),
            (r"^= ", "# "),
            (r"^== ", "## "),
            (r"^={3,} ", "### "),
            (r"^\*{2,} ", "  - "),
            (r"^\.+ ", "1. "),
            (r"^\.([^.\s].*)", "**$1**\n"),
            (r"^(.+):: *$", "**$1**"),
            (r"\S+\[image:[^\]]*\][^\]]*\]", ""),
            (r#"image::?([^\s\[]+)\["?([^\]",=]*)"?(,[^\]]*)?\]"#, "![$2](<$1>)"),
            (r"image::?[^\s\[]+\[[^\]]*\]|\{(<img|rdoc-image)[^}]*\}\[[^\]]*\]", ""),
            (r"\{([^}\s]* [^}]*)\}\[([^\]\s]+)\]|\{([^}]+)\}\[(https?:[^\]\s]+)\]", "[$1$3](<$2$4>)"),
            (r"(?:link:|xref:)?(https?://[^\s\[\]<>]+)\[\]", "<$1>"),
            (
                r"(?:(?:link:|xref:)([^\s\[]+)|(https?://[^\s\[\]<>]+|\{[a-z0-9_-]+\}[^\s\[]*))\[([^\]^]+)\^?\]",
                "[$3](<$1$2>)",
            ),
            (r"<<(?:[^,>]+, *)?([^>]+)>>", "$1"),
            (r"(^|[ (])\+([^\s+]+)\+", "$1`$2`"),
        ]),
    },
    // Org.
    Dialect {
        is_sign: |line| {
            line.trim_start().starts_with("#+")
                || (line.contains("[[") && line.contains("][") && !line.contains("!["))
        },
        blocks: &[
            ("#+begin_src", "#+end_src", Block::Code),
            ("#+begin_example", "#+end_example", Block::Code),
            ("#+begin_comment", "#+end_comment", Block::Hidden),
            (":properties:", ":end:", Block::Hidden),
        ],
        rules: Rules::new(&[
            (r"^# .*", ""),
            (r"(?i)^#\+title: *", "# "),
            (r"(?i)^ *#\+html: *(.*)", "$1\n"),
            (r"^ *#\+.*", ""),
            (r"^(\*+ .*?) +:[a-zA-Z0-9_:]+:$", "$1"),
            (r"^\* ", "## "),
            (r"^\*{2,} ", "### "),
            (r"^ *: (.*)", "`` $1 ``  "),
            (r"\[\[([^\]]+\]\[)?[^\]]+\.(svg|png|gif|jpe?g)[^\]]*\]\]", ""),
            (r"\[\[([^\]]+)\]\[([^\]]+)\]\]", "[$2](<$1>)"),
            (r"\[\[([^\]]+)\]\]", "$1"),
            (r"(^|[ (\[])(?:=([^\s=][^=\n]*)=|~([^\s~][^~\n]*)~)", "$1`$2$3`"),
            (r"(^| )/([A-Za-z][A-Za-z -]*[A-Za-z])/([ .,;:]|$)", "$1*$2*$3"),
            (r"-\+-", "-|-"),
            (r"\n\n *\|[-|]+\n", "\n\n"),
        ]),
    },
    // Textile.
    Dialect {
        is_sign: |line| starts_with_any(line, &["h1. ", "h2. ", "h3. ", "bc. "]),
        blocks: &[("<pre>", "</pre>", Block::Code)],
        rules: Rules::new(&[
            (r"^#+ ", "1. "),
            (r"^\*{2,} ", "  - "),
            (r"^h1\. ", "# "),
            (r"^h2\. ", "## "),
            (r"^h[3-6]\. ", "### "),
            (r"^bc\.+ ((?:.+\n)+)", "```\n$1```\n"),
            (r"^bq\. ", "> "),
            (r"^p\. ", ""),
            (r"!([^\s!(]+\.[^\s!(]+)(?:\(([^)]*)\))?!(:\S+)?", "![$2](<$1>)"),
            (r#""([^"\n]+)":(\S*[^\s.,;)])"#, "[$1](<$2>)"),
            (r"(^|[ (])@([^\s@][^@\n]*)@", "$1`$2`"),
        ]),
    },
    // Perl's Pod.
    Dialect {
        is_sign: |line| starts_with_any(line, &["=head", "=item", "=pod"]),
        blocks: &[("=begin", "=end", Block::Hidden)],
        rules: Rules::new(&[
            (r"^[ \t]+\S", "    $0"),
            (r"^=head1 ", "## "),
            (r"^=head[2-6] ", "### "),
            (r"^=item(?: \*)?\s+", "- "),
            (r"^=[a-z]+.*", ""),
            (r"E<lt>", "&lt;"),
            (r"E<gt>", "&gt;"),
            (r"[CF]<< (.+?) >>|[CF]<([^>]+)>", "`$1$2`"),
            (r"B<([^>]+)>", "**$1**"),
            (r"I<([^>]+)>", "*$1*"),
            (r"L<([^>|]+)\|([^>]+)>", "[$1](<$2>)"),
            (r"[LS]<([^>]+)>", "$1"),
        ]),
    },
    // MediaWiki and Creole.
    Dialect {
        is_sign: |line| {
            let title = line.trim_end().strip_prefix('=').and_then(|rest| rest.strip_suffix('='));
            title.is_some_and(|title| title.contains(char::is_alphanumeric))
        },
        blocks: &[
            ("<pre>", "</pre>", Block::Code),
            ("<syntaxhighlight", "</syntaxhighlight>", Block::Code),
            ("<source", "</source>", Block::Code),
            ("{{{", "}}}", Block::Code),
        ],
        rules: Rules::new(&[
            (r"^#+ ", "1. "),
            (r"^\*{2,} ", "  - "),
            (r"^={3,} *([^=\n].*?)[ =]*$", "### $1"),
            (r"^== *([^=\n].*?)[ =]*$", "## $1"),
            (r"^= *([^=\n].*?)[ =]*$", "# $1"),
            (r"'''(.+?)'''", "**$1**"),
            (r"''(.+?)''", "*$1*"),
            (r"\{\{\{(.+?)\}\}\}", "`$1`"),
            (r"\[\[(File|Image):[^\]]*\]\]|__[A-Z]*TOC__", ""),
            (r"\[\[([^\]|]+)\|([^\]]+)\]\]|\[(https?://[^\s\]]+) ([^\]]+)\]", "[$2$4](<$1$3>)"),
            (r"\[\[([^\]]+)\]\]", "$1"),
        ]),
    },
];
