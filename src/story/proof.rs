//! What `exact` has proved of a story, and whether a stored story's claim to that is true.
//!
//! A proof can take a minute, too long to repeat whenever a story is opened. So a proved story
//! carries a checksum of all that the proof rests on, which an edit by hand breaks. A claim with no
//! matching checksum is put to a search, and dropped unless that proves it.

use serde::{Deserialize, Serialize};

use super::domain::Domain;
use super::generate::{events_of, ground};
use super::plan::{Plot, Relaxation, exact};
use super::world::Event;
use super::{Method, Story};
use crate::anytime::{Budget, Meter, Stop};
use crate::input::json;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Proof {
    /// In words that follow "proved".
    pub claim: String,
    checksum: String,
}

impl Story {
    /// Records that `exact` finished its proof for this story's goals and subplots.
    pub(super) fn mark_proved(&mut self) {
        let goals = if self.unmet.is_empty() { "the goals" } else { "as much of the goals as can be met" };
        let mut claim = format!("the best of the stories that meet {goals}");
        if !self.subplots.is_empty() {
            claim += &format!(" and the subplots that the seed chose ({})", self.subplots.join(", "));
        }
        if !self.settings.keep.is_empty() || !self.settings.forbid.is_empty() {
            claim += ", given the kept and forbidden events";
        }
        self.proved = self.subplots.is_empty();
        self.proof = Some(Proof { claim, checksum: self.checksum() });
    }

    fn checksum(&self) -> String {
        let deeds: Vec<_> = self.events.iter().map(|event| &event.deed).collect();
        json::checksum([serde_json::json!([self.domain_text, self.settings, self.subplots, deeds])])
    }

    /// Whether `stored` claims a proof that holds of this story, its replay by `events` in `domain`.
    pub(super) fn bears_out_claim_of(&self, stored: &Self, domain: &Domain, events: &[Event]) -> bool {
        stored.proof.as_ref().is_some_and(|proof| proof.checksum == self.checksum())
            || stored.proved
                && self.settings.method == Method::Exact
                && self.prove(domain, events) == Some(true)
    }

    /// `None` if the events are no plot for these settings.
    fn prove(&self, domain: &Domain, events: &[Event]) -> Option<bool> {
        let stop = Stop::default();
        let subplots: Vec<usize> = self.subplots.iter().filter_map(|name| domain.goal(name).ok()).collect();
        let task = ground(domain, &self.settings, &subplots, &stop).ok()??;
        let planned = events.strip_prefix(events_of(&self.settings.keep, domain).ok()?.as_slice())?;
        let index_of =
            |event: &Event| (0..).zip(&task.actions).find(|it| it.1.event == *event).map(|it| it.0);
        let plot = Plot::of(&task, planned.iter().map(index_of).collect::<Option<Vec<u32>>>()?);
        let relaxation = Relaxation::of(&task, &stop)?;
        let meter = Meter::start(Budget::Iterations(exact::usual_iterations(&relaxation)), &stop);
        let (best, proved) = exact::prove(&task, &relaxation, plot.clone(), &meter, &mut |_, better| {
            better.inspect(|_| stop.request());
        });
        // Subplots are weighed like goals, so one may have been met at a goal's expense.
        let puts_goals_first = self.unmet.is_empty() || subplots.is_empty();
        Some(proved && best == plot && plot.actions.len() == planned.len() && puts_goals_first)
    }
}
