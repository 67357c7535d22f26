//! Checks a saved story's claim that `exact` has proved it the best.
//!
//! A proof can take a minute, which is too long to repeat whenever a story is opened. So a proved story
//! carries a checksum of everything that the proof depends on, which an edit by hand breaks. A claim with no
//! matching checksum is searched again, and dropped unless the search proves it.

use crate::anytime::{Budget, BudgetMeter, Stop};
use crate::story::grounding::aim::Reasons;
use crate::story::model::event::Event;
use crate::story::model::intention::Agency;
use crate::story::model::lifted::LiftedDomain;
use crate::story::planner::delete_relaxation::DeleteRelaxation;
use crate::story::planner::plot::Plot;
use crate::story::planner::steering::Sliders;
use crate::story::planner::story_task::StoryTask;
use crate::story::planner::{exact, steering};
use crate::story::result::Story;
use crate::story::settings::Method;

impl Story {
    /// Whether `stored` claims a proof, and the claim is true. `self` is the story that replaying its
    /// `events` in `domain` gave.
    pub(super) fn confirms_proof_of(&self, stored: &Self, domain: &LiftedDomain, events: &[Event]) -> bool {
        stored.proof.as_ref().is_some_and(|proof| proof.checksum == self.checksum())
            || stored.proved
                && self.settings.method == Method::Exact
                && self.prove(domain, events) == Some(true)
    }

    /// Whether a search proves that no plot beats `events`. `None` if they are not a valid plot for the
    /// settings.
    fn prove(&self, domain: &LiftedDomain, events: &[Event]) -> Option<bool> {
        let stop = Stop::default();
        let subplots: Vec<usize> = self.subplots.iter().filter_map(|name| domain.goal(name).ok()).collect();
        let aims = steering::aims(domain, &self.settings, &[], &subplots).ok()?;
        let StoryTask { task, opening } =
            StoryTask::ground(domain, &self.settings, &aims, Reasons::Required, &Sliders::default(), &stop)
                .ok()??;
        let is_planned = |event: &&Event| domain.actions[event.action].agency != Agency::Automatic;
        let planned: Vec<&Event> =
            events.strip_prefix(opening.as_slice())?.iter().filter(is_planned).collect();
        let plot =
            Plot::of(&task, planned.iter().map(|event| task.index_of(event)).collect::<Option<Vec<u32>>>()?);
        let relaxation = DeleteRelaxation::of(&task, &stop)?;
        let meter = BudgetMeter::start(Budget::Iterations(exact::default_iterations(&relaxation)), &stop);
        let (best, proved) = exact::prove(&task, &relaxation, plot.clone(), &meter, &mut |_, better| {
            better.inspect(|_| stop.request());
        });
        // The search weighs subplots like goals, so it proves nothing if one may have been met at a goal's
        // expense.
        let puts_goals_first = self.unmet.is_empty() || subplots.is_empty();
        Some(proved && best == plot && plot.actions.len() == planned.len() && puts_goals_first)
    }
}
