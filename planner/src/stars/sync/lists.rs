//! Reading the Lists into which an account has sorted its stars.

use std::collections::BTreeSet;

use crate::github::api::{self, FULL_PAGE, ListHeading};
use crate::github::{Answer, Failure, only};
use crate::{Next, Phase, Round, Run};

/// A page that still fails at this size is not failing because of its size.
const SMALLEST_PAGE: usize = 12;
/// Far more than the 32 Lists that an account may have can fill.
const MOST_PAGES: usize = 2_000;

/// One of an account's Lists.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StarList {
    /// GitHub's node id, which survives a rename.
    pub id: String,
    /// As its owner wrote it.
    pub name: String,
    /// What its owner says it is for.
    pub description: Option<String>,
    /// The ids of its repositories.
    pub repos: BTreeSet<i64>,
}

/// The run that reads all of an account's Lists, or fails: half of one would look like one that had shrunk.
#[derive(Debug)]
pub struct ReadLists {
    login: Option<String>,
    lists: Vec<StarList>,
    stage: Stage,
    /// Where the stage has got to.
    cursor: Option<String>,
    page_size: usize,
    pages_asked: usize,
}

#[derive(Clone, Copy, Debug)]
enum Stage {
    Headings,
    /// The items of the List at this index.
    Items(usize),
}

impl ReadLists {
    /// Reads the Lists of `login`, or of the token's owner.
    pub fn new(login: Option<String>) -> Self {
        Self {
            login,
            lists: Vec::new(),
            stage: Stage::Headings,
            cursor: None,
            page_size: FULL_PAGE,
            pages_asked: 0,
        }
    }

    fn absorb(&mut self, answer: Answer) -> Result<(), Failure> {
        let (next, following_list) = match self.stage {
            Stage::Headings => {
                let page = api::read_lists(answer)?;
                let empty = |ListHeading { id, name, description }| StarList {
                    id,
                    name,
                    description,
                    repos: BTreeSet::new(),
                };
                self.lists.extend(page.items.into_iter().map(empty));
                (page.next, 0)
            }
            Stage::Items(index) => {
                let page = api::read_list_items(answer)?;
                self.lists[index].repos.extend(page.items);
                (page.next, index + 1)
            }
        };
        if next.is_some() && next == self.cursor || self.pages_asked >= MOST_PAGES {
            return Err(Failure::Graphql("the pages never end".into()));
        }
        if next.is_none() {
            self.stage = Stage::Items(following_list);
        }
        self.cursor = next;
        Ok(())
    }
}

impl Run for ReadLists {
    type Output = Result<Vec<StarList>, Failure>;

    fn advance(&mut self, answers: Vec<Answer>) -> Next<Self::Output> {
        if self.pages_asked > 0
            && let Err(failure) = self.absorb(only(answers))
        {
            if !api::may_pass_if_smaller(&failure) || self.page_size <= SMALLEST_PAGE {
                return Next::Done(Err(failure));
            }
            self.page_size /= 2;
        }
        self.pages_asked += 1;
        let cursor = self.cursor.as_deref();
        Next::Send(match self.stage {
            Stage::Headings => Round::single(
                api::lists(self.login.as_deref(), self.page_size, cursor),
                Phase::Lists.at(0, None),
            ),
            Stage::Items(index) => {
                let Some(list) = self.lists.get(index) else {
                    return Next::Done(Ok(std::mem::take(&mut self.lists)));
                };
                let progress = Phase::Lists.at(index, Some(self.lists.len()));
                Round::single(api::list_items(&list.id, self.page_size, cursor), progress)
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;
    use crate::github::fixtures::reply;

    fn page(nodes: Value, next: Option<&str>) -> Value {
        let info = json!({"hasNextPage": next.is_some(), "endCursor": next});
        json!({"data": {"owner": {"page": {"pageInfo": info, "nodes": nodes}}}})
    }

    fn heading(name: &str, next: Option<&str>) -> Value {
        page(json!([{"id": name, "name": name}]), next)
    }

    /// The items of each List, if exactly these replies end the run.
    fn read(bodies: &[Value]) -> Result<Vec<Vec<i64>>, Failure> {
        let mut run = ReadLists::new(None);
        let mut next = run.advance(Vec::new());
        for body in bodies {
            assert!(matches!(next, Next::Send(_)), "{next:?}");
            next = run.advance(vec![Ok(reply(200, &[], body))]);
        }
        let Next::Done(lists) = next else { panic!("{next:?}") };
        Ok(lists?.into_iter().map(|list| list.repos.into_iter().collect()).collect())
    }

    #[test]
    fn lists_and_their_items_are_paged_and_an_item_out_of_sight_is_skipped() {
        let mut hidden = page(json!([null, {}, {"databaseId": 2}]), None);
        hidden["errors"] = json!([{"type": "FORBIDDEN", "path": ["owner", "page", "nodes", 0]}]);
        let first = page(json!([{"databaseId": 1}]), Some("x"));
        let replies =
            [heading("a", Some("x")), heading("b", None), first, json!({}), hidden, page(json!([]), None)];
        assert_eq!(read(&replies), Ok(vec![vec![1, 2], vec![]]));
    }

    #[test]
    fn anything_less_than_all_of_them_is_a_failure() {
        let mut partial = page(json!([]), None);
        partial["errors"] = json!([{"type": "FORBIDDEN", "path": ["owner", "page"]}]);
        assert!(read(&[partial]).is_err());
        assert!(read(&[heading("a", Some("x")), heading("a", Some("x"))]).is_err());
        assert!(read(&[heading("a", None), json!({}), json!({}), json!({}), json!({})]).is_err());
    }
}
