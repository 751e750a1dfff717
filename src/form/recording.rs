//! The options that record a run and replay it.

use planner::{Mistake, Named};

use super::{Field, Form, Given, Group, Kind, Result};
use crate::app::recording::Taping;

pub(crate) const FIELDS: &[Field] = &[RECORD, REPLAY];

pub(crate) fn read(form: &Form) -> Result<Option<Taping>> {
    match (form.get(&RECORD, Given::path)?, form.get(&REPLAY, Given::path)?) {
        (Some(_), Some(_)) => {
            Err(form.refuse(Mistake::Excludes(Named::any(RECORD.name), Named::any(REPLAY.name))))
        }
        (Some(path), None) => Ok(Some(Taping::Record(path))),
        (None, path) => Ok(path.map(Taping::Replay)),
    }
}

const RECORD: Field =
    Field::new("record", Kind::Path, "Save every exchange with GitHub to this file, without the token")
        .under(Group::Output);
const REPLAY: Field =
    Field::new("replay", Kind::Path, "Answer from a recording; needs no token and no network")
        .under(Group::Output);
