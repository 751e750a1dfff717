//! Finding where a project says of itself that it is deprecated.
//!
//! The word alone proves nothing: a tool may find deprecated APIs, or be the fork of an abandoned project.
//! So a clause counts only if it is a bare label, such as `[DEPRECATED]`, or has the project as its subject.

use std::sync::LazyLock;

use regex::Regex;
use serde::{Deserialize, Serialize};

use super::opening::{self, Place, Sentence};
use crate::github::{Repo, RepoName};
use crate::stars::library::address;
use crate::text::{pattern, shortened};

/// A notice is quoted up to this length.
const QUOTED_BYTES: usize = 160;
/// A successor is looked for in the notice, and in this many sentences after it.
const FOLLOWING_SENTENCES: usize = 3;
/// A README says what the project is within this many words.
const SUMMARY_WORDS: usize = 40;

// These are matched against clauses in lower case, with one space after each word.
const VERDICT: &str = "(deprecated|unmaintained|abandoned|discontinued|obsolete|archived|retired|sunset(ted)?\
    |super[sc]eded|replaced by|end of (life|support)|eol|moved( in)?( ?to)?\
    |(no longer|not|isn t) (be |being |actively |currently )*(maintained|developed)( any ?more)?\
    |no longer (be |being |actively )*(supported|updated|(in|under) (active )?development)) ";
const CHINESE_VERDICT: &str = "(已经?|将)?(不再维护|停止维护|废弃|弃用) ";
const PROJECT: &str = "(project|repo|repository|library|package|plugin|module|crate|gem|tool|utility|app\
    |application|extension|framework|software|action|theme|sdk|fork|code|codebase|client|driver|server|wrapper|component\
    |bundle|image|bindings) ";
const ASIDE: &str = "(warning|note|notice|important|caution|attention|update|status|please|that|unfortunately\
    |sadly|but|and|so|now|currently|officially|[0-9]+) ";
const AUXILIARY: &str = "(is|are|has|have|was|will|be|been|being|now|currently|officially|fully|effectively|considered\
    |reached|its|soon) ";

/// No notice lacks all of these. Looking for them spares nearly every repository the patterns, whose compiling
/// would double the work of a plain search.
const HINTS: &str = "deprecat,maintain,abandon,discontinu,obsolete,archived,retired,sunset,supersede,supercede,\
    replaced,end of,end-of,eol,dead,moved,longer,develop,instead,successor,维护,弃";
static LABEL: LazyLock<Regex> = LazyLock::new(|| {
    let sequel = "(in favou?r|as of|since|due|use|please|see|do not|an?) ";
    pattern(&format!(
        "^({ASIDE}|{PROJECT}|development )*(({VERDICT}(and )?)+({PROJECT})?($|{sequel})\
         |(moved to|replaced by|super[sc]eded by) |(deprecation (notice|warning)|notice of deprecation) $|{CHINESE_VERDICT})"
    ))
});
static STATEMENT: LazyLock<Regex> = LazyLock::new(|| {
    let subject = format!(
        "((this|these) ([^ ]+ )?{PROJECT}|(this |development |the {PROJECT}|(the )?itself ({PROJECT})?){AUXILIARY})"
    );
    let maintainer = "(i|we) (am |m |are |re |will |have |ve )?\
        ((no longer|not) (be |actively )*maintain(ing)?|deprecated|abandoned|discontinued) (this|itself) ";
    // "Dead simple" is no verdict.
    let predicate = format!("(([^ ]+ and |([^ ]+ ){{1,6}}and is )?{VERDICT}|dead $)");
    let chinese = format!("(本|该|此)?(项目|仓库|库|模块|插件){CHINESE_VERDICT}");
    pattern(&format!("^({ASIDE})*({subject}({AUXILIARY})*{predicate}|{maintainer}|{chinese})"))
});
/// What takes a verdict back, or makes it another's.
static RESERVATION: LazyLock<Regex> = LazyLock::new(|| {
    pattern(
        " (not (maintained|developed) by|will be [a-z]+ (if|unless)|revived|resurrected|maintained again) ",
    )
});
/// A verdict that is limited to the word after it, unless that is one of [`WHOLESALE`].
static LIMITED: LazyLock<Regex> =
    LazyLock::new(|| pattern(" (?:deprecated|supported|maintained) (?:for|on|with|under) ([a-z]+) "));
