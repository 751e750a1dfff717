//! Choosing a repository.

use serde_json::{Map, Value};

use crate::app;
use crate::form::{Fields, choose, filters, inside};
use crate::serve::fit::{Cutter, Shape};
use crate::serve::tool::{Arity, Operand, Reach, Tool, answer};

const RANKED: Fields = &[choose::SUGGEST, inside::PROBES, filters::ON_GITHUB, filters::FIELDS];

pub(super) const TOOLS: &[Tool] = &[
    Tool {
        name: "suggest_repositories",
        aliases: &[],
        description: "Find the GitHub repositories that best meet a need put in plain English, such as \"resize \
            images in bulk\". Makes up to six searches, and ranks by meaning, words, stars and health. A row whose \
            match is weak is only the nearest thing found. For a name or an exact term, use search_repositories.",
        operands: &[Operand {
            names: &["need", "query", "q"],
            description: "What the software should do",
            ..Operand::QUERY
        }],
        fields: RANKED,
        reach: Reach::GitHub,
        shape: Shape::Rows,
        read: |form| Ok(answer(choose::suggest(form)?, app::choose::suggest)),
    },
    Tool {
        name: "find_alternatives",
        aliases: &[],
        description: "Find GitHub repositories that do what a given one does. If it is deprecated and names a \
            successor, that comes first. Makes up to six searches.",
        operands: &[Operand::REPOSITORY],
        fields: RANKED,
        reach: Reach::GitHub,
        shape: Shape::Rows,
        read: |form| Ok(answer(choose::alternatives(form)?, app::choose::suggest)),
    },
    Tool {
        name: "compare_repositories",
        aliases: &["gitquarry_compare"],
        description: "Set up to ten GitHub repositories side by side: stars, last push, release, contributors, open \
            issues, licence, health, commits in the last year, and whether the user has starred each.",
        operands: &[Operand {
            names: &["repositories", "repository", "repos", "full-names"],
            description: "The repositories, each as owner/name",
            arity: Arity::List,
        }],
        fields: &[choose::COMPARE],
        reach: Reach::GitHub,
        shape: Shape::Own(cut_comparison),
        read: |form| Ok(answer(choose::compare(form)?, app::choose::compare)),
    },
];

/// What a comparison needs of a repository, beyond a row of a list.
const COMPARED: [&str; 3] = ["open_issues_count", "contributor_count", "latest_release"];
/// When a text may have no more bytes than this, only the figures are kept.
const FIGURES_ONLY: usize = 50;

fn cut_comparison(result: &mut Map<String, Value>, cutter: &mut Cutter) {
    let items = result.get_mut("items").and_then(Value::as_array_mut);
    for item in items.into_iter().flatten().filter_map(Value::as_object_mut) {
        // The rest is in the repository too, or is summed up by the year's commits.
        item.retain(|key, value| {
            matches!(key.as_str(), "repository" | "tree_summary" | "commits_last_year") && !value.is_null()
        });
        if let Some(Value::Object(repository)) = item.get_mut("repository") {
            cut_repository(repository, cutter);
        }
    }
}

fn cut_repository(repository: &mut Map<String, Value>, cutter: &mut Cutter) {
    let kept = COMPARED.iter().chain(&["pushed_at"]);
    let figures: Vec<_> = kept.filter_map(|&key| repository.shift_remove_entry(key)).collect();
    if cutter.text_bytes <= FIGURES_ONLY {
        repository.retain(|key, _| {
            !matches!(key.as_str(), "html_url" | "description" | "readme" | "note" | "lists")
        });
        cutter.has_cut = true;
    }
    cutter.slim(repository);
    repository.extend(figures.into_iter().filter(|(_, value)| !value.is_null()));
    if let Some(Value::Object(release)) = repository.get_mut("latest_release") {
        release
            .retain(|key, _| key == "tag_name" || key == "published_at" && cutter.text_bytes >= FIGURES_ONLY);
    }
}
