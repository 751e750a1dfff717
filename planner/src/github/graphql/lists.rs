//! An account's Lists, which only GraphQL has.

use serde::Deserialize;
use serde_json::json;

use super::{Problem, operation, read};
use crate::github::{Answer, Failure, Request};

const PAGE_INFO: &str = "pageInfo { hasNextPage endCursor }";

/// One page of a connection.
#[derive(Debug)]
pub(crate) struct Slice<T> {
    pub(crate) items: Vec<T>,
    /// The cursor of the next page, if there is one.
    pub(crate) next: Option<String>,
}

/// A List, without its items.
#[derive(Debug, Deserialize)]
pub(crate) struct ListHeading {
    pub(crate) id: String,
    pub(crate) name: String,
    pub(crate) description: Option<String>,
}

/// Asks for `size` Lists of `login`, or of the token's owner. Their items would make it too heavy.
pub(crate) fn lists(login: Option<&str>, size: usize, after: Option<&str>) -> Request {
    let mut variables = json!({"size": size, "after": after});
    let (parameter, account) = match login {
        Some(login) => {
            variables["login"] = login.into();
            ("$login: String!, ", "user(login: $login)")
        }
        None => ("", "viewer"),
    };
    let query = format!(
        "query Lists({parameter}$size: Int!, $after: String) {{ owner: {account} {{ \
         page: lists(first: $size, after: $after) {{ {PAGE_INFO} nodes {{ id name description }} }} }} }}"
    );
    operation("Lists", &query, variables)
}

pub(crate) fn read_lists(answer: Answer) -> Result<Slice<ListHeading>, Failure> {
    read_slice(answer, |_| false)
}

/// Asks for `size` items of the List with the node id `list`.
pub(crate) fn list_items(list: &str, size: usize, after: Option<&str>) -> Request {
    let query = format!(
        "query ListItems($list: ID!, $size: Int!, $after: String) {{ owner: node(id: $list) {{ ... on UserList {{ \
         page: items(first: $size, after: $after) {{ {PAGE_INFO} nodes {{ ... on Repository {{ databaseId }} }} }} \
         }} }} }}"
    );
    operation("ListItems", &query, json!({"list": list, "size": size, "after": after}))
}

/// The ids of the repositories on a page of a List. One that the token may not see is left out.
pub(crate) fn read_list_items(answer: Answer) -> Result<Slice<i64>, Failure> {
    #[derive(Deserialize)]
    #[serde(rename_all = "camelCase")]
    struct Item {
        database_id: Option<i64>,
    }
    let is_about_one_item = |problem: &Problem| problem.path().iter().any(|step| step.is_u64());
    let Slice { items, next } = read_slice::<Option<Item>>(answer, is_about_one_item)?;
    Ok(Slice { items: items.into_iter().filter_map(|item| item?.database_id).collect(), next })
}

fn read_slice<T: serde::de::DeserializeOwned>(
    answer: Answer,
    is_harmless: impl Fn(&Problem) -> bool,
) -> Result<Slice<T>, Failure> {
    #[derive(Deserialize)]
    struct Data<T> {
        owner: Owner<T>,
    }
    #[derive(Deserialize)]
    struct Owner<T> {
        page: Connection<T>,
    }
    #[derive(Deserialize)]
    #[serde(rename_all = "camelCase")]
    struct Connection<T> {
        page_info: PageInfo,
        nodes: Vec<T>,
    }
    #[derive(Deserialize)]
    #[serde(rename_all = "camelCase")]
    struct PageInfo {
        has_next_page: bool,
        end_cursor: Option<String>,
    }
    let (data, problems) = read::<Data<T>>(answer)?;
    if let Some(problem) = problems.iter().find(|problem| !is_harmless(problem)) {
        return Err(Failure::Graphql(problem.describe()));
    }
    let Connection { page_info, nodes } = data.owner.page;
    match (page_info.has_next_page, page_info.end_cursor) {
        (true, None) => Err(Failure::Malformed { what: "a cursor for the next page", is_json: true }),
        (true, next) => Ok(Slice { items: nodes, next }),
        (false, _) => Ok(Slice { items: nodes, next: None }),
    }
}
