//! Requests that failed for good.

use planner::github::{Failure, FaultKind, Host, Unseen};

use crate::view::{Caller, Code, Explain, Report};

// `--host` is named as a flag to every caller, since only whoever starts a server can change its host.
const CHECK_NETWORK: &str = "check the network, --host, and HTTPS_PROXY or NO_PROXY";

impl Explain for Failure {
    fn explain(&self, _: Caller) -> Report {
        match self {
            Self::Unauthorized(_) => Code::AuthInvalid
                .report(self)
                .hint("it may have expired; gitquarry auth status shows where it came from"),
            Self::NotFound => Code::NotFound
                .report("the host answered 404 Not Found")
                .hint("check that --host names a GitHub"),
            Self::RateLimited { until } => {
                Code::RateLimited.report(self).hint(format!("try again after {until:.0}"))
            }
            Self::Network(fault) => {
                Report { hint: remedy(fault.kind).map(String::from), ..Code::Http.report(self) }
            }
            Self::Unreachable(_) => Code::Http.report(self).hint(CHECK_NETWORK),
            Self::Redirect(_) => Code::Http.report(self).hint("check --host"),
            Self::Malformed { .. } => Code::GithubApi
                .report(self)
                .hint("check --host; a proxy or a sign-in page may have answered instead"),
            // GitHub has given its own reason.
            _ => Code::GithubApi.report(self),
        }
    }
}

pub(super) fn not_found(Unseen { name, may_be_internal }: &Unseen, host: &Host, caller: Caller) -> Report {
    let report = Code::NotFound.report(format!("repository {name} was not found on {host}"));
    if !may_be_internal {
        return report.hint("check the spelling; a private repository is never shown");
    }
    let option = caller.option("include-internal");
    report.hint(format!(
        "check the spelling; an internal repository needs {option}, and a private one is never shown"
    ))
}

fn remedy(kind: FaultKind) -> Option<&'static str> {
    match kind {
        FaultKind::Certificate => Some(
            "if the host uses a private CA, add it to the system's store, or set SSL_CERT_FILE to its PEM file",
        ),
        FaultKind::Handshake => {
            Some("check that the host speaks HTTPS; for plain HTTP on loopback, write --host http://…")
        }
        FaultKind::Unusable => None,
        _ => Some(CHECK_NETWORK),
    }
}
