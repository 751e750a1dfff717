use std::time::Duration;

use planner::choose::Health;
use planner::github::{Repo, RepoName};
use planner::stars::KeywordQuery;
use planner::stars::library::{Marks, Tag, TagEdit};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Size};

use crate::browse::draw::draw;
use crate::browse::event::{Action, Effect, Ending, Event, Message, Step, Timer};
use crate::browse::input::{Edit, Reach};
use crate::browse::listing::{Answer, Question, Row, Starred, Ticket};
use crate::browse::state::{Library, Source, State};
use crate::view::draw::is_active;

const DOWN: Action = Action::Select(Step::Lines(1));

fn row(name: &str) -> Row {
    let record = serde_json::json!({
        "full_name": format!("a/{name}"), "html_url": "", "description": ":zap: 数据库 👨‍👩‍👧 \u{1b}[2J zorb", "topics": [],
        "stars": 12_345, "forks": 0, "open_issues": 0, "size": 0, "archived": true, "is_template": false, "fork": false,
    });
    let repo: Repo = serde_json::from_value(record).unwrap();
    let marks = Marks {
        note: Some("one\n\ttwo".into()),
        tags: vec!["read, later".into(), "rust".into()],
        lists: Vec::new(),
    };
    Row {
        address: format!("https://x.example/{name}"),
        health: Health::of(&repo, None, jiff::Timestamp::UNIX_EPOCH),
        star: Some(Starred { id: 1, at: None, marks }),
        is_weak: false,
        repo,
    }
}

fn name(name: &str) -> RepoName {
    row(name).repo.full_name
}

fn typing(text: &str) -> Action {
    Action::Edit(Edit::Insert(text.into()))
}

/// A state, and what it has asked for.
struct View {
    state: State,
    asked: Vec<(Ticket, Question)>,
}

impl View {
    fn new(query: &str, library: Library) -> Self {
        let mut view =
            Self { state: State::new(query, library, jiff::Timestamp::UNIX_EPOCH), asked: Vec::new() };
        view.send(Event::Resized(Size::new(120, 20)));
        view
    }

    fn send(&mut self, event: Event) -> Vec<Effect> {
        let effects = self.state.update(event);
        for effect in &effects {
            if let Effect::Ask { ticket, question, .. } = effect {
                self.asked.push((*ticket, question.clone()));
            }
        }
        effects
    }

    fn press(&mut self, action: Action) -> Vec<Effect> {
        self.send(Event::Action(action))
    }

    /// Answers the latest question with a row for each of the words in `names`.
    fn answer(&mut self, names: &str) -> Vec<Effect> {
        self.answer_to(self.asked.len() - 1, names.split_whitespace().map(row).collect(), false)
    }

    fn answer_to(&mut self, number: usize, rows: Vec<Row>, has_more: bool) -> Vec<Effect> {
        let (ticket, question) = &self.asked[number];
        let words = KeywordQuery::parse(question.text().unwrap_or_default());
        self.send(Event::Answered(*ticket, Ok(Answer { rows, has_more, words, ..Answer::default() }.into())))
    }

    fn question(&self) -> &Question {
        &self.asked.last().unwrap().1
    }

    /// The rows' names, with the selected one in brackets.
    fn rows(&self) -> String {
        let listing = self.state.listing();
        let mut names: Vec<String> = listing.answer.rows.iter().map(|row| row.repo.name().into()).collect();
        if let Some(selected) = names.get_mut(listing.position()) {
            *selected = format!("[{selected}]");
        }
        names.join(" ")
    }

    fn screen(&self) -> String {
        let mut buffer = Buffer::empty(self.state.layout.screen);
        let cursor = draw(&self.state, &mut buffer, true);
        assert!(cursor.is_none_or(|cursor| buffer.area.contains(cursor)));
        buffer.content.iter().map(|cell| cell.symbol()).collect()
    }
}

#[test]
fn a_late_answer_is_dropped() {
    let mut view = View::new("a", Library::ByKeyword);
    view.press(typing("b"));
    view.answer("new");
    view.answer_to(0, vec![row("old")], false);
    assert_eq!(view.rows(), "[new]");
}

#[test]
fn keys_typed_ahead_act_on_the_results_that_they_were_meant_for() {
    let mut view = View::new("", Library::ByKeyword);
    view.answer("old older");
    view.press(typing("x"));
    assert_eq!([view.press(DOWN), view.press(Action::Enter)], [[], []]);
    assert_eq!(view.answer("first second").pop(), Some(Effect::End(Ending::Chosen(row("second").address))));
}

#[test]
fn hybrid_results_follow_a_pause_and_leave_a_chosen_row_in_its_place() {
    for (keys, hybrid, expected) in
        [(0, "c b a", "[c] b a"), (1, "b c d", "c [b] d"), (2, "x y z", "x y [c] z"), (2, "", "[c]")]
    {
        let mut view = View::new("zorb", Library::ByMeaningToo);
        assert!(view.answer("a b c").contains(&Effect::Start(Timer::Pause)));
        view.send(Event::Rang(Timer::Pause));
        assert_eq!(view.question(), &Question::Hybrid("zorb".into()));
        for _ in 0..keys {
            view.press(DOWN);
        }
        view.answer(hybrid);
        assert_eq!(view.rows(), expected);
    }
}

