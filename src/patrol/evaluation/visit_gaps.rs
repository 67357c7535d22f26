//! Idleness and the stationary intruder, exactly.
//!
//! An intruder that arrives at `t` is caught by a visit at any of `t … t + T`. So a gap of `g`
//! between two visits to a vertex leaves `max(0, g − T − 1)` times of arrival safe. The visits to a
//! vertex repeat with the least common multiple of the periods of the robots that make them.

use crate::patrol::model::route::{Route, stays};

/// The stays that may be unrolled before a plan is called too intricate to evaluate.
const MAX_UNROLLED_STAYS: u64 = 4_000_000;

/// The gaps between the stays on one vertex, which are added in order of their beginning.
#[derive(Clone, Copy, Default)]
pub struct VisitGaps {
    /// The beginning of the first stay and the end of the latest.
    span: Option<(u64, u64)>,
    longest: u64,
    uncaught_arrivals: u64,
}

/// How one vertex is guarded.
#[derive(Clone, Copy)]
pub struct Coverage {
    pub idleness: u64,
    /// The share of intruders there that are caught.
    pub capture: f64,
}

impl VisitGaps {
    pub fn add(&mut self, first: u64, last: u64, attack_time: u64) {
        let (beginning, end) = self.span.unwrap_or((first, first));
        let gap = first.saturating_sub(end);
        self.longest = self.longest.max(gap);
        self.uncaught_arrivals += gap.saturating_sub(attack_time + 1);
        self.span = Some((beginning, end.max(last)));
    }

    /// `None` for a vertex with no stay.
    pub fn close(mut self, period: u64, attack_time: u64) -> Option<Coverage> {
        let again = self.span?.0 + period;
        self.add(again, again, attack_time);
        Some(Coverage {
            idleness: self.longest.max(1),
            capture: 1.0 - self.uncaught_arrivals as f64 / period as f64,
        })
    }
}

#[derive(Clone, Copy)]
struct Stay {
    phase: u64,
    length: u64,
    period: u64,
}

/// Each vertex's guard once every robot is in its cycle. `None` if that is too intricate.
pub fn coverage_by_vertex(
    routes: &[Route],
    vertices: usize,
    attack_time: u64,
) -> Option<Vec<Option<Coverage>>> {
    let mut by_vertex = vec![Vec::new(); vertices];
    for route in routes {
        for (vertex, first, last) in stays(route.cycle()) {
            by_vertex[vertex].push(Stay {
                phase: first % route.period,
                length: last - first,
                period: route.period,
            });
        }
    }
    // Robots that share one period need no unrolling, however long their cycles.
    let mut stays_left =
        MAX_UNROLLED_STAYS + routes.iter().map(|route| route.visits.len() as u64).sum::<u64>();
    by_vertex.iter().map(|stays| coverage(stays, attack_time, &mut stays_left)).collect()
}

fn coverage(stays: &[Stay], attack_time: u64, stays_left: &mut u64) -> Option<Option<Coverage>> {
    let period = stays.iter().try_fold(1, |period: u64, stay| {
        (period / greatest_common_divisor(period, stay.period))
            .checked_mul(stay.period)
            .filter(|&all| all < 1 << 62)
    })?;
    let mut unrolled = Vec::new();
    for stay in stays {
        *stays_left = stays_left.checked_sub(period / stay.period)?;
        for first in (0..period / stay.period).map(|lap| stay.phase + lap * stay.period) {
            let last = first + stay.length;
            unrolled.push((first, last.min(period - 1)));
            unrolled.extend(last.checked_sub(period).map(|beyond| (0, beyond)));
        }
    }
    unrolled.sort_unstable();
    let mut gaps = VisitGaps::default();
    unrolled.into_iter().for_each(|(first, last)| gaps.add(first, last, attack_time));
    Some(gaps.close(period, attack_time))
}

fn greatest_common_divisor(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}
