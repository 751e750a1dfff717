//! Ranking with the real model.

use super::catalogue;
use crate::support::{items, model_folder, names};

#[test]
#[ignore = "needs the model"]
fn meaning_outranks_words_that_mean_something_else() {
    let (_github, user) = catalogue(&[
        ("tune", 500, "Terminal music player"),
        ("chess", 500, "Play chess in the terminal"),
        ("ledger", 500, "Tracks spending in the terminal"),
    ]);
    let user = user.with("GITQUARRY_MODEL_DIR", model_folder());
    let line = "suggest play songs and albums in the terminal --explain";
    assert_eq!(names(&user.json(&format!("{line} --literal")))[0], "a/chess");

    let found = user.json(&format!("{line} --record run.jsonl"));
    assert_eq!(names(&found)[0], "a/tune");
    assert!(items(&found).iter().all(|item| item["explain"]["signals"][0]["value"].is_f64()));
    assert_eq!(user.json(&format!("{line} --replay run.jsonl")), found);
    assert_eq!(user.json(&format!("{line} --plan"))["steps"][0]["query"], found["trace"][0]["query"]);
}
