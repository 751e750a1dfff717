//! `--help`.

use super::{ABOUT, grouped_flags, meaning, synopsis};
use crate::cli::{Command, commands};
use crate::view::draw::{Canvas, Style};
use crate::view::screen::surface;

/// What to try first, each as a purpose and the words after `gitquarry`.
const FIRST_STEPS: [(&str, &str); 5] = [
    ("Look around, with no token", "--demo search 'file manager' --mode discover --explain"),
    ("Log in to GitHub", "auth login"),
    ("Find a repository for a need", "suggest 'a fast markdown parser'"),
    ("Copy your stars to this machine", "stars sync --with-readmes"),
    ("Search them as you type", "browse"),
];

/// What `gitquarry` alone prints.
pub(crate) fn start_page() -> String {
    let steps: String =
        FIRST_STEPS.iter().map(|(purpose, words)| format!("\n{purpose}:\n  gitquarry {words}\n")).collect();
    let mut canvas = Canvas::on(surface());
    canvas.text(0, Style::Plain, format!("{ABOUT}."));
    format!("{}{steps}\ngitquarry --help lists every command.\n", canvas.finish())
}

/// Help on a command, on a group of commands, or on everything if `topic` is empty.
pub(crate) fn help(topic: &str) -> String {
    let mut canvas = Canvas::on(surface());
    let command = Command::named(topic);
    canvas.text(0, Style::Plain, command.map_or(ABOUT, |command| command.summary));
    canvas.gap();
    let group = format!("gitquarry {topic}");
    let usage = command.map_or_else(|| format!("{} COMMAND [OPTIONS]", group.trim_end()), Command::usage);
    canvas.text(0, Style::Plain, format!("Usage: {usage}"));
    if command.is_none() {
        heading(&mut canvas, "Commands");
        for command in commands::all().filter(|command| command.name.starts_with(topic)) {
            canvas.field(2, 15, command.name, [Style::Plain.on(command.summary)]);
        }
    }
    for group in grouped_flags(command).chunk_by(|a, b| a.group == b.group) {
        heading(&mut canvas, group[0].group);
        for flag in group {
            canvas.field(2, 28, &synopsis(flag), [Style::Plain.on(meaning(flag))]);
        }
    }
    let examples = command.map_or(&[][..], |command| command.examples);
    if !examples.is_empty() {
        heading(&mut canvas, "Examples");
    }
    // An example is not wrapped, so that it can be pasted.
    examples.iter().fold(canvas.finish(), |text, example| format!("{text}  gitquarry {example}\n"))
}

fn heading(canvas: &mut Canvas, title: impl std::fmt::Display) {
    canvas.gap();
    canvas.text(0, Style::Plain, format!("{title}:"));
}
