//! The command that the completion scripts call for the library's words. Help does not list it.

use interpreter::stars::library::Vocabulary;
use planner::Keyword;

use crate::app::stars::library::words;
use crate::cli::flags::LIBRARY;
use crate::cli::{Command, Operands, Task};
use crate::form::{Form, Result};
use crate::view::Report;
use crate::view::draw::clean;

pub(in crate::cli) const COMPLETE: Command = Command {
    name: "__complete",
    operands: Operands::exactly(&["KIND"]).then("[START]"),
    summary: "Print the library's words of one kind that start a certain way",
    examples: &[],
    flags: &[LIBRARY],
    read,
};

planner::keywords! {
    enum Wanted {
        /// With or without the owner.
        Stars = "stars",
        Repositories = "repositories",
        Tags = "tags",
        Lists = "lists",
    }
}

fn read(form: &Form) -> Result<Task> {
    let kind = form.operand(0);
    let wanted = Wanted::from_word(kind).ok_or_else(|| Report::not_a_choice("KIND", kind, Wanted::WORDS))?;
    let vocabulary = match wanted {
        Wanted::Stars | Wanted::Repositories => Vocabulary::Stars,
        Wanted::Tags => Vocabulary::Tags,
        Wanted::Lists => Vocabulary::Lists,
    };
    let start = form.operand(1).to_lowercase();
    Ok(Task::run(move |session| {
        let words = words(vocabulary, session.context);
        let offers = words.iter().filter_map(|word| offer(word, &start, wanted));
        session.printer.screen.print(&offers.map(|word| clean(word) + "\n").collect::<String>())
    }))
}

/// The spelling of `word` that continues `start`, if it has one.
fn offer<'a>(word: &'a str, start: &str, wanted: Wanted) -> Option<&'a str> {
    let without_owner = word.split_once('/').map(|(_, name)| name).filter(|_| wanted == Wanted::Stars);
    [word].into_iter().chain(without_owner).find(|spelling| spelling.to_lowercase().starts_with(start))
}
