//! Tokens: where one is, how to get one, and why there is none.

use interpreter::credentials::StoreError;
use jiff::Timestamp;
use planner::github::{Host, TokenError};
use serde_json::{Value, json};

use super::draw::{Canvas, Style, clean};
use super::{Audience, Caller, Code, Explain, Message, Report, View};
use crate::app::auth::{LoggedIn, LoggedOut, LoginError, Status, Warning};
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
        json!({
            "host": self.host.to_string(),
            "has_token": self.place.is_some(),
            "source": self.place.as_ref().map(|place| place.source),
            "source_name": self.place.as_ref().map(|place| &place.name),
        })
    }

    fn pretty(&self, canvas: &mut Canvas, _: Timestamp) {
        canvas.text(0, Style::Title, self.host.to_string());
        let origin = match &self.place {
            Some(place) => format!("The token comes from {}.", describe(place)),
            None => format!("There is no token. Run {}, or set GITQUARRY_TOKEN.", login_command(&self.host)),
        };
        canvas.text(0, Style::Plain, origin);
    }

    fn warnings(&self, _: Caller) -> Vec<String> {
        self.warnings.iter().map(word).collect()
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
                let from_gh = if missing.has_gh { "add --from-gh to reuse gh's login; " } else { "" };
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