#[test]
fn a_model_that_fails_is_mentioned_once_and_keyword_results_stay() {
    let mut view = View::new("zorb", Library::ByMeaningToo);
    view.answer("a");
    view.send(Event::Rang(Timer::Pause));
    view.send(Event::Answered(view.asked[1].0, Err(Message::Problem("no model".into()))));
    assert!(view.screen().contains("! no model") && view.rows() == "[a]");
    view.press(typing("s"));
    assert!(!view.answer("a").contains(&Effect::Start(Timer::Pause)));
}

#[test]
fn more_rows_are_asked_for_as_the_selection_nears_the_last() {
    let mut view = View::new("", Library::ByKeyword);
    view.answer_to(0, (0..34).map(|number| row(&format!("r{number}"))).collect(), true);
    assert_eq!(view.asked.len(), 1);
    let effects = view.press(Action::Select(Step::Pages(1)));
    assert!(matches!(effects[0], Effect::Ask { rows: 136, .. }), "{effects:?}");
}

#[test]
fn on_github_enter_searches_after_an_edit_and_otherwise_chooses() {
    let mut view = View::new("zorb", Library::Missing);
    assert!(view.asked.is_empty() && view.screen().contains("no star library"));
    view.press(Action::Enter);
    assert_eq!(view.press(Action::Enter), []);
    assert_eq!(view.press(typing("s")), [Effect::Cancel]);
    view.press(Action::Enter);
    assert_eq!(view.question(), &Question::Search("zorbs".into()));
    view.answer("a");
    assert_eq!(view.press(Action::Enter), [Effect::End(Ending::Chosen(row("a").address))]);
}

#[test]
fn a_readme_is_fetched_once_and_only_when_the_selection_rests() {
    let mut view = View::new("zorb", Library::Missing);
    view.press(Action::Enter);
    view.answer("a b");
    assert_eq!(view.press(DOWN), [Effect::Start(Timer::Rest)]);
    assert_eq!(view.send(Event::Rang(Timer::Rest)), [Effect::FetchReadme(name("b"))]);
    view.press(Action::Select(Step::Lines(-1)));
    view.send(Event::Readme(Source::GitHub, name("b"), Ok(Some("About b".into()))));
    assert!(!view.screen().contains("About b"));
    assert_eq!([view.press(DOWN), view.send(Event::Rang(Timer::Rest))], [[], []]);
    assert!(view.screen().contains("About b"));
}

#[test]
fn a_wait_counts_down_and_then_lets_the_view_sleep() {
    let mut view = View::new("zorb", Library::Missing);
    view.press(Action::Enter);
    let wait = interpreter::Event::Waiting { time: Duration::from_secs(2), rate_limited: true };
    view.send(Event::Reported(view.asked[0].0, wait));
    assert!(view.screen().contains("rate limit is reached; waiting 2 s"));
    view.send(Event::Rang(Timer::Second));
    assert!(view.screen().contains("waiting 1 s"));
    assert_eq!(view.send(Event::Rang(Timer::Second)), []);
}

#[test]
fn the_preview_opens_at_the_match_with_the_facts_still_in_view() {
    let mut view = View::new("tapir snout", Library::ByKeyword);
    view.answer("a");
    let filler = "Filler.\n\n".repeat(40);
    let readme = format!("A tapir.\n\n{filler}The tapir's snout.\n\n{filler}");
    view.send(Event::Readme(Source::Stars, name("a"), Ok(Some(readme))));
    let screen = view.screen();
    assert!(
        screen.contains("The tapir's snout.") && screen.contains("★ 12,345") && !screen.contains("A tapir.")
    );
}

#[test]
fn only_the_tags_that_were_edited_change() {
    let mut view = View::new("", Library::ByKeyword);
    view.answer("a");
    view.press(Action::EditTags);
    view.press(Action::Edit(Edit::Delete(Reach::WordLeft)));
    view.press(typing("to try,,go"));
    let tag = |text| Tag::parse(text).unwrap();
    let edit = TagEdit { add: vec![tag("to try"), tag("go")], remove: vec![tag("rust")] };
    assert_eq!(view.press(Action::Enter), [Effect::SaveTags(name("a"), edit)]);
}

/// Anything that can happen, with answers to any of the questions so far.
#[derive(Clone, Debug)]
enum Happening {
    Event(Event),
    Answer { to: Index, rows: Option<usize>, has_more: bool },
}

