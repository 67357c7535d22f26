//! Fills in a wording that stands outside the story's flow, such as a choice, a note or a verdict.

use super::chooser::Chooser;
use super::realiser::standalone_text_for;
use super::slots::SlotValues;
use crate::story::model::template::Wordings;
use crate::story::model::term::EntityId;
use crate::story::model::world::World;

const ASIDE_STREAM: u64 = 3;

/// One of `wordings`, with `you` in the second person and no full stop added. `None` if no group holds.
pub fn words(
    world: &World<'_>,
    wordings: &Wordings,
    binding: &[EntityId],
    you: Option<EntityId>,
    seed: u64,
) -> Option<String> {
    let phrase = Chooser::new(seed, ASIDE_STREAM).phrase(wordings, &SlotValues::new(world, binding))?;
    Some(standalone_text_for(world.domain, &phrase, you))
}
