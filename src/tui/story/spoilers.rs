//! Where the page of a mystery stops, for a reader who has not asked for the solution.

use crate::story::Story;

/// The first scene that is held back. Nothing is if the story is told from all sides or from the culprit's,
/// since it then makes no secret of who did it.
pub fn stop(story: &Story) -> Option<usize> {
    let (mystery, viewer) = story.mystery.as_ref().zip(story.viewer.as_ref())?;
    (*viewer != mystery.culprit && (1..story.scenes.len()).contains(&mystery.reveal))
        .then_some(mystery.reveal)
}