/// Words by which a verdict goes on to give a time or a reason.
const WHOLESALE: &str = "a about good lack many new no now over security several some the years january february \
    march april may june july august september october november december github npm";
/// What a project says when it carries on another, whose name it may share.
static HERITAGE: LazyLock<Regex> = LazyLock::new(|| {
    pattern(
        "(?i-u)fork of|forked from|this fork|maintained fork|based on|inspired by|continuation of|successor (of|to)\
         |replacement (of|for)|alternative to|the original|upstream|favou?r of this",
    )
});
/// What a project says when it sends its users elsewhere.
static REFERRAL: LazyLock<Regex> = LazyLock::new(|| {
    pattern(
        r"(?i-u:\b(us(e|ing)|see|try|instead|favou?r|mov(ed?|ing)|replace(d|ment)|super[sc]eded|successor|switch|migrat(e|ed|ing)|check ?out|recommend(ed)?|alternatives?|continue[sd]?|merged|lives|new (project|repo|repository|version|home)|fork|look at)\b)|请",
    )
});
/// The same, said so plainly that an archived project needs no other notice.
static PLAIN_REFERRAL: LazyLock<Regex> = LazyLock::new(|| {
    pattern(r"(?i-u)\b(instead([[:punct:]]|$)|moved to|replaced by|super[sc]eded by|successor is)")
});
static ADDRESS: LazyLock<Regex> = LazyLock::new(|| pattern(r"https?://[!-;=?-~]+"));
/// A repository's address or its `owner/name`, and what follows.
static REPOSITORY: LazyLock<Regex> = LazyLock::new(|| {
    pattern(
        r"(?i-u)(?:(?://|\b)(?:www\.)?(?<host>[a-z0-9-]+(?:\.[a-z0-9-]+)+(?::\d+)?)/|\b(?:use|to|by|of|see) )(?<name>[\w-]+/[\w.-]*[\w-])(?<rest>/[\w-]*)?",
    )
});

/// A project's own word that it should no longer be used. The star library stores this serialisation.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Notice {
    /// The sentence that says so, shortened.
    pub text: String,
    /// The repository that it sends its users to.
    pub successor: Option<RepoName>,
}

impl Notice {
    /// The notice in the description of `repo` or in the opening of its README, if there is one.
    pub fn find(repo: &Repo, readme: Option<&str>) -> Option<Self> {
        let description = repo.description.as_deref().map(opening::of_description).unwrap_or_default();
        let opening = readme.map(opening::of_readme).unwrap_or_default();
        let all = || description.iter().chain(&opening);
        if !all().any(|sentence| has_hint(&sentence.linked)) {
            return None;
        }
        let has_forebear = repo.fork || all().any(|sentence| HERITAGE.is_match(&sentence.linked));
        let reader = Reader { repo, has_forebear };
        let mut notices = reader.notices(&description).chain(reader.notices(&opening));
        let mut notice = notices.next()?;
        notice.successor = notice.successor.or_else(|| notices.find_map(|later| later.successor));
        Some(notice)
    }
}

/// What a project says that it is, apart from any notice: its description, or else how its README opens.
pub(in crate::choose) fn summary(repo: &Repo, readme: Option<&str>) -> Option<String> {
    let reader = Reader { repo, has_forebear: false };
    let summarise = |sentences: Vec<Sentence>| {
        let mut is_after_notice = false;
        let mut summary = Vec::new();
        for sentence in &sentences {
            let is_notice = has_hint(&sentence.linked) && reader.is_notice(sentence);
            let text = ADDRESS.replace_all(&sentence.text(), "").into_owned();
            if is_notice || is_after_notice {
                // A label may share its sentence with the description.
                let is_aside = |clause: &str| has_hint(clause) || REFERRAL.is_match(clause);
                summary.extend(text.split(ends_clause).filter(|clause| !is_aside(clause)).map(String::from));
            } else {
                summary.push(text);
            }
            is_after_notice = is_notice;
        }
        let summary = summary.join(" ");
        let words: Vec<&str> = summary.split_whitespace().take(SUMMARY_WORDS).collect();
        (words.len() > 1).then(|| words.join(" "))
    };
    let description = repo.description.as_deref().map(opening::of_description).and_then(summarise);
    description.or_else(|| readme.map(opening::of_readme).and_then(summarise)).or_else(|| {
        repo.description.clone().filter(|text| !has_hint(text) && text.contains(char::is_alphanumeric))
    })
}

