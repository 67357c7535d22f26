//! Chooses among templates and stock phrases so that a story repeats itself as little as it can.

use rand::RngExt;
use rustc_hash::FxHashMap;

use crate::random::{Rng, seeded};
use crate::story::model::template::{Template, TemplateGroup};
use crate::story::model::term::EntityId;
use crate::story::model::world::World;

/// Takes the choice that was used least recently, and one at random among those that were never used.
pub struct TemplateChooser {
    rng: Rng,
    /// The turn on which each text was last chosen.
    last_used: FxHashMap<String, usize>,
    turn: usize,
}

impl TemplateChooser {
    pub fn new(seed: u64, stream: u64) -> Self {
        Self { rng: seeded(seed, stream), last_used: FxHashMap::default(), turn: 0 }
    }

    /// Chooses one of `choices`. Two for which `words` gives the same text count as the same.
    pub fn pick<T>(
        &mut self,
        choices: impl IntoIterator<Item = T>,
        words: impl Fn(&T) -> String,
    ) -> Option<T> {
        let ranked = choices
            .into_iter()
            .map(|choice| ((self.last_used.get(&words(&choice)).copied(), self.rng.random::<u32>()), choice));
        let (_, choice) = ranked.min_by_key(|(rank, _)| *rank)?;
        self.turn += 1;
        self.last_used.insert(words(&choice), self.turn);
        Some(choice)
    }

    pub fn template<'t>(&mut self, choices: impl IntoIterator<Item = &'t Template>) -> Option<&'t Template> {
        self.pick(choices, |template| template.words())
    }

    pub fn phrase(&mut self, choices: &[&'static str]) -> &'static str {
        self.pick(choices.iter().copied(), |phrase| (*phrase).to_owned()).unwrap_or_default()
    }

    /// Chooses from the first group whose conditions hold and which has an unused template. If there is none,
    /// it takes the least recently used of all the groups whose conditions hold.
    pub fn applicable_template<'t>(
        &mut self,
        groups: &'t [TemplateGroup],
        world: &World<'_>,
        binding: &[EntityId],
    ) -> Option<&'t Template> {
        let applying = || groups.iter().filter(|group| world.holds(&group.when, binding));
        match applying().find(|group| {
            group.templates.iter().any(|template| !self.last_used.contains_key(&template.words()))
        }) {
            Some(group) => self.template(&group.templates),
            None => self.template(applying().flat_map(|group| &group.templates)),
        }
    }
}
