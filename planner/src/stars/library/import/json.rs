//! JSON from gitquarry, GitHub's API, Astral and GithubStarsManager.
//!
//! Values stay slices of the file until a named field is wanted, so memory does not grow with what is
//! ignored, and nothing that is ignored can reach an error.

use std::ffi::CString;
use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::Unreadable;
use super::collect::{Collector, Mention};
use crate::github::{RepoName, RepoRow};
use crate::stars::Star;
use crate::stars::library::address::{self, Address};

/// Entries are never deeper than in pages, in a list, in `data`.
const DEEPEST: usize = 5;

/// The JSON in `text`, if that is what it holds, without any comment above it or code fence around it.
pub(super) fn find(text: &str) -> Option<&str> {
    let mut json = text;
    while ["#", "//", "```"].iter().any(|mark| json.trim_start().starts_with(mark)) {
        json = json.trim_start().split_once('\n')?.1;
    }
    let mut marks = json.chars().filter(|c| !c.is_whitespace());
    let is_json = match marks.next()? {
        '{' => true,
        // A Markdown link starts with a bracket too.
        '[' => matches!(marks.next(), None | Some('{' | '[' | ']' | '"')),
        _ => false,
    };
    is_json.then(|| json.trim_end().trim_end_matches('`'))
}

/// Reads a stream of values: one, one on each line, or pages with nothing between them.
pub(super) fn read(json: &str, collector: &mut Collector<'_>) -> Result<(), Unreadable> {
    let lines_above = collector.line_of(json) - 1;
    for value in serde_json::Deserializer::from_str(json).into_iter() {
        let value = value.map_err(|error| {
            let line = lines_above + error.line();
            if error.is_eof() {
                Unreadable::JsonCutShort { line }
            } else {
                Unreadable::BadJson { line, column: error.column() }
            }
        })?;
        walk(value, 0, collector)?;
    }
    Ok(())
}

/// Finds the entries in `value`, which is one of them or holds them.
fn walk(value: &RawValue, depth: usize, collector: &mut Collector<'_>) -> Result<(), Unreadable> {
    let line = collector.line_of(value.get());
    let fields = Fields::of(value);
    if let Some(address) = text(value) {
        return collector.add_at_address(line, &address, Mention::default());
    }
    if fields.is_entry() {
        return add_entry(line, value, &fields, collector);
    }

    if let Some(host) = fields.host.and_then(text) {
        collector.site = address::site(&host);
    }
    let mut holds_entries = is_array(value);
    let mut result = Ok(());
    for_each_member(value, |key, member| {
        if depth < DEEPEST && result.is_ok() && key.is_none_or(holds_entries_under) {
            holds_entries = true;
            result = walk(member, depth + 1, collector);
        }
    });
    if holds_entries { result } else { collector.add(line, Mention::default()) }
}

/// Astral's keys are numbers. GithubStarsManager's other lists are not stars.
fn holds_entries_under(key: &str) -> bool {
    matches!(key, "items" | "waiting" | "data" | "repositories" | "stars") || key.parse::<u64>().is_ok()
}

/// The fields of an entry, under the names that any of the tools gives them.
#[derive(Default)]
struct Fields<'a> {
    id: Option<&'a RawValue>,
    /// Astral's name for GitHub's id. Its `id` is its own.
    repo_id: Option<&'a RawValue>,
    full_name: Option<&'a RawValue>,
    former_names: Option<&'a RawValue>,
    address: Option<&'a RawValue>,
    /// The record, where GitHub's API wraps it to give the date of the star.
    repo: Option<&'a RawValue>,
    starred_at: Option<&'a RawValue>,
    has_counts: bool,
    notes: Vec<&'a RawValue>,
    tags: Vec<&'a RawValue>,
    category: Option<&'a RawValue>,
    /// Where gitquarry's own export is from. Only what holds the entries has this.
    host: Option<&'a RawValue>,
}

impl<'a> Fields<'a> {
    fn of(value: &'a RawValue) -> Self {
        let mut fields = Self::default();
        if is_array(value) {
            return fields;
        }
        for_each_member(value, |key, member| match key.unwrap_or_default() {
            "id" => fields.id = Some(member),
            "repo_id" => fields.repo_id = Some(member),
            "full_name" | "fullname" | "namewithowner" => fields.full_name = Some(member),
            "former_names" => fields.former_names = Some(member),
            "html_url" => fields.address = Some(member),
            "url" | "href" => fields.address = fields.address.or(Some(member)),
            "repo" => fields.repo = Some(member),
            "starred_at" => fields.starred_at = Some(member),
            "stargazers_count" => fields.has_counts = true,
            "note" | "notes" | "custom_description" => fields.notes.push(member),
            "tags" | "custom_tags" => fields.tags.push(member),
            "custom_category" => fields.category = Some(member),
            "host" => fields.host = Some(member),
            _ => {}
        });
        fields
    }

