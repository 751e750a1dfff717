//! Who a token, or a login, belongs to.

use serde::Deserialize;

use super::{Answer, Failure, Request, is_login};
use crate::{Next, Phase, Round, Run, UsageError};

/// A GitHub account. The id outlives a change of login.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
pub struct Account {
    /// Unknown for an account that was only named.
    pub id: Option<i64>,
    /// The name in its address.
    pub login: String,
}

impl Account {
    /// Checks that `text`, the value of `flag`, is a login, and so is safe in a path or a file name.
    pub fn check_login(flag: &str, text: &str) -> Result<String, UsageError> {
        let login = text.trim().trim_start_matches('@');
        if is_login(login) {
            Ok(login.to_owned())
        } else {
            Err(UsageError::invalid(flag, text, "a GitHub login"))
        }
    }

    /// Whether `other` is this account, perhaps renamed.
    pub fn is(&self, other: &Self) -> bool {
        self.id.zip(other.id).map_or_else(|| self.login.eq_ignore_ascii_case(&other.login), |(a, b)| a == b)
    }
}

/// The run that finds the token's account, and so proves the token.
#[derive(Debug)]
pub struct Identify;

impl Run for Identify {
    type Output = Result<Account, Failure>;

    fn advance(&mut self, mut answers: Vec<Answer>) -> Next<Self::Output> {
        let Some(answer) = answers.pop() else {
            return Next::Send(Round::single(Request::get("/user".into()), Phase::Identifying.at(0, None)));
        };
        let what = "an account";
        Next::Done(answer.and_then(|reply| reply.json::<Account>(what)).and_then(|account| {
            if is_login(&account.login) {
                Ok(account)
            } else {
                Err(Failure::Malformed { what, is_json: true })
            }
        }))
    }
}
