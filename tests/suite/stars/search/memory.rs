//! Finding a star from an imperfect memory.

use serde_json::{Value, json};

use super::{assert_adds_up, assert_finds, search, stars};
use crate::support::server::{Api, call};
use crate::support::{GitHub, User, assert_has, items, names};

fn strengths(result: &Value) -> Vec<&str> {
    items(result).iter().map(|hit| hit["match"].as_str().unwrap()).collect()
}

#[test]
fn a_name_beats_any_number_of_mentions_and_stargazers() {
    let described = [
        ("bob/zorb-ui", "Zorb components for zorb"),
        ("acme/zorb", "Rolls downhill"),
        ("fan/zorb", "Zorb, zorb and zorb"),
    ];
    let (_, user) = stars(&described, |repos| {
        repos[0].stars = 90_000;
        repos[1].stars = 500;
    });
    assert_finds(
        &user,
        &[("ZORB", "acme/zorb fan/zorb bob/zorb-ui"), ("zorb -downhill", "fan/zorb bob/zorb-ui")],
    );
    for (query, first) in [("fan/zorb", "fan/zorb"), ("zorb ui", "bob/zorb-ui"), ("zorbui", "bob/zorb-ui")] {
        assert_eq!(names(&search(&user, "--exact", query))[0], first, "{query}");
    }
    for hit in items(&search(&user, "--explain", "zorb")) {
        assert_adds_up(hit);
    }
}

#[test]
fn any_address_puts_its_star_first_also_after_a_rename() {
    let (github, user) =
        stars(&[("acme/git", "Kube on github.com by https"), ("acme/kube", "Steers")], |_| ());
    let addresses = [
        "https://github.com/acme/kube.git",
        "git@github.com:acme/kube.git",
        "github.com/Acme/Kube/issues/3#top",
        "git clone https://github.com/acme/kube",
        "kube",
    ];
    for address in addresses {
        assert_eq!(names(&search(&user, "", address))[0], "acme/kube", "{address}");
    }
    assert_eq!(strengths(&search(&user, "", "https://github.com/acme/kube")), ["strong", "weak"]);
    assert!(!strengths(&search(&user, "", "https://github.com/stranger/kube")).contains(&"strong"));

    github.state().simulation.repos[1].name = "helm".into();
    user.run("stars sync").ok();
    for address in addresses {
        assert_eq!(names(&search(&user, "", address))[0], "acme/helm", "{address}");
    }
}

#[test]
fn a_name_in_pieces_is_not_corrected() {
    let (_, user) = stars(&[("a/firecracker", "Small machines"), ("a/clock", "A time tracker")], |_| ());
    let found = search(&user, "", "fire cracker");
    assert!(names(&found)[0] == "a/firecracker" && found["corrected_query"].is_null(), "{found}");
}

#[test]
fn the_start_of_a_word_or_a_slip_is_enough() {
    let described = [("a/board", "Kubernetes dashboard"), ("a/setup", "Поиск and configuration")];
    let (_, user) = stars(&described, |repos| repos[1].readme = Some("It frobnicates.".into()));
    for (query, found, corrected) in [
        ("kuber", "a/board", None),
        ("kuber*", "a/board", None),
        ("k*", "a/board", None),
        ("configurat", "a/setup", None),
        ("frobni", "a/setup", None),
        ("kuberntes", "a/board", Some("kubernetes")),
        ("Jubernetes stars:10", "a/board", Some("kubernetes stars:10")),
        ("kubrenetse", "a/board", Some("kubernetes")),
        ("kubernetesdashboard", "a/board", Some("kubernetes dashboard")),
        ("frbonicates", "a/setup", Some("frobnicates")),
        ("паиск", "a/setup", Some("поиск")),
    ] {
        let result = search(&user, "", query);
        assert_eq!((names(&result), strengths(&result)), (vec![found], vec!["strong"]), "{query}");
        assert_eq!(result["corrected_query"].as_str(), corrected, "{query}");
        assert_eq!(items(&search(&user, "--exact", query)).len(), 0, "{query}");
    }
    user.run("stars search kuberntes").warns("\"kubernetes\"; --exact");
    assert_finds(&user, &[("\"kuber\"", ""), ("\"kuberntes\"", ""), ("dashboard -kuber", "a/board")]);
}

#[test]
fn a_word_that_exists_is_not_corrected_and_outranks_a_prefix() {
    let described = [
        ("a/carton", "Cartons of cartography"),
        ("a/one", "A cart"),
        ("a/two", "A card"),
        ("a/three", "A card"),
    ];
    let (github, user) = stars(&described, |repos| repos[0].stars = 90_000);
    assert_finds(&user, &[("cart", "a/one a/carton")]);

    github.state().simulation.stars.retain(|&(repo, _)| repo > 1);
    user.run("stars sync").ok();
    assert_eq!(search(&user, "", "cart")["corrected_query"], "card");
    assert_eq!(search(&user, "", "cartos")["corrected_query"], Value::Null);
}

#[test]
fn the_start_of_a_name_beats_the_start_of_any_other_word() {
    let (_, user) = stars(&[("a/docs", "Lazyload the lazyloaders"), ("a/lazyloop", "Waits")], |repos| {
        repos[0].stars = 90_000;
        repos[0].topics = vec!["lazyload".into()];
    });
    assert_finds(&user, &[("lazyl", "a/lazyloop a/docs")]);
}

