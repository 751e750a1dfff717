//! What the terminal can do, and what the user lets it do.

use std::io::{self, IsTerminal};

use terminal_size::{Height, Width, terminal_size_of};

use super::Manners;
use crate::app::environment::variable;
use crate::app::settings::{Color, Settings};
use crate::view::draw::{Escapes, Surface};

/// For a terminal that does not know its width.
const USUAL_COLUMNS: usize = 80;

/// Values of `TERM_PROGRAM`, and starts of `TERM`, by which terminals with links are known.
const TERMINALS_WITH_LINKS: &[&str] = &[
    "Hyper",
    "WezTerm",
    "alacritty",
    "foot",
    "ghostty",
    "iTerm.app",
    "vscode",
    "wezterm",
    "xterm-ghostty",
    "xterm-kitty",
];
/// The version of GNOME's terminal library that brought links.
const VTE_WITH_LINKS: usize = 5000;

impl Manners {
    /// Whether a terminal may be sent colour.
    pub(crate) fn allows_color(self, settings: &Settings) -> bool {
        match self.asked_color(settings) {
            Color::Always => true,
            Color::Never => false,
            Color::Auto => variable("NO_COLOR").is_none() && understands_escapes(),
        }
    }

    /// What stdout may be sent.
    pub(super) fn escapes(self, settings: &Settings) -> Escapes {
        let is_terminal = io::stdout().is_terminal();
        if !self.allows_color(settings) || !(is_terminal || self.asked_color(settings) == Color::Always) {
            Escapes::None
        } else if variable("FORCE_HYPERLINK").map_or(is_terminal && has_links(), |forced| forced != "0") {
            Escapes::ColorAndLinks
        } else {
            Escapes::Color
        }
    }

    /// The flag outranks `NO_COLOR`, which outranks the settings.
    fn asked_color(self, settings: &Settings) -> Color {
        let saved = settings.color.filter(|_| variable("NO_COLOR").is_none());
        self.color.or(saved).unwrap_or(Color::Auto)
    }
}

/// Whether the terminal has colour and can move its cursor.
pub(crate) fn understands_escapes() -> bool {
    #[cfg(windows)]
    if nu_ansi_term::enable_ansi_support().is_err() {
        return false;
    }
    variable("TERM").is_none_or(|term| term != "dumb")
}

/// What stdout is, and how wide. `COLUMNS` outranks the terminal's own word.
pub(crate) fn surface() -> Surface {
    let asked = number("COLUMNS").filter(|&columns| columns > 0);
    if io::stdout().is_terminal() {
        let measured = size().map(|(columns, _)| columns);
        Surface::Terminal { columns: asked.or(measured).unwrap_or(USUAL_COLUMNS) }
    } else {
        Surface::Pipe { columns: asked }
    }
}

/// The columns and rows of stdout, if it is a terminal that knows them.
pub(super) fn size() -> Option<(usize, usize)> {
    terminal_size_of(io::stdout()).map(|(Width(columns), Height(rows))| (columns.into(), rows.into()))
}

/// A terminal cannot be asked, and an old one prints a link's address as rubbish. So only known ones count.
fn has_links() -> bool {
    let is_known = |name: &str| {
        let value = variable(name).unwrap_or_default();
        TERMINALS_WITH_LINKS.iter().any(|known| value.to_string_lossy().starts_with(known))
    };
    is_known("TERM_PROGRAM")
        || is_known("TERM")
        || number("VTE_VERSION").is_some_and(|version| version >= VTE_WITH_LINKS)
        || ["WT_SESSION", "KONSOLE_VERSION"].into_iter().any(|name| variable(name).is_some())
}

fn number(name: &str) -> Option<usize> {
    variable(name)?.to_str()?.trim().parse::<u16>().ok().map(usize::from)
}
