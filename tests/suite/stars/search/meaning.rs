//! Search by meaning. The ignored tests need the real model in `GITQUARRY_MODEL_DIR`; `.ci/run` fetches it.

use std::path::PathBuf;

use interpreter::stars::Model;
use jiff::ToSpan;
use serde_json::Value;

use super::assert_adds_up;
use crate::support::{
    Act, GitHub, TOKEN, assert_has, embedded_library, items, library, model_folder, names, reply,
};

#[test]
fn without_vectors_only_keyword_search_works() {
    let (_, user) = library(&[("one", "A tool")]);
    for line in [
        "search tool --mode semantic",
        "search tool --mode hybrid",
        "search tool --passages",
        "similar a/one",
    ] {
        user.run(&format!("stars {line}")).fails("E_MODEL", "stars embed");
    }
    assert_eq!(user.json("stars search tool")["mode"], "keyword");
}

#[test]
fn a_download_that_fails_or_has_the_wrong_hash_leaves_nothing_behind() {
    for (act, reason) in [(reply(404, &[], ""), "404"), (reply(200, &[], "not the model"), "SHA-256")] {
        let ((_, user), hub) = (library(&[("one", "A tool")]), GitHub::new(0, 0));
        hub.always("/resolve/", reply(302, &[("location", "/blob")], ""));
        hub.always("/blob", act);
        let user = user.with("HF_ENDPOINT", &hub.url);
        user.run("stars embed").fails("E_MODEL", reason);
        assert!(hub.requests().iter().all(|request| !format!("{:?}", request.headers()).contains(TOKEN)));
        assert!(!user.path("model").exists());
        assert_eq!(names(&user.json("stars search tool")), ["a/one"]);
    }
}

#[test]
fn a_model_file_with_the_wrong_hash_is_never_run() {
    let (_, user) = library(&[("one", "")]);
    for name in ["model/onnx/model_quantized.onnx", "model/vocab.txt"] {
        user.write(name, "tampered");
    }
    user.run("stars embed").fails("E_MODEL", "pinned SHA-256");
    user.run("stars sync --embed").fails("E_MODEL", "the sync itself finished");
}

#[test]
#[ignore = "needs the model, and GITQUARRY_REFERENCE from .ci/reference.py"]
fn tokens_and_vectors_agree_with_the_reference_implementation() {
    let model = Model::load(&model_folder()).unwrap();
    let reference = std::fs::read(PathBuf::from(std::env::var_os("GITQUARRY_REFERENCE").unwrap())).unwrap();
    let cases: Vec<(String, Vec<i32>, Vec<f32>)> = serde_json::from_slice(&reference).unwrap();
    assert!(cases.len() > 5);
    for (text, tokens, vector) in cases {
        assert_eq!(model.tokens(&text), tokens, "{text}");
        let cosine: f32 = model.embed(&text).unwrap().iter().zip(vector).map(|(a, b)| a * b).sum();
        // Runtimes round the model's 8-bit activations differently.
        assert!(cosine > 0.99, "{cosine} for {text}");
    }
}

#[test]
#[ignore = "needs the model"]
fn a_star_is_found_without_sharing_a_word() {
    let (_, user) = embedded_library();
    let query = "'that thing that turns a database into an API'";
    for mode in ["semantic", "hybrid"] {
        let result = user.json(&format!("stars search {query} --mode {mode} --explain"));
        assert_eq!(names(&result)[0], "a/gateway");
        let hit = &items(&result)[0];
        assert_eq!(hit["explain"]["keyword"], Value::Null);
        assert_adds_up(hit);
        assert_has(hit["snippet"].as_str().unwrap(), "Postgres tables");
    }
    assert_eq!(user.json("stars search songs")["mode"], "hybrid");
    assert_eq!(items(&user.json("stars search -- -songs")).len(), 0);
    assert_eq!(names(&user.json("stars similar a/tune --limit 1")), ["a/chord"]);
    assert_eq!(names(&user.json("stars search 'listen to music' --mode semantic --min-score 0.25")).len(), 2);
    assert_eq!(items(&user.json("stars search money --passages --limit 1"))[0]["chunk_id"], "4:0");
    user.run(&format!("stars search '{}'", "数据 🎵 word ".repeat(200))).ok();
}