    fn is_entry(&self) -> bool {
        let has_marks = !self.notes.is_empty() || !self.tags.is_empty();
        [self.repo_id, self.full_name, self.address, self.repo].iter().any(Option::is_some)
            || self.id.is_some() && has_marks
    }
}

fn add_entry(
    line: usize,
    value: &RawValue,
    fields: &Fields<'_>,
    collector: &mut Collector<'_>,
) -> Result<(), Unreadable> {
    let mut mention = Mention {
        notes: fields.notes.iter().filter_map(|note| text(note)).collect(),
        tags: fields
            .tags
            .iter()
            .flat_map(|tags| labels(tags))
            .chain(fields.category.and_then(text))
            .collect(),
        ..Mention::default()
    };
    let wrapped = fields.repo.filter(|repo| repo.get().starts_with('{')).map(|repo| (repo, Fields::of(repo)));
    let (record, about) = wrapped.as_ref().map_or((value, fields), |(repo, fields)| (repo, fields));

    let name = about.full_name.and_then(text).and_then(|name| RepoName::parse(&name).ok());
    let address = about.address.or(about.repo).and_then(text);
    // Without a name, any `id` is a bookmark service's own.
    if let Some(address) = &address
        && name.is_none()
        && about.repo_id.is_none()
    {
        return collector.add_at_address(line, address, mention);
    }
    mention.id = about.repo_id.or(about.id).and_then(id);
    if let Some(name) = name {
        // Any other address may be its home page.
        let is_own = |address: &Address| address.name.as_str().eq_ignore_ascii_case(name.as_str());
        mention.site = address.as_deref().and_then(Address::parse).filter(is_own).and_then(|own| own.site);
        let former_names = about.former_names.map(labels).unwrap_or_default();
        mention.names = former_names.iter().flat_map(|name| RepoName::parse(name)).chain([name]).collect();
    }
    if let Some(repo) = parsed::<RepoRow>(record).and_then(RepoRow::into_repo) {
        mention.is_private = !repo.is_visible(false);
        let is_whole = about.has_counts || !repo.html_url.is_empty();
        if let Some(id) = mention.id.filter(|_| is_whole && !mention.is_private) {
            mention.record = Some(Star { id, repo, starred_at: fields.starred_at.and_then(parsed) });
        }
    }
    collector.add(line, mention)
}

fn parsed<'a, T: Deserialize<'a>>(value: &'a RawValue) -> Option<T> {
    serde_json::from_str(value.get()).ok()
}

fn is_array(value: &RawValue) -> bool {
    value.get().starts_with('[')
}

/// A repository's id, which some tools put in quotes or give a decimal point.
fn id(value: &RawValue) -> Option<i64> {
    value.get().trim_matches('"').trim_end_matches(".0").parse().ok().filter(|&id| id > 0)
}

/// A string. JavaScript can write half of an emoji, which should not cost the rest of a note.
fn text(value: &RawValue) -> Option<String> {
    if !value.get().starts_with('"') {
        return None;
    }
    parsed(value).or_else(|| Some(parsed::<CString>(value)?.to_string_lossy().into_owned()))
}

/// Tags as a list of strings or of objects with a `name`, as JSON inside a string, or with commas between.
fn labels(value: &RawValue) -> Vec<String> {
    if let Some(text) = text(value) {
        return match serde_json::from_str(&text) {
            Ok(list) if is_array(list) => labels(list),
            _ if text == "null" => Vec::new(),
            _ => text.split(',').map(String::from).collect(),
        };
    }
    let mut labels = Vec::new();
    for_each_member(value, |_, member| {
        let mut label = member;
        for_each_member(member, |key, field| {
            if key == Some("name") {
                label = field;
            }
        });
        labels.extend(text(label).or_else(|| parsed::<i64>(label).map(|number| number.to_string())));
    });
    labels
}

/// Visits each element of an array, or each field of an object with its key in lower case.
fn for_each_member<'a>(value: &'a RawValue, visit: impl FnMut(Option<&str>, &'a RawValue)) {
    struct Members<F>(F);

    impl<'a, F: FnMut(Option<&str>, &'a RawValue)> Visitor<'a> for Members<F> {
        type Value = ();

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("an array or an object")
        }

        fn visit_seq<A: SeqAccess<'a>>(mut self, mut elements: A) -> Result<(), A::Error> {
            while let Some(element) = elements.next_element()? {
                self.0(None, element);
            }
            Ok(())
        }

        fn visit_map<A: MapAccess<'a>>(mut self, mut fields: A) -> Result<(), A::Error> {
            while let Some((key, field)) = fields.next_entry::<&RawValue, _>()? {
                self.0(Some(&key.get().trim_matches(['"', ' ']).to_ascii_lowercase()), field);
            }
            Ok(())
        }
    }

    if value.get().starts_with(['[', '{']) {
        // The value has been found valid already, and its members are not looked into.
        let _ = serde_json::Deserializer::from_str(value.get()).deserialize_any(Members(visit));
    }
}
