//! One draw of a story's situation, grounded and ready to be planned and told.

use super::assemble::{StoryInputs, assemble_story};
use super::attempt::Attempt;
use super::error::Error;
use super::result::Story;
use super::settings::Settings;
use crate::anytime::Stop;
use crate::story::grounding::aim::{Aim, Reasons};
use crate::story::grounding::task::{GroundGoal, GroundTask};
use crate::story::model::event::{Event, NamedEvent};
use crate::story::planner::plot::Plot;
use crate::story::planner::postprocess::reorder;
use crate::story::planner::steering::{self, Sliders};
use crate::story::planner::story_task::StoryTask;

/// A plot may lack one event in so many of its preferred length.
const LENGTH_TOLERANCE: usize = 10;

pub struct Draft<'a> {
    pub draw: &'a Attempt,
    pub task: GroundTask,
    opening: Vec<Event>,
    pub reasons: Reasons,
    is_thesis: bool,
    /// How many events, journeys aside, the plot should have.
    length: usize,
}

impl<'a> Draft<'a> {
    /// `None` if `stop` falls due.
    pub fn new(
        draw: &'a Attempt,
        settings: &Settings,
        sliders: &Sliders,
        reasons: Reasons,
        prose_seed: u64,
        stop: &Stop,
    ) -> Result<Option<Self>, Error> {
        let domain = &draw.domain;
        let reasons = if draw.keeps_a_wantless_act { Reasons::Preferred } else { reasons };
        let aims = steering::aims(
            domain,
            settings,
            &sliders.raised,
            &steering::subplots(domain, settings, prose_seed),
        )?;
        let grounded = StoryTask::ground(domain, settings, &aims, reasons, sliders, stop)?;
        let length = steering::preferred_length(domain, settings).unwrap_or(0);
        let is_thesis = settings.method.is_thesis();
        Ok(grounded.map(|StoryTask { task, opening }| Self {
            draw,
            task,
            opening,
            reasons,
            is_thesis,
            length,
        }))
    }

    /// The weight of the aims that are not met, subplots aside, if each goal is met by this share.
    fn weight_unmet(&self, share: &dyn Fn(&GroundGoal) -> f64) -> f64 {
        let counted = self.task.goals.iter().filter(|goal| !matches!(goal.aim, Aim::Subplot(_)));
        counted.map(|goal| steering::weight(goal.aim) * (1.0 - share(goal))).sum()
    }

    /// How far a plot falls short of the aims. Each event that it lacks of its length counts a little.
    pub fn shortfall(&self, plot: &Plot) -> f64 {
        let (end, events) = plot.played_out(&self.task);
        let told = self.task.length_without_journeys(&events);
        let missing = (self.length - self.length / LENGTH_TOLERANCE).saturating_sub(told);
        self.weight_unmet(&|goal| goal.share(&end)) + missing as f64
    }

    /// A shortfall that no plot does better than, since grounding has shown some aims to be out of reach.
    pub fn least_shortfall(&self) -> f64 {
        self.weight_unmet(&|goal| match goal.aim {
            Aim::AtMost(..) => 1.0,
            _ => goal.instances.len().min(goal.wanted) as f64 / goal.wanted as f64,
        })
    }

    /// The ground actions for a story's events, after those that this draft opens with.
    pub fn actions_of(&self, events: &[NamedEvent]) -> Vec<u32> {
        let planned =
            events.iter().skip(self.opening.len()).filter_map(|it| it.resolve(&self.draw.domain).ok());
        planned.filter_map(|event| self.task.index_of(&event)).collect()
    }

    /// The indices of the domain's goals that are tried as subplots.
    pub fn subplots(&self) -> Vec<usize> {
        let subplot = |goal: &GroundGoal| if let Aim::Subplot(index) = goal.aim { Some(index) } else { None };
        self.task.goals.iter().filter_map(subplot).collect()
    }

    /// Puts a plot in order, replays it and narrates it.
    pub fn story(&self, inputs: &StoryInputs<'_>, plot: &Plot, stop: &Stop) -> Result<Story, Error> {
        let (Self { task, opening, .. }, Attempt { domain, situation, .. }) = (self, self.draw);
        // The thesis's methods are kept for comparison, so their plots are told as they were found.
        let plot = if self.is_thesis { plot.clone() } else { reorder(task, plot.clone(), stop) };
        let planned = plot.played_out(task).1.into_iter().map(|action| &task.actions[action as usize].event);
        let events: Vec<Event> = opening.iter().chain(planned).cloned().collect();
        let story = assemble_story(inputs, domain, situation, &events, &self.subplots())?;
        // The replay has looked for each act's want by itself. It must have found what the planner counted on.
        let lacks_its_want = |&index: &usize| {
            self.reasons == Reasons::Required
                && !domain.actions[events[index].action].reasons.is_empty()
                && story.events[index].serves.is_none()
        };
        let faulty = (opening.len()..events.len()).find(lacks_its_want);
        faulty.map_or(Ok(story), |index| Err(Error::InvalidPlot { index }))
    }
}
