//! Narrates a whole trace: its title, its scenes, and a sentence and an explanation for each event.

use super::chooser::TemplateChooser;
use super::frame;
use super::realiser::{Realiser, standalone_text};
use super::scenes;
use super::slots::SlotValues;
use crate::story::model::event::NamedEvent;
use crate::story::model::template::Template;
use crate::story::model::trace::Trace;
use crate::story::model::world::{Provenance, TraceStep, World};
use crate::story::result::{CastMember, Factor, NarratedEvent, Scene};

// Each part has its own random stream, so that changing the end of a story leaves its start alone.
const SCENE_STREAM: u64 = 0;
const OPENING_STREAM: u64 = 1;
const ENDING_STREAM: u64 = 2;

pub struct Narration {
    pub title: String,
    pub scenes: Vec<Scene>,
    pub events: Vec<NarratedEvent>,
    pub cast: Vec<CastMember>,
    pub open_threads: Vec<String>,
}

/// The same trace and seed always give the same words.
pub fn narrate<'a>(trace: &'a Trace<'a>, seed: u64) -> Narration {
    let domain = trace.last().domain;
    let mut realiser = Realiser::new(domain);
    let count = trace.steps.len();
    let opening = frame::opening(trace, &mut realiser, &mut TemplateChooser::new(seed, OPENING_STREAM));
    let (middle, templates) = scenes::tell(trace, &mut realiser, TemplateChooser::new(seed, SCENE_STREAM));
    let mut chooser = TemplateChooser::new(seed, ENDING_STREAM);
    let ending = frame::ending(trace, &mut realiser, &mut chooser);

    let frame_scene = |heading: &str, text: String, at: usize| {
        (!text.is_empty()).then(|| Scene { heading: heading.to_owned(), text, events: at..at })
    };
    let scenes = frame_scene("Opening", opening, 0)
        .into_iter()
        .chain(middle)
        .chain(frame_scene("Ending", ending, count))
        .collect();
    let events = trace
        .steps
        .iter()
        .zip(templates)
        .zip(&trace.worlds)
        .map(|((step, template), world)| narrated_event(step, template, world))
        .collect();
    Narration {
        title: frame::title(trace, &mut chooser),
        scenes,
        events,
        cast: Vec::new(),
        open_threads: Vec::new(),
    }
}

/// An event with its causes, and with a sentence that can be read apart from the story.
fn narrated_event(step: &TraceStep, template: Option<&Template>, before: &World<'_>) -> NarratedEvent {
    let domain = before.domain;
    let origins = |only_motives: bool| {
        let links = step.causal_links.iter().filter(|link| link.motive || !only_motives);
        let mut origins: Vec<Provenance> = links.map(|link| link.origin).collect();
        origins.sort_unstable();
        origins.dedup();
        origins
    };
    let events = |only_motives| {
        origins(only_motives)
            .into_iter()
            .filter_map(|origin| if let Provenance::Event(index) = origin { Some(index) } else { None })
            .collect()
    };
    let backstory = origins(false).into_iter().filter_map(|origin| match origin {
        Provenance::Backstory(index) => domain.backstories[index]
            .say
            .first()
            .map(|template| standalone_text(domain, template, &SlotValues::default())),
        Provenance::Event(_) => None,
    });
    let rules = &domain.actions[step.event.action].rules;
    NarratedEvent {
        named: NamedEvent::of(domain, &step.event),
        believability: step.believability,
        movement: domain.actions[step.event.action].is_travel(),
        serves: None,
        plan: Vec::new(),
        span: None,
        because: events(false),
        motives: events(true),
        backstory: backstory.collect(),
        factors: step
            .rules
            .iter()
            .map(|&rule| Factor { times: rules[rule].times, why: rules[rule].why.clone() })
            .collect(),
        place: domain.entities[step.place].key.clone(),
        text: template
            .map(|template| standalone_text(domain, template, &SlotValues::of_step(step, before)))
            .unwrap_or_default(),
    }
}
