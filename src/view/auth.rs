//! Tokens: where one is, how to get one, and why there is none.

use interpreter::credentials::StoreError;
use jiff::Timestamp;
use planner::github::{Host, TokenError};
use planner::text::quoted;
use serde_json::{Value, json};

use super::draw::{Canvas, Style, clean, grouped};
use super::{Audience, Caller, Code, Explain, Message, Report, View};
use crate::app::auth::{Checked, LoggedIn, LoggedOut, LoginError, Status, Warning};
use crate::app::token::{FileUse, Missing, Place, Problem, Source};

/// How to make a token for `host`.
pub(crate) fn guide(host: &Host) -> String {
    format!(
        "gitquarry needs a personal access token for {host}. It only ever reads.\n\n\
         1. Open this form, which is filled in for a fine-grained token:\n   \
         {}/settings/personal-access-tokens/new?name=gitquarry&expires_in=90&starring=read\n\
         2. Keep \"Public repositories\". The one permission, \"Starring: read\", is for your star library.\n\
         3. Choose \"Generate token\", and copy it.\n\n",
        host.web_url()
    )
}

pub(crate) fn cannot_store(lack: &StoreError) -> String {
    format!(
        "{lack}, so the token cannot be stored; \
         put it in GITQUARRY_TOKEN, or log in with GITQUARRY_ALLOW_INSECURE_STORAGE=1"
    )
}

/// `place` follows "the token", as in "in GH_TOKEN".
pub(crate) fn unusable(place: &str, error: TokenError) -> Report {
    Code::AuthInvalid
        .report(format!("the token {place} cannot be used: {error}"))
        .hint("copy it again, as one unbroken line")
}

impl Message for LoggedIn {
    fn text(&self) -> String {
        format!(
            "Logged in to {} as {}. The token is in {}.\n",
            self.host,
            self.account.login,
            clean(&self.place)
        )
    }

    fn warnings(&self) -> Vec<String> {
        self.warnings.iter().map(word).collect()
    }
}

impl Message for LoggedOut {
    fn text(&self) -> String {
        if self.had_token {
            format!("Logged out of {}.\n", self.host)
        } else {
            format!("No token was stored for {}.\n", self.host)
        }
    }

    fn warnings(&self) -> Vec<String> {
        self.warnings.iter().map(word).collect()
    }
}

impl View for Status {
    fn json(&self, _: Audience) -> Value {
        let checked = self.checked.as_ref();
        json!({
            "host": self.host.to_string(),
            "has_token": self.place.is_some(),
            "source": self.place.as_ref().map(|place| place.source),
            "source_name": self.place.as_ref().map(|place| &place.name),
            "hides": self.hidden.as_ref().map(|place| &place.name),
            "login": checked.map(|checked| &checked.login),
            "expires_at": checked.map(|checked| checked.expires_at),
            "quota": checked.map(|checked| super::quota::by_resource(&checked.quota)),
        })
    }

    fn pretty(&self, canvas: &mut Canvas, _: Timestamp) {
        canvas.text(0, Style::Title, self.host.to_string());
        let origin = match &self.place {
            Some(place) => format!("The token comes from {}.", describe(place)),
            None => format!("There is no token. Run {}, or set GITQUARRY_TOKEN.", login_command(&self.host)),
        };
        canvas.text(0, Style::Plain, origin);
        if let Some(hidden) = &self.hidden {
            canvas.text(
                0,
                Style::Plain,
                format!("It hides the token that is saved in {}.", describe(hidden)),
            );
        }
        if let Some(checked) = &self.checked {
            draw_checked(canvas, checked);
        }
    }

    fn warnings(&self, _: Caller) -> Vec<String> {
        self.warnings.iter().map(word).collect()
    }
}

