//! The text that surrounds the events: the title, the opening and the ending.

use rustc_hash::FxHashSet;

use super::chooser::TemplateChooser;
use super::realiser::{Realiser, capitalised, standalone_text};
use super::slots::SlotValues;
use crate::story::model::situation::Backstory;
use crate::story::model::template::SlotForm;
use crate::story::model::term::{EntityId, EntityKind};
use crate::story::model::trace::Trace;
use crate::story::model::world::Provenance;

/// The opening introduces no more actors than this. The rest get their full names when they first appear.
const MAX_INTRODUCED: usize = 7;
const MAX_ENDINGS: usize = 3;
/// The words that take no capital inside a title.
const SMALL_WORDS: [&str; 12] = ["a", "an", "and", "at", "by", "for", "from", "in", "of", "on", "the", "to"];

/// The actors who take part or are spoken of, in order of appearance.
fn actors(trace: &Trace<'_>) -> Vec<EntityId> {
    let domain = trace.last().domain;
    let mut seen = FxHashSet::default();
    let appearing = trace.steps.iter().flat_map(|step| {
        let told = domain.actions[step.event.action]
            .conditional_effects
            .iter()
            .zip(&step.affected)
            .filter(|(conditional, _)| !conditional.say.is_empty());
        step.event.arguments.iter().chain(told.flat_map(|(_, bindings)| bindings.iter().flatten()))
    });
    appearing
        .copied()
        .filter(|&id| domain.entities[id].kind == EntityKind::Actor && seen.insert(id))
        .collect()
}

/// An opening sentence, the actors' introductions, and the backstories that the plot depends on.
pub fn opening(trace: &Trace<'_>, realiser: &mut Realiser<'_>, chooser: &mut TemplateChooser) -> String {
    let domain = trace.last().domain;
    if let Some(template) = chooser.template(&domain.openings) {
        realiser.realise(&template.parts, &SlotValues::default());
    }
    let (described, plain): (Vec<EntityId>, Vec<EntityId>) =
        actors(trace).into_iter().take(MAX_INTRODUCED).partition(|&id| !domain.entities[id].intro.is_empty());
    let used: FxHashSet<Provenance> =
        trace.steps.iter().flat_map(|step| &step.causal_links).map(|link| link.origin).collect();
    let mut backstories: Vec<&Backstory> = domain
        .present_backstories()
        .filter(|(index, _)| used.contains(&Provenance::Backstory(*index)))
        .map(|(_, story)| story)
        .collect();
    // A backstory is told as soon as everyone in it has been introduced.
    let mut tell_backstories = |realiser: &mut Realiser<'_>, not_introduced: &[EntityId]| {
        for backstory in backstories.extract_if(.., |story| {
            !story.facts.iter().flat_map(|fact| &fact.1).any(|id| not_introduced.contains(id))
        }) {
            if let Some(template) = chooser.template(&backstory.say) {
                realiser.realise(&template.parts, &SlotValues::default());
            }
        }
    };
    for (met, &id) in described.iter().enumerate() {
        realiser.refer(&[id], SlotForm::Plain, true);
        realiser.write(&format!(" {}.", domain.entities[id].intro.trim_end_matches('.')));
        tell_backstories(realiser, &[&described[met + 1..], &plain].concat());
    }
    if !plain.is_empty() {
        realiser.write(if described.is_empty() {
            "This is the story of "
        } else {
            "The story also concerns "
        });
        realiser.refer(&plain, SlotForm::Plain, false);
        realiser.write(".");
    }
    tell_backstories(realiser, &[]);
    realiser.end_paragraph()
}

/// A few of the domain's endings that hold in the final world, and a closing sentence.
pub fn ending(trace: &Trace<'_>, realiser: &mut Realiser<'_>, chooser: &mut TemplateChooser) -> String {
    let (world, cast) = (trace.last(), actors(trace));
    let domain = world.domain;
    if trace.steps.is_empty() {
        return "Nothing happened at all.".to_owned();
    }
    // Nobody is the subject of more than one ending.
    let mut concluded = Vec::new();
    for ending in &domain.endings {
        let is_known = |id: &EntityId| domain.entities[*id].kind != EntityKind::Actor || cast.contains(id);
        let mut matches = world.matches(&[], &ending.params, &ending.when);
        matches.retain(|binding| {
            binding.iter().all(is_known)
                && binding.first().is_none_or(|first| !concluded.contains(&Some(*first)))
        });
        if let Some(binding) = matches.first().filter(|_| concluded.len() < MAX_ENDINGS)
            && let Some(template) = chooser.template(&ending.say)
        {
            realiser.realise(&template.parts, &SlotValues::of(&matches[..1], world.here(binding)));
            concluded.push(binding.first().copied());
        }
    }
    if let Some(template) = chooser.template(&domain.closings) {
        realiser.realise(&template.parts, &SlotValues::default());
    }
    realiser.end_paragraph()
}

/// One of the titles that the story's actions offer, or else the domain's, in title case.
pub fn title(trace: &Trace<'_>, chooser: &mut TemplateChooser) -> String {
    let domain = trace.last().domain;
    let offers = trace.steps.iter().zip(&trace.worlds).flat_map(|(step, before)| {
        domain.actions[step.event.action]
            .titles
            .iter()
            .map(move |template| standalone_text(domain, template, &SlotValues::of_step(step, before)))
    });
    let title = chooser.pick(offers, String::clone).unwrap_or_else(|| domain.title.clone());
    let words = title.split(' ').enumerate().map(|(index, word)| {
        if index > 0 && SMALL_WORDS.contains(&word) { word.to_owned() } else { capitalised(word) }
    });
    words.collect::<Vec<_>>().join(" ")
}
