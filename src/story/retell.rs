//! Tells a story's plot again from another side, and generates a story for a viewer.

use super::assemble::{StoryInputs, assemble_story};
use super::error::Error;
use super::generate::generate;
use super::result::Story;
use super::settings::Settings;
use super::view::{ALL, find_actor, viewer};
use crate::anytime::{Observer, Progress, Stop};
use crate::story::model::domain::Domain;
use crate::story::model::lifted::LiftedDomain;
use crate::story::planner::dispatch::SearchStatistics;

impl Story {
    /// The same plot from the side of an actor, given by key or name, or of `all`. `stored` is the story's own
    /// domain.
    pub(crate) fn retold_in(&self, stored: &Domain, view: &str) -> Result<Self, Error> {
        let domain = self.drawn_domain(stored)?;
        viewer(&domain, Some(view))?;
        let settings = Settings { view: Some(key_of(&domain, view)?), ..self.settings.clone() };
        let mut story = self.reassembled(stored, &domain, &settings)?;
        if self.proof.is_some() {
            story.mark_proved();
        }
        Ok(Self { domain: self.domain.clone(), domain_text: self.domain_text.clone(), ..story })
    }

    /// Replays and narrates the story's events afresh. `domain` is its drawn domain.
    pub(super) fn reassembled(
        &self,
        stored: &Domain,
        domain: &LiftedDomain,
        settings: &Settings,
    ) -> Result<Self, Error> {
        let events = self.events.iter().map(|event| event.named.resolve(domain));
        let subplots = self.subplots.iter().filter_map(|name| domain.goal(name).ok());
        let subplots: Vec<usize> = subplots.filter(|&goal| domain.goals[goal].subplot).collect();
        let (seed, prose_seed) = (self.seed, self.prose_seed);
        let inputs = StoryInputs { domain: stored, settings, seed, prose_seed, game: None };
        assemble_story(&inputs, domain, &self.situation, &events.collect::<Result<Vec<_>, _>>()?, &subplots)
    }

    /// The domain with the story's settings applied and its situation drawn. `stored` is the story's own.
    pub(crate) fn drawn_domain(&self, stored: &Domain) -> Result<LiftedDomain, Error> {
        self.pinned_settings().drawn(&stored.lifted, self.seed, 0).map(|(domain, _)| domain)
    }

    /// The settings with all that was drawn for the story pinned.
    pub(super) fn pinned_settings(&self) -> Settings {
        let pins = if self.situation.is_empty() { &self.settings.pins } else { &self.situation };
        Settings { pins: pins.clone(), ..self.settings.clone() }
    }
}

/// A view as a story records it. Unlike a drawn name, a key means the same under another seed.
fn key_of(domain: &LiftedDomain, view: &str) -> Result<String, Error> {
    Ok(find_actor(domain, view)?.map_or(ALL, |id| &domain.entities[id].key).to_owned())
}

/// Generates the plot that the seed gives without a view, and tells it from the side that the settings ask for.
/// Only if that plot's cast lacks the viewer is it drawn again with them in it.
pub fn generate_for_viewer(
    inputs: StoryInputs<'_>,
    stop: &Stop,
    observe: &mut Observer<'_, Story>,
) -> Result<(Story, SearchStatistics), Error> {
    // A time limit covers the draws and their grounding as well as the search.
    let limited = || inputs.settings.time.map_or_else(|| stop.clone(), |limit| stop.within(limit.0));
    let Some(view) = &inputs.settings.view else { return generate(inputs, &limited(), observe) };
    // Names follow the seed alone, so any draw shows whom the view means, and whether they can be in the cast.
    let (drawn, _) = inputs.settings.drawn(&inputs.domain.lifted, inputs.seed, 0)?;
    viewer(&drawn, Some(view))?;
    let key = key_of(&drawn, view)?;

    let plain = Settings { view: None, ..inputs.settings.clone() };
    let mut spent = 0.0;
    let (story, statistics) =
        generate(StoryInputs { settings: &plain, ..inputs }, &limited(), &mut |progress| {
            spent = progress.spent();
            observe(Progress::improved(spent, &|| progress.new_best()?.retold_in(inputs.domain, &key).ok()));
        })?;
    if let Ok(story) = story.retold_in(inputs.domain, &key) {
        return Ok((story, statistics));
    }
    let settings = Settings { view: Some(key), ..plain };
    generate(StoryInputs { settings: &settings, ..inputs }, &limited(), &mut |progress| {
        observe(Progress::improved(progress.spent().max(spent), &|| progress.new_best()));
    })
}
