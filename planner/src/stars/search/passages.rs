//! The texts that stand for a repository in semantic search.

use crate::github::Repo;
use crate::text::prefix;

/// More of a README than its opening finds nothing more, and costs as much again to embed.
const README_PASSAGES: usize = 2;
const PASSAGE_BYTES: usize = 500;

/// A header from the repository's record, then the opening of its README in pieces. Counts and dates are
/// left out, so that only a change of wording needs new vectors. So is the name where there is a
/// description: most names mean nothing to the model, and only blur the vector.
pub(super) fn passages(repo: &Repo, prose: &str) -> Vec<String> {
    let description = repo.description.as_deref().map(|text| text.trim_end_matches(['.', ' ']));
    let topics = Some(repo.topics.join(", ")).filter(|topics| !topics.is_empty());
    let facts = [
        description.filter(|text| !text.is_empty()).or(Some(repo.name())),
        topics.as_deref(),
        repo.language.as_deref(),
    ];
    let facts: Vec<&str> = facts.into_iter().flatten().map(|fact| prefix(fact, PASSAGE_BYTES)).collect();

    let mut rest = prose;
    let excerpts = std::iter::from_fn(|| {
        let mut excerpt = prefix(rest, PASSAGE_BYTES);
        if excerpt.len() < rest.len() {
            let late = |at: &usize| *at > PASSAGE_BYTES / 2;
            let breaks = [excerpt.rfind('\n'), excerpt.rfind(". ").map(|at| at + 1), excerpt.rfind(' ')];
            excerpt = &excerpt[..breaks.into_iter().flatten().find(late).unwrap_or(excerpt.len())];
        }
        rest = rest[excerpt.len()..].trim_start();
        (!excerpt.is_empty()).then_some(excerpt)
    });
    [facts.join(". ")].into_iter().chain(excerpts.take(README_PASSAGES).map(String::from)).collect()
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
}
