//! What surrounds the events: the title, the opening and the ending.

use std::collections::BTreeSet;

use super::voice::{Cast, Voice, capitalised};
use super::{Chooser, aside, cast_of};
use crate::story::domain::{Backstory, Form, Id, Kind};
use crate::story::world::{Chronicle, Origin};

/// A longer cast is met as it comes, not in a roll call.
const MOST_INTRODUCED: usize = 7;
const MOST_ENDINGS: usize = 3;
const SMALL_WORDS: [&str; 12] = ["a", "an", "and", "at", "by", "for", "from", "in", "of", "on", "the", "to"];

/// The actors who take part or are spoken of, in order of appearance.
fn actors(chronicle: &Chronicle<'_>) -> Vec<Id> {
    let domain = chronicle.last().domain;
    let mut seen = BTreeSet::new();
    let appearing = chronicle.happenings.iter().flat_map(|happening| {
        let told = domain.actions[happening.event.action]
            .consequences
            .iter()
            .zip(&happening.affected)
            .filter(|(consequence, _)| !consequence.say.is_empty());
        happening.event.arguments.iter().chain(told.flat_map(|(_, bindings)| bindings.iter().flatten()))
    });
    appearing.copied().filter(|&id| domain.entities[id].kind == Kind::Actor && seen.insert(id)).collect()
}

pub fn opening(chronicle: &Chronicle<'_>, voice: &mut Voice<'_>, chooser: &mut Chooser) -> String {
    let domain = chronicle.last().domain;
    if let Some(template) = chooser.template(&domain.openings) {
        voice.say(&template.pieces, &Cast::default());
    }
    let (described, plain): (Vec<Id>, Vec<Id>) = actors(chronicle)
        .into_iter()
        .take(MOST_INTRODUCED)
        .partition(|&id| !domain.entities[id].intro.is_empty());
    let used: BTreeSet<Origin> = chronicle
        .happenings
        .iter()
        .flat_map(|happening| &happening.reasons)
        .map(|reason| reason.origin)
        .collect();
    let mut backstories: Vec<&Backstory> = domain
        .live_backstories()
        .filter(|(index, _)| used.contains(&Origin::Backstory(*index)))
        .map(|(_, story)| story)
        .collect();
    // A backstory is told as soon as everyone in it has been met.
    let mut tell_backstories = |voice: &mut Voice<'_>, strangers: &[Id]| {
        for backstory in backstories.extract_if(.., |story| {
            !story.facts.iter().flat_map(|fact| &fact.1).any(|id| strangers.contains(id))
        }) {
            if let Some(template) = chooser.template(&backstory.say) {
                voice.say(&template.pieces, &Cast::default());
            }
        }
    };
    for (met, &id) in described.iter().enumerate() {
        voice.refer(&[id], Form::Plain, true);
        voice.write(&format!(" {}.", domain.entities[id].intro.trim_end_matches('.')));
        tell_backstories(voice, &[&described[met + 1..], &plain].concat());
    }
    if !plain.is_empty() {
        voice.write(if described.is_empty() { "This is the story of " } else { "The story also concerns " });
        voice.refer(&plain, Form::Plain, false);
        voice.write(".");
    }
    tell_backstories(voice, &[]);
    voice.paragraph()
}

pub fn ending(chronicle: &Chronicle<'_>, voice: &mut Voice<'_>, chooser: &mut Chooser) -> String {
    let (world, cast) = (chronicle.last(), actors(chronicle));
    let domain = world.domain;
    if chronicle.happenings.is_empty() {
        return "Nothing happened at all.".to_owned();
    }
    // One ending for each person is enough.
    let mut settled = Vec::new();
    for ending in &domain.endings {
        let is_known = |id: &Id| domain.entities[*id].kind != Kind::Actor || cast.contains(id);
        let mut matches = world.matches(&[], &ending.params, &ending.when);
        matches.retain(|binding| {
            binding.iter().all(is_known)
                && binding.first().is_none_or(|first| !settled.contains(&Some(*first)))
        });
        if let Some(binding) = matches.first().filter(|_| settled.len() < MOST_ENDINGS)
            && let Some(template) = chooser.template(&ending.say)
        {
            voice.say(&template.pieces, &Cast::of(&matches[..1], world.here(binding)));
            settled.push(binding.first().copied());
        }
    }
    if let Some(template) = chooser.template(&domain.closings) {
        voice.say(&template.pieces, &Cast::default());
    }
    voice.paragraph()
}

pub fn title(chronicle: &Chronicle<'_>, chooser: &mut Chooser) -> String {
    let domain = chronicle.last().domain;
    let offers = chronicle.happenings.iter().zip(&chronicle.worlds).flat_map(|(happening, before)| {
        domain.actions[happening.event.action]
            .titles
            .iter()
            .map(move |template| aside(domain, template, &cast_of(happening, before)))
    });
    let title = chooser.pick(offers, String::clone).unwrap_or_else(|| domain.title.clone());
    let words = title.split(' ').enumerate().map(|(index, word)| {
        if index > 0 && SMALL_WORDS.contains(&word) { word.to_owned() } else { capitalised(word) }
    });
    words.collect::<Vec<_>>().join(" ")
}
