//! A README as a person would read it: its prose and its code, without badges, markup or addresses.

mod markdown;
mod other;

/// The words of a README.
#[derive(Debug, Default)]
pub(super) struct Readme {
    /// One block to a line.
    pub(super) prose: String,
    /// Code blocks, and whatever else is shown but is no prose, as they were written.
    pub(super) code: String,
}

impl Readme {
    /// Reads a README in any format that GitHub shows. The format is told from the text, and a wrong
    /// guess only moves words between prose and code.
    pub(super) fn read(text: &str) -> Self {
        let Self { prose, code } =
            if other::is_likely(text) { other::read(text) } else { markdown::read(text) };
        Self { prose: tidied(&prose), code }
    }
}

/// The lines of `text` that have a word, with single spaces.
pub(super) fn tidied(text: &str) -> String {
    let mut tidy = String::with_capacity(text.len());
    for line in text.lines().filter(|line| line.contains(char::is_alphanumeric)) {
        for word in line.split_whitespace() {
            tidy.extend([word, " "]);
        }
        tidy.pop();
        tidy.push('\n');
    }
    tidy.pop();
    tidy
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(text: &str, prose: &str, code: &str) {
        let readme = Readme::read(text);
        assert_eq!((&*readme.prose, &*tidied(&readme.code)), (prose, code));
    }

    #[test]
    fn words_between_rules_and_beside_addresses_are_kept() {
        let readme = "---\ntitle: x\n---\nIntro\n\n---\n## Features\nzebra\n\n---\n";
        check(readme, "Intro\nFeatures\nzebra", "title: x");
        check("麒麟数据库，见https://x.example。好", "麒麟数据库，见。好", "");
    }

    #[test]
    fn markdown_loses_its_markup_and_keeps_its_code_apart() {
        let readme = "<p align=\"center\">\n<img alt=\"logo\" src=\"x.png\"><b>Fast</b> &amp; small<!-- a > b -->\n</p>\n\n\
            # Tool [![build](https://ci.example/b.svg)](https://ci.example)\n\n\
            Wraps `std::fs`, see\n[the guide](https://docs.example) or https://x.example\n\n\
            ```sh\nmake install\n```\n\nRun:\n~~~\nfrobctl sync\n~~~\n\n<pre>tool <b>up</b></pre>\n\n- one\n- two";
        let prose = "Fast & small\nTool\nWraps std::fs, see the guide or\nRun:\none\ntwo";
        check(readme, prose, "make install\nfrobctl sync\ntool up");
    }

    #[test]
    fn words_that_look_like_markup_are_not_lost() {
        check("<p>Made with <3 by tapirs</p>", "Made with", "3 by tapirs");
        check("Text\n\n[^1]: okapi\n\n[guide]: docs/guide.md", "Text", "okapi");
        check(".. |name| replace:: The tapir\n.. |logo| image:: logo.png", "The tapir", "");
    }

    #[test]
    fn restructured_text() {
        check("Usage\n~~~~~\nAbout tapir.", "Usage\nAbout tapir.", "");
        check("Usage\r\n`````\r\nAbout tapir.\r\n", "Usage\nAbout tapir.", "");
        let readme = ".. image:: https://badge.example\n   :alt: coverage\n\n.. note:: Mind the\n   okapi.\n\n\
            See `the guide <https://docs.example>`_::\n\n    # first\n    frobctl sync\n\nThen\n\n    a quoted ibex\n\n\
            .. code-block:: sh\n\n   make\n\n.. _guide: https://docs.example\n";
        let prose = "Mind the okapi.\nSee the guide :\nThen\na quoted ibex";
        check(readme, prose, "# first\nfrobctl sync\nmake");
    }

    #[test]
    fn asciidoc() {
        let readme = "= Tool\n:toc:\n\nimage:https://ci.example/b.svg[build]\n\nSee https://x.example[tapir facts].\n\n\
            [source,sh]\n----\nfrobctl sync\n----\n\n.. nested okapi";
        check(readme, "Tool\nSee tapir facts .\nnested okapi", "frobctl sync");
    }

    #[test]
    fn org() {
        let readme = "#+TITLE: Tapir\n* Usage\n    See [[https://x.example][okapi facts]]\n\
            #+BEGIN_SRC sh\nfrobctl sync\n#+END_SRC";
        check(readme, "Tapir\nUsage\nSee okapi facts", "frobctl sync");
    }

    #[test]
    fn pod_textile_rdoc_and_wikis() {
        check("=head1 NAME\n\nA B<tapir> and C<okapi>\n\n=cut", "NAME\nA tapir and okapi", "");
        check("h1. Tool\n\nThe \"tapir\":https://x.example lives", "Tool\nThe \"tapir\" lives", "");
        check("= Tool\n\nThe {tapir}[https://x.example] is <b>shy</b>", "Tool\nThe tapir is shy", "");
        check("== Tool ==\n[https://x.example tapir]\n<pre>\nmake\n</pre>", "Tool\ntapir", "make");
        check("= Tool\n[[https://x.example|tapir]]\n{{{\nmake\n}}}", "Tool\ntapir", "make");
    }

    #[test]
    fn indented_plain_text_is_not_lost() {
        check("TOOL\n\n    All about the tapir.", "TOOL", "All about the tapir.");
    }
}
