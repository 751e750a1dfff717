//! reStructuredText, whose blocks are made by indentation and underlines.

use super::rewrite::{Rewriter, Rules, indentation};

static RULES: Rules = Rules::new(&[
    // A line of nothing but substitutions is a row of badges.
    (r"^(\|[^|\n]+\|_* *)+$", ""),
    (r"^\|( |$)(.*)", "$2  "),
    (r"\|([^\s|][^|\n]*)\|_*", "$1"),
    (r"^( *)#\. ", "${1}1. "),
    (r"^:([^:`\n]+): ", "- **$1:** "),
    (r":[a-z:]+:`([^`<]+?)\s*<[^`>]+>`", "$1"),
    (r":[a-z:]+:`~?([^`]+)`", "`$1`"),
    (r"`<([^`>]+)>`__?", "<$1>"),
    (r"`([^`<]+?)\s*<([^`>]+)>`__?", "[$1](<$2>)"),
    (r"`([^`]+)`__?", "$1"),
    (r"(^| )([A-Za-z][A-Za-z0-9.-]*)_([ .,;:)]|$)", "$1$2$3"),
]);

/// How many lines look like reStructuredText and not like Markdown.
pub(super) fn signs(lines: &[&str]) -> usize {
    let is_markup = |line: &str| {
        (line.starts_with(".. ") && line.contains(':')) || line.contains(">`_") || line.ends_with("::")
    };
    // Markdown has the other two underlines as well.
    let is_title =
        |title: &str, below: &str| underline(title, below).is_some_and(|mark| !"=-".contains(mark));
    let titles = lines.array_windows().filter(|[title, below]| is_title(title, below)).count();
    titles + lines.iter().filter(|line| is_markup(line)).count()
}

pub(super) fn rewrite(lines: &[&str]) -> String {
    let mut markdown = Rewriter::new(&RULES);
    // A title's level is the order in which its underline first appears.
    let mut underlines = Vec::new();
    let mut rest = lines;
    while let [line, after @ ..] = rest {
        let text = line.trim();
        let taken = if let Some(directive) =
            text.strip_prefix("..").filter(|rest| rest.is_empty() || rest.starts_with(' '))
        {
            read_directive(directive.trim(), indented_under(line, after), &mut markdown)
        } else if let Some(mark) = after.first().and_then(|below| underline(line, below)) {
            if !underlines.contains(&mark) {
                underlines.push(mark);
            }
            let level = underlines.iter().take_while(|&&earlier| earlier != mark).count() + 1;
            markdown.prose(&format!("\n{} {text}", "#".repeat(level.min(6))));
            1
        } else if adornment(text).is_some() {
            markdown.prose("");
            0
        } else if ["+--", "+==", "==", ">>> "].iter().any(|start| text.starts_with(start)) {
            // A table is drawn already, and a Python session is code.
            let length = after.iter().take_while(|line| !line.trim().is_empty()).count();
            markdown.code(&rest[..=length]);
            length
        } else if let Some(lead) = text.strip_suffix("::") {
            let code = indented_under(line, after);
            markdown.prose(&if lead.is_empty() || lead.ends_with(' ') {
                lead.to_owned()
            } else {
                format!("{lead}:")
            });
            markdown.code(code);
            code.len()
        } else {
            // Enough indentation to nest a list, and too little to make Markdown's code.
            markdown.prose(&format!("{}{text}", " ".repeat(indentation(line).min(3))));
            0
        };
        rest = &after[taken..];
    }
    markdown.finish()
}

/// Reads what follows `..`, and returns how many lines of `body` it took. The rest are read as prose.
fn read_directive(directive: &str, body: &[&str], markdown: &mut Rewriter) -> usize {
    // Without the colons it is a comment or the target of a link.
    let Some((name, argument)) = directive.split_once("::") else { return body.len() };
    let options = &body[..body.iter().take_while(|line| line.trim_start().starts_with(':')).count()];
    let option = |name: &str| options.iter().find_map(|line| line.trim().strip_prefix(name));
    match name.trim() {
        "code" | "code-block" | "sourcecode" | "parsed-literal" | "math" => {
            markdown.code(&body[options.len()..]);
            body.len()
        }
        "image" | "figure" => {
            let alt = option(":alt:").unwrap_or_default().trim();
            let image = format!("![{alt}](<{}>)", argument.trim().replace(['<', '>', '|'], ""));
            markdown.prose(&match option(":target:") {
                Some(target) => format!("[{image}](<{}>)", target.trim()),
                None => image,
            });
            options.len()
        }
        name @ ("note" | "tip" | "hint" | "important" | "attention" | "warning" | "caution" | "danger") => {
            markdown.prose(&format!("**{}{}:**{argument}", name[..1].to_uppercase(), &name[1..]));
            options.len()
        }
        name if name.starts_with(['|', '_']) || name == "toctree" => body.len(),
        _ => options.len(),
    }
}

/// The lines at the start of `after` that are indented further than `line`.
fn indented_under<'a, 'b>(line: &str, after: &'a [&'b str]) -> &'a [&'b str] {
    let is_blank = |line: &&str| line.trim().is_empty();
    let length =
        after.iter().take_while(|next| is_blank(next) || indentation(next) > indentation(line)).count();
    let last = after[..length].iter().rposition(|line| !is_blank(line));
    &after[..last.map_or(0, |last| last + 1)]
}

/// The character with which `below` underlines `title`, if it does.
fn underline(title: &str, below: &str) -> Option<char> {
    let mark = adornment(below.trim_end())?;
    let title = title.trim();
    (title.contains(char::is_alphanumeric) && below.len() >= title.chars().count()).then_some(mark)
}

/// The character that `line` repeats, if it is a line of punctuation.
fn adornment(line: &str) -> Option<char> {
    let mark = line.chars().next().filter(|&mark| "=-~^*+#\"'".contains(mark))?;
    (line.len() >= 3 && line.chars().all(|c| c == mark)).then_some(mark)
}
