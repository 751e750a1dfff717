//! The flags that only the command line has, and that many commands share.

use planner::github::{Account, Host};
use planner::{Keyword, Mistake, Named};

use super::manual::{ManualKind, Shell};
use crate::app::Setup;
use crate::app::settings::{Color, Format, ProgressMode};
use crate::form::Kind::{Path, Switch, Text, Words};
use crate::form::search::PLAN;
use crate::form::{Field, Form, Given, Group, Kind, Result, recording};
use crate::view::jq::Filter;
use crate::view::screen::Manners;
use crate::view::{Code, Printing};

/// Of every command.
pub(super) const GENERAL: &[Field] =
    &[COLOR, PROGRESS, NO_PAGER, HOST, DEMO, COMPLETION, MANUAL, VERSION, HELP];
/// Of each command that uses the star library.
pub(super) const LIBRARY: &[Field] = &[DB, LOGIN];
/// Of each command whose result is a `View`.
pub(super) const OUTPUT: &[Field] = &[FORMAT, JQ, BOM];
/// Of each command that lists repositories from GitHub.
pub(super) const GH_JSON: &[Field] = &[JSON];
/// Of each command that only reads GitHub.
pub(super) const RECORDING: &[Field] = recording::FIELDS;

pub(super) fn setup(form: &Form) -> Result<Setup> {
    let host =
        |given: &Given| Host::parse(&given.value.to_string_lossy()).map_err(|error| form.refuse(error));
    let login =
        |given: &Given| Account::check_login(&given.name, &given.text()?).map_err(|error| form.refuse(error));
    let setup = Setup {
        host: form.get(&HOST, host)?,
        demo: form.has(&DEMO),
        db: form.get(&DB, Given::path)?,
        login: form.get(&LOGIN, login)?,
        taping: recording::read(form)?,
    };
    if setup.demo && setup.db.is_some() {
        return Err(Code::FlagConflict
            .report("--db cannot be combined with --demo, which touches none of your files"));
    }
    Ok(setup)
}

pub(super) fn manners(form: &Form) -> Result<Manners> {
    Ok(Manners {
        color: form.get(&COLOR, Given::keyword)?,
        progress: form.get(&PROGRESS, Given::keyword)?,
        no_pager: form.has(&NO_PAGER),
    })
}

pub(super) fn printing(form: &Form) -> Result<Printing> {
    let format = form.get(&FORMAT, Given::keyword)?;
    if let Some(format @ (Format::Pretty | Format::Table | Format::Csv)) = format
        && let Some(json_only) = [JSON, JQ].iter().find(|flag| form.has(flag))
    {
        return Err(
            form.refuse(Mistake::Excludes(Named::any(json_only.name), Named::with(FORMAT.name, format)))
        );
    }
    // A plan lists no repositories, so gh's JSON of it would pass for a search that found none.
    if form.has(&JSON) && form.has(&PLAN) {
        return Err(form.refuse(Mistake::Excludes(Named::any(JSON.name), Named::any(PLAN.name))));
    }
    Ok(Printing {
        format,
        explains: form.has_named("explain"),
        bom: form.has(&BOM),
        gh_fields: form.all(&JSON, Given::keywords)?.concat(),
        filter: form.get(&JQ, |given| Filter::new(&given.text()?))?,
    })
}

pub(super) const DB: Field = Field::new("db", Path, "Use this library file").under(Group::Library);
const LOGIN: Field =
    Field::new("user", Text("LOGIN"), "Use the public stars of this account").under(Group::Library);

pub(super) const FORMAT: Field =
    Field::new("format", Words(Format::WORDS), "How to print (default: pretty)").under(Group::Output);
pub(super) const JSON: Field =
    Field::new("json", Text("FIELDS"), "Print JSON as gh does, with fields such as fullName,url")
        .under(Group::Output);
pub(super) const JQ: Field = Field::new("jq", Text("FILTER"), "Print what this jq filter makes of the JSON")
    .short('q')
    .under(Group::Output);
pub(super) const BOM: Field =
    Field::new("bom", Switch, "Start CSV with the byte-order mark that Excel needs").under(Group::Output);

const COLOR: Field = general("color", Words(Color::WORDS), "When to use colour; auto honours NO_COLOR");
const PROGRESS: Field =
    general("progress", Words(ProgressMode::WORDS), "Progress on stderr; auto shows it in a terminal");
const NO_PAGER: Field =
    general("no-pager", Switch, "Print straight to the terminal, however long the output");
const HOST: Field = general("host", Text("HOST"), "A GitHub's name or URL (default: github.com)");
pub(super) const DEMO: Field = general("demo", Switch, "Use a fictional GitHub in memory; needs no token");
pub(super) const COMPLETION: Field =
    general("generate-completion", Words(Shell::WORDS), "Print a shell's completion script");
pub(super) const MANUAL: Field =
    general("generate-manual", Words(ManualKind::WORDS), "Print the reference of all commands");
pub(super) const VERSION: Field = general("version", Switch, "Print the version").short('V');
pub(super) const HELP: Field = general("help", Switch, "Print help").short('h');

const fn general(name: &'static str, kind: Kind, help: &'static str) -> Field {
    Field::new(name, kind, help).under(Group::General)
}