fn has_hint(text: &str) -> bool {
    let text = text.to_ascii_lowercase();
    HINTS.split(',').any(|hint| text.contains(hint))
}

/// Reads sentences as statements about one repository.
struct Reader<'a> {
    repo: &'a Repo,
    /// Whether its name may also mean the project that it comes from.
    has_forebear: bool,
}

impl Reader<'_> {
    fn notices(&self, sentences: &[Sentence]) -> impl Iterator<Item = Notice> {
        sentences.iter().enumerate().filter(|(_, sentence)| self.is_notice(sentence)).map(|(at, sentence)| {
            let mut following = sentences[at + 1..].iter().take(FOLLOWING_SENTENCES);
            let successor =
                self.successor_in(sentence).or_else(|| following.find_map(|next| self.successor_in(next)));
            Notice { text: shortened(&sentence.text(), QUOTED_BYTES), successor }
        })
    }

    fn is_notice(&self, sentence: &Sentence) -> bool {
        if self.repo.archived
            && PLAIN_REFERRAL.is_match(&sentence.text())
            && self.successor_in(sentence).is_some()
        {
            return true;
        }
        let text = ADDRESS.replace_all(&sentence.text(), "").replace(" - ", "—").replace(" -- ", "—");
        let clauses: Vec<&str> = text.split(ends_clause).filter(|clause| !plain(clause).is_empty()).collect();
        // In running text, or after the name of another project, a label is about what stands before it.
        let labels_anywhere = sentence.place == Place::Title && !HERITAGE.is_match(&text);
        let mut is_leading = sentence.place != Place::List;
        for clause in clauses {
            let words = self.naming_itself(plain(clause));
            let is_label = (is_leading || labels_anywhere) && LABEL.is_match(&words);
            let is_statement =
                clause.split([',', '，']).any(|part| STATEMENT.is_match(&self.naming_itself(plain(part))));
            if is_label || is_statement {
                return self.holds(&words, sentence);
            }
            is_leading &= is_preamble(&words);
        }
        false
    }

    /// Whether a clause that has the form of a notice also means one.
    fn holds(&self, words: &str, sentence: &Sentence) -> bool {
        let is_limited =
            LIMITED.captures(words).is_some_and(|limit| !WHOLESALE.split(' ').any(|word| word == &limit[1]));
        let is_reserved = RESERVATION.is_match(&plain(&sentence.text()));
        let only_moved =
            words.contains("moved ") && !words.contains("deprecated") && !words.contains("maintain");
        !is_limited && !is_reserved && (!only_moved || self.points_elsewhere(sentence))
    }

    /// `words` with the word `itself` in place of the repository's name.
    fn naming_itself(&self, words: String) -> String {
        let name = plain(self.repo.name());
        if self.has_forebear || name.is_empty() {
            return words;
        }
        format!(" {words}").replace(&format!(" {name}"), " itself ").split_off(1)
    }

    /// Whether a project that has "moved" has left this repository, and not just changed owner or language.
    fn points_elsewhere(&self, sentence: &Sentence) -> bool {
        let text = sentence.linked.to_lowercase();
        let own_name = self.repo.full_name.as_str().to_lowercase();
        let names_forge = ["codeberg", "gitlab", "sourcehut"].iter().any(|forge| text.contains(forge));
        names_forge
            || self.successor_in(sentence).is_some()
            || ADDRESS.is_match(&text) && !text.contains(&own_name)
    }

    /// The first other repository that `sentence` refers its reader to.
    fn successor_in(&self, sentence: &Sentence) -> Option<RepoName> {
        if !REFERRAL.is_match(&sentence.text()) {
            return None;
        }
        REPOSITORY.captures_iter(&sentence.linked).find_map(|found| {
            let is_code =
                found.name("rest").is_none_or(|rest| ["/", "/tree", "/blob"].contains(&rest.as_str()));
            let is_here = match found.name("host").map(|host| host.as_str()) {
                Some(host) => {
                    host.eq_ignore_ascii_case("github.com")
                        || self.repo.html_url.contains(&format!("//{host}/"))
                }
                None => could_name_a_repository(&found["name"]),
            };
            // As an address, GitHub's own pages are told from repositories.
            let name = address::parse(&format!("https://github.com/{}", &found["name"]))?;
            let is_other = !name.as_str().eq_ignore_ascii_case(self.repo.full_name.as_str());
            (is_code && is_here && is_other).then_some(name)
        })
    }
}

