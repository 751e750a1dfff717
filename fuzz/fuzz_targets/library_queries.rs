//! SQLite takes any query as text, a search of any library ends with scores that add up, a description is
//! found by its own words, and highlights are sound.
#![no_main]

use gitquarry_fuzz::{Text, now, repo};
use planner::filters::FilterOptions;
use planner::stars::library::Entry;
use planner::stars::search::{Condition, Found, Index, Pattern, Search, Section};
use planner::stars::{Document, FindOptions, FindPlan, Page, PassageId, Snippet, Star};
use rusqlite::{Connection, Error};

#[rustfmt::skip]
const WORDS: &[&str] = &[
    " ", "\"", "“", "”", "-", "AND", "NEAR(", "*", "c++", "c#", "::", ":", ".", "..", "/", ">=", "数据", "é", "ü",
    "\u{301}", "\u{AD}", "the", "how I find", "parsers", "pasrer", "pars", "CamelCase", "\n", "ﷺ", "⑴",
    "language:", "stars:", "pushed:", "starred:", "archived:", "tag:", "user:", "2026-01-31", "30d", "true",
    "https://github.com/", "git@github.com:", "```\n",
];

thread_local! {
    static DB: Connection = {
        let db = Connection::open_in_memory().unwrap();
        db.execute_batch(include_str!("../../interpreter/src/stars/library/format-1.sql")).unwrap();
        db.execute_batch(include_str!("../../interpreter/src/stars/search/format-2.sql")).unwrap();
        db
    };
}

libfuzzer_sys::fuzz_target!(|input: (Text, Text, Text, bool, bool)| {
    let (query, description, readme, exact, unfinished) = input;
    let description = description.spell(WORDS);
    DB.with(|db| {
        let library = OneStar::new(db, &description, readme.spell(WORDS));
        if let Some(hit) = library.search(&query.spell(WORDS), exact, unfinished) {
            check(&hit);
        }

        let phrase: String =
            description.chars().filter(|&c| c.is_alphanumeric() || c == ' ').take(500).collect();
        if phrase == description && phrase.contains(|c: char| c.is_ascii_alphanumeric()) {
            assert!(library.search(&format!("\"{phrase}\""), exact, unfinished).is_some());
        }
    });
});

fn check(hit: &Found) {
    let parts = hit.explain.as_ref().unwrap();
    let earned: f64 = parts.keyword.iter().chain(&parts.renown).map(|part| part.contribution).sum();
    assert!((earned + parts.name.map_or(0.0, |part| part.contribution) - hit.score).abs() < 1e-6);
    assert!((0.0..1.000_001).contains(&parts.coverage));

    if let Some(Snippet { text, highlights, .. }) = &hit.snippet {
        assert!(highlights.iter().all(|span| text.get(span.clone()).is_some_and(|part| !part.is_empty())));
        assert!(highlights.is_sorted_by(|a, b| a.end < b.start) && !text.contains('\n'));
    }
}

/// A library of one star, whose patterns go to the real indexes.
struct OneStar<'a> {
    db: &'a Connection,
    entry: Entry,
    readme: String,
    document: Document,
}

impl<'a> OneStar<'a> {
    fn new(db: &'a Connection, description: &str, readme: String) -> Self {
        let entry = Entry::from(Star { id: 1, repo: repo(description), starred_at: None });
        let document = Document::of(&entry, Some(&readme));
        for (table, column, terms) in [
            ("summary_terms", "description", &document.summary[1]),
            ("readme_terms", "prose", &document.readme),
            ("code_terms", "code", &document.code),
        ] {
            db.execute(&format!("REPLACE INTO {table} (rowid, {column}) VALUES (1, ?)"), [terms]).unwrap();
        }
        Self { db, entry, readme, document }
    }

    fn search(&self, query: &str, exact: bool, unfinished: bool) -> Option<Found> {
        let mut options = FindOptions::default();
        options.query = query.into();
        options.explain = true;
        options.exact = exact;
        options.unfinished = unfinished;
        let plan = FindPlan::new(&options).ok()?;
        let page = Page::new(FilterOptions::default(), None, 0, 1, now()).unwrap();

        let mut search = Search::new(&plan, &page, Condition::default()).unwrap();
        search.match_words(self).unwrap();
        let mut results = search.finish(self).unwrap();
        assert!(!exact || results.corrected_query.is_none());
        results.items.pop()
    }
}

impl Index for OneStar<'_> {
    type Error = Error;

    fn size(&self) -> Result<usize, Error> {
        Ok(1)
    }

    fn count(&self, section: Section, pattern: &Pattern) -> Result<usize, Error> {
        Ok(self.having(section, pattern)?.len())
    }

    fn having(&self, section: Section, pattern: &Pattern) -> Result<Vec<i64>, Error> {
        let sql = match section {
            Section::Summary => "SELECT rowid FROM summary_terms(?)",
            Section::Prose => "SELECT rowid FROM readme_terms(?)",
            Section::Code => "SELECT rowid FROM code_terms(?)",
        };
        self.db.prepare_cached(sql)?.query_map([pattern.fts5()], |row| row.get(0))?.collect()
    }

    fn frequencies(&self, section: Section, pattern: &Pattern) -> Result<Vec<(i64, f64)>, Error> {
        Ok(self.having(section, pattern)?.into_iter().map(|star| (star, 1.0)).collect())
    }

    fn knows(&self, word: &str) -> Result<bool, Error> {
        Ok(self.document.vocabulary.contains(word))
    }

    fn words_starting(&self, start: &str) -> Result<Vec<String>, Error> {
        Ok(self.document.vocabulary.iter().filter(|word| word.starts_with(start)).cloned().collect())
    }

    fn names_starting(&self, start: &str) -> Result<Vec<(String, i64)>, Error> {
        let keys = self.document.name_keys.iter().filter(|key| key.starts_with(start));
        Ok(keys.map(|key| (key.clone(), 1)).collect())
    }

    fn by_stargazers(&self) -> Result<Vec<i64>, Error> {
        Ok(vec![1])
    }

    fn by_date(&self) -> Result<Vec<i64>, Error> {
        Ok(vec![1])
    }

    fn stargazers(&self, _: i64) -> Result<u32, Error> {
        Ok(self.entry.star.repo.stars)
    }

    fn entry(&self, _: i64) -> Result<Entry, Error> {
        Ok(self.entry.clone())
    }

    fn readme(&self, _: i64) -> Result<Option<String>, Error> {
        Ok(Some(self.readme.clone()))
    }

    fn passage(&self, _: PassageId) -> Result<String, Error> {
        Err(Error::QueryReturnedNoRows)
    }
}
