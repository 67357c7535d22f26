//! Turns a list of events into a `Story`: it replays them in the interpreter, scores them and narrates them.

use super::error::Error;
use super::result::{GoalResult, Story};
use super::settings::{Pins, Settings};
use crate::story::deduction::reveal_event;
use crate::story::model::domain::Domain;
use crate::story::model::event::{Event, resolve_events};
use crate::story::model::goal::GoalSpec;
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::trace::Trace;
use crate::story::mystery;
use crate::story::narrator::GameSoFar;
use crate::story::narrator::narration::{Audience, narrate};
use crate::story::view::{self, Knowledge};

/// What a story records about how it was made, so that it can be checked and regenerated.
#[derive(Clone, Copy)]
pub struct StoryInputs<'a> {
    /// The domain as it was read, before the settings were applied.
    pub domain: &'a Domain,
    pub settings: &'a Settings,
    pub seed: u64,
    pub prose_seed: u64,
    /// With this, the story is told to the settings' player as a game.
    pub game: Option<&'a GameSoFar>,
}

/// Every figure in the story comes from replaying `events` in the interpreter, and none from the planner.
/// `domain` has the settings applied and `situation` drawn, and `subplots` are the indices of the goals that were tried as
/// subplots.
pub fn assemble_story(
    inputs: &StoryInputs<'_>,
    domain: &LiftedDomain,
    situation: &Pins,
    events: &[Event],
    subplots: &[usize],
) -> Result<Story, Error> {
    let mut trace = Trace::execute(domain, events).map_err(|index| Error::InvalidPlot { index })?;
    trace.explain_forestalled_journeys(&resolve_events(&inputs.settings.forbid, domain)?);
    let count = |goal: usize| trace.last().count(&domain.goals[goal]);
    let result = |spec: &GoalSpec| {
        Ok(GoalResult { goal: spec.goal.clone(), wanted: spec.count, met: count(domain.goal(&spec.goal)?) })
    };
    let goals = domain.default_goals.iter().map(result).collect::<Result<Vec<_>, Error>>()?;
    let goal_fraction = goals.iter().map(|it| it.met.min(it.wanted) as f64 / it.wanted as f64).sum::<f64>()
        / goals.len() as f64;
    let believability: f64 = trace.steps.iter().map(|step| step.believability).product();
    let side = inputs.game.and(inputs.settings.player.as_deref()).or(inputs.settings.view.as_deref());
    // Goals of the reader's own choosing may leave a sleuth with nothing to solve, and little to see.
    let is_without_case = !inputs.settings.goals.is_empty() && reveal_event(&trace).is_none();
    let side = side.or(is_without_case.then_some(view::ALL));
    let knowledge = view::viewer(domain, side)?.map(|viewer| Knowledge::of(&trace, viewer));
    let audience = Audience { knowledge: knowledge.as_ref(), game: inputs.game };
    let narration = narrate(&trace, audience, inputs.prose_seed);
    let mystery = mystery::summary(&trace, knowledge.as_ref(), &narration);
    Ok(Story {
        version: Story::VERSION,
        title: narration.title,
        seed: inputs.seed,
        text: narration.scenes.iter().map(|scene| scene.text.as_str()).collect::<Vec<_>>().join("\n\n"),
        score: goal_fraction * believability,
        goal_fraction,
        believability,
        proved: false,
        proof: None,
        unmet: goals.iter().filter(|it| it.met < it.wanted).map(|it| it.goal.clone()).collect(),
        goals,
        subplots: subplots
            .iter()
            .filter(|&&goal| count(goal) > 0)
            .map(|&goal| domain.goals[goal].name.clone())
            .collect(),
        open_threads: narration.open_threads,
        cast: narration.cast,
        viewer: knowledge.map(|it| domain.entities[it.viewer].key.clone()),
        mystery,
        situation: situation.clone(),
        events: narration.events,
        scenes: narration.scenes,
        settings: inputs.settings.clone(),
        prose_seed: inputs.prose_seed,
        domain: inputs.domain.source.name.clone(),
        domain_text: inputs.domain.story_text.clone(),
    })
}
