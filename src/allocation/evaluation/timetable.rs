//! What a robot does when, worked out from its route alone. It knows nothing of the solvers.

use crate::allocation::model::scaled::ScaledInstance;

/// A call at a task, or the return to the depot. `T` is a scaled integer or the user's unit.
#[derive(Clone, Copy)]
pub struct Visit<T = f64> {
    pub task: usize,
    pub arrives: T,
    pub begins: T,
    pub leaves: T,
    /// The demand served and the distance travelled so far, this call included.
    pub load: T,
    pub distance: T,
}

/// The calls of a robot that sets out as soon as it can, the return to the depot last.
pub fn visits(scaled: &ScaledInstance<'_>, route: &[usize]) -> Vec<Visit<i64>> {
    visits_from(scaled, route, scaled.places[0].ready)
}

/// The latest time to set out that misses no window and brings the robot back no later. It takes out as
/// much waiting as can be (the forward time slack of Savelsbergh, 1992).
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
        let (leg, data) = (scaled.leg(last.task, task), scaled.places[task]);
        // A solution from elsewhere may repeat a task without end.
        let arrives = last.leaves.saturating_add(leg);
        let begins = arrives.max(data.ready);
        let (load, distance) = (last.load.saturating_add(data.demand), last.distance.saturating_add(leg));
        last = Visit { task, arrives, begins, leaves: begins.saturating_add(data.service), load, distance };
        last
    };
    route.iter().chain(&[0]).map(visit).collect()
}

#[derive(Clone, Copy, PartialEq)]
pub enum Activity {
    /// A share of the way from one place to the next.
    Travelling {
        from: usize,
        to: usize,
        along: f64,
    },
    Waiting(usize),
    Serving(usize),
    AtDepot,
}

pub struct Timetable {
    pub departs: f64,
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

    /// The calls that are over by `time`.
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
