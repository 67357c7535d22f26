//! The text that surrounds the events: the title, the opening and the ending.

use rustc_hash::FxHashSet;

use super::introductions::{add_relative_clause, introduce_viewer};
use super::phrase::Phrase;
use super::realiser::{standalone_fragment, standalone_text};
use super::scenes::LONG_PARAGRAPH;
use super::teller::Teller;
use crate::story::model::english::capitalised;
use crate::story::model::formula::Condition;
use crate::story::model::template::{TemplateGroup, Wordings};
use crate::story::model::term::{EntityId, EntityKind};
use crate::story::model::world::{CausalLink, Provenance};
use crate::story::view::{Source, default_viewer};

const MAX_ENDINGS: usize = 3;
/// The most people whom the opening introduces unasked. The rest wait until they take part in an event.
const MAX_INTRODUCED: usize = 2;
/// The words that take no capital inside a title.
const SMALL_WORDS: [&str; 15] =
    ["a", "an", "and", "at", "but", "by", "for", "from", "in", "of", "on", "or", "the", "to", "with"];

/// Begins the opening with one of the domain's openings, and then the premise.
pub fn open(teller: &mut Teller<'_>) {
    let domain = teller.domain;
    if let Some(mut phrase) = known_phrase(teller, &domain.openings, 0, &[]) {
        if teller.viewer().is_some_and(|viewer| phrase.refers_to(viewer)) {
            introduce_viewer(teller, &mut phrase);
        }
        teller.say(&phrase);
    }
    let mut premise = domain.premise.and_then(|_| teller.take_backstory(0, 0));
    introduce_viewer(teller, premise.as_mut().unwrap_or(&mut Phrase::default()));
    if let Some(mut phrase) = premise {
        let described = domain.all(EntityKind::Actor).filter(|&id| phrase.describes(id)).count();
        for _ in described..MAX_INTRODUCED {
            teller.strangers(&phrase).into_iter().any(|id| add_relative_clause(teller, &mut phrase, id));
        }
        teller.say(&phrase);
    }
}

/// One of `wordings` at some time, from the groups whose conditions rest on nothing that a viewer has missed.
fn known_phrase(
    teller: &mut Teller<'_>,
    wordings: &Wordings,
    time: usize,
    binding: &[EntityId],
) -> Option<Phrase> {
    let Some(knowledge) = teller.knowledge else { return teller.phrase(wordings, time, binding) };
    let slots = teller.slots(time, binding);
    let is_known = |group: &TemplateGroup| knowledge.can_tell(teller.trace, time, &group.when, binding);
    teller.chooser.phrase_among(wordings.groups.iter().filter(|group| is_known(group)), &slots)
}

/// Whether the reader knows of all that makes these conditions hold at the end.
fn is_known_to_hold(teller: &Teller<'_>, when: &[Condition], binding: &[EntityId]) -> bool {
    teller.knowledge.is_none_or(|it| it.can_tell(teller.trace, teller.trace.steps.len(), when, binding))
}

/// The paragraphs of the ending, and the threads that are open without a word about them.
pub fn ending(teller: &mut Teller<'_>) -> (Vec<String>, Vec<String>) {
    let (acknowledgements, open_threads) = threads(teller);
    if teller.trace.steps.is_empty() && teller.game.is_none() {
        return (vec!["Nothing happened at all.".to_owned()], open_threads);
    }
    let closing = known_phrase(teller, &teller.domain.closings, teller.trace.steps.len(), &[]);
    let mut paragraphs = Vec::new();
    // The first ending says how the story came out, which a reader wants before the loose ends.
    let mut endings = endings(teller).into_iter();
    for phrase in endings.next().into_iter().chain(acknowledgements).chain(endings) {
        if teller.realiser.words() + phrase.length() > LONG_PARAGRAPH {
            paragraphs.push(teller.realiser.end_paragraph());
        }
        teller.say(&phrase);
    }
    teller.say(&closing.unwrap_or_default());
    paragraphs.push(teller.realiser.end_paragraph());
    (paragraphs, open_threads)
}

