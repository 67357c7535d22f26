//! Sums up the mystery of a narrated plot, and judges whether it is fair.

use crate::story::deduction::Case;
use crate::story::model::term::EntityId;
use crate::story::model::trace::Trace;
use crate::story::narrator::narration::Narration;
use crate::story::result::Scene;
use crate::story::solution::{Clue, Elimination, Flaw, Mystery};
use crate::story::view::Knowledge;

/// So many suspects must be left after the first third of the text, if there are so many.
const LEFT_EARLY: usize = 3;
/// The share of the text that must come before the reveal.
const BEFORE_REVEAL: f64 = 0.6;

/// `None` if the plot has no reveal. `knowledge` is that of the viewer, if the narration has one.
pub fn summary(trace: &Trace<'_>, knowledge: Option<&Knowledge>, narration: &Narration) -> Option<Mystery> {
    let (case, domain, scenes) = (Case::of(trace)?, trace.last().domain, &narration.scenes);
    let key = |&id: &EntityId| domain.entities[id].key.clone();
    let left = case.left(case.reveal);
    let is_decided = left.len() == case.culprits.len() && left.iter().all(|id| case.culprits.contains(id));
    let mut mystery = Mystery {
        culprit: key(&case.culprits[0]),
        suspects: case.suspects.iter().map(key).collect(),
        reveal: scene_of(scenes, Some(case.reveal)),
        left: left.iter().map(key).collect(),
        flaws: (!is_decided).then_some(Flaw::Undecided).into_iter().collect(),
        clues: Vec::new(),
        eliminations: Vec::new(),
    };
    if knowledge.is_none_or(|it| it.viewer != case.sleuth) {
        mystery.reveal = scene_of(scenes, known_by(trace, &case, knowledge).checked_sub(1));
        return Some(mystery);
    }
    for (fact, ids, time) in case.clues() {
        let (fact, event) = (domain.facts[fact].name.clone(), time.checked_sub(1));
        let arguments = ids.iter().map(key).collect();
        mystery.clues.push(Clue { fact, arguments, event, scene: scene_of(scenes, event) });
    }
    for (ruled_out, text) in case.ruled_out().into_iter().zip(&narration.eliminations) {
        let event = ruled_out.since.checked_sub(1);
        mystery.eliminations.push(Elimination {
            suspect: key(&ruled_out.binding[0]),
            rule: domain.eliminations[ruled_out.rule].key.clone(),
            event,
            scene: scene_of(scenes, event),
            text: text.clone(),
        });
    }
    mystery.flaws.extend(flaws_of_pace(&case, scenes, mystery.reveal));
    Some(mystery)
}

/// The scene that tells an event or, if none does, the last one before it. `None` is the opening.
fn scene_of(scenes: &[Scene], event: Option<usize>) -> usize {
    let Some(event) = event else { return 0 };
    let earlier = || scenes.iter().rposition(|scene| scene.events.start <= event);
    scenes.iter().position(|scene| scene.events.contains(&event)).or_else(earlier).unwrap_or(0)
}

/// The time by which a reader who is not on the sleuth's side is told who did it, or else that of the reveal.
fn known_by(trace: &Trace<'_>, case: &Case<'_>, knowledge: Option<&Knowledge>) -> usize {
    let (rules, culprit) = (trace.last().domain.mystery.iter(), &case.culprits[..1]);
    let guilt: Vec<_> = rules.flat_map(|rules| rules.culprit.clone()).collect();
    let is_known = |&time: &usize| {
        let world = &trace.worlds[time];
        // Guilt that rests on no event or backstory, such as a trait, is told only by the reveal.
        world.holds(&guilt, culprit)
            && !world.causal_links(&guilt, culprit, false).is_empty()
            && knowledge.is_none_or(|it| it.can_tell(trace, time, &guilt, culprit))
    };
    (0..=case.reveal).find(is_known).unwrap_or(case.reveal + 1)
}

/// A scene that starts in the first third counts as a whole.
fn flaws_of_pace(case: &Case<'_>, scenes: &[Scene], reveal: usize) -> Vec<Flaw> {
    let length = |scenes: &[Scene]| scenes.iter().map(|it| it.text.chars().count()).sum::<usize>() as f64;
    let share_before = |scene: usize| length(&scenes[..scene.min(scenes.len())]) / length(scenes);
    let early = (0..scenes.len()).take_while(|&scene| share_before(scene) < 1.0 / 3.0).last();
    let time = early.map_or(0, |scene| scenes[scene].events.end).min(case.reveal);
    let flaws = [
        (Flaw::EarlyClues, case.left(time).len() < LEFT_EARLY.min(case.suspects.len())),
        (Flaw::EarlyReveal, share_before(reveal) < BEFORE_REVEAL),
    ];
    flaws.into_iter().filter_map(|(flaw, is_there)| is_there.then_some(flaw)).collect()
}

/// A mystery that was summed up for the scenes `fresh`, fitted to those that a saved story has for the same events.
#[cfg(any(feature = "app", test))]
pub fn as_stored(mut mystery: Mystery, fresh: &[Scene], stored: &[Scene]) -> Mystery {
    if fresh != stored {
        let events = fresh.get(mystery.reveal).map(|scene| scene.events.clone());
        mystery.reveal = scene_of(stored, events.and_then(|mut events| events.next()));
        mystery.clues.iter_mut().for_each(|it| it.scene = scene_of(stored, it.event));
        mystery.eliminations.iter_mut().for_each(|it| it.scene = scene_of(stored, it.event));
    }
    mystery
}
