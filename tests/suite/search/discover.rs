use jiff::SignedDuration;
use serde_json::{Value, json};

use crate::support::{GitHub, User, assert_has, items, names, now, reply};

const DEEP: &str = "search a --mode discover --depth deep";

#[test]
fn deep_discovery_draws_on_its_later_steps_and_counts_its_requests() {
    let github = GitHub::new(1200, 0);
    let result = User::of(&github).json(&format!("{DEEP} --explain --rank activity"));
    let trace = result["trace"].as_array().unwrap();
    assert_eq!(trace.len(), 8);
    assert!(
        trace.iter().all(|step| step["skipped"].is_null() && step["added"].as_u64() > Some(0)),
        "{trace:?}"
    );
    assert!(items(&result).iter().any(|item| item["explain"]["found_by"] != "seed"));
    assert_eq!(result["requests"], github.urls().len());
}

#[test]
fn only_what_the_rank_reads_is_fetched() {
    let github = GitHub::new(300, 0);
    let lookups = |flags: &str| {
        User::of(&github).run(&format!("search a --mode discover --depth quick {flags}")).ok();
        github
            .requests()
            .iter()
            .skip(1)
            .map(|request| format!("{} {}", request.uri(), request.body()))
            .collect::<String>()
    };
    assert_eq!(lookups("--rank query") + &lookups("--rank native"), "");
    let activity = lookups("--rank activity");
    assert!(
        activity.contains("latestRelease")
            && !activity.contains("contributors")
            && !activity.contains("Tree")
    );
    let quality = lookups("--rank quality --limit 20");
    assert!(
        quality.contains("contributors") && !quality.contains("latestRelease") && !quality.contains("Blob")
    );
    assert_has(&lookups("--rank query --readme"), "Blob { text }");
}

#[test]
fn machine_formats_get_the_details_of_the_shown_rows_alone() {
    let github = GitHub::new(300, 0);
    let result = User::of(&github).json("search a --mode discover --depth quick --rank query --limit 4");
    assert!(items(&result).iter().all(|item| item["contributor_count"].is_u64()), "{result}");
    assert!(items(&result).iter().any(|item| item["latest_release"]["tag_name"].is_string()), "{result}");
    assert_eq!(github.urls().len(), 1 + 1 + 4);
    User::of(&github).json("search a");
    assert_eq!(github.urls().len(), 1);
}

#[test]
fn a_failed_step_or_look_up_leaves_a_result_and_a_warning() {
    let spoiled =
        json!({"data": {"nodes": vec![Value::Null; 3]}, "errors": [{"message": "Something went wrong"}]});
    for (part, act, warning) in [
        ("sort=updated", reply(422, &[], "{}"), "the updated step failed"),
        ("/contributors", reply(404, &[], "{}"), "the contributor count is unknown"),
        ("/graphql", reply(403, &[], "{}"), "fell back to REST"),
        ("/graphql", reply(200, &[], spoiled), "fell back to REST"),
    ] {
        let github = GitHub::new(300, 0);
        github.always(part, act);
        let result = User::of(&github).json(&format!("{DEEP} --explain"));
        assert_eq!(items(&result).len(), 10);
        assert_has(&result["warnings"].to_string(), warning);
    }
}

#[test]
fn a_blocked_repository_spoils_only_its_own_facts() {
    let github = GitHub::new(300, 0);
    let user = User::of(&github);
    let leader = names(&user.json(DEEP))[0].to_owned();
    github.state().simulation.repos.iter_mut().for_each(|repo| repo.blocked = repo.full_name() == leader);
    let result = user.json(&format!("{DEEP} --explain --limit 40"));
    let unknown: Vec<_> = items(&result).iter().filter(|item| item["contributor_count"].is_null()).collect();
    assert_eq!(unknown.iter().map(|item| &item["full_name"]).collect::<Vec<_>>(), [&leader]);
    assert_has(&result["warnings"].to_string(), &format!("unknown for {leader}: GitHub denied access (451)"));
}

fn signal<'a>(item: &'a Value, name: &str) -> &'a Value {
    item["explain"]["signals"].as_array().unwrap().iter().find(|signal| signal["name"] == name).unwrap()
}

#[test]
fn too_many_contributors_is_neither_a_limit_nor_none() {
    let github = GitHub::new(30, 0);
    let message = json!({"message": "The history or contributor list is too large to list contributors"});
    github.always("/contributors", reply(403, &[("x-ratelimit-remaining", "4000")], message));
    let result = User::of(&github).json("search a --mode discover --explain --limit 1");
    assert_eq!(items(&result)[0]["contributor_count"], Value::Null);
    assert_eq!(
        (&signal(&items(&result)[0], "contributors")["value"], &result["warnings"]),
        (&json!(1.0), &json!([]))
    );
    let mut urls = github.urls();
    urls.dedup();
    assert_eq!(result["requests"], urls.len());
}

