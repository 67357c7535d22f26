//! Runs one annealer from start to end on the calling thread, for a level that is not part of a pack.

use super::annealer::{AnnealContext, Annealer, SearchBuffers};
use super::rated_candidate::RatedCandidate;
use crate::sokoban::difficulty::rating::Rating;
use crate::sokoban::generator::hybrid::work::round_shares;
use crate::sokoban::rules::push_order;

/// The width of the beam that tidies the solution of a level which is taken early.
const QUICK_REORDERING_BEAM: usize = 6;

/// Returns the best level that `annealer` finds. After each round, `is_good_enough` is told the share of the
/// work that is done and the rating of the best level so far. It ends the search by returning true.
pub fn anneal_single_level(
    mut annealer: Box<dyn Annealer>,
    context: &AnnealContext<'_>,
    buffers: &mut SearchBuffers,
    is_good_enough: &mut dyn FnMut(f64, Option<Rating>) -> bool,
) -> Option<RatedCandidate> {
    for share in round_shares() {
        annealer.advance(share, context, buffers);
        if is_good_enough(share, annealer.selector().best_rating()) {
            // Walling up unused floor would cost more than the level did, so only the solution is tidied.
            return annealer.selector().best().cloned().map(|level| RatedCandidate {
                solution: push_order::reorder_pushes_within(
                    &level.board,
                    level.solution,
                    QUICK_REORDERING_BEAM,
                    context.stop,
                ),
                ..level
            });
        }
    }
    annealer.finish(context);
    annealer.selector().best().cloned()
}
