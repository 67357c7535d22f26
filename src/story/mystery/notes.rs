//! The notebook: a line for each thing that a viewer has learned, in the words of the domain's `[notes]`.

use rustc_hash::FxHashSet;
use serde::Serialize;

use crate::story::deduction::ToldWorlds;
use crate::story::model::english::capitalised;
use crate::story::model::term::{EntityId, EntityKind};
use crate::story::model::trace::Trace;
use crate::story::narrator::aside;

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Note {
    /// The name of the actor under whom it stands.
    pub about: Option<String>,
    pub text: String,
    /// The event with which it was learned.
    pub event: usize,
}

/// The notes in the order in which they were made. None is ever struck out, so the notebook of a plot starts with
/// that of any earlier part of it.
pub fn notebook(trace: &Trace<'_>, viewer: EntityId, seed: u64) -> Vec<Note> {
    let domain = trace.last().domain;
    if domain.notes.is_empty() {
        return Vec::new();
    }
    let told = ToldWorlds::of(trace, viewer);
    let is_played =
        domain.play.player_trait.as_ref().is_some_and(|it| domain.entities[viewer].traits.contains(it));
    let (mut notes, mut made) = (Vec::new(), FxHashSet::default());
    for time in 0..trace.worlds.len() {
        for (index, rule) in domain.notes.iter().enumerate() {
            for binding in told.instances(rule, time) {
                if !made.insert((index, binding.clone())) {
                    continue;
                }
                let seed = seed.wrapping_add(notes.len() as u64);
                let text =
                    aside::words(told.at(time), &rule.say, &binding, is_played.then_some(viewer), seed);
                let first = &domain.entities[binding[0]];
                let about = (binding[0] != viewer && first.kind == EntityKind::Actor)
                    .then(|| capitalised(&first.name));
                notes.extend(text.map(|text| Note { about, text, event: time.saturating_sub(1) }));
            }
        }
    }
    notes
}
