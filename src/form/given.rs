//! One value of an option, and the ways to read it.

use std::ffi::OsString;
use std::path::PathBuf;

use planner::text::{quoted, shortened};
use planner::time::{Day, Period};
use planner::{Keyword, Range};

use super::Result;
use crate::view::{Code, Report};

#[derive(Debug)]
pub(crate) struct Given {
    /// The option, as the caller spelled it.
    pub(crate) name: String,
    pub(crate) value: OsString,
}

impl Given {
    /// Reads the value, without its outer white space. `expected` says what `parse` takes.
    pub(crate) fn read<T>(&self, expected: &str, parse: impl FnOnce(&str) -> Option<T>) -> Result<T> {
        let parsed = self.value.to_str().and_then(|text| parse(text.trim()));
        parsed.ok_or_else(|| Report::invalid(&self.name, &self.value.to_string_lossy(), expected))
    }

    pub(crate) fn text(&self) -> Result<String> {
        self.read("text in UTF-8", |text| Some(text.into()))
    }

    /// Text whose outer white space matters, such as a pattern.
    pub(crate) fn verbatim(&self) -> Result<String> {
        self.read("text in UTF-8", |_| self.value.to_str().map(String::from))
    }

    pub(crate) fn count<T: TryFrom<u32>>(&self) -> Result<T> {
        let digits = self.read("a whole number without a sign, such as 10", |text| {
            (!text.is_empty() && text.bytes().all(|b| b.is_ascii_digit())).then(|| text.to_owned())
        })?;
        let count = digits.parse::<u32>().ok().and_then(|count| count.try_into().ok());
        count.ok_or_else(|| {
            Code::FlagConflict.report(format!("{} {} is out of range", self.name, shortened(&digits, 30)))
        })
    }

    pub(crate) fn number(&self) -> Result<f64> {
        self.read("a number such as 0.5", |text| text.parse().ok())
    }

    pub(crate) fn keyword<K: Keyword>(&self) -> Result<K> {
        let value = self.value.to_string_lossy();
        K::from_word(&value).ok_or_else(|| Report::not_a_choice(&self.name, &value, K::WORDS))
    }

    /// Values with commas between them.
    pub(crate) fn items(&self) -> Result<Vec<String>> {
        Ok(self.text()?.split(',').map(|item| item.trim().to_owned()).collect())
    }

    /// Keywords with commas between them.
    pub(crate) fn keywords<K: Keyword>(&self) -> Result<Vec<K>> {
        let keyword = |item: &String| {
            K::from_word(item).ok_or_else(|| Report::not_a_choice(&self.name, item, K::WORDS))
        };
        self.items()?.iter().map(keyword).collect()
    }

    /// A range of numbers, in GitHub's syntax.
    pub(crate) fn counts(&self) -> Result<Range> {
        self.filled(self.read(Range::COUNTS, Range::of_counts)?)
    }

    /// A range of days, in GitHub's syntax.
    pub(crate) fn times(&self) -> Result<Range> {
        self.filled(self.read(Range::TIMES, Range::of_times)?)
    }

    /// GitHub would not find nothing for an empty range, but something unforeseeable.
    fn filled(&self, range: Range) -> Result<Range> {
        if range.high.is_some_and(|high| high < range.low.unwrap_or(0)) {
            let value = quoted(&self.value.to_string_lossy());
            return Err(Code::FlagConflict.report(format!(
                "{} {value} is empty: the lower bound is above the upper bound",
                self.name
            )));
        }
        Ok(range)
    }

    pub(crate) fn day(&self) -> Result<Day> {
        self.read(Day::SYNTAX, Day::parse)
    }

    pub(crate) fn period(&self) -> Result<Period> {
        self.read(Period::SYNTAX, Period::parse)
    }

    /// A path as it was typed. `app` expands a leading `~`.
    pub(crate) fn path(&self) -> Result<PathBuf> {
        if self.value.is_empty() {
            return Err(Report::invalid(&self.name, "", "a path"));
        }
        Ok(self.value.clone().into())
    }
}
