//! How the pages of a listing go out, on a pretend clock.

use hyper::Response;
use interpreter::demo::Simulation;
use planner::stars::Listing;
use planner::{Next, Run};

use crate::support::{now, parameter, rehearse};

/// A run, and how many requests each of its rounds had.
struct Rounds<R>(R, Vec<usize>);

impl<R: Run> Run for Rounds<R> {
    type Output = (R::Output, Vec<usize>);

    fn advance(&mut self, answers: Vec<planner::github::Answer>) -> Next<Self::Output> {
        match self.0.advance(answers) {
            Next::Done(output) => Next::Done((output, std::mem::take(&mut self.1))),
            Next::Send(round) => {
                assert!(round.concurrency >= round.requests.len());
                self.1.push(round.requests.len());
                Next::Send(round)
            }
        }
    }
}

/// The sizes of the rounds that list 750 stars, if the page `limited` meets a secondary limit once.
fn rounds(concurrency: Option<usize>, mut limited: Option<&str>) -> Vec<usize> {
    let simulation = Simulation::new(1, 750, 750, now());
    let listing = Listing::new(None, [].into(), [].into()).at_most(concurrency);
    let (listed, rounds) = rehearse(Rounds(listing, Vec::new()), 1, |_, request| {
        let page = parameter(&request, "page");
        Ok(match limited.take_if(|limited| page.as_deref() == Some(*limited)) {
            Some(_) => Response::builder()
                .status(403)
                .body(br#"{"message": "a secondary rate limit"}"#.into())
                .unwrap(),
            None => simulation.answer(&request),
        })
    });
    assert!(listed.added == 750 && listed.is_complete, "{listed:?}");
    rounds
}

#[test]
fn four_pages_go_out_at_once_unless_the_user_or_github_wants_fewer() {
    assert_eq!(rounds(None, None), [1, 4, 3, 1]);
    assert_eq!(rounds(Some(20), None), [1, 4, 3, 1]);
    assert_eq!(rounds(Some(2), None), [1, 2, 2, 2, 1, 1]);
    assert_eq!(rounds(None, Some("3")), [1, 4, 1, 1, 1, 1]);
}
