//! What became of a file's entries, or why the file could not be read.

use std::collections::BTreeMap;

use serde::Serialize;

use super::{Import, MOST_BYTES, MOST_REPOSITORIES, Shape};
use crate::stars::library::BadTag;

/// How many of the entries behind a count are pointed out.
const EXAMPLES: usize = 5;

/// What an import did, or would do. A repository counts once, however often the file names it.
#[derive(Clone, Debug, PartialEq)]
pub struct Report {
    /// What kind of file it was.
    pub shape: Shape,
    /// Repositories that are among the stars, the added ones included.
    pub matched: usize,
    /// Stars that whole records added to a library that no sync has filled.
    pub stars_added: usize,
    /// Repositories that are not among the stars, and whose notes and tags wait for them.
    pub waiting: usize,
    /// The entries of which nothing was kept.
    pub skipped: Skipped,
    /// Notes that are new, or longer than they were.
    pub notes_added: usize,
    /// Tags that a repository did not have before.
    pub tags_added: usize,
    /// What may not have been read as its owner meant it.
    pub warnings: Vec<Warning>,
}

impl Report {
    /// What is known of `import` before it meets a library.
    pub fn begin(import: &Import) -> Self {
        Self {
            shape: import.shape,
            matched: 0,
            stars_added: 0,
            waiting: 0,
            skipped: import.skipped.clone(),
            notes_added: 0,
            tags_added: 0,
            warnings: import.warnings.clone(),
        }
    }
}

/// The entries of which nothing was kept, by reason.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Skipped(BTreeMap<Reason, Tally>);

/// How many entries were skipped for one reason.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tally {
    /// All of them.
    pub count: usize,
    /// The lines of the first few, in order.
    pub lines: Vec<usize>,
}

/// Why nothing was kept of an entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Reason {
    /// It is not among the stars, and has no note or tag to wait for it.
    NothingToKeep,
    /// Private repositories are never stored.
    Private,
    /// Its address is not on the library's GitHub.
    OtherSite,
    /// It names no repository.
    NoRepository,
}

impl Skipped {
    /// Counts the entry at `line`.
    pub fn add(&mut self, reason: Reason, line: usize) {
        let tally = self.0.entry(reason).or_default();
        tally.count += 1;
        if let Err(place) = tally.lines.binary_search(&line) {
            tally.lines.insert(place, line);
            tally.lines.truncate(EXAMPLES);
        }
    }

    /// How many there are in all.
    pub fn count(&self) -> usize {
        self.0.values().map(|tally| tally.count).sum()
    }

    /// Each reason that applied.
    pub fn by_reason(&self) -> impl Iterator<Item = (Reason, &Tally)> {
        self.0.iter().map(|(&reason, tally)| (reason, tally))
    }
}

/// Something that may not have been read as the file's owner meant it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Warning {
    /// Nothing in the file says which code page it is in.
    #[error("line {line} is not UTF-8, so it and any like it were read as Windows-1252")]
    GuessedEncoding {
        /// The first such line.
        line: usize,
    },
    /// There is text beside the addresses, but no header that says what it is.
    #[error("only the addresses were read, since no column is headed as notes or tags")]
    OnlyAddresses,
    /// A table has tags, and beside them text under a heading that means nothing.
    #[error("column {column} was not read, and no column is headed as notes")]
    UnreadColumn {
        /// The first such, counted from one.
        column: usize,
    },
    /// A Markdown list shows notes or tags, in a form that cannot be read back exactly.
    #[error("the notes and tags in a Markdown list are not read")]
    MarksInMarkdown,
    /// Several columns of a table could hold the repositories, and no heading says which.
    #[error("column {column} was taken for the repositories, though another could be")]
    GuessedColumn {
        /// Counted from one.
        column: usize,
    },
    /// The file is a library, and the pages that hold some of its notes or tags are beyond reading.
    #[error("the file is damaged, and some of its notes or tags could not be read")]
    PartlyRescued,
    /// Some tags cannot be stored.
    #[error("{count} of the tags could not be kept, the first on line {line}: {why}")]
    BadTags {
        /// How many.
        count: usize,
        /// Where the first one is.
        line: usize,
        /// What is wrong with the first one.
        why: BadTag,
    },
}

/// Why a file was refused as a whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Unreadable {
    /// It is larger than [`MOST_BYTES`].
    #[error("it is larger than the limit of {} MiB", MOST_BYTES >> 20)]
    TooLarge,
    /// It names more than [`MOST_REPOSITORIES`].
    #[error("it names more than {MOST_REPOSITORIES} repositories")]
    TooMany,
    /// It has nothing but white space.
    #[error("it is empty")]
    Empty,
    /// It is a zip or gzip archive, as a spreadsheet's own format is.
    #[error("it is a workbook or a compressed archive, not text")]
    Packed,
    /// It is a SQLite file, as a browser's own store of bookmarks is.
    #[error("it is another program's database")]
    OtherDatabase,
    /// It is not text in any encoding that is read.
    #[error("line {line} is not text in UTF-8, UTF-16 or Windows-1252")]
    NotText {
        /// The first line that shows it.
        line: usize,
    },
    /// It starts as JSON, and stops in the middle of a value.
    #[error("its JSON is cut short at line {line}")]
    JsonCutShort {
        /// Its last line.
        line: usize,
    },
    /// It starts as JSON, and goes on as something else.
    #[error("its JSON is not valid at line {line}, column {column}")]
    BadJson {
        /// Counted from one.
        line: usize,
        /// In bytes, counted from one.
        column: usize,
    },
    /// A cell of a table opens a quote that nothing closes, and so would swallow the rows after it.
    #[error("a quote in the row at line {line} is never closed")]
    OpenQuote {
        /// Where the row starts.
        line: usize,
    },
    /// A row of a table is wider than the header, so its cells may be under the wrong names.
    #[error("the row at line {line} has more cells than the header")]
    WideRow {
        /// Where the row starts.
        line: usize,
    },
    /// Nothing in it was recognised.
    #[error("no GitHub repository was found in it")]
    NoRepository,
    /// Whatever it names is on some other host.
    #[error("its entries are on another site than the library's stars")]
    OtherSite,
}
