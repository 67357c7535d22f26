//! Idleness and the capture of the stationary intruder, computed exactly from the gaps between visits.
//!
//! With attack time `T`, an intruder that arrives at `t` is caught by a visit at any of `t … t + T`. So a gap
//! of `g` between two visits to a vertex lets the intruders of `max(0, g − T − 1)` arrival times escape. The
//! visits to a vertex repeat with the least common multiple of the periods of the robots that make them, so
//! each robot's stays are unrolled over that time.

use crate::patrol::model::route::{Route, stays};

/// The limit on unrolling. Robots whose periods have a huge common multiple cannot be evaluated.
const MAX_UNROLLED_STAYS: u64 = 4_000_000;

/// Sums up the gaps between the stays on one vertex. The stays must be added in the order in which they
/// begin.
#[derive(Clone, Copy, Default)]
pub struct VisitGaps {
    /// The beginning of the first stay and the end of the latest.
    span: Option<(u64, u64)>,
    longest: u64,
    /// How many arrival times let an intruder escape.
    uncaught_arrivals: u64,
}

/// How well one vertex is guarded.
#[derive(Clone, Copy)]
pub struct Coverage {
    /// The longest time between two visits.
    pub idleness: u64,
    /// The probability that an intruder on this vertex is caught.
    pub capture: f64,
}

impl VisitGaps {
    /// Adds a stay that lasts from time `first` to time `last`.
    pub fn add(&mut self, first: u64, last: u64, attack_time: u64) {
        let (beginning, end) = self.span.unwrap_or((first, first));
        let gap = first.saturating_sub(end);
        self.longest = self.longest.max(gap);
        self.uncaught_arrivals += gap.saturating_sub(attack_time + 1);
        self.span = Some((beginning, end.max(last)));
    }

    /// Adds the gap from the last stay round to the first stay of the next period. `None` if there was no
    /// stay.
    pub fn close(mut self, period: u64, attack_time: u64) -> Option<Coverage> {
        let again = self.span?.0 + period;
        self.add(again, again, attack_time);
        Some(Coverage {
            idleness: self.longest.max(1),
            capture: 1.0 - self.uncaught_arrivals as f64 / period as f64,
        })
    }
}

/// A stay that recurs every `period`, beginning `phase` into it.
#[derive(Clone, Copy)]
struct Stay {
    phase: u64,
    length: u64,
    period: u64,
}

/// Each vertex's coverage once every robot is in its cycle, or `None` for a vertex in no cycle. The whole is
/// `None` if it would take too much unrolling.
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
    // The routes' own visits do not count against the limit, so robots with one period can always be
    // evaluated.
    let mut stays_left =
        MAX_UNROLLED_STAYS + routes.iter().map(|route| route.visits.len() as u64).sum::<u64>();
    by_vertex.iter().map(|stays| coverage(stays, attack_time, &mut stays_left)).collect()
}

/// One vertex's entry of [`coverage_by_vertex`]. The unrolled stays are taken off `stays_left`.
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
