//! The reading operations, from arguments to a view. Each surface calls these, so all agree.

use interpreter::stars::{Reader, Stats};
use planner::github::RepoName;
use planner::stars::{FindPlan, Order, Page};
use planner::time::{Day, Period, parse_since};
use planner::{Misuse, UsageError};

use super::views::{Changed, Listed, Ranked, Shown};
use crate::args::Args;
use crate::context::Context;
use crate::error::Result;

const DEFAULT_LIMIT: usize = 10;

pub(crate) struct Library(Reader);

impl Library {
    /// Opens nothing yet, so the library need not exist.
    pub(crate) fn new(args: &Args, context: &Context) -> Result<Self> {
        Ok(Self(Reader::new(context.location(args)?, context.model_folder()?)))
    }

    pub(crate) fn for_a_server(mut self) -> Self {
        self.0.expect_many_searches();
        self
    }

    pub(crate) fn search(&self, args: &Args, context: &Context) -> Result<Ranked> {
        let mut options = args.find.clone();
        (options.query, options.explain) = (args.operand().into(), args.search.explain);
        let (plan, page) =
            (FindPlan::new(&options)?, page(args, context, context.limit(args).unwrap_or(DEFAULT_LIMIT))?);
        Ok(Ranked { hits: self.0.search(&plan, &page)?, query: plan.text, passages: plan.passages, page })
    }

    pub(crate) fn similar(&self, args: &Args, context: &Context) -> Result<Ranked> {
        let (name, page) = (
            RepoName::parse(args.operand())?,
            page(args, context, context.limit(args).unwrap_or(DEFAULT_LIMIT))?,
        );
        Ok(Ranked { hits: self.0.similar(&name, &page)?, query: name.to_string(), passages: false, page })
    }

    pub(crate) fn list(&self, args: &Args, context: &Context) -> Result<Listed> {
        let page = page(args, context, args.search.limit.unwrap_or(usize::MAX))?;
        let (stars, total) = self.0.list(args.order.unwrap_or(Order::Stars), &page)?;
        Ok(Listed { stars, total, offset: page.offset, warnings: page.warning().into_iter().collect() })
    }

    pub(crate) fn show(&self, args: &Args) -> Result<Shown> {
        let (star, readme) = self.0.show(&RepoName::parse(args.operand())?)?;
        Ok(Shown { star, readme })
    }

    pub(crate) fn stats(&self) -> Result<Stats> {
        Ok(self.0.stats()?)
    }

    pub(super) fn diff(&self, args: &Args, context: &Context) -> Result<Changed> {
        let expected = format!("{} or {}", Day::SYNTAX, Period::SYNTAX);
        let given = args.since.as_deref().ok_or_else(|| {
            Misuse::Parse.error("stars diff needs --since").hint(format!("give {expected}"))
        })?;
        let since = parse_since(given, context.now())
            .ok_or_else(|| UsageError::invalid("--since", given, &expected))?;
        Ok(Changed { diff: self.0.diff(since)?, since })
    }
}

fn page(args: &Args, context: &Context, limit: usize) -> Result<Page> {
    Ok(Page::new(args.search.filters.clone(), args.min_score, args.offset, limit, context.now())?)
}