fn actions() -> impl Strategy<Value = Action> {
    use Action::*;
    let reach = || {
        select(vec![Reach::Left, Reach::Right, Reach::WordLeft, Reach::WordRight, Reach::Start, Reach::End])
    };
    let step = || select(vec![Step::Lines(-1), Step::Lines(1), Step::Pages(-1), Step::Pages(1)]);
    let place = || (0..150_u16, 0..40_u16).prop_map(|(x, y)| Position::new(x, y));
    let text = select(vec!["z", "orb", " ", "你", "👨", "\u{200D}", "\u{301}", "\"", ",", "\x1b[2J\n", "ｶﾞ"]);
    let plain = vec![
        Enter,
        Enter,
        Escape,
        Cancel,
        SwitchSource,
        Suggest,
        ShowSimilar,
        Open,
        EditTags,
        EditNote,
        ListKeys,
    ];
    prop_oneof![
        4 => text.prop_map(typing),
        1 => reach().prop_map(|reach| Edit(self::Edit::Move(reach))),
        2 => reach().prop_map(|reach| Edit(self::Edit::Delete(reach))),
        3 => step().prop_map(Select),
        1 => step().prop_map(Scroll),
        1 => place().prop_map(Click),
        1 => (place(), -1..=1_isize).prop_map(|(at, notches)| Wheel(at, notches)),
        6 => select(plain),
    ]
}

fn happenings() -> impl Strategy<Value = Happening> {
    let length = |most: u16| prop_oneof![0..6_u16, 0..most];
    let readme = select(vec![
        Ok(None),
        Ok(Some("# Zorb\n\n|a|b|\n|-|-|\n|你|👨‍👩‍👧|\n\n".repeat(9))),
        Err(Message::Problem("\x07 no ".repeat(50))),
    ]);
    let events = prop_oneof![
        12 => actions().prop_map(Event::Action),
        2 => (length(150), length(40)).prop_map(|(width, height)| Event::Resized(Size::new(width, height))),
        2 => select(vec![Timer::Pause, Timer::Rest, Timer::Second]).prop_map(Event::Rang),
        2 => (select(vec![Source::Stars, Source::GitHub]), 0..2, readme)
            .prop_map(|(source, number, readme)| Event::Readme(source, name(&format!("r{number}")), readme)),
    ];
    let answers = (any::<Index>(), prop::option::weighted(0.9, 0..40_usize), any::<bool>());
    prop_oneof![
        2 => events.prop_map(Happening::Event),
        1 => answers.prop_map(|(to, rows, has_more)| Happening::Answer { to, rows, has_more }),
    ]
}

impl View {
    fn undergo(&mut self, happening: &Happening) -> Vec<Effect> {
        match *happening {
            Happening::Event(ref event) => self.send(event.clone()),
            Happening::Answer { .. } if self.asked.is_empty() => Vec::new(),
            Happening::Answer { to, rows, has_more } => {
                // One of the last two, so that many are on time and many are late.
                let number = self.asked.len() - 1 - to.index(self.asked.len().min(2));
                match rows {
                    Some(count) => {
                        self.answer_to(number, (0..count).map(|n| row(&format!("r{n}"))).collect(), has_more)
                    }
                    None => {
                        self.send(Event::Answered(self.asked[number].0, Err(Message::Problem("no".into()))))
                    }
                }
            }
        }
    }
}

proptest! {
    #![proptest_config(Config { cases: 48, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_keys_sizes_and_late_replies_leave_a_sound_view(
        library in select(vec![Library::Missing, Library::ByKeyword, Library::ByMeaningToo]),
        happenings in prop::collection::vec(happenings(), 0..80),
    ) {
        let mut view = View::new("", library);
        for happening in &happenings {
            let mut keys: Vec<Action> = view.state.typed_ahead.iter().cloned().collect();
            if let Happening::Event(Event::Action(action)) = happening {
                keys.push(action.clone());
            }
            for effect in view.undergo(happening) {
                match effect {
                    Effect::Ask { question: Question::Search(_), .. } => prop_assert!(keys.contains(&Action::Enter)),
                    Effect::Ask { question: Question::Suggest(_), .. } => prop_assert!(keys.contains(&Action::Suggest)),
                    Effect::FetchReadme(_) => prop_assert!(matches!(happening, Happening::Event(Event::Rang(Timer::Rest)))),
                    Effect::End(Ending::Chosen(address)) => {
                        let listing = view.state.listing();
                        prop_assert_eq!(&address, &listing.selected().unwrap().address);
                        let answered = listing.question.as_ref().unwrap().text();
                        prop_assert!(answered.is_none_or(|text| text == view.state.typed()), "a stale row was chosen");
                    }
                    _ => {}
                }
            }

            let state = &view.state;
            let listing = state.listing();
            prop_assert_eq!(listing.selected().is_some(), !listing.answer.rows.is_empty());
            let height = usize::from(state.layout.list.height).max(1);
            prop_assert!((listing.top()..listing.top() + height).contains(&listing.position()));
            prop_assert!(state.typed_ahead.is_empty() || state.stars.pending.is_some(), "keys wait for nothing");
            prop_assert!(!view.screen().contains(is_active));
        }
    }
}
