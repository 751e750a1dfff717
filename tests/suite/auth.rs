//! Tokens. The tests that write to a keyring run only on Linux, where a variable decides which one.

use serde_json::json;

use crate::support::{GitHub, TOKEN, User, reply};

fn bearer(github: &GitHub) -> String {
    github.requests().pop().unwrap().headers()["authorization"].to_str().unwrap().replace("Bearer ", "")
}

#[test]
fn variables_apply_in_order() {
    let github = GitHub::new(0, 0);
    let own = format!("GITQUARRY_TOKEN_{}", github.url.replace("http://", "").replace(['.', ':'], "_"));
    let mut user = User::of(&github).with("GITQUARRY_TOKEN", " ");
    for name in ["GH_ENTERPRISE_TOKEN", "GITQUARRY_TOKEN", &own] {
        user = user.with(name, format!("\"Bearer of-{name}\"\r\n"));
        user.run("search x").ok();
        assert_eq!(bearer(&github), format!("of-{name}"));
        assert_eq!(user.json("auth status")["source_name"], name);
    }
}

#[test]
fn a_token_with_a_line_break_inside_is_refused_unseen() {
    let github = GitHub::new(0, 0);
    let broken = format!("{TOKEN}\nmore");
    User::of(&github)
        .with("GITQUARRY_TOKEN", &broken)
        .run("search x")
        .fails("E_AUTH_INVALID", "GITQUARRY_TOKEN");
    User::of(&github).pipe(&broken, "auth login --token-stdin").fails("E_AUTH_INVALID", "line break");
    assert_eq!(github.urls().len(), 0);
}

#[test]
fn a_token_near_its_end_is_announced_once() {
    for (expiry, warnings) in
        [("2026-04-03 09:51:24 UTC", 1), ("2026-04-03 02:51:24 -0700", 1), ("2026-04-08 09:51:24 UTC", 0)]
    {
        let github = GitHub::new(5, 0);
        github.rule(move |request, simulation| {
            let mut response = simulation.answer(request);
            response.headers_mut().insert("github-authentication-token-expiration", expiry.parse().unwrap());
            Some(crate::support::Act::Reply(response))
        });
        let ran = User::of(&github).run(&format!("inspect {}", github.name(0)));
        assert_eq!(
            ran.stderr.matches("the token expires on 2026-04-03 at 09:51 UTC").count(),
            warnings,
            "{ran:?}"
        );
        assert_eq!(ran.stderr.lines().count(), warnings);
    }
}

#[test]
fn status_asks_github_only_under_check() {
    let github = GitHub::new(0, 0);
    let user = User::of(&github);
    assert_eq!(user.json("auth status")["login"], json!(null));
    assert_eq!(github.state().connections, 0);
    let headers = [
        ("github-authentication-token-expiration", "2026-07-02 09:51:24 UTC"),
        ("x-ratelimit-limit", "5000"),
        ("x-ratelimit-remaining", "4990"),
        ("x-ratelimit-reset", "1774962000"),
    ];
    let answers = [
        reply(200, &headers, json!({"id": 1, "login": "octo"})),
        reply(403, &[], json!({"message": "Resource not accessible by integration"})),
        reply(401, &[], json!({"message": "Bad credentials"})),
    ];
    github.script("/user", answers);
    snapshot!("auth_check", user.transcript(&["auth status --check"; 3]));
}

#[cfg(target_os = "linux")]
mod stores {
    use std::os::unix::fs::PermissionsExt;
    use std::os::unix::net::UnixListener;

    use super::*;
    use crate::support::assert_has;

    const LOGIN: &str = "auth login --token-stdin";

    fn newcomer(github: &GitHub) -> User {
        User::of(github).with("GITQUARRY_TOKEN", "")
    }

    fn logs_in_searches_and_logs_out(user: &User, github: &GitHub, source: &str) {
        assert_has(&user.pipe(&format!("{TOKEN}\r\n"), LOGIN).ok(), "as fictional-you");
        assert_eq!(user.json("auth status")["source"], source);
        user.run("search x").ok();
        assert_eq!(bearer(github), TOKEN);

        let other = GitHub::new(0, 0);
        user.run(&format!("search x --host {}", other.url)).fails("E_AUTH_REQUIRED", "auth login --host");
        assert_eq!(other.state().connections, 0);

        assert_has(&user.run("auth logout").ok(), "Logged out");
        user.run("search x").fails("E_AUTH_REQUIRED", "auth login");
    }

    #[test]
    #[ignore = "needs the throwaway keyring that .ci/run starts"]
    fn a_real_keyring_serves_a_second_process() {
        let github = GitHub::new(0, 0);
        let user = newcomer(&github)
            .with("DBUS_SESSION_BUS_ADDRESS", std::env::var("DBUS_SESSION_BUS_ADDRESS").unwrap());
        logs_in_searches_and_logs_out(&user, &github, "keyring");
        assert!(!user.path("config").exists());
    }

