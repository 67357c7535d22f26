//! Narrates a whole trace: its title, its scenes, its cast, and a sentence and an explanation for each event.

use super::cast::cast;
use super::chooser::Chooser;
use super::frame;
use super::realiser::{standalone_fragment, standalone_text};
use super::scenes::{self, ToldEvent};
use super::slots::SlotValues;
pub use super::teller::Audience;
use super::teller::Teller;
use crate::story::model::event::NamedEvent;
use crate::story::model::trace::Trace;
use crate::story::model::world::Provenance;
use crate::story::result::{CastMember, Factor, NarratedEvent, Scene};
use crate::story::view::Source;

// The prose is chosen in the order in which it is read, so that changing the end of a story leaves its start
// alone. What lies outside the prose has random streams of its own.
const PROSE_STREAM: u64 = 0;
const TITLE_STREAM: u64 = 1;
const WANT_STREAM: u64 = 2;
const UNTOLD_STREAM: u64 = 4;

pub struct Narration {
    pub title: String,
    pub scenes: Vec<Scene>,
    pub events: Vec<NarratedEvent>,
    pub cast: Vec<CastMember>,
    pub open_threads: Vec<String>,
    /// What a reveal says to rule out each innocent.
    pub eliminations: Vec<String>,
}

/// The same trace and seed always give the same words.
pub fn narrate<'a>(trace: &'a Trace<'a>, audience: Audience<'a>, seed: u64) -> Narration {
    let mut teller = Teller::new(trace, audience, Chooser::new(seed, PROSE_STREAM));
    frame::open(&mut teller);
    let (mut scenes, mut told) = scenes::tell(&mut teller);
    let has_ended = audience.game.is_none_or(|game| game.has_ended);
    let (ending, open_threads) = if has_ended { frame::ending(&mut teller) } else { Default::default() };
    let end = trace.steps.len();
    let paragraphs = ending.into_iter().filter(|text| !text.is_empty());
    scenes.extend(paragraphs.map(|text| Scene { heading: "Ending".to_owned(), text, events: end..end }));
    let text: Vec<&str> = scenes.iter().map(|scene| scene.text.as_str()).collect();
    let mut titler = Teller::new(trace, audience, Chooser::new(seed, TITLE_STREAM));
    // The events that a viewer missed are put into words as a reader who is told everything would have them.
    let mut omniscient = Teller::new(trace, Audience::default(), Chooser::new(seed, UNTOLD_STREAM));
    for event in (0..end).filter(|&event| !teller.tells(event)) {
        let (say, binding) = omniscient.first_hand(Source::Event(event), event);
        told[event].phrase = omniscient.event_phrase(say, event, &[binding]).unwrap_or_default();
    }
    Narration {
        title: frame::title(&mut titler, has_ended, &|id| teller.realiser.has_named(id)),
        events: told
            .into_iter()
            .enumerate()
            .map(|(index, told)| narrated_event(&teller, index, told, seed))
            .collect(),
        cast: cast(trace, &text.join("\n"), teller.viewer()),
        scenes,
        open_threads,
        eliminations: teller.eliminations.iter().map(|it| standalone_text(teller.domain, it)).collect(),
    }
}

/// An event with its causes, and with a sentence that can be read apart from the story.
fn narrated_event(teller: &Teller<'_>, index: usize, told: ToldEvent, seed: u64) -> NarratedEvent {
    let (domain, step, action) = (teller.domain, &teller.trace.steps[index], teller.action(index));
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
        Provenance::Backstory(index) => Some(standalone_text(domain, &teller.told(index)?.phrase)),
        Provenance::Event(_) => None,
    });
    // Each event starts from the same stream, so that one want has the same words throughout.
    let serves = step.intention.as_ref().and_then(|intention| {
        let slots = SlotValues::new(&teller.trace.worlds[index], &intention.arguments);
        let want = Chooser::new(seed, WANT_STREAM).phrase(&domain.wants[intention.want].say, &slots)?;
        Some(standalone_fragment(domain, &want, intention.arguments.first().copied()))
    });
    let plan = step.intention.iter().flat_map(|intention| &intention.plan);
    let learned = teller.knowledge.and_then(|knowledge| knowledge.since(Source::Event(index)));
    NarratedEvent {
        named: NamedEvent::of(domain, &step.event),
        believability: step.believability,
        movement: action.is_travel(),
        serves,
        plan: plan.map(|&action| domain.actions[action].name.clone()).collect(),
        span: told.span,
        told: teller.tells(index),
        learned: learned.filter(|_| !teller.tells(index)).map(|time| time - 1),
        because: events(false),
        motives: events(true),
        backstory: backstory.collect(),
        factors: step
            .rules
            .iter()
            .map(|&rule| Factor { times: action.rules[rule].times, why: action.rules[rule].why.clone() })
            .collect(),
        place: domain.entities[step.place].key.clone(),
        text: standalone_text(domain, &told.phrase),
    }
}
