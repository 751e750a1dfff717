//! What each key and gesture means.

use crossterm::event::{
    self as terminal, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEventKind,
};
use ratatui::layout::{Position, Size};

use super::event::{Action, Event, Step};
use super::input::{Edit, Reach};

/// The list that F1 shows.
pub(super) const KEYS: &[(&str, &str)] = &[
    ("Enter", "Print the address and end; on GitHub, search after an edit"),
    ("Esc, Ctrl-C", "End without printing anything"),
    ("Tab", "Switch between your stars and GitHub"),
    ("↑ ↓, PgUp PgDn", "Select; so do Ctrl-P, Ctrl-N and a click"),
    ("Shift-↑ ↓", "Scroll the preview; Alt-↑ ↓ scroll it by pages"),
    ("Ctrl-O", "Open in the browser"),
    ("Ctrl-T", "Edit the star's tags"),
    ("Ctrl-E", "Edit the star's note"),
    ("Ctrl-S", "Show similar stars"),
    ("Ctrl-G", "Ask GitHub to suggest repositories for what you typed"),
    ("Ctrl-X", "Cancel a request, or leave the similar stars"),
    ("Ctrl-A, End", "Go to the start or the end of the query"),
    ("Ctrl-W U K", "Delete a word, to the start, or to the end; Ctrl-Y restores"),
    ("Ctrl-Z, Ctrl-L", "Suspend; draw the screen again"),
];

/// Reads what the terminal sent in one go.
pub(super) fn read(burst: Vec<terminal::Event>) -> Vec<Event> {
    match unannounced_paste(&burst) {
        Some(text) => vec![Event::Action(Action::Edit(Edit::Insert(text)))],
        None => burst.into_iter().filter_map(event).collect(),
    }
}

/// Not every terminal says when text is pasted, but nobody types several lines in an instant.
fn unannounced_paste(burst: &[terminal::Event]) -> Option<String> {
    let as_text = |event: &terminal::Event| match action(event.as_key_event()?) {
        None => Some(String::new()),
        Some(Action::Edit(Edit::Insert(text))) => Some(text),
        Some(Action::Enter) => Some("\n".into()),
        Some(_) => None,
    };
    let text: String = burst.iter().map(as_text).collect::<Option<_>>()?;
    text.trim().contains('\n').then_some(text)
}

fn event(event: terminal::Event) -> Option<Event> {
    let action = match event {
        terminal::Event::Resize(width, height) => return Some(Event::Resized(Size { width, height })),
        terminal::Event::Key(key) => action(key)?,
        terminal::Event::Paste(text) => Action::Edit(Edit::Insert(text)),
        terminal::Event::Mouse(mouse) => {
            let at = Position::new(mouse.column, mouse.row);
            match mouse.kind {
                MouseEventKind::ScrollUp => Action::Wheel(at, -1),
                MouseEventKind::ScrollDown => Action::Wheel(at, 1),
                MouseEventKind::Down(MouseButton::Left) => Action::Click(at),
                _ => return None,
            }
        }
        terminal::Event::FocusGained | terminal::Event::FocusLost => return None,
    };
    Some(Event::Action(action))
}

fn action(key: KeyEvent) -> Option<Action> {
    if key.kind == KeyEventKind::Release {
        return None;
    }
    let control = key.modifiers.contains(KeyModifiers::CONTROL);
    let alt = key.modifiers.contains(KeyModifiers::ALT);
    let shift = key.modifiers.contains(KeyModifiers::SHIFT);
    let by_word = control || alt;
    Some(match key.code {
        // Windows reports AltGr as both modifiers.
        KeyCode::Char(c) if control == alt => Action::Edit(Edit::Insert(c.into())),
        KeyCode::Char(c) if control => return with_control(c),
        KeyCode::Char('b') => Action::Edit(Edit::Move(Reach::WordLeft)),
        KeyCode::Char('f') => Action::Edit(Edit::Move(Reach::WordRight)),
        KeyCode::Char('d') => Action::Edit(Edit::Delete(Reach::WordRight)),
        KeyCode::Left => Action::Edit(Edit::Move(if by_word { Reach::WordLeft } else { Reach::Left })),
        KeyCode::Right => Action::Edit(Edit::Move(if by_word { Reach::WordRight } else { Reach::Right })),
        KeyCode::Backspace => Action::Edit(Edit::Delete(if by_word { Reach::WordLeft } else { Reach::Left })),
        KeyCode::Delete => Action::Edit(Edit::Delete(if by_word { Reach::WordRight } else { Reach::Right })),
        KeyCode::Home => Action::Edit(Edit::Move(Reach::Start)),
        KeyCode::End => Action::Edit(Edit::Move(Reach::End)),
        KeyCode::Up | KeyCode::Down => {
            let direction = if key.code == KeyCode::Up { -1 } else { 1 };
            if by_word {
                Action::Scroll(Step::Pages(direction))
            } else if shift {
                Action::Scroll(Step::Lines(direction))
            } else {
                Action::Select(Step::Lines(direction))
            }
        }
        KeyCode::PageUp => Action::Select(Step::Pages(-1)),
        KeyCode::PageDown => Action::Select(Step::Pages(1)),
        KeyCode::Enter => Action::Enter,
        KeyCode::Esc => Action::Escape,
        KeyCode::Tab | KeyCode::BackTab => Action::SwitchSource,
        KeyCode::F(1) => Action::ListKeys,
        _ => return None,
    })
}

fn with_control(c: char) -> Option<Action> {
    Some(match c.to_ascii_lowercase() {
        'a' => Action::Edit(Edit::Move(Reach::Start)),
        'b' => Action::Edit(Edit::Move(Reach::Left)),
        'c' => Action::Interrupt,
        'd' => Action::Edit(Edit::Delete(Reach::Right)),
        'e' => Action::EditNote,
        'f' => Action::Edit(Edit::Move(Reach::Right)),
        'g' => Action::Suggest,
        'h' => Action::Edit(Edit::Delete(Reach::Left)),
        // An Enter that was typed before the view opened arrives as this.
        'j' => Action::Enter,
        'k' => Action::Edit(Edit::Delete(Reach::End)),
        'l' => Action::Repaint,
        'n' => Action::Select(Step::Lines(1)),
        'o' => Action::Open,
        'p' => Action::Select(Step::Lines(-1)),
        's' => Action::ShowSimilar,
        't' => Action::EditTags,
        'u' => Action::Edit(Edit::Delete(Reach::Start)),
        'w' => Action::Edit(Edit::Delete(Reach::WordLeft)),
        'x' => Action::Cancel,
        'y' => Action::Edit(Edit::Yank),
        'z' => Action::Suspend,
        _ => return None,
    })
}