    #[test]
    fn the_file_is_opt_in_private_and_warned_of() {
        let github = GitHub::new(0, 0);
        let user = newcomer(&github);
        user.pipe(TOKEN, LOGIN).fails("E_AUTH_STORAGE", "GITQUARRY_ALLOW_INSECURE_STORAGE=1");
        assert!(!user.path("config").exists());

        let user = user.with("GITQUARRY_ALLOW_INSECURE_STORAGE", "1");
        let file = user.write("config/credentials.toml", "[hosts]\n\"other.example\" = \"kept\"\n");
        user.pipe(TOKEN, LOGIN).warns("unencrypted");
        assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o600);
        logs_in_searches_and_logs_out(&user, &github, "file");
        assert_eq!(std::fs::read_to_string(file).unwrap(), "[hosts]\n\"other.example\" = \"kept\"\n");

        let forgetful = user.with("GITQUARRY_ALLOW_INSECURE_STORAGE", "");
        forgetful.run("auth status").warns("credentials.toml is read only with");
    }

    #[test]
    fn a_variable_that_hides_a_saved_token_is_pointed_out() {
        let github = GitHub::new(0, 0);
        let user = User::of(&github).with("GITQUARRY_ALLOW_INSECURE_STORAGE", "1");
        assert!(!user.run("auth status").ok().contains("hides"));
        user.pipe("saved", LOGIN).warns("GITQUARRY_TOKEN is set");
        assert_has(&user.run("auth status").ok(), "It hides the token that is saved in");
    }

    #[test]
    fn ghs_login_can_be_reused() {
        let github = GitHub::new(0, 0);
        let user = newcomer(&github).with("GITQUARRY_ALLOW_INSECURE_STORAGE", "1");
        let folder = user.path("bin");
        let user = user.with("PATH", folder);
        user.run("auth login --from-gh").fails("E_AUTH_REQUIRED", "cannot start gh");
        assert!(!user.run("search x").stderr.contains("--from-gh"));

        let install = |body: &str| user.script("bin/gh", body);
        install("echo no oauth token found >&2; exit 1");
        user.run("search x").fails("E_AUTH_REQUIRED", "--from-gh");
        user.run("auth login --from-gh").fails("E_AUTH_REQUIRED", "no oauth token found");

        let host = github.url.replace("http://", "");
        install(&format!("[ \"$*\" = 'auth token --hostname {host}' ] && echo {TOKEN}"));
        assert_has(&user.run("auth login --from-gh").ok(), "as fictional-you");
        user.run("search x").ok();
        assert_eq!(bearer(&github), TOKEN);
    }

    #[test]
    fn a_broken_file_is_neither_quoted_nor_replaced() {
        let github = GitHub::new(0, 0);
        let (user, broken) = (
            newcomer(&github).with("GITQUARRY_ALLOW_INSECURE_STORAGE", "1"),
            format!("[hosts]\nx = {TOKEN}"),
        );
        let file = user.write("config/credentials.toml", &broken);
        user.pipe("other", LOGIN).fails("E_AUTH_STORAGE", "line 2");
        assert_eq!(std::fs::read_to_string(file).unwrap(), broken);
    }

    #[test]
    fn a_token_that_github_refuses_is_not_stored() {
        let github = GitHub::new(0, 0);
        github.always("/user", reply(401, &[], "{}"));
        let user = newcomer(&github).with("GITQUARRY_ALLOW_INSECURE_STORAGE", "1");
        user.pipe(TOKEN, LOGIN).fails("E_AUTH_INVALID", "nothing was stored");
        assert!(!user.path("config").exists());
    }

    #[test]
    fn another_hosts_variable_is_never_sent() {
        let github = GitHub::new(0, 0);
        let names = ["GH_TOKEN", "GITHUB_TOKEN", "GITQUARRY_TOKEN_GITHUB_COM", "GITQUARRY_TOKEN_127_0_0_1"];
        let user = names.into_iter().fold(newcomer(&github), |user, name| user.with(name, TOKEN));
        user.run("search x").fails("E_AUTH_REQUIRED", "GITQUARRY_TOKEN");
        assert_eq!(github.state().connections, 0);
    }

    #[test]
    fn a_silent_bus_is_left_alone_or_given_up_on() {
        let github = GitHub::new(0, 0);
        let user = User::of(&github);
        let bus = UnixListener::bind(user.path("bus")).unwrap();
        bus.set_nonblocking(true).unwrap();
        user.run("search x").ok();
        assert!(bus.accept().is_err());
        user.with("GITQUARRY_TOKEN", "").run("search x").fails("E_AUTH_STORAGE", "set GITQUARRY_TOKEN");
        assert!(bus.accept().is_ok());
    }
}
