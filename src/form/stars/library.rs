//! The options of the commands that list stars.

use planner::Keyword;
use planner::stars::Order;

use super::search::{OFFSET, selection};
use crate::app::stars::library::List;
use crate::form::Kind::{Switch, Words};
use crate::form::{Field, Form, Given, LIMIT, Result};

pub(crate) const LIST: &[Field] =
    &[SORT, REVERSE, LIMIT.meaning("How many stars to show (default: all)"), OFFSET];

pub(crate) fn list(form: &Form) -> Result<List> {
    Ok(List {
        order: form.get(&SORT, Given::keyword)?,
        reverse: form.has(&REVERSE),
        selection: selection(form)?,
    })
}

pub(crate) const SORT: Field = Field::new("sort", Words(Order::WORDS), "The order (default: stars)");
pub(crate) const REVERSE: Field = Field::new("reverse", Switch, "Turn the order round");
