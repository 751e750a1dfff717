//! The simulation's repository search. It reads queries for itself, so tests can check the planner by it.

use std::cmp::{Ordering, Reverse};
use std::collections::BTreeMap;

use super::{Fiction, Simulation};

/// The matches in order, or the reason for a 422.
pub(super) fn search<'a>(
    simulation: &'a Simulation,
    query: &str,
    sort: Option<&str>,
    ascending: bool,
) -> Result<Vec<&'a Fiction>, &'static str> {
    let query = Query::parse(query)?;
    let admitted = simulation.repos.iter().filter(|repo| query.admits(repo));
    let mut matches: Vec<_> = admitted.filter_map(|repo| Some((repo, query.relevance(repo)?))).collect();
    matches.sort_by_key(|&(repo, relevance)| {
        Reverse(match sort {
            Some("stars") => repo.stars,
            Some("forks") => repo.forks,
            Some("updated") => repo.pushed.as_second(),
            _ => (1000.0 * relevance * (repo.stars as f64 + 2.0).ln()) as i64,
        })
    });
    if ascending {
        matches.reverse();
    }
    Ok(matches.into_iter().map(|(repo, _)| repo).collect())
}

#[derive(Default)]
struct Query {
    /// Each group is satisfied by any one of its words.
    groups: Vec<Vec<String>>,
    unwanted_words: Vec<String>,
    qualifiers: BTreeMap<String, Vec<String>>,
    unwanted_qualifiers: Vec<(String, String)>,
}

impl Query {
    fn parse(text: &str) -> Result<Self, &'static str> {
        let mut query = Self::default();
        let mut in_quotes = false;
        let mut operator = "";
        let is_gap = |c: char| {
            in_quotes ^= c == '"';
            c == ' ' && !in_quotes
        };
        for token in text.split(is_gap).filter(|token| !token.is_empty()) {
            let bare = token.trim_start_matches('-').replace('"', "").to_lowercase();
            let negated = token.starts_with('-') || operator == "NOT";
            match (
                bare.split_once(':').filter(|(key, value)| !key.is_empty() && !value.starts_with(':')),
                query.groups.last_mut(),
            ) {
                _ if matches!(token, "AND" | "OR" | "NOT") => {}
                (Some(_), None) if operator == "OR" => {
                    return Err("Logical operators only apply to text, not to qualifiers.");
                }
                (Some((key, value)), _) if negated => {
                    query.unwanted_qualifiers.push((key.into(), value.into()))
                }
                (Some((key, value)), _) => query.qualifiers.entry(key.into()).or_default().push(value.into()),
                (None, _) if negated => query.unwanted_words.push(words(&bare)),
                (None, Some(group)) if operator == "OR" => group.push(words(&bare)),
                (None, _) => query.groups.push(vec![words(&bare)]),
            }
            operator = token;
        }
        query.qualifiers.entry("fork".into()).or_insert_with(|| vec!["false".into()]);
        Ok(query)
    }

    /// GitHub ANDs repeated topics, and ORs any other repeated qualifier.
    fn admits(&self, repo: &Fiction) -> bool {
        let holds = |(key, values): (&String, &Vec<String>)| match key.as_str() {
            "topic" => values.iter().all(|value| satisfies(repo, key, value)),
            _ => values.iter().any(|value| satisfies(repo, key, value)),
        };
        self.qualifiers.iter().all(holds)
            && !self.unwanted_qualifiers.iter().any(|(key, value)| satisfies(repo, key, value))
    }

    fn relevance(&self, repo: &Fiction) -> Option<f64> {
        let text = words(&format!(
            "{} {} {}",
            repo.name,
            repo.description.as_deref().unwrap_or_default(),
            repo.topics.join(" ")
        ));
        let counts = self
            .groups
            .iter()
            .map(|group| group.iter().map(|word| text.matches(word).count()).sum::<usize>());
        let wanted = !self.unwanted_words.iter().any(|word| text.contains(word));
        counts
            .map(|count| (count > 0).then(|| (count as f64).sqrt()))
            .product::<Option<f64>>()
            .filter(|_| wanted)
    }
}

/// Lower-case words without a final `s`, each between spaces.
fn words(text: &str) -> String {
    let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.fold(" ".to_owned(), |all, word| all + word.trim_end_matches('s') + " ").to_lowercase()
}

fn satisfies(repo: &Fiction, key: &str, value: &str) -> bool {
    let count = |count: i64| in_range(value, |bound| Some(count.cmp(&bound.parse().ok()?)));
    // RFC 3339 times sort as text, and a date is the start of one.
    let date = |time: jiff::Timestamp| {
        in_range(value, |bound| Some(time.to_string().get(..bound.len())?.cmp(&bound.to_uppercase())))
    };
    match key {
        "stars" => count(repo.stars),
        "forks" => count(repo.forks),
        "size" => count(repo.size),
        "created" => date(repo.created),
        "pushed" => date(repo.pushed),
        "language" => repo.languages.first().is_some_and(|main| main.eq_ignore_ascii_case(value)),
        "topic" => value.split(',').any(|wanted| repo.topics.iter().any(|topic| topic == wanted)),
        "license" => repo
            .license
            .is_some_and(|spdx| format!("{}-", spdx.to_lowercase()).starts_with(&format!("{value}-"))),
        "user" | "org" => repo.owner == value,
        "repo" => repo.full_name() == value,
        "archived" => repo.archived == (value == "true"),
        "template" => repo.template == (value == "true"),
        "is" if matches!(value, "public" | "internal" | "private") => repo.visibility == value,
        "fork" => value == "true" || repo.fork == (value == "only"),
        _ => true,
    }
}

fn in_range(range: &str, compare: impl Fn(&str) -> Option<Ordering>) -> bool {
    let holds = |bound: &str, test: fn(Ordering) -> bool| bound == "*" || compare(bound).is_some_and(test);
    if let Some((low, high)) = range.split_once("..") {
        return holds(low, Ordering::is_ge) && holds(high, Ordering::is_le);
    }
    let tests = [
        (">=", Ordering::is_ge as fn(_) -> _),
        ("<=", Ordering::is_le),
        (">", Ordering::is_gt),
        ("<", Ordering::is_lt),
        ("", Ordering::is_eq),
    ];
    tests.into_iter().find_map(|(operator, test)| Some(holds(range.strip_prefix(operator)?, test)))
        == Some(true)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn matches_can_be_sorted_by_forks_from_either_end() {
        let simulation = Simulation::new(1, 50, 0, jiff::Timestamp::UNIX_EPOCH);
        let forks = |ascending| -> Vec<i64> {
            let matches = search(&simulation, "", Some("forks"), ascending).unwrap();
            matches.iter().map(|repo| repo.forks).collect()
        };
        assert!(forks(true).is_sorted() && !forks(false).is_sorted());
        assert!(forks(false).iter().rev().is_sorted());
    }
}