#[test]
fn an_abandoned_namesake_and_a_famous_bystander_do_not_lead() {
    let github = GitHub::new(0, 0);
    let row = |name: &str, description: &str, stars: u32, pushed: &str| {
        json!({"full_name": name, "description": description, "stargazers_count": stars, "forks_count": stars / 10,
               "pushed_at": format!("{pushed}T00:00:00Z"), "updated_at": "2026-03-30T00:00:00Z"})
    };
    let rows = [
        row("old/json-parser", "A JSON parser", 900, "2016-01-01"),
        row(
            "big/platform",
            "A platform for apps with JSON logs, queues, a cron parser, mail and much more",
            150_000,
            "2026-03-30",
        ),
        row("live/swift", "A fast JSON parser for streams", 2000, "2026-02-01"),
    ];
    github.always("/search", reply(200, &[], json!({"total_count": 3, "items": rows})));
    assert_eq!(names(&User::of(&github).json("search json parser --mode discover"))[0], "live/swift");
}

#[test]
fn the_standard_tool_leads_a_terser_rival_and_that_a_namesake_nobody_knows() {
    let github = GitHub::new(0, 0);
    let row = |name: &str, description: &str, stars: u32| {
        json!({"full_name": name, "description": description, "stargazers_count": stars, "forks_count": stars / 10,
               "pushed_at": "2026-03-01T00:00:00Z"})
    };
    let rows = [
        row("nobody/json-parser", "JSON parser", 3),
        row("small/terse", "JSON parser", 900),
        row("famous/wordy", "The fastest JSON parser in the world, for the web and everything else", 60_000),
    ];
    github.always("/search", reply(200, &[], json!({"total_count": 3, "items": rows})));
    let found = User::of(&github).json("search json parser --mode discover");
    assert_eq!(names(&found), ["famous/wordy", "small/terse", "nobody/json-parser"]);
}

#[test]
fn progress_names_each_phase_on_stderr() {
    let github = GitHub::new(300, 0);
    let ran = User::of(&github).run("search a --mode discover --readme --progress on --format compact");
    let mut phases: Vec<_> =
        ran.stderr.lines().map(|line| line.trim_end_matches(|c: char| !c.is_alphabetic())).collect();
    phases.retain({
        let mut seen = std::collections::BTreeSet::new();
        move |phase| seen.insert(*phase)
    });
    assert_eq!(phases, ["searching", "collecting", "enriching metadata", "enriching README", "ranking"]);
    assert_eq!(ran.ok().lines().count(), 1);
}

#[test]
fn the_worked_example_in_the_docs_is_true() {
    let github = GitHub::new(1, 0);
    {
        let (repo, days_ago) = (&mut github.state().simulation.repos[0], |days: i64| {
            now() - SignedDuration::from_hours(24 * days)
        });
        repo.name = "filer".into();
        repo.description = Some(
            "A small terminal file manager with tabs, previews, bookmarks and plugins you write in Lua"
                .into(),
        );
        repo.topics = vec!["terminal".into(), "tui".into()];
        (repo.pushed, repo.updated, repo.released) = (days_ago(175), days_ago(0), Some(days_ago(675)));
        (repo.stars, repo.forks, repo.contributors) = (999, 99, 9);
        (repo.license, repo.readme) = (Some("MIT"), Some("# filer".into()));
        (repo.archived, repo.template, repo.fork) = (false, false, false);
    }
    let result = User::of(&github).json("search terminal file manager --mode discover --explain");
    let (explain, page) = (&items(&result)[0]["explain"], include_str!("../../../docs/ranking.md"));
    let example = page.split_once("## A worked example").unwrap().1;
    let row = |name: &str| example.lines().find(|line| line.starts_with(&format!("| {name} |"))).unwrap();
    let figure = |value: &Value| format!("{:.3}", value.as_f64().unwrap());
    for signal in explain["signals"].as_array().unwrap() {
        let figures = format!("| {} | {} |", figure(&signal["value"]), figure(&signal["contribution"]));
        assert_has(row(&format!("`{}`", signal["name"].as_str().unwrap())), &figures);
    }
    for score in ["query", "activity", "quality", "blended"] {
        assert_has(row(&format!("**{score}**")), &format!("| **{}** |", figure(&explain[score])));
    }
}
