//! The doors through which the fuzz targets reach the command line and the README renderer.

use std::ffi::OsString;

use planner::search::SearchOptions;

use crate::form::Kind;
use crate::view::draw::{Escapes, line_width, render_readme};
use crate::{cli, form, view};

/// A flag of some command.
pub struct Flag {
    /// Its long name, without the dashes.
    pub name: &'static str,
    /// Whether a value follows it.
    pub takes_value: bool,
    /// The values that it takes, if they are few.
    pub words: &'static [&'static str],
}

/// The flags of all commands.
pub fn flags() -> Vec<Flag> {
    let flag = |field: &form::Field| Flag {
        name: field.name,
        takes_value: field.kind != Kind::Switch,
        words: field.kind.words(),
    };
    cli::every_flag().map(flag).collect()
}

/// Parses `argv` and carries nothing out. Gives the options that `search` reads in it, if it is sound.
pub fn search_options(argv: &[String]) -> Option<SearchOptions> {
    let argv = || argv.iter().map(OsString::from);
    cli::parse(argv()).ok()?;
    let cli::Wish::Work(_, form) = cli::sort(argv()).ok()? else { return None };
    Some(form::search::search(&form).ok()?.options)
}

/// A README as a terminal gets it.
pub struct Rendered {
    /// The width of each line, in columns.
    pub widths: Vec<usize>,
    /// The text without styles.
    pub plain: String,
    /// The text with colours and links.
    pub styled: String,
}

/// Renders `readme` for a terminal with `width` columns.
pub fn render(readme: &str, width: usize) -> Rendered {
    let lines = render_readme(readme, width);
    Rendered {
        widths: lines.iter().map(|line| line_width(line)).collect(),
        plain: Escapes::None.paint(&lines),
        styled: Escapes::ColorAndLinks.paint(&lines),
    }
}

/// Whether `c` can act on a terminal.
pub fn is_active(c: char) -> bool {
    view::draw::is_active(c)
}
