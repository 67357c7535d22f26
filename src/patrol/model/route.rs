//! One robot's endless route: a lead-in, and then a cycle that repeats for ever.

use serde::{Deserialize, Serialize};

use super::map::{Map, MapError};

/// The latest time that a saved route may hold, which keeps sums of times far from overflow.
const MAX_TIME: u64 = 1 << 48;

/// A time, and the vertex that the robot is on at that time.
pub type Visit = (u64, usize);

/// One robot's endless route: a lead-in from the start, and then a cycle that it repeats for ever. Times are
/// in units of edge cost.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Route {
    pub(crate) visits: Vec<Visit>,
    pub(crate) cycle_start: u64,
    pub(crate) period: u64,
}

/// A place on the graph: `elapsed` of the `length` time units along the way from one vertex to the next. The
/// two vertices are the same during a wait.
#[derive(Clone, Copy)]
pub struct EdgePosition {
    pub from: usize,
    pub to: usize,
    pub elapsed: u64,
    pub length: u64,
}

#[cfg(feature = "app")]
impl EdgePosition {
    pub fn on_vertex(vertex: usize) -> Self {
        Self { from: vertex, to: vertex, elapsed: 0, length: 1 }
    }

    /// The coordinates of this position, `fraction` of a time unit later.
    pub fn point(self, map: &Map, fraction: f64) -> [f64; 2] {
        let share = (self.elapsed as f64 + fraction) / self.length as f64;
        let [from, to] = [self.from, self.to].map(|vertex| map.vertices[vertex].position);
        [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * share)
    }
}

/// Why a robot cannot follow a route.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum RouteError {
    #[error(transparent)]
    UnknownVertex(MapError),
    #[error("it must begin on vertex {start} at time 0")]
    WrongStart { start: usize },
    #[error("no move leads from vertex {from} at time {left} to {to} at {arrives}")]
    IllegalMove { from: usize, left: u64, to: usize, arrives: u64 },
    #[error("its cycle does not end where it begins, one period later")]
    OpenCycle,
}

impl Route {
    /// Each visit as a time and a vertex, from time 0 to the end of the first lap of the cycle. Two visits
    /// in a row are the ends of an edge, or one vertex twice for a wait.
    pub fn visits(&self) -> &[(u64, usize)] {
        &self.visits
    }

    /// The visits of the first lap of the cycle. The last is to the same vertex as the first.
    pub fn cycle(&self) -> &[(u64, usize)] {
        &self.visits[self.visits.partition_point(|visit| visit.0 < self.cycle_start)..]
    }

    /// The time at which the lead-in ends and the cycle begins.
    pub fn cycle_start(&self) -> u64 {
        self.cycle_start
    }

    /// The time that one lap of the cycle takes.
    pub fn period(&self) -> u64 {
        self.period
    }

    /// A route whose cycle runs from the visit at time `cycle_start` to the last visit.
    pub(crate) fn new(visits: Vec<Visit>, cycle_start: u64) -> Self {
        let period = visits.last().map_or(0, |last| last.0 - cycle_start);
        Self { visits, cycle_start, period }
    }

    /// Takes whole laps off `time`, to give the matching time within `visits`.
    fn wrapped(&self, time: u64) -> u64 {
        time.checked_sub(self.cycle_start).map_or(time, |since| self.cycle_start + since % self.period)
    }

    pub(crate) fn position_at(&self, time: u64) -> EdgePosition {
        let time = self.wrapped(time);
        let next = self.visits.partition_point(|visit| visit.0 <= time);
        let ((left, from), (arrives, to)) = (self.visits[next - 1], self.visits[next]);
        EdgePosition { from, to, elapsed: time - left, length: arrives - left }
    }

    /// The endless sequence of stays that have not ended before `time`, in the form that [`stays`] gives.
    #[cfg(any(feature = "app", test))]
    pub(crate) fn stays_from(&self, time: u64) -> impl Iterator<Item = (usize, u64, u64)> {
        let wrapped = self.wrapped(time);
        let first_pass = &self.visits[self.visits.partition_point(|visit| visit.0 <= wrapped) - 1..];
        let laps = (1..).map(move |lap| (self.cycle(), time - wrapped + lap * self.period));
        let shifted =
            |(visits, by)| stays(visits).map(move |(vertex, first, last)| (vertex, first + by, last + by));
        [(first_pass, time - wrapped)]
            .into_iter()
            .chain(laps)
            .flat_map(shifted)
            .skip_while(move |stay| stay.2 < time)
    }

    /// Checks that a robot can follow this route on `map`.
    pub(crate) fn check(&self, map: &Map) -> Result<(), RouteError> {
        if let Some(&(_, vertex)) = self.visits.iter().find(|visit| visit.1 >= map.vertex_count()) {
            return Err(RouteError::UnknownVertex(map.no_such_vertex(&vertex)));
        }
        if self.visits.first() != Some(&(0, map.start)) {
            return Err(RouteError::WrongStart { start: map.start });
        }
        for pair in self.visits.windows(2) {
            let [(left, from), (arrives, to)] = [pair[0], pair[1]];
            let takes = arrives.checked_sub(left).filter(|&takes| takes > 0 && arrives <= MAX_TIME);
            if takes.is_none() || from != to && takes != map.cost(from, to).map(u64::from) {
                return Err(RouteError::IllegalMove { from, left, to, arrives });
            }
        }
        match self.cycle() {
            [first, .., last]
                if (first.0, first.1, last.0 - first.0) == (self.cycle_start, last.1, self.period) =>
            {
                Ok(())
            }
            _ => Err(RouteError::OpenCycle),
        }
    }
}

/// The stay that begins at each visit but the last, as a vertex with the first and the last time on it. The
/// two times differ only where the robot waits.
pub fn stays(visits: &[Visit]) -> impl Iterator<Item = (usize, u64, u64)> {
    visits.windows(2).map(|pair| {
        let [(time, vertex), (next_time, next)] = [pair[0], pair[1]];
        (vertex, time, if next == vertex { next_time - 1 } else { time })
    })
}
