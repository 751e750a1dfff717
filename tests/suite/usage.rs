//! Mistakes on the command line. None of these runs has a token, so each error came before the look-up.

use crate::support::User;

#[test]
fn unreadable_arguments() {
    snapshot!(
        "errors_parse",
        User::offline().transcript(&[
            "serch x",
            "stars",
            "stars serch x",
            "sync",
            "search x --langauge rust",
            "search x --prune",
            "search x --json",
            "search x --json fullname,stars",
            "search x --jq '.items['",
            "search x --stars many",
            "search x --followers 5",
            "search x --visibility public",
            "search x --template '{{.name}}'",
            "search x -t x",
            "search x -web",
            "search x --archived no",
            "search x --format toon",
            "source acme/tool",
            "skills get core --full",
            "agent",
            "recipe run x.toml",
            "config set limit 5",
            "stars restore old.db",
            "stars untag kit work",
            "stars export out.md",
            "stars export --output out.md",
            "stars note kit use --cmd cd",
            "search -topic:awesome parser",
            "search x --limit",
            "search x --limit ten",
            "search x --min-stars=-1",
            "search x --format jsno",
            "search x --readme=yes",
            "search x --created-after 2026-02-30",
            "search x --pushed-within 3days",
            "search x --topic 'a b'",
            "search x --language 'a\" user:b'",
            "search x --token hunter2",
            "auth login hunter2",
            "search x --host http://github.example",
            "inspect",
            "inspect a/b c/d",
            "inspect https://github.com/acme/tool",
            "stars diff",
            "stars diff --since soon",
            "stars sync --user ../x",
            "api --bind nowhere",
        ])
    );
}

#[test]
fn options_that_do_not_fit_together() {
    snapshot!(
        "errors_conflict",
        User::offline().transcript(&[
            "search",
            "search --mode discover --rank query --topic cli",
            "search x --limit 0",
            "search x --limit 1500",
            "search x --mode discover --limit 201",
            "search x --depth deep",
            "search x --explain",
            "search x --rank quality",
            "search x --concurrency 2",
            "search x --mode discover --concurrency 0",
            "search x --mode discover --weight-query 2",
            "search x --mode discover --rank blended --weight-query 3.5",
            "search x --mode discover --rank blended --weight-query NaN",
            "search x --mode discover --rank blended --weight-query 0 --weight-activity 0 --weight-quality 0",
            "search language:rust --language go",
            "search 'stars:>100' --min-stars 200",
            "search x is:private",
            "search x --min-stars 50 --max-stars 10",
            "search x --min-stars 1 --min-stars 2",
            "search x --user a --org b",
            "search x --owner a --org b",
            "search x --stars 50..10",
            "search x --stars '>5' --max-stars 9",
            "search x is:internal",
            "search x --jq . --format csv",
            "auth login --from-gh --token-stdin",
            "search x --created-after 2026-01-01 --created-within 1y",
            "search x --pushed-within 1w --pushed-before 2026-01-01",
            "stars search",
            "stars search x --mode keyword --passages",
            "api --bind 0.0.0.0:7879",
            "--demo auth status",
        ])
    );
}

#[test]
fn plans_need_no_token() {
    snapshot!(
        "plans",
        User::offline().transcript(&[
            "search parser --limit 250 --plan",
            "search 'stars:>10 stars:<500' --plan --format csv",
            "search parser --language rust --language c --readme --plan --format json",
            "search 'parser pushed:>2025-06-30' --mode discover --depth deep --plan",
            "search --mode discover --depth deep --topic cli --min-stars 10 --plan --format csv",
        ])
    );
}

#[cfg(unix)]
#[test]
fn an_argument_that_is_not_utf8_is_an_error() {
    use std::os::unix::ffi::OsStrExt;
    let output = User::offline().command("search").arg(std::ffi::OsStr::from_bytes(b"caf\xE9")).output();
    crate::support::Ran::from(output.unwrap()).fails("E_FLAG_PARSE", "UTF-8");
}
