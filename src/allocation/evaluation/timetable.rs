//! What a robot does when, worked out from its route alone. It knows nothing of the solvers.

use crate::allocation::model::scaled::Model;

/// A call at a task, or the return to the depot. `T` is a scaled integer or the user's unit.
#[derive(Clone, Copy)]
pub struct Call<T = f64> {
    pub task: usize,
    pub arrives: T,
    pub begins: T,
    pub leaves: T,
    /// The demand served and the distance travelled so far, this call included.
    pub load: T,
    pub distance: T,
}

/// The calls of a robot that sets out as soon as it can, the return to the depot last.
pub fn calls(model: &Model<'_>, route: &[usize]) -> Vec<Call<i64>> {
    calls_from(model, route, model.needs[0].ready)
}

/// The latest time to set out that misses no window and brings the robot back no later. It takes out as
/// much waiting as can be (the forward time slack of Savelsbergh, 1992).
fn departure(model: &Model<'_>, route: &[usize]) -> i64 {
    let (mut waited, mut slack) = (0, i64::MAX);
    for call in calls(model, route) {
        waited += call.begins - call.arrives;
        slack = slack.min(waited + model.needs[call.task].due - call.begins);
    }
    model.needs[0].ready + slack.min(waited).max(0)
}

fn calls_from(model: &Model<'_>, route: &[usize], ready: i64) -> Vec<Call<i64>> {
    let mut last = Call { task: 0, arrives: ready, begins: ready, leaves: ready, load: 0, distance: 0 };
    let call = |&task: &usize| {
        let (leg, need) = (model.leg(last.task, task), model.needs[task]);
        // A solution from elsewhere may repeat a task without end.
        let arrives = last.leaves.saturating_add(leg);
        let begins = arrives.max(need.ready);
        let (load, distance) = (last.load.saturating_add(need.demand), last.distance.saturating_add(leg));
        last = Call { task, arrives, begins, leaves: begins.saturating_add(need.service), load, distance };
        last
    };
    route.iter().chain(&[0]).map(call).collect()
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
    Home,
}

pub struct Timetable {
    pub departs: f64,
    pub calls: Vec<Call>,
}

impl Timetable {
    pub fn of(model: &Model<'_>, route: &[usize]) -> Self {
        let in_users_units = |call: Call<i64>| Call {
            task: call.task,
            arrives: model.time(call.arrives),
            begins: model.time(call.begins),
            leaves: model.time(call.leaves),
            load: model.load(call.load),
            distance: model.distance(call.distance),
        };
        let departs = departure(model, route);
        Self {
            departs: model.time(departs),
            calls: calls_from(model, route, departs).into_iter().map(in_users_units).collect(),
        }
    }

    pub fn homecoming(&self) -> Call {
        self.calls[self.calls.len() - 1]
    }

    /// The calls that are over by `time`.
    pub fn done_by(&self, time: f64) -> &[Call] {
        &self.calls[..self.calls.partition_point(|call| call.leaves <= time)]
    }

    pub fn activity_at(&self, time: f64) -> Activity {
        let done = self.done_by(time);
        let (from, left) = done.last().map_or((0, self.departs), |call| (call.task, call.leaves));
        match self.calls.get(done.len()) {
            _ if time < self.departs => Activity::Home,
            Some(call) if time < call.arrives => Activity::Travelling {
                from,
                to: call.task,
                along: ((time - left) / (call.arrives - left)).max(0.0),
            },
            Some(call) if time < call.begins => Activity::Waiting(call.task),
            Some(call) => Activity::Serving(call.task),
            None => Activity::Home,
        }
    }
}
