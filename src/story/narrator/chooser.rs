//! Chooses among templates, their alternatives and stock phrases so that a story repeats itself as little as
//! it can.

use rand::RngExt;
use rustc_hash::FxHashMap;

use super::phrase::Phrase;
use super::slots::SlotValues;
use crate::random::{Rng, seeded};
use crate::story::model::choice::{Alternative, expand, weighted};
use crate::story::model::template::{Slot, Template, TemplateGroup, Wordings};

/// Draws among what was never used, and after that takes what was used least recently.
pub struct Chooser {
    rng: Rng,
    /// The turns on which each text was chosen.
    uses: FxHashMap<String, Vec<usize>>,
    turn: usize,
}

impl Chooser {
    pub fn new(seed: u64, stream: u64) -> Self {
        Self { rng: seeded(seed, stream), uses: FxHashMap::default(), turn: 0 }
    }

    pub fn chance(&mut self, probability: f64) -> bool {
        self.rng.random_bool(probability)
    }

    /// Chooses one of `choices`. `describe` gives the text by which each is remembered, and its weight.
    pub fn pick<T>(
        &mut self,
        choices: impl IntoIterator<Item = T>,
        describe: impl Fn(&T) -> (String, f64),
    ) -> Option<T> {
        let turn = |choice: &T| self.last_use(&describe(choice).0);
        let mut choices: Vec<T> = choices.into_iter().collect();
        let earliest = choices.iter().map(turn).min()?;
        choices.retain(|choice| turn(choice) == earliest);
        let choice = weighted(choices, |choice| describe(choice).1, &mut self.rng)?;
        self.turn += 1;
        self.uses.entry(describe(&choice).0).or_default().push(self.turn);
        Some(choice)
    }

    fn last_use(&self, text: &str) -> Option<usize> {
        self.uses.get(text)?.last().copied()
    }

    /// Takes back the choice of a phrase's template, because the phrase is not told after all.
    pub fn take_back(&mut self, phrase: &Phrase) {
        self.uses.get_mut(&phrase.source).and_then(Vec::pop);
    }

    /// One of the narrator's own phrases.
    pub fn stock(&mut self, choices: &[&'static str]) -> &'static str {
        self.pick(choices.iter().copied(), |text| ((*text).to_owned(), 1.0)).unwrap_or_default()
    }

    /// Chooses a template, makes its choices and fills its slots. `None` if no group's conditions hold.
    pub fn phrase(&mut self, wordings: &Wordings, slots: &SlotValues<'_>) -> Option<Phrase> {
        self.phrase_among(wordings.groups.iter(), slots)
    }

    /// The same for some of a list's groups.
    pub fn phrase_among<'w>(
        &mut self,
        groups: impl Iterator<Item = &'w TemplateGroup>,
        slots: &SlotValues<'_>,
    ) -> Option<Phrase> {
        let (group, template) = self.template(groups, slots)?;
        let parts = expand(&template.pieces, &mut |choice| self.alternative(choice, slots));
        Some(Phrase {
            source: template.source.clone(),
            is_specific: group.weight.is_none(),
            ..slots.fill(parts)
        })
    }

    /// Chooses from the first preferred group that holds and has an unused template, or else from all the
    /// groups that hold.
    fn template<'w>(
        &mut self,
        groups: impl Iterator<Item = &'w TemplateGroup>,
        slots: &SlotValues<'_>,
    ) -> Option<(&'w TemplateGroup, &'w Template)> {
        let groups = groups.filter(|group| slots.world.holds(&group.when, slots.binding()));
        let all = groups.flat_map(|group| group.templates.iter().map(move |template| (group, template)));
        let all = all.filter(|(_, template)| !template.pieces.is_empty());
        let mut choices = preferring(all.collect(), |(_, template)| slots.can_fill(&template.pieces));
        let preferred = choices
            .iter()
            .find(|(group, template)| group.weight.is_none() && self.last_use(&template.source).is_none());
        if let Some(&(preferred, _)) = preferred {
            choices.retain(|(group, _)| std::ptr::eq(*group, preferred));
        }
        self.pick(choices, |(group, template)| (template.source.clone(), group.weight.unwrap_or(1.0)))
    }

    /// Alternatives of equal weight take turns. Those with weights of their own are drawn afresh each time.
    fn alternative<'c>(
        &mut self,
        choice: &'c [Alternative<Slot>],
        slots: &SlotValues<'_>,
    ) -> Option<&'c Alternative<Slot>> {
        let fitting = preferring(choice.iter().collect(), |it| slots.can_fill(&it.pieces));
        if choice.iter().any(|it| it.weight != choice[0].weight) {
            return weighted(fitting, |it| it.weight, &mut self.rng);
        }
        // The address tells this alternative from one with the same words in another choice.
        self.pick(fitting, |it| (format!("{:p}", *it), 1.0))
    }
}

/// The choices that are good, or all of them if none is.
fn preferring<T>(mut choices: Vec<T>, is_good: impl Fn(&T) -> bool) -> Vec<T> {
    if choices.iter().any(&is_good) {
        choices.retain(is_good);
    }
    choices
}