#[test]
#[ignore = "needs the model"]
fn a_name_comes_first_in_every_mode() {
    let (_, user) = embedded_library();
    for mode in ["keyword", "semantic", "hybrid"] {
        for name in ["chord", "a/chord", "git@github.com:a/chord.git"] {
            let result = user.json(&format!("stars search {name} --mode {mode} --explain"));
            assert_eq!((names(&result)[0], &items(&result)[0]["match"]), ("a/chord", &"strong".into()));
            for hit in items(&result) {
                assert_adds_up(hit);
            }
        }
    }
    assert_eq!(names(&user.json("stars search legder"))[0], "a/ledger");
    assert_eq!(user.json("stars similar tun")["query"], "a/tune");
}

#[test]
#[ignore = "needs the model"]
fn the_nearest_thing_to_what_was_never_starred_is_weak() {
    let (_, user) = embedded_library();
    let result = user.json("stars search sourdough recipe");
    assert!(!items(&result).is_empty() && items(&result).iter().all(|hit| hit["match"] == "weak"));
    assert_eq!(items(&user.json("stars search music player"))[0]["match"], "strong");
}

#[test]
#[ignore = "needs the model"]
fn a_note_is_found_by_meaning_after_the_next_embed() {
    let (_, user) = embedded_library();
    user.run("stars note gateway Maps of hiking trails").ok();
    assert_eq!(user.json("stars embed")["embedded"], 1);
    let result = user.json("stars search mountain walks --mode semantic");
    assert_eq!(items(&result)[0]["chunk_id"], "1:3");
    user.run("stars note gateway --clear").ok();
    assert_eq!(items(&user.json("stars search mountain walks --mode semantic --passages")).len(), 4);
}

#[test]
#[ignore = "needs the model"]
fn vectors_follow_their_text_and_their_star() {
    let (github, user) = embedded_library();
    assert_eq!(user.json("stars embed")["embedded"], 0);
    {
        let simulation = &mut github.state().simulation;
        simulation.stars.remove(1);
        simulation.repos[0].description = Some("Draws maps of hiking trails".into());
        (simulation.repos[2].readme, simulation.repos[2].pushed) =
            (Some("For guitars.".into()), simulation.repos[2].pushed + 1.hour());
    }
    user.run("stars sync --with-readmes").ok();
    let result = user.json("stars search hiking songs");
    assert_eq!((names(&result)[0], &result["mode"]), ("a/gateway", &"hybrid".into()));
    assert_has(&result["warnings"].to_string(), "2 stars have text with no vectors yet");
    assert_eq!(user.json("stars stats")["embedded"], 1);
    assert_eq!(user.json("stars sync --embed")["embedded"], 2);
    assert!(!names(&user.json("stars search songs --mode semantic")).contains(&"a/tune"));
}

#[test]
#[ignore = "needs the model"]
fn the_model_is_downloaded_once_and_only_by_embed() {
    let ((_, user), hub) = (embedded_library(), GitHub::new(0, 0));
    for file in ["onnx/model_quantized.onnx", "vocab.txt"] {
        hub.always(file, Act::Reply(hyper::Response::new(std::fs::read(model_folder().join(file)).unwrap())));
    }
    let empty = user.path("empty");
    let user = user.with("GITQUARRY_MODEL_DIR", empty).with("HF_ENDPOINT", &hub.url);
    user.run("stars search songs --mode semantic").fails("E_MODEL", "not installed");
    assert_has(&user.run("stars search songs").warns("keyword only"), "a/tune");
    assert_eq!(user.run("stars search songs --mode keyword").stderr, "");
    assert_eq!(hub.urls().len(), 0);
    for downloads in [2, 0] {
        user.run("stars embed").ok();
        assert_eq!(hub.urls().len(), downloads);
    }
}
