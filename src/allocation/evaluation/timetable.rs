//! When a robot travels, waits and serves, worked out from its route alone.

use crate::allocation::model::scaled::ScaledInstance;

/// A visit to a task, or the return to the depot. `T` is `i64` for scaled integers and `f64` for the user's
/// units.
#[derive(Clone, Copy)]
pub struct Visit<T = f64> {
    pub task: usize,
    pub arrives: T,
    /// When service begins, after any wait for the window to open.
    pub begins: T,
    pub leaves: T,
    /// The demand served and the distance travelled so far, this visit included.
    pub load: T,
    pub distance: T,
}

/// The visits of a robot that sets out as soon as it can. The last is the return to the depot.
pub fn visits(scaled: &ScaledInstance<'_>, route: &[usize]) -> Vec<Visit<i64>> {
    visits_from(scaled, route, scaled.places[0].ready)
}

/// The latest time to set out that misses no window and brings the robot back no later. Leaving then
/// removes as much waiting as possible. This is the forward time slack of Savelsbergh (1992).
fn latest_departure(scaled: &ScaledInstance<'_>, route: &[usize]) -> i64 {
    let (mut waited, mut slack) = (0, i64::MAX);
    for visit in visits(scaled, route) {
        waited += visit.begins - visit.arrives;
        slack = slack.min(waited + scaled.places[visit.task].due - visit.begins);
    }
    scaled.places[0].ready + slack.min(waited).max(0)
}

fn visits_from(scaled: &ScaledInstance<'_>, route: &[usize], ready: i64) -> Vec<Visit<i64>> {
    let mut last = Visit { task: 0, arrives: ready, begins: ready, leaves: ready, load: 0, distance: 0 };
    let visit = |&task: &usize| {
        let (leg, scaled_place) = (scaled.leg(last.task, task), scaled.places[task]);
        // Sums saturate, because a solution from a file may repeat a task often enough to overflow them.
        let arrives = last.leaves.saturating_add(leg);
        let begins = arrives.max(scaled_place.ready);
        let (load, distance) =
            (last.load.saturating_add(scaled_place.demand), last.distance.saturating_add(leg));
        last = Visit {
            task,
            arrives,
            begins,
            leaves: begins.saturating_add(scaled_place.service),
            load,
            distance,
        };
        last
    };
    route.iter().chain(&[0]).map(visit).collect()
}

/// What a robot is doing at some moment. The numbers are those of places.
#[derive(Clone, Copy, PartialEq)]
pub enum Activity {
    /// `along` is the share of the leg that is behind the robot, from 0 to 1.
    Travelling {
        from: usize,
        to: usize,
        along: f64,
    },
    Waiting(usize),
    Serving(usize),
    AtDepot,
}

/// One robot's day in the user's units, if it sets out as late as it can.
pub struct Timetable {
    pub departs: f64,
    /// The last one is the return to the depot.
    pub visits: Vec<Visit>,
}

impl Timetable {
    pub fn of(scaled: &ScaledInstance<'_>, route: &[usize]) -> Self {
        let in_users_units = |visit: Visit<i64>| Visit {
            task: visit.task,
            arrives: scaled.time(visit.arrives),
            begins: scaled.time(visit.begins),
            leaves: scaled.time(visit.leaves),
            load: scaled.load(visit.load),
            distance: scaled.distance(visit.distance),
        };
        let departs = latest_departure(scaled, route);
        Self {
            departs: scaled.time(departs),
            visits: visits_from(scaled, route, departs).into_iter().map(in_users_units).collect(),
        }
    }

    pub fn return_to_depot(&self) -> Visit {
        self.visits[self.visits.len() - 1]
    }

    /// The visits that are over by `time`.
    pub fn completed_by(&self, time: f64) -> &[Visit] {
        &self.visits[..self.visits.partition_point(|visit| visit.leaves <= time)]
    }

    pub fn activity_at(&self, time: f64) -> Activity {
        let done = self.completed_by(time);
        let (from, left) = done.last().map_or((0, self.departs), |visit| (visit.task, visit.leaves));
        match self.visits.get(done.len()) {
            _ if time < self.departs => Activity::AtDepot,
            Some(visit) if time < visit.arrives => Activity::Travelling {
                from,
                to: visit.task,
                along: ((time - left) / (visit.arrives - left)).max(0.0),
            },
            Some(visit) if time < visit.begins => Activity::Waiting(visit.task),
            Some(visit) => Activity::Serving(visit.task),
            None => Activity::AtDepot,
        }
    }
}