fn draw_checked(canvas: &mut Canvas, Checked { login, expires_at, quota }: &Checked) {
    let minute = |time: Timestamp| time.strftime("%Y-%m-%d %H:%M UTC").to_string();
    canvas.gap();
    let mut field = |label: &str, value: String| canvas.field(0, 10, label, [Style::Plain.on(value)]);
    field("login", login.clone().unwrap_or_else(|| "none; the token is an app's".into()));
    field("expires", expires_at.map_or("never".into(), minute));
    for budget in quota {
        let limit = budget.limit.map(|limit| format!(" of {}", grouped(limit))).unwrap_or_default();
        let reset = budget.reset.map(|time| format!(" until {}", minute(time))).unwrap_or_default();
        field(
            "quota",
            format!("{}{limit} {} requests left{reset}", grouped(budget.remaining), budget.resource),
        );
    }
}

fn describe(Place { source, name }: &Place) -> String {
    match source {
        Source::Variable => format!("the environment variable {name}"),
        Source::File => format!("the file {name}"),
        Source::Keyring => name.clone(),
    }
}

fn word(warning: &Warning) -> String {
    match warning {
        Warning::StoredInFile(trouble) => format!(
            "{trouble}, so the token is stored unencrypted; this is insecure if others can read your files"
        ),
        Warning::Unencrypted => "the token is stored unencrypted".into(),
        Warning::FileIgnored => {
            "credentials.toml is read only with GITQUARRY_ALLOW_INSECURE_STORAGE=1".into()
        }
        Warning::NoKeyring(trouble) => trouble.to_string(),
        Warning::Overridden(name) => format!("{name} is set, and is used instead of any stored token"),
    }
}

impl Explain for LoginError {
    fn explain(&self, caller: Caller) -> Report {
        match self {
            Self::Refused(host, failure) => Code::AuthInvalid.report(failure).hint(format!(
                "nothing was stored; check that the token is a current personal token for {host}"
            )),
            Self::GhNotStarted(error) => Code::AuthRequired
                .report(format!("cannot start gh: {error}"))
                .hint("put gh on the PATH, or log in without --from-gh"),
            Self::GhHasNone(host, said) => {
                let report = Code::AuthRequired.report(format!("gh gave no token for {host}"));
                let report =
                    if said.is_empty() { report } else { report.and(&format!("it said {}", quoted(said))) };
                report.hint(format!("run gh auth login --hostname {host}, or log in without --from-gh"))
            }
            Self::Other(error) => error.explain(caller),
        }
    }
}

impl Explain for Problem {
    fn explain(&self, _: Caller) -> Report {
        match self {
            Self::Unusable(variable, error) => unusable(&format!("in {variable}"), *error),
            Self::Missing(missing) => {
                let host = &missing.host;
                let report = Code::AuthRequired
                    .report(format!("auth required for host {host}; run {}", login_command(host)));
                let from_gh =
                    if missing.has_gh { "gitquarry auth login --from-gh reuses gh's login; " } else { "" };
                report.hint(format!("{from_gh}{}", other_ways(missing)))
            }
        }
    }
}

fn other_ways(missing: &Missing) -> &'static str {
    match (missing.file, missing.has_keyring) {
        (FileUse::Ignored, _) => {
            "or set GITQUARRY_TOKEN; credentials.toml is read only with GITQUARRY_ALLOW_INSECURE_STORAGE=1"
        }
        (_, true) => "or set GITQUARRY_TOKEN; to look around without a token, add --demo",
        (FileUse::Allowed, false) => "or set GITQUARRY_TOKEN",
        (FileUse::Absent, false) => {
            "no keyring is running here, so set GITQUARRY_TOKEN, \
             or log in with GITQUARRY_ALLOW_INSECURE_STORAGE=1; --demo needs no token"
        }
    }
}

impl Explain for StoreError {
    fn explain(&self, _: Caller) -> Report {
        Code::AuthStorage.report(self).hint(if matches!(self, Self::File { .. }) {
            "mend or delete the file, or set GITQUARRY_TOKEN"
        } else {
            "unlock or start the keyring, set GITQUARRY_TOKEN, \
             or set GITQUARRY_ALLOW_INSECURE_STORAGE=1 to keep the token in a file"
        })
    }
}

fn login_command(host: &Host) -> String {
    let flag = if *host == Host::default() { String::new() } else { format!(" --host {}", host.argument()) };
    format!("gitquarry auth login{flag}")
}
