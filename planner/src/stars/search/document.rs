//! What the index holds of a star. Text is cut into terms here, so the database needs no tokenizer of its own.

use std::collections::BTreeSet;

use rust_stemmers::{Algorithm, Stemmer};

use super::names::name_key;
use super::passages::{FIRST_NOTE_PASSAGE, note_passages, passages};
use super::readme::Readme;
use crate::github::{Repo, RepoName};
use crate::stars::library::{Entry, Marks};
use crate::text::words::{
    fold, humps, is_unspaced, rejoined_words, second_spelling, split_humps, word_spans, words,
};

/// The opening of a README says what the project is.
const OPENING_BYTES: usize = 600;

/// A star's terms, separated by spaces. BM25 marks down long texts, so the summary is measured apart
/// from the README: a long README must not drown its own description.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Document {
    /// The name, description, topics, language and the README's opening.
    pub summary: [String; 5],
    /// The README's prose.
    pub readme: String,
    /// The texts to embed, as they read, but for those of the note.
    pub passages: Vec<String>,
    /// The note and the tags.
    #[doc(hidden)]
    pub notes: String,
    /// The parts of the summary's camelCase words. They are no words of the text, so `-java` does not
    /// exclude JavaScript.
    #[doc(hidden)]
    pub humps: String,
    /// The README's code.
    #[doc(hidden)]
    pub code: String,
    /// The words, folded but not stemmed, that a slip or the start of a word may stand for.
    #[doc(hidden)]
    pub vocabulary: BTreeSet<String>,
    /// The key of each name that the star has had.
    #[doc(hidden)]
    pub name_keys: BTreeSet<String>,
    note_passages: Vec<String>,
}

impl Document {
    /// The document of a repository that has no note, tags or former names.
    pub fn new(repo: &Repo, readme: Option<&str>) -> Self {
        Self::build(repo, readme, &Marks::default(), &[])
    }

    /// The document of a star.
    #[doc(hidden)]
    pub fn of(entry: &Entry, readme: Option<&str>) -> Self {
        Self::build(&entry.star.repo, readme, &entry.marks, &entry.former_names)
    }

    fn build(repo: &Repo, readme: Option<&str>, marks: &Marks, former_names: &[RepoName]) -> Self {
        let Readme { prose, code } = readme.map(Readme::read).unwrap_or_default();
        let opening_end = word_spans(&prose).map(|word| word.start).find(|&start| start >= OPENING_BYTES);
        let opening = &prose[..opening_end.unwrap_or(prose.len())];
        let description = repo.description.as_deref().unwrap_or_default();
        let language = repo.language.as_deref().unwrap_or_default();
        let notes = format!("{} {}", marks.tags.join(" "), marks.note.as_deref().unwrap_or_default());
        let names: Vec<&RepoName> = [&repo.full_name].into_iter().chain(former_names).collect();
        let name_forms: Vec<String> = names.iter().map(|name| forms_of(name)).collect();

        let mut vocabulary = BTreeSet::new();
        let mut index = |text: &str| indexed(text, &mut vocabulary);
        let summary = [&name_forms.join(" "), description, &repo.topics.join(" "), language, opening];
        Self {
            summary: summary.map(&mut index),
            readme: index(&prose),
            code: index(&code),
            notes: index(&notes),
            humps: index(&[description, &notes, opening].map(humps_in).join(" ")),
            vocabulary,
            name_keys: names.iter().map(|name| name_key(name.without_owner())).collect(),
            passages: passages(repo, &prose),
            note_passages: note_passages(marks),
        }
    }

    /// Every text to embed, with its number.
    #[doc(hidden)]
    pub fn numbered_passages(&self) -> impl Iterator<Item = (u32, &String)> {
        (0..).zip(&self.passages).chain((FIRST_NOTE_PASSAGE..).zip(&self.note_passages))
    }
}

/// A name as it stands, split at its humps, and run together.
fn forms_of(full_name: &RepoName) -> String {
    let name = full_name.without_owner();
    let mut forms = vec![full_name.to_string()];
    if split_humps(name) != name {
        forms.push(split_humps(name));
    }
    if words(name).count() > 1 {
        forms.push(name_key(name));
    }
    forms.join(" ")
}

fn humps_in(text: &str) -> String {
    word_spans(text).flat_map(|span| humps(&text[span])).collect::<Vec<_>>().join(" ")
}

/// The terms of `text`. Second spellings come last, so that they break no phrase.
fn indexed(text: &str, vocabulary: &mut BTreeSet<String>) -> String {
    let mut terms = String::with_capacity(text.len());
    let mut second_spellings = String::new();
    let mut add = |to: &mut String, word: String| {
        if is_worth_listing(&word) && !vocabulary.contains(&word) {
            vocabulary.insert(word.clone());
        }
        to.extend([&stem(word), " "]);
    };
    for word in word_spans(text).map(|span| &text[span]) {
        add(&mut terms, fold(word));
        if let Some(spelling) = second_spelling(word) {
            add(&mut second_spellings, spelling);
        }
    }
    for word in rejoined_words(text) {
        add(&mut second_spellings, word);
    }
    terms.push_str(&second_spellings);
    terms.pop();
    terms
}

/// Whether a folded word is one that people type, rather than a number, a hash or a lone character.
pub(super) fn is_worth_listing(word: &str) -> bool {
    word.starts_with(|c: char| c.is_alphabetic() && !is_unspaced(c))
        && (3..=32).contains(&word.chars().count())
        && word.bytes().filter(u8::is_ascii_digit).count() <= 2
}

/// The stem of a folded word. Only plain English words have one.
pub(crate) fn stem(word: String) -> String {
    if (4..=30).contains(&word.len()) && word.bytes().all(|b| b.is_ascii_lowercase()) {
        Stemmer::create(Algorithm::English).stem(&word).into_owned()
    } else {
        word
    }
}
