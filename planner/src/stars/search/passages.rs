//! The texts that stand for a star in semantic search.

use crate::github::Repo;
use crate::stars::library::Marks;
use crate::text::prefix;

/// More of a README than its opening finds nothing more, and costs as much again to embed.
const README_PASSAGES: usize = 2;
const NOTE_PASSAGES: usize = 4;
const PASSAGE_BYTES: usize = 500;

/// The number of a star's first note passage. It is fixed, so that a README that comes or goes does not
/// cost a note its vector.
pub(super) const FIRST_NOTE_PASSAGE: u32 = 1 + README_PASSAGES as u32;

/// The repository's header, then the opening of its README in pieces.
pub(super) fn passages(repo: &Repo, prose: &str) -> Vec<String> {
    [header(repo)].into_iter().chain(excerpts(prose).take(README_PASSAGES)).collect()
}

/// What a repository's record says it is. Counts and dates are left out, so that only a change of wording
/// needs a new vector. So is the name where there is a description: most names mean nothing to the model,
/// and only blur the vector.
pub(crate) fn header(repo: &Repo) -> String {
    let description = repo.description.as_deref().map(|text| text.trim_end_matches(['.', ' ']));
    let topics = repo.topics.join(", ");
    let mut facts = vec![description.filter(|text| !text.is_empty()).unwrap_or(repo.name())];
    if !topics.is_empty() {
        facts.push(&topics);
    }
    facts.extend(repo.language.as_deref());
    let facts: Vec<&str> = facts.into_iter().map(|fact| prefix(fact, PASSAGE_BYTES)).collect();
    facts.join(". ")
}

/// A star's tags and its note, in pieces.
pub(super) fn note_passages(marks: &Marks) -> Vec<String> {
    let text = format!("{}\n{}", marks.tags.join(", "), marks.note.as_deref().unwrap_or_default());
    excerpts(text.trim()).take(NOTE_PASSAGES).collect()
}

/// `text` in pieces that end with a line, else with a sentence, else with a word.
fn excerpts(text: &str) -> impl Iterator<Item = String> {
    let mut rest = text;
    std::iter::from_fn(move || {
        let mut excerpt = prefix(rest, PASSAGE_BYTES);
        if excerpt.len() < rest.len() {
            let breaks = [excerpt.rfind('\n'), excerpt.rfind(". ").map(|at| at + 1), excerpt.rfind(' ')];
            let late_break = breaks.into_iter().flatten().find(|&at| at > PASSAGE_BYTES / 2);
            excerpt = &excerpt[..late_break.unwrap_or(excerpt.len())];
        }
        rest = rest[excerpt.len()..].trim_start();
        (!excerpt.is_empty()).then(|| excerpt.to_owned())
    })
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_header_comes_first_and_the_readme_breaks_between_sentences() {
        let repo = Repo::from_json(
            &json!({"full_name": "a/tool", "description": "Does things.", "topics": ["x", "y"], "language": "Go"}),
        );
        let passages = passages(&repo, &"Twelve chars here now. ".repeat(500));
        assert_eq!(passages[0], "Does things. x, y. Go");
        assert_eq!(passages.len(), 1 + README_PASSAGES);
        assert!(passages[1..].iter().all(|text| text.starts_with("Twelve") && text.ends_with("now.")));
    }

    #[test]
    fn the_name_stands_in_for_a_missing_description() {
        assert_eq!(
            passages(&Repo::from_json(&json!({"full_name": "a/tool", "description": " "})), ""),
            ["tool"]
        );
    }

    #[test]
    fn tags_and_a_note_make_a_passage_of_their_own() {
        let marks =
            Marks { note: Some("For the shed.".into()), tags: vec!["a".into(), "b".into()], lists: vec![] };
        assert_eq!(note_passages(&marks), ["a, b\nFor the shed."]);
        assert!(note_passages(&Marks::default()).is_empty());
    }
}
