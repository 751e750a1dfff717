//! `--explain`, for people: each row's scores, and what each step did.

use planner::Keyword;
use planner::search::{Component, Explanation, Outcome, Signal, StepTrace, Weights};

use super::{STEP_COLUMN, sorted_by};
use crate::view::draw::{Canvas, Span, Style, counted};

pub(super) fn scores(canvas: &mut Canvas, indent: usize, explanation: &Explanation) {
    let matched = Some(explanation.matched_surfaces.join(", ")).filter(|surfaces| !surfaces.is_empty());
    let origin = [
        Some(format!("found by {}", explanation.found_by)),
        matched.map(|surfaces| format!("matched {surfaces}")),
    ];
    canvas.score(indent, "blended", explanation.blended, explanation.blended, origin.into_iter().flatten());
    let describe = |signal: &Signal| match signal.value {
        Some(value) => format!("{} {value:.2}→{:.2}", signal.name, signal.contribution),
        None => format!("{} unknown", signal.name),
    };
    for (&component, score) in
        Component::ALL.iter().zip([explanation.query, explanation.activity, explanation.quality])
    {
        let signals = explanation.signals.iter().filter(|signal| signal.component == component);
        canvas.score(indent, component.word(), score, score, signals.map(describe));
    }
}

pub(super) fn steps(canvas: &mut Canvas, outcome: &Outcome, requests: u32) {
    canvas.gap();
    canvas.line(0, [Style::Title.on("Steps  "), Style::Dim.on(counted(requests, "request"))]);
    for step in &outcome.trace {
        canvas.field(0, STEP_COLUMN, step.name, [yield_of(step)]);
        canvas.text(STEP_COLUMN, Style::Dim, step.query.clone() + &sorted_by(step.sort));
    }
    if let Some(explanation) = outcome.items.first().and_then(|found| found.explain.as_ref()) {
        let Weights { query, activity, quality, .. } = explanation.weights;
        canvas.gap();
        canvas.text(0, Style::Dim, "Each signal reads value→contribution.");
        canvas.text(
            0,
            Style::Dim,
            format!("Weights: query {query}, activity {activity}, quality {quality}."),
        );
    }
}

fn yield_of(step: &StepTrace) -> Span {
    if let Some(reason) = &step.skipped {
        return Style::Plain.on(format!("skipped: {reason}"));
    }
    let mut counts = vec![format!("{} returned", step.returned), format!("{} added", step.added)];
    if step.topped_up > 0 {
        counts.push(format!("{} more to fill the pool", step.topped_up));
    }
    Style::Plain.list(counts)
}
