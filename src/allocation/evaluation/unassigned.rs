//! Why a task is in no route: either no robot could serve it, or the search found no room for it.

use serde::Serialize;

use super::timetable::visits;
use crate::allocation::model::instance::number_text;
use crate::allocation::model::scaled::{FORBIDDEN_LEG, ScaledInstance};

/// Why a plan leaves a task out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum UnassignedReason {
    /// Its demand is above a robot's capacity.
    TooHeavy,
    /// Every way to it, or every way back, has a forbidden leg.
    CutOff,
    /// No robot can be there before its window closes.
    WindowUnreachable,
    /// No robot that serves it can be back before the depot closes.
    ReturnTooLate,
    /// It can be reached in time only by way of other tasks, and the search found no such route.
    NoIndirectRoute,
    /// Every robot is in use, and the search found no route with room for it.
    NoRobotLeft,
    /// The search ended before the task was placed.
    SearchEnded,
}

/// A task that a plan leaves out.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Unassigned {
    pub(crate) task: usize,
    #[serde(skip)]
    pub(crate) reason: UnassignedReason,
    #[serde(rename = "reason")]
    pub(crate) explanation: String,
}

impl Unassigned {
    /// The number of the task, from 1.
    pub fn task(&self) -> usize {
        self.task
    }

    /// Why it is left out.
    pub fn reason(&self) -> UnassignedReason {
        self.reason
    }

    /// The reason in words, with the figures behind it, as the plan's JSON has it.
    pub fn explanation(&self) -> &str {
        &self.explanation
    }

    /// Works out why `task` is missing from a plan that has `routes` routes and may use `robots` robots.
    pub(crate) fn explain(
        scaled: &ScaledInstance<'_>,
        task: usize,
        routes: usize,
        robots: Option<usize>,
    ) -> Self {
        Self::if_impossible(scaled, task).unwrap_or_else(|| {
            let (reason, explanation) = match robots {
                _ if !is_directly_reachable(scaled, task) => (
                    UnassignedReason::NoIndirectRoute,
                    "out of direct reach, and no way through other tasks was found in time".to_owned(),
                ),
                Some(1) if routes == 1 => (
                    UnassignedReason::NoRobotLeft,
                    "no robot left: there is only one, and no route was found with room for it".to_owned(),
                ),
                Some(robots) if routes >= robots => (
                    UnassignedReason::NoRobotLeft,
                    format!(
                        "no robot left: all {robots} are in use, and no route was found with room for it"
                    ),
                ),
                _ => (UnassignedReason::SearchEnded, "the search ended before it was placed".to_owned()),
            };
            Self { task, reason, explanation }
        })
    }

    /// Why no route at all can serve `task`, if that can be seen without a search.
    pub(crate) fn if_impossible(scaled: &ScaledInstance<'_>, task: usize) -> Option<Self> {
        let (scaled_place, depot) = (scaled.places[task], scaled.places[0]);
        let because = |reason, explanation| Some(Self { task, reason, explanation });
        let time = |units| scaled.instance.time_text(scaled.time(units));
        if scaled_place.demand > scaled.capacity {
            let [demand, most] =
                [scaled_place.demand, scaled.capacity].map(|units| number_text(scaled.load(units)));
            return because(
                UnassignedReason::TooHeavy,
                format!("too heavy: its demand of {demand} is above a robot's capacity of {most}"),
            );
        }
        if is_directly_reachable(scaled, task) {
            return None;
        }
        let earliest = scaled.earliest_times();
        let (arrives, returns) = (earliest.arrival[task], scaled.earliest_return(task));
        if arrives.max(earliest.return_time[task]) >= FORBIDDEN_LEG {
            because(
                UnassignedReason::CutOff,
                "cut off: every open way to it, or every way back, has a forbidden leg".to_owned(),
            )
        } else if arrives > scaled_place.due {
            because(
                UnassignedReason::WindowUnreachable,
                format!(
                    "unreachable in its window: it closes at {}, and no robot can be there before {}",
                    time(scaled_place.due),
                    time(arrives)
                ),
            )
        } else if returns > depot.due {
            because(
                UnassignedReason::ReturnTooLate,
                format!(
                    "no way back in time: no robot could return before {}, and the depot closes at {}",
                    time(returns),
                    time(depot.due)
                ),
            )
        } else {
            None
        }
    }
}

/// Whether a robot that serves only this task is there in time, and back in time.
fn is_directly_reachable(scaled: &ScaledInstance<'_>, task: usize) -> bool {
    visits(scaled, &[task]).iter().all(|visit| visit.arrives <= scaled.places[visit.task].due)
}