/// A sentence for each open thread that the story raised, and the `about` of each that has no such sentence.
fn threads(teller: &mut Teller<'_>) -> (Vec<Phrase>, Vec<String>) {
    let (world, end) = (teller.trace.last(), teller.trace.steps.len());
    let (mut acknowledgements, mut open) = (Vec::new(), Vec::new());
    for thread in &teller.domain.threads {
        // The same people in another order are the same thread, as they are the same goal.
        let mut seen = FxHashSet::default();
        for binding in world.matches(&[], &thread.params, &thread.when) {
            let was_told = |link: &CausalLink| match link.origin {
                Provenance::Backstory(index) => teller.told(index).is_some(),
                Provenance::Event(_) => true,
            };
            let is_raised = world.causal_links(&thread.when, &binding, false).iter().any(was_told);
            let mut entities = binding.clone();
            entities.sort_unstable();
            if !is_raised && !thread.say.is_empty() || !seen.insert(entities) {
                continue;
            }
            match teller.phrase(&thread.say, end, &binding) {
                Some(phrase) if teller.viewer().is_none() => acknowledgements.push(phrase),
                Some(unfiltered) => {
                    teller.chooser.take_back(&unfiltered);
                    let phrase = known_phrase(teller, &thread.say, end, &binding)
                        .filter(|_| is_known_to_hold(teller, &thread.when, &binding));
                    acknowledgements
                        .extend(phrase.filter(|it| it.mentions().all(|(id, _)| has_met(teller, id))));
                }
                None => {
                    let about = teller.phrase(&thread.about, end, &binding).unwrap_or_default();
                    open.push(standalone_fragment(teller.domain, &about, None));
                }
            }
        }
    }
    (acknowledgements, open)
}

/// Whether the reader has met an entity. A place needs no meeting.
fn has_met(teller: &Teller<'_>, id: EntityId) -> bool {
    let takes_part = || teller.trace.steps.iter().any(|step| step.event.arguments.contains(&id));
    match teller.domain.entities[id].kind {
        EntityKind::Place => true,
        EntityKind::Item if teller.viewer().is_none() && takes_part() => true,
        _ => teller.realiser.has_named(id),
    }
}

/// The first few endings that hold and concern only what the reader has met. Nobody is the subject of two.
fn endings(teller: &mut Teller<'_>) -> Vec<Phrase> {
    let (trace, domain) = (teller.trace, teller.domain);
    let (mut phrases, mut concluded) = (Vec::new(), Vec::new());
    // A viewer who is out of the story hears only what became of themselves.
    let out_viewer = teller.viewer().filter(|&viewer| trace.last().out_because(viewer).is_some());
    for ending in &domain.endings {
        if phrases.len() == MAX_ENDINGS {
            break;
        }
        let binding = trace.last().matches(&[], &ending.params, &ending.when).into_iter().find(|binding| {
            binding.iter().all(|&id| has_met(teller, id))
                && out_viewer.is_none_or(|viewer| binding.contains(&viewer))
                && binding.first().is_none_or(|it| !concluded.contains(it))
                && is_known_to_hold(teller, &ending.when, binding)
        });
        if let Some(binding) = binding
            && let Some(phrase) = known_phrase(teller, &ending.say, trace.steps.len(), &binding)
            && phrase.mentions().all(|(id, _)| has_met(teller, id))
        {
            phrases.push(phrase);
            concluded.extend(binding.first().copied());
        }
    }
    phrases
}

/// One of the titles that the premise or the story's actions offer, or else the domain's, in title case.
///
/// A viewer's title comes only from what they are told at first hand, names only whom the text names, and in a game
/// waits for the end. A mystery's premise has titles that are written for its sleuth.
pub fn title(teller: &mut Teller<'_>, has_ended: bool, is_named: &dyn Fn(EntityId) -> bool) -> String {
    let (domain, knowledge) = (teller.domain, teller.knowledge);
    let is_open = |source| has_ended && knowledge.is_none_or(|it| it.is_first_hand(source));
    let is_fair = |title: &Phrase| knowledge.is_none() || title.mentions().all(|(id, _)| is_named(id));
    let of_premise = domain
        .premise
        .zip(domain.backstories.first())
        .filter(|_| is_open(Source::Backstory(0)) || has_ended && teller.viewer() == default_viewer(domain));
    let of_premise = of_premise
        .and_then(|(index, roles)| teller.phrase(&domain.premises[index].titles, 0, &roles.binding))
        .filter(is_fair);
    let offers: Vec<Phrase> = (0..teller.trace.steps.len())
        .filter(|&event| is_open(Source::Event(event)))
        .filter_map(|event| teller.phrase(&teller.action(event).titles, event, teller.arguments(event)))
        .filter(is_fair)
        .collect();
    let of_action = teller.chooser.pick(offers, |_| (String::new(), 1.0));
    let chosen = if teller.chooser.chance(0.5) { of_premise.or(of_action) } else { of_action.or(of_premise) };
    let title = chosen.map(|phrase| standalone_text(domain, &phrase)).filter(|title| !title.is_empty());
    // Where there are premises, the domain's title is the name of a whole world.
    let own = teller.viewer().filter(|_| !domain.premises.is_empty());
    let title = title.or(own.map(|viewer| format!("{}'s story", domain.entities[viewer].name)));
    let words = title.as_ref().unwrap_or(&domain.title).split(' ').enumerate().map(|(index, word)| {
        if index > 0 && SMALL_WORDS.contains(&word) { word.to_owned() } else { capitalised(word) }
    });
    words.collect::<Vec<_>>().join(" ")
}
