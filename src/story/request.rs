//! The way to ask for a story, and the steps from a request to a finished one: apply the settings, choose
//! subplots, ground the domain, plan, and narrate.

use rand::seq::SliceRandom;

use super::assemble::{StoryInputs, assemble_story};
use super::error::Error;
use super::result::Story;
use super::settings::{Length, Method, Settings};
use crate::anytime::{Budget, Observer, Progress, Run, Stop};
use crate::random::{random_seed, seeded};
use crate::story::model::domain::Domain;
use crate::story::model::event::{Event, resolve_events};
use crate::story::model::goal_spec::GoalSpec;
use crate::story::model::lifted::{Goal, LiftedDomain};
use crate::story::model::trace::Trace;
use crate::story::planner::dispatch::{SearchStatistics, plan, task_for};
use crate::story::planner::plot::Plot;
use crate::story::planner::postprocess::reorder;

/// The random stream that chooses subplots. The searches take the streams from 0 up.
const SUBPLOT_STREAM: u64 = u64::MAX;

/// A request for one story. [`Run::run`] plans and narrates it.
///
/// Names are matched in any letter case. One that the domain does not have, or a number that is out of
/// range, is an [`Error`] when the request is run.
#[derive(Clone, Debug)]
pub struct Request {
    domain: Domain,
    settings: Settings,
    seed: u64,
    /// Chooses the subplots and the templates. `None` means the same as `seed`.
    prose_seed: Option<u64>,
}

impl Request {
    /// A short story that meets the domain's default goals, by [`Method::Hybrid`], with a random seed.
    pub fn new(domain: Domain) -> Self {
        let settings = Settings::new(Method::Hybrid, Length::Short);
        Self { domain, settings, seed: random_seed(), prose_seed: None }
    }

    /// The same seed gives the same story, unless the budget is a time.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Asks that a goal be met `count` times, from 1 to 99. Call it for each goal; together they
    /// replace the domain's default goals. A second call for the same goal replaces the first.
    #[must_use]
    pub fn goal(mut self, name: &str, count: usize) -> Self {
        self.settings.goals.push(GoalSpec { goal: name.to_owned(), count });
        self
    }

    /// Sets an action's base believability, from 0 to 1. An action with 0 never happens.
    #[must_use]
    pub fn believability(mut self, action: &str, value: f64) -> Self {
        // The domain's own spelling is stored, so that a later call replaces an earlier one.
        let lifted = &self.domain.lifted;
        let name = lifted.action(action).map_or(action, |index| &lifted.actions[index].name);
        self.settings.believe.insert(name.to_owned(), value);
        self
    }

    /// A longer story takes up subplots beside its goals.
    #[must_use]
    pub fn length(mut self, length: Length) -> Self {
        self.settings.length = length;
        self
    }

    /// Sets the planner.
    #[must_use]
    pub fn method(mut self, method: Method) -> Self {
        self.settings.method = method;
        self
    }

    /// Limits the search. Each [`Method`] says what it counts as an iteration. Without a budget, a method
    /// does a fixed amount of work that suits it.
    #[must_use]
    pub fn budget(mut self, budget: Budget) -> Self {
        (self.settings.time, self.settings.iterations) = budget.to_settings();
        self
    }

    /// Replaces every setting but the seeds, such as with those of a saved story.
    #[cfg(any(feature = "app", test))]
    #[must_use]
    pub(crate) fn settings(self, settings: Settings) -> Self {
        Self { settings, ..self }
    }

    /// Keeps the subplots and the templates of an earlier story, for one that changes its course part way.
    #[cfg(feature = "app")]
    #[must_use]
    pub(crate) fn prose_seed(self, prose_seed: u64) -> Self {
        Self { prose_seed: Some(prose_seed), ..self }
    }

    /// Does the work of [`Run::run_with`], and also returns figures for the benchmarks. If it is stopped
    /// before the search begins, the story has only the kept events.
    pub(crate) fn run_with_statistics(
        &self,
        stop: &Stop,
        observe: &mut Observer<'_, Story>,
    ) -> Result<(Story, SearchStatistics), Error> {
        let (settings, seed) = (&self.settings, self.seed);
        let prose_seed = self.prose_seed.unwrap_or(seed);
        let inputs = StoryInputs { domain: &self.domain, settings, seed, prose_seed };
        // A time limit covers grounding as well as the search.
        let stop = settings.time.map_or_else(|| stop.clone(), |limit| stop.within(limit.0));
        let (domain, _) = settings.drawn(&self.domain.lifted, seed, 0)?;
        let kept = resolve_events(&settings.keep, &domain)?;
        Trace::execute(&domain, &kept).map_err(|index| Error::ImpossibleKeptEvent { index })?;

        let main_goals = domain.default_goals.len();
        let mut subplots = choose_subplots(&domain, settings.length, prose_seed);
        let Some(mut task) = task_for(&domain, settings, &subplots, &stop)? else {
            return Ok((assemble_story(&inputs, &domain, &kept, &[])?, SearchStatistics::default()));
        };

        loop {
            let story_of = |plot: &Plot| {
                // The thesis's methods are kept for comparison, so their plots are told as they were found.
                let plot = if settings.method.is_thesis() {
                    plot.clone()
                } else {
                    reorder(&task, plot.clone(), main_goals)
                };
                let planned = plot.actions.iter().map(|&action| &task.actions[action as usize].event);
                let events: Vec<Event> = kept.iter().chain(planned).cloned().collect();
                assemble_story(&inputs, &domain, &events, &subplots)
            };
            let planned = plan(&task, settings, seed, &stop, &mut |spent, plot| match plot {
                Some(plot) => observe(Progress::improved(spent, &|| story_of(plot).ok())),
                None => observe(Progress::at(spent)),
            });
            let mut story = story_of(&planned.plot)?;
            // A subplot must never be met at the expense of a goal that was asked for. While that may have
            // happened, the search is repeated with half as many subplots.
            let may_have_cost_a_goal = !story.unmet.is_empty() && !subplots.is_empty();
            if !may_have_cost_a_goal || stop.is_due() {
                if planned.proved && !may_have_cost_a_goal {
                    story.mark_proved();
                }
                return Ok((story, planned.statistics));
            }
            subplots.truncate(subplots.len() / 2);
            task.goals.truncate(main_goals + subplots.len());
        }
    }
}

impl Run for Request {
    type Output = Story;
    type Best = Story;
    type Error = Error;

    fn run_with(&self, stop: &Stop, observe: &mut Observer<'_, Story>) -> Result<Story, Error> {
        self.run_with_statistics(stop, observe).map(|(story, _)| story)
    }
}

/// The indices of the goals to take up as subplots. They follow the prose seed, so that a story keeps its
/// subplots when it is changed part way.
fn choose_subplots(domain: &LiftedDomain, length: Length, prose_seed: u64) -> Vec<usize> {
    let is_subplot =
        |goal: &Goal| goal.subplot && domain.default_goals.iter().all(|spec| spec.goal != goal.name);
    let mut subplots: Vec<usize> =
        (0..domain.goals.len()).filter(|&goal| is_subplot(&domain.goals[goal])).collect();
    subplots.shuffle(&mut seeded(prose_seed, SUBPLOT_STREAM));
    subplots.truncate(length.subplots());
    subplots
}
