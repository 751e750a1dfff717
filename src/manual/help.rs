//! `--help`.

use super::{ABOUT, flags_of};
use crate::args::{COMMANDS, CommandInfo};
use crate::output::{Canvas, Style};

const FIRST_STEPS: &[&str] = &[
    "--demo search 'terminal file manager' --mode discover --explain",
    "auth login",
    "stars sync --with-readmes",
    "search --help",
];

/// Help on a command, on a group of commands, or on everything if `topic` is empty.
pub(crate) fn help(topic: &str) -> String {
    let mut canvas = Canvas::new(false);
    let info = CommandInfo::named(topic);
    canvas.text(0, Style::Plain, info.map_or(ABOUT, |info| info.summary));
    canvas.gap();
    let group = format!("gitquarry {topic}");
    let usage = info.map_or_else(|| format!("{} COMMAND [OPTIONS]", group.trim_end()), CommandInfo::usage);
    canvas.text(0, Style::Plain, format!("Usage: {usage}"));
    if info.is_none() {
        heading(&mut canvas, "Commands");
        for info in COMMANDS.iter().filter(|info| info.name.starts_with(topic)) {
            canvas.field(2, 15, info.name, [Style::Plain.on(info.summary)]);
        }
    }
    for group in flags_of(info.map(|info| info.command)).chunk_by(|a, b| a.group == b.group) {
        heading(&mut canvas, group[0].group);
        for flag in group {
            canvas.field(2, 28, &flag.synopsis(), [Style::Plain.on(flag.help)]);
        }
    }
    let examples = info.map_or(if topic.is_empty() { FIRST_STEPS } else { &[] }, |info| info.examples);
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
