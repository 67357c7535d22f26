//! One attempt at a story's situation: the domain as it was drawn, with what cannot happen in it ruled out.

use super::assemble::{StoryInputs, assemble_story};
use super::error::Error;
use super::result::Story;
use super::settings::{Pins, RecentPlot, Settings};
use super::situation::{CAST, PREMISE, is_backstory_key, is_none, is_plot_key};
use crate::anytime::Stop;
use crate::story::formats::domain::size::check_cast;
use crate::story::grounding::aim::{Aim, Reasons};
use crate::story::grounding::schemas::forbid_impossible_actions;
use crate::story::model::event::{NamedEvent, resolve_events};
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::trace::Trace;
use crate::story::model::world::TraceStep;
use crate::story::planner::steering::{self, Sliders};

/// A story with a forbidden event keeps its premise for so many attempts, even if no act is kept.
const ATTEMPTS_WITH_THE_PREMISE: usize = 4;

/// A domain with the settings applied and its situation drawn.
pub struct Attempt {
    pub domain: LiftedDomain,
    pub situation: Pins,
    /// One of the kept events serves no want, so it cannot be grounded where wants are required.
    pub keeps_a_wantless_act: bool,
}

impl Attempt {
    pub fn new(inputs: &StoryInputs<'_>, attempt: usize, stop: &Stop) -> Result<Self, Error> {
        let original = &inputs.domain.lifted;
        let loosened = loosened(inputs.settings, original, attempt);
        let (settings, turn) =
            loosened.as_ref().map_or((inputs.settings, attempt), |(settings, turn)| (settings, *turn));
        let (mut domain, situation) = settings.drawn(original, inputs.seed, turn)?;
        let kept = resolve_events(&inputs.settings.keep, &domain)?;
        let trace = Trace::execute(&domain, &kept).map_err(|index| Error::ImpossibleKeptEvent { index })?;
        let lacks_its_want = |step: &TraceStep| {
            step.intention.is_none() && !domain.actions[step.event.action].reasons.is_empty()
        };
        let wantless_act = trace.steps.iter().position(lacks_its_want);
        if let Some(index) = wantless_act.filter(|_| loosened.is_some()) {
            return Err(Error::ImpossibleKeptEvent { index });
        }
        let keeps_a_wantless_act = wantless_act.is_some();
        if !domain.wants.is_empty() {
            let is_strict = !keeps_a_wantless_act && !domain.reasons_are_optional;
            forbid_impossible_actions(
                &mut domain,
                if is_strict { Reasons::Required } else { Reasons::Preferred },
                stop,
            );
        }
        check_cast(&domain)?;
        Ok(Self { domain, situation, keeps_a_wantless_act })
    }

    /// A shortfall that no plot does better than, since some of the raised actions cannot happen.
    pub fn least_shortfall(&self, sliders: &Sliders) -> f64 {
        let impossible =
            sliders.raised.iter().filter(|&&action| self.domain.actions[action].believability == 0.0);
        impossible.map(|&action| steering::weight(Aim::Happens(action))).sum()
    }

    /// The story that has only the kept events.
    pub fn unplanned(&self, inputs: &StoryInputs<'_>) -> Result<Story, Error> {
        let kept = resolve_events(&inputs.settings.keep, &self.domain)?;
        assemble_story(inputs, &self.domain, &self.situation, &kept, &[])
    }
}

/// A story with a forbidden event has its whole situation pinned, and may find no other way to its goals there.
/// Its later attempts may then draw what the kept events have not settled: more ties and, if nobody has acted
/// yet, another premise. Returns the settings and the attempt to draw with.
fn loosened(settings: &Settings, original: &LiftedDomain, attempt: usize) -> Option<(Settings, usize)> {
    let is_journey =
        |event: &NamedEvent| original.action(&event.action).is_ok_and(|it| original.actions[it].is_travel());
    let mut loose = (attempt > 0 && !settings.forbid.is_empty()).then(|| settings.clone())?;
    if attempt >= ATTEMPTS_WITH_THE_PREMISE && settings.keep.iter().all(is_journey) {
        loose.avoid.push(RecentPlot { premise: settings.pins.get(PREMISE).cloned(), actions: Vec::new() });
        loose.pins.retain(|key, _| !is_plot_key(key) && key != CAST);
        return Some((loose, attempt));
    }
    loose.pins.retain(|key, value| !(is_backstory_key(key) && is_none(value)));
    // Ties grow likelier with each pass through the premises, and here every attempt counts as a pass.
    Some((loose, attempt * original.premises.len().max(1)))
}