/// Whether two words with a slash between them are more than `and/or`, `TCP/IP` or a standard package.
fn could_name_a_repository(name: &str) -> bool {
    const NO_OWNERS: &str =
        "and async client crypto database encoding html input io log net os read text try";
    let owner = name.split('/').next().unwrap_or_default();
    name.contains(char::is_lowercase) && !NO_OWNERS.split(' ').any(|word| word.eq_ignore_ascii_case(owner))
}

/// Whether `c` is a bracket, a dash, an emoji or the like. A comma is not, since it also joins lists.
fn ends_clause(c: char) -> bool {
    if c.is_ascii() { "()[]<>:;".contains(c) } else { !c.is_alphanumeric() && !"’，".contains(c) }
}

/// Whether `words` only announce what follows, as `Warning` or the project's name does.
fn is_preamble(words: &str) -> bool {
    static PREAMBLE: LazyLock<Regex> = LazyLock::new(|| pattern(&format!("^({ASIDE}|{PROJECT}|itself )*$")));
    PREAMBLE.is_match(words)
}

/// The words of `text` in lower case, each followed by a space.
fn plain(text: &str) -> String {
    let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.map(|word| word.to_lowercase() + " ").collect()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn repo(description: &str) -> Repo {
        let url = "https://git.example/acme/zorb-kit";
        Repo::from_json(&json!({"full_name": "acme/zorb-kit", "html_url": url, "description": description}))
    }

    fn in_readme(readme: &str) -> Option<Notice> {
        Notice::find(&repo(""), Some(readme))
    }

    #[test]
    fn a_label_or_a_statement_about_the_project_is_a_notice() {
        for description in [
            "[DEPRECATED] Rolls zorbs",
            "⚠️ Unmaintained ⚠️ Rolls zorbs",
            "Rolls zorbs (no longer actively maintained)",
            "Rolls zorbs. Abandoned!",
            "Deprecated in favour of wheels",
            "OBSOLETE - rolls zorbs",
            "Moved to Codeberg",
            "已弃用，请使用新版",
        ] {
            assert!(Notice::find(&repo(description), None).is_some(), "{description}");
        }
        for readme in [
            "# Zorb Kit\n\n> [!WARNING]\n> This project is no longer\n> maintained.",
            "# zorb-kit (deprecated)",
            "Zorb\n====\n\n**Note:** As of May, `zorb-kit` has been discontinued.",
            "<h1>Zorb</h1>\n<p><b>This small library is now deprecated</b></p>",
            "# Zorb\n\n## Deprecation notice\n\nThank you all.",
            "I'm no longer maintaining this.",
            "Zorb\n====\n\n.. warning::\n\n    This driver is deprecated.",
            "These bindings are deprecated.",
            "Development has moved to https://github.com/bob/wheel",
            "We have deprecated this library.",
            "This project is dead.",
            "This module has been merged into bob/wheel and is no longer maintained",
            "This tool is deprecated for security reasons.",
            "A fork of zorb. This fork is unmaintained too.",
            "Zorb\n====\n\n.. warning:: This package isn't maintained anymore.",
        ] {
            assert!(in_readme(readme).is_some(), "{readme}");
        }
    }

    #[test]
    fn what_is_said_of_other_things_is_no_notice() {
        for text in [
            "Finds deprecated APIs",
            "Deprecated API finder",
            "Lists outdated, deprecated, or abandoned packages",
            "A fork of the abandoned zorb",
            "A maintained fork of zorb (unmaintained)",
            "Carries on bob/zorb, which is no longer maintained.",
            "zorb-kit is no longer maintained, so this fork carries on.",
            "Deprecated the use of wheels.",
            "Zorb kit: end-of-life planning",
            "This library is deprecated for Python 2 only",
            "This plugin is no longer supported on Vim 7.",
            "This project will be deprecated if nobody helps.",
            "This project was abandoned in 2019, but I revived it.",
            "This tool is dead simple.",
            "This tool finds unused and deprecated APIs.",
            "Version 1 is deprecated.",
            "This option is deprecated.",
            "This project is not deprecated.",
            "This project is not maintained by Acme Inc.",
            "Warns you if the package is deprecated.",
            "This project has moved to TypeScript.",
            "This project has moved to https://github.com/acme/zorb-kit",
        ] {
            assert_eq!(Notice::find(&repo(text), Some(text)), None, "{text}");
        }
        let late = format!("{}\n\n## Deprecated", "It rolls zorbs. ".repeat(50));
        for readme in [
            "# Zorb\n\nFan control (unmaintained)",
            "# Zorb\n\nWhy not wheels?\n\n- Abandoned since 2018",
            "```\nDEPRECATED\n```",
            "~~Deprecated~~",
            "<!-- Deprecated -->",
            &late,
        ] {
            assert_eq!(in_readme(readme), None, "{readme}");
        }
    }

    #[test]
    fn the_successor_is_the_other_repository_that_the_notice_refers_to() {
        for (sequel, successor) in [
            ("Use [Wheel](https://github.com/bob/wheel.js#readme) instead.", Some("bob/wheel.js")),
            ("Thanks!\n\nSee https://github.com/bob/wheel.git.", Some("bob/wheel")),
            ("Try <a href=\"https://git.example/bob/wheel/tree/main\">Wheel</a>.", Some("bob/wheel")),
            ("Please switch to bob/wheel.", Some("bob/wheel")),
            ("See [why](https://github.com/acme/zorb-kit/issues/1).", None),
            ("See [why](https://github.com/bob/wheel/issues/1).", None),
            ("Use https://elsewhere.example/bob/wheel instead.", None),
            ("See https://github.com/sponsors/bob", None),
            ("Use async/await, or use TCP/IP. Please use and/or fork it.", None),
            ("Use @bob/wheel instead.", None),
            ("It wraps [Wheel](https://github.com/bob/wheel).", None),
        ] {
            let notice = in_readme(&format!("This project is deprecated. {sequel}")).unwrap();
            assert_eq!(notice.text, "This project is deprecated.");
            assert_eq!(notice.successor.as_ref().map(RepoName::as_str), successor, "{sequel}");
        }
    }

    #[test]
    fn a_summary_leaves_out_the_notice() {
        let readme = Some("# Zorb\n\nThis project is deprecated. Use wheels instead.\n\nIt rolls downhill.");
        assert_eq!(summary(&repo("[DEPRECATED] Rolls zorbs"), readme).unwrap(), "Rolls zorbs");
        assert_eq!(summary(&repo("Deprecated: use bob/wheel"), readme).unwrap(), "Zorb It rolls downhill.");
        assert_eq!(summary(&repo("Finds deprecated APIs"), None).unwrap(), "Finds deprecated APIs");
        assert_eq!(summary(&repo("Deprecated"), None), None);
    }

    #[test]
    fn an_archived_project_need_only_name_its_successor() {
        let readme = "Use [Wheel](https://github.com/bob/wheel) instead.";
        let archived = Repo { archived: true, ..repo("") };
        assert_eq!(Notice::find(&archived, Some(readme)).unwrap().successor.unwrap().as_str(), "bob/wheel");
        assert_eq!(in_readme(readme), None);
    }
}
