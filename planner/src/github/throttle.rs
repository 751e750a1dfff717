//! How many REST requests to keep in flight.

use std::time::Duration;

use super::{Answer, Failure};

/// Concurrency that grows while GitHub answers quickly, and shrinks when it objects.
#[derive(Clone, Copy, Debug)]
pub(super) struct Throttle {
    pub(super) concurrency: usize,
    least: usize,
    most: usize,
}

impl Throttle {
    /// The number of requests behind each adjustment.
    pub(super) const WINDOW: usize = 24;

    /// `most` is the user's ceiling, if they set one.
    pub(super) fn new(most: Option<usize>) -> Self {
        let concurrency = most.unwrap_or(6);
        Self { concurrency, least: concurrency.min(4), most: most.unwrap_or(20) }
    }

    pub(super) fn adjust(&mut self, window: &[Answer]) {
        let replies = || window.iter().flatten();
        let limited = replies().any(|reply| reply.strain.limits > 0)
            || window.iter().any(|answer| matches!(answer, Err(Failure::RateLimited { .. })));
        let errors = replies().filter(|reply| reply.strain.errors > 0).count()
            + window
                .iter()
                .filter(|answer| matches!(answer, Err(Failure::Status { .. } | Failure::Network(_))))
                .count();
        let slow = replies().filter(|reply| reply.latency >= Duration::from_millis(900)).count();
        let percent = |count: usize| 100.0 * count as f64 / window.len() as f64;
        if limited || percent(errors) > 12.0 {
            self.concurrency = (self.concurrency * 7 / 10).max(self.least);
        } else if percent(errors) < 3.0 && percent(slow) <= 5.0 {
            self.concurrency = (self.concurrency + 1).min(self.most);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::github::{Reply, fixtures::reply};

    fn after(throttle: &mut Throttle, odd: usize, change: fn(&mut Reply)) -> usize {
        let mut window = vec![reply(200, &[], ""); Throttle::WINDOW];
        window[..odd].iter_mut().for_each(change);
        throttle.adjust(&window.into_iter().map(Ok).collect::<Vec<_>>());
        throttle.concurrency
    }

    #[test]
    fn it_climbs_by_one_and_falls_to_seven_tenths() {
        let throttle = &mut Throttle::new(None);
        assert_eq!(after(throttle, 0, |_| {}), 7);
        assert_eq!(after(throttle, 2, |reply| reply.latency = Duration::from_secs(1)), 7);
        assert_eq!((0..20).map(|_| after(throttle, 0, |_| {})).last(), Some(20));
        assert_eq!(after(throttle, 1, |reply| reply.strain.limits = 1), 14);
        assert_eq!(after(throttle, 3, |reply| reply.strain.errors = 1), 9);
        assert_eq!((0..5).map(|_| after(throttle, 1, |reply| reply.strain.limits = 1)).last(), Some(4));
    }

    #[test]
    fn it_never_passes_the_users_ceiling() {
        assert_eq!(after(&mut Throttle::new(Some(2)), 0, |_| {}), 2);
    }
}
