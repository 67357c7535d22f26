//! One robot's endless route: a lead-in, then a cycle.

use serde::{Deserialize, Serialize};

use super::Map;

const LATEST_TIME: u64 = 1 << 48;

/// A time, and the vertex that the robot is on.
pub type Visit = (u64, usize);

/// Visits run from time 0 to `cycle_start + period`, and repeat from `cycle_start`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Route {
    pub visits: Vec<Visit>,
    pub cycle_start: u64,
    pub period: u64,
}

/// Where a robot is: `gone` of the `length` time units from one vertex to the next.
#[derive(Clone, Copy)]
pub struct Leg {
    pub from: usize,
    pub to: usize,
    pub gone: u64,
    pub length: u64,
}

impl Route {
    /// The cycle runs from the visit at `cycle_start` to the last.
    pub fn closing(visits: Vec<Visit>, cycle_start: u64) -> Self {
        let period = visits.last().map_or(0, |last| last.0 - cycle_start);
        Self { visits, cycle_start, period }
    }

    /// The visits of the cycle, with the first again at its end.
    pub fn cycle(&self) -> &[Visit] {
        &self.visits[self.visits.partition_point(|visit| visit.0 < self.cycle_start)..]
    }

    /// The time within `visits` at which the robot does what it does at `time`.
    fn folded(&self, time: u64) -> u64 {
        time.checked_sub(self.cycle_start).map_or(time, |since| self.cycle_start + since % self.period)
    }

    pub fn leg_at(&self, time: u64) -> Leg {
        let time = self.folded(time);
        let next = self.visits.partition_point(|visit| visit.0 <= time);
        let ((left, from), (arrives, to)) = (self.visits[next - 1], self.visits[next]);
        Leg { from, to, gone: time - left, length: arrives - left }
    }

    /// Each stay on a vertex that is not over before `time`, for ever: vertex, first and last time.
    pub fn stays_from(&self, time: u64) -> impl Iterator<Item = (usize, u64, u64)> {
        let folded = self.folded(time);
        let begun = &self.visits[self.visits.partition_point(|visit| visit.0 <= folded) - 1..];
        let laps = (1..).map(move |lap| (self.cycle(), time - folded + lap * self.period));
        let shifted =
            |(visits, by)| stays(visits).map(move |(vertex, first, last)| (vertex, first + by, last + by));
        [(begun, time - folded)]
            .into_iter()
            .chain(laps)
            .flat_map(shifted)
            .skip_while(move |stay| stay.2 < time)
    }

    /// Whether a robot can follow this on `map`.
    pub fn check(&self, map: &Map) -> Result<(), String> {
        if let Some(&(_, vertex)) = self.visits.iter().find(|visit| visit.1 >= map.size()) {
            return Err(map.no_vertex(vertex));
        }
        if self.visits.first() != Some(&(0, map.start)) {
            return Err(format!("it must begin on vertex {} at time 0", map.start));
        }
        for pair in self.visits.windows(2) {
            let [(left, from), (arrives, to)] = [pair[0], pair[1]];
            let takes = arrives.checked_sub(left).filter(|&takes| takes > 0 && arrives <= LATEST_TIME);
            if takes.is_none() || from != to && takes != map.cost(from, to).map(u64::from) {
                return Err(format!("no move leads from vertex {from} at time {left} to {to} at {arrives}"));
            }
        }
        match self.cycle() {
            [first, .., last]
                if (first.0, first.1, last.0 - first.0) == (self.cycle_start, last.1, self.period) =>
            {
                Ok(())
            }
            _ => Err("its cycle does not end where it begins, one period later".to_owned()),
        }
    }
}

/// The stay that begins at each visit but the last: vertex, first and last time.
pub fn stays(visits: &[Visit]) -> impl Iterator<Item = (usize, u64, u64)> {
    visits.windows(2).map(|pair| {
        let [(time, vertex), (next_time, next)] = [pair[0], pair[1]];
        (vertex, time, if next == vertex { next_time - 1 } else { time })
    })
}
