//! `--jq`: the user's filter over a result's JSON.

use jaq_core::data::JustLut;
use jaq_core::load::{self, Arena, File, Loader};
use jaq_core::{Compiler, Ctx, Vars};
use jaq_json::Val;
use planner::text::{quoted, shortened};
use serde_json::Value;

use super::draw::is_active;
use super::json::{self, Layout};
use super::{Code, Report};

/// What jq has and jaq leaves to its own command line.
const PRELUDE: &str = r#"
    def @tsv: map(if . == null then "" else tostring end
        | split("\\") | join("\\\\") | split("\t") | join("\\t") | split("\n") | join("\\n") | split("\r") | join("\\r")
    ) | join("\t");
    def @csv: map(if . == null then "" elif type == "string" then "\"" + (split("\"") | join("\"\"")) + "\"" else tostring end) | join(",");
"#;

/// A filter that is known to compile.
pub(crate) struct Filter(jaq_core::Filter<JustLut<Val>>);

impl Filter {
    pub(crate) fn new(code: &str) -> Result<Self, Report> {
        let invalid = |reason: String| {
            Code::FlagParse.report(format!("invalid --jq filter {}: {reason}", quoted(code)))
        };
        let prelude = load::parse(PRELUDE, |parser| parser.defs()).unwrap_or_default();
        let definitions = jaq_core::defs().chain(jaq_std::defs()).chain(jaq_json::defs()).chain(prelude);
        let functions = jaq_core::funs().chain(jaq_std::funs()).chain(jaq_json::funs());
        let arena = Arena::default();
        let modules = Loader::new(definitions).load(&arena, File { code, path: () }).map_err(|errors| {
            invalid(errors.iter().find_map(|(_, error)| syntax_error(error)).unwrap_or_default())
        })?;
        let compiled = Compiler::default().with_funs(functions).compile(modules).map_err(|errors| {
            let first = errors.iter().flat_map(|(_, undefined)| undefined).next();
            invalid(
                first
                    .map(|(name, kind)| format!("there is no {} {}", kind.as_str(), quoted(name)))
                    .unwrap_or_default(),
            )
        })?;
        Ok(Self(compiled))
    }

    /// One line for each of the filter's outputs. As in gh, a string is printed without quotes.
    pub(super) fn apply(&self, value: &Value) -> Result<String, Report> {
        let failed = |reason: String| {
            Code::Output.report(format!("the --jq filter failed: {}", shortened(&reason, 300)))
        };
        let input = jaq_json::read::parse_single(value.to_string().as_bytes())
            .map_err(|error| failed(error.to_string()))?;
        let mut lines = String::new();
        for output in self.0.id.run((Ctx::<JustLut<Val>>::new(&self.0.lut, Vars::new([])), input)) {
            let exception = match output {
                Ok(output) => {
                    lines += &line(&output);
                    continue;
                }
                Err(exception) => exception,
            };
            // `halt` ends the output early, and is no failure.
            return match exception.get_err().map_err(|other| other.get_halt()) {
                Ok(error) => Err(failed(error.to_string())),
                Err(Ok(0)) => Ok(lines),
                Err(_) => Err(failed("it halted with an error".into())),
            };
        }
        Ok(lines)
    }
}

fn syntax_error(error: &load::Error<&str>) -> Option<String> {
    let (expected, found) = match error {
        load::Error::Io(_) => return Some("it cannot import modules".into()),
        load::Error::Lex(errors) => errors.first().map(|(expected, found)| (expected.as_str(), found))?,
        load::Error::Parse(errors) => errors.first().map(|(expected, found)| (expected.as_str(), found))?,
    };
    let place = if found.is_empty() { "its end".into() } else { quoted(found) };
    Some(format!("expected {expected} at {place}"))
}

fn line(output: &Val) -> String {
    if let Val::TStr(bytes) | Val::BStr(bytes) = output {
        return String::from_utf8_lossy(bytes).replace(|c| is_active(c) && !matches!(c, '\n' | '\t'), "")
            + "\n";
    }
    // jaq also has values that JSON lacks, such as NaN, which jq prints as null.
    json::text(&serde_json::from_str(&output.to_string()).unwrap_or_default(), Layout::OneLine)
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn run(filter: &str) -> Result<String, String> {
        let value =
            json!([{"name": "a\u{1b}[2J\u{9b}", "note": "x\t\"y\"", "stars": 5, "none": null, "empty": ""}]);
        Filter::new(filter).and_then(|filter| filter.apply(&value)).map_err(|report| report.to_string())
    }

    #[test]
    fn strings_are_bare_and_nothing_acts_on_a_terminal() {
        assert_eq!(run(".[0].name, .[0].stars").unwrap(), "a[2J\n5\n");
        assert_eq!(run(".[] | {name}").unwrap(), "{\"name\":\"a\\u001b[2J\\u009b\"}\n");
    }

    #[test]
    fn rows_can_be_made_as_in_jq() {
        assert_eq!(run(".[] | [.note, .none, .empty, .stars] | @tsv").unwrap(), "x\\t\"y\"\t\t\t5\n");
        assert_eq!(run(".[] | [.note, .none, .empty, .stars] | @csv").unwrap(), "\"x\t\"\"y\"\"\",,\"\",5\n");
    }

    #[test]
    fn a_bad_filter_says_what_is_wrong() {
        for (filter, said) in [
            (".[", "E_FLAG_PARSE: invalid --jq filter \".[\": expected closing bracket at its end"),
            ("lenght", "E_FLAG_PARSE: invalid --jq filter \"lenght\": there is no filter \"lenght\""),
            (".[0].stars | error", "E_OUTPUT: the --jq filter failed: 5"),
        ] {
            assert_eq!(run(filter).unwrap_err(), said);
        }
    }
}