#[test]
fn text_is_found_however_it_is_written() {
    let described = [
        ("a/bind", "Bindings for QuokkaScript"),
        ("a/dig", "A wombat burrow client"),
        ("a/maps", "Łódź, København, Fußball und München"),
        ("a/store", "分布式數據庫"),
        ("a/walk", "Zuerich"),
        ("a/read", "O’Reilly في المكتبة"),
    ];
    let (_, user) = stars(&described, |_| ());
    assert_finds(
        &user,
        &[
            ("quokka", "a/bind"),
            ("script", "a/bind"),
            ("bindings -script", "a/bind"),
            ("WombatBurrow", "a/dig"),
            ("BurrowWombat", "a/dig"),
            ("client-burrow", "a/dig"),
            ("“wombat burrow”", "a/dig"),
            ("“burrow wombat”", ""),
        ],
    );
    for query in
        ["lodz", "kobenhavn", "koebenhavn", "FUSSBALL", "muenchen", "数据库", "Zürich", "oreilly", "مكتبة"]
    {
        assert_eq!(items(&search(&user, "--exact", query)).len(), 1, "{query}");
    }
}

#[test]
fn a_question_is_searched_by_its_subject_and_a_near_miss_is_called_weak() {
    let (_, user) = stars(&[("a/faq", "How do I find it"), ("a/dig", "A wombat burrow client")], |_| ());
    let result = search(&user, "", "how do I find a wombat");
    assert_eq!((names(&result), strengths(&result)), (vec!["a/dig", "a/faq"], vec!["strong", "weak"]));
    assert_finds(&user, &[("how do I zzyzx", "")]);
    snapshot!(
        "stars_weak",
        ["how do I find a wombat", "wombat sourdough recipe"]
            .map(|query| user.run(&format!("stars search {query}")).ok())
            .map(|text| text.lines().filter(|line| !line.starts_with("   ")).collect::<Vec<_>>().join("\n"))
            .join("\n\n")
    );
}

#[test]
fn all_of_a_readme_is_searched_and_code_counts_least() {
    let (_, user) =
        stars(&[("a/rst", ""), ("a/tool", ""), ("a/talk", "Pull, then sync the rest")], |repos| {
            repos[0].readme = Some("Usage\n~~~~~\nAbout tapir. And okapi.".into());
            repos[1].readme = Some("Use it so:\n\n```sh\nfrobctl sync --okapi\ngit pull --rest\n```".into());
        });
    assert_finds(&user, &[("tapir", "a/rst"), ("frobctl", "a/tool"), ("okapi", "a/rst a/tool")]);
    let result = search(&user, "--explain", "git pull --rest");
    assert_eq!(names(&result)[0], "a/tool");
    assert_has(items(&result)[0]["snippet"].as_str().unwrap(), "git pull --rest");
    assert_adds_up(&items(&result)[0]);
}

#[test]
fn renown_decides_between_near_equals_only() {
    let described = [("a/small", "Quux parser"), ("a/big", "Quux parser kit"), ("a/huge", "A parser")];
    let (_, user) = stars(&described, |repos| {
        repos[1].stars = 20_000;
        repos[2].stars = 400_000;
    });
    assert_finds(&user, &[("quux parser", "a/big a/small a/huge")]);
}

#[test]
fn pages_join_up_to_the_whole_ranking() {
    let user = User::of(&GitHub::new(80, 80));
    user.run("stars sync --with-readmes").ok();
    let whole = search(&user, "--limit 12", "term data");
    let pages = [0, 4, 8].map(|offset| search(&user, &format!("--limit 4 --offset {offset}"), "term data"));
    assert_eq!(pages.iter().flat_map(names).collect::<Vec<_>>(), names(&whole));
    assert_eq!(items(&whole).len(), 12);
    assert!(items(&whole).is_sorted_by(|a, b| a["score"].as_f64() >= b["score"].as_f64()));
}

#[test]
fn your_own_words_count_most() {
    let (_, user) = stars(&[("a/one", "Shed planner"), ("a/two", "Draws"), ("a/three", "Sums")], |_| ());
    user.run("stars note a/two Good for the shed").ok();
    user.run("stars tag a/three woodwork").ok();
    assert_finds(&user, &[("shed", "a/two a/one"), ("wodwork", "a/three")]);
    user.run("stars note a/two --clear").ok();
    assert_finds(&user, &[("shed", "a/one")]);
}

#[test]
fn both_servers_forgive_as_the_command_line_does() {
    let (_, user) = stars(&[("a/board", "Kubernetes dashboard")], |_| ());
    let query = "kuberntes language:zig";
    let api = Api::start(&user, "");
    assert_eq!(api.get("search?q=kuberntes+language:zig").body, search(&user, "", query));
    assert_eq!(items(&api.get("search?q=kuberntes&exact=true").body).len(), 0);
    assert_eq!(api.get("search?q=stars:many").status, 400);

    let result = &call(&user, "search_stars", json!({"query": query}))["structuredContent"];
    assert_eq!(
        (&result["corrected_query"], strengths(result)),
        (&json!("kubernetes language:zig"), vec!["strong"])
    );
}

#[test]
fn a_query_that_is_too_long_is_refused_before_the_library_is_opened() {
    User::offline().run(&format!("stars search {}", "x".repeat(2001))).fails("E_FLAG_CONFLICT", "2000");
}

#[test]
fn a_library_whose_first_sync_never_finished_says_so() {
    let (_, user) = stars(&[("a/one", "A tool")], |_| ());
    user.run("stars sync --db own.db").ok();
    rusqlite::Connection::open(user.path("own.db"))
        .unwrap()
        .execute("UPDATE library SET last_sync = NULL", [])
        .unwrap();
    assert_has(&user.run("stars search tool --db own.db").warns("stars sync"), "a/one");
}
