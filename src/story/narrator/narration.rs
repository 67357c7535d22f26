//! Tells a plot as prose: a title, an opening that introduces the cast, scenes, and an ending.

mod frame;
mod scenes;
mod voice;

use std::collections::BTreeMap;

use rand::RngExt;

use self::voice::{Cast, Voice};
use super::domain::{Domain, Id, Template, Wording};
use super::tale::{Deed, Factor, Scene, ToldEvent};
use super::world::{Chronicle, Happening, Origin, World};
use crate::random::{Rng, seeded};

// Each part has its own random stream, so that changing the end of a story leaves its start alone.
const SCENE_STREAM: u64 = 0;
const OPENING_STREAM: u64 = 1;
const ENDING_STREAM: u64 = 2;

pub struct Telling {
    pub title: String,
    pub scenes: Vec<Scene>,
    pub events: Vec<ToldEvent>,
}

/// Chooses wordings, and never uses one again while another is fresher.
struct Chooser {
    rng: Rng,
    /// The turn on which each wording was last used.
    last_used: BTreeMap<String, usize>,
    turn: usize,
}

impl Chooser {
    fn new(seed: u64, stream: u64) -> Self {
        Self { rng: seeded(seed, stream), last_used: BTreeMap::new(), turn: 0 }
    }

    fn pick<T>(&mut self, choices: impl IntoIterator<Item = T>, words: impl Fn(&T) -> String) -> Option<T> {
        let ranked = choices
            .into_iter()
            .map(|choice| ((self.last_used.get(&words(&choice)).copied(), self.rng.random::<u32>()), choice));
        let (_, choice) = ranked.min_by_key(|(rank, _)| *rank)?;
        self.turn += 1;
        self.last_used.insert(words(&choice), self.turn);
        Some(choice)
    }

    fn template<'t>(&mut self, choices: impl IntoIterator<Item = &'t Template>) -> Option<&'t Template> {
        self.pick(choices, |template| template.words())
    }

    fn phrase(&mut self, choices: &[&'static str]) -> &'static str {
        self.pick(choices.iter().copied(), |phrase| (*phrase).to_owned()).unwrap_or_default()
    }

    /// From the first group that applies and has something not yet used; else the stalest of all.
    fn wording<'t>(
        &mut self,
        wordings: &'t [Wording],
        world: &World<'_>,
        binding: &[Id],
    ) -> Option<&'t Template> {
        let applying = || wordings.iter().filter(|wording| world.holds(&wording.when, binding));
        match applying()
            .find(|wording| wording.texts.iter().any(|text| !self.last_used.contains_key(&text.words())))
        {
            Some(fresh) => self.template(&fresh.texts),
            None => self.template(applying().flat_map(|wording| &wording.texts)),
        }
    }
}

pub fn narrate<'a>(chronicle: &'a Chronicle<'a>, seed: u64) -> Telling {
    let domain = chronicle.last().domain;
    let mut voice = Voice::new(domain);
    let count = chronicle.happenings.len();
    let opening = frame::opening(chronicle, &mut voice, &mut Chooser::new(seed, OPENING_STREAM));
    let (middle, wordings) = scenes::tell(chronicle, &mut voice, Chooser::new(seed, SCENE_STREAM));
    let mut chooser = Chooser::new(seed, ENDING_STREAM);
    let ending = frame::ending(chronicle, &mut voice, &mut chooser);

    let bookend = |heading: &str, text: String, at: usize| {
        (!text.is_empty()).then(|| Scene { heading: heading.to_owned(), text, events: at..at })
    };
    let scenes = bookend("Opening", opening, 0)
        .into_iter()
        .chain(middle)
        .chain(bookend("Ending", ending, count))
        .collect();
    let events = chronicle
        .happenings
        .iter()
        .zip(wordings)
        .zip(&chronicle.worlds)
        .map(|((happening, wording), world)| explain(happening, wording, world))
        .collect();
    Telling { title: frame::title(chronicle, &mut chooser), scenes, events }
}

/// Words that stand alone.
fn aside(domain: &Domain, template: &Template, cast: &Cast) -> String {
    let mut voice = Voice::aside(domain);
    voice.say(&template.pieces, cast);
    voice.paragraph()
}

fn cast_of(happening: &Happening, before: &World<'_>) -> Cast {
    Cast::of(std::slice::from_ref(&happening.event.arguments), before.here(&happening.event.arguments))
}

fn explain(happening: &Happening, wording: Option<&Template>, before: &World<'_>) -> ToldEvent {
    let domain = before.domain;
    let origins = |only_motives: bool| -> std::collections::BTreeSet<Origin> {
        happening
            .reasons
            .iter()
            .filter(|reason| reason.motive || !only_motives)
            .map(|reason| reason.origin)
            .collect()
    };
    let events = |only_motives| {
        origins(only_motives)
            .into_iter()
            .filter_map(|origin| if let Origin::Event(index) = origin { Some(index) } else { None })
            .collect()
    };
    let backstory = origins(false).into_iter().filter_map(|origin| match origin {
        Origin::Backstory(index) => {
            domain.backstories[index].say.first().map(|template| aside(domain, template, &Cast::default()))
        }
        Origin::Event(_) => None,
    });
    let rules = &domain.actions[happening.event.action].rules;
    ToldEvent {
        deed: Deed::of(domain, &happening.event),
        believability: happening.believability,
        because: events(false),
        motives: events(true),
        backstory: backstory.collect(),
        factors: happening
            .rules
            .iter()
            .map(|&rule| Factor { times: rules[rule].times, why: rules[rule].why.clone() })
            .collect(),
        place: domain.entities[happening.place].key.clone(),
        text: wording
            .map(|template| aside(domain, template, &cast_of(happening, before)))
            .unwrap_or_default(),
    }
}
