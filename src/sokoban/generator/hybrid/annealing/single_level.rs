//! Runs one annealer from start to end on the calling thread, for a level that is not part of a pack.

use super::annealer::{AnnealContext, Annealer, SearchBuffers};
use crate::anytime::Stop;
use crate::sokoban::difficulty::rating::Rating;
use crate::sokoban::generator::hybrid::work::round_shares;
use crate::sokoban::generator::model::similarity::DistinctRooms;
use crate::sokoban::generator::parameters::SearchParameters;
use crate::sokoban::model::level::Level;
use crate::sokoban::rules::push_order;

/// Returns the best level that `annealer` finds. After each round, `is_good_enough` is told the share of the
/// work that is done and the rating of the best level so far. It ends the search by returning true.
pub fn anneal_single_level(
    mut annealer: Box<dyn Annealer>,
    planned_work: f64,
    parameters: &SearchParameters,
    stop: &Stop,
    is_good_enough: &mut dyn FnMut(f64, Option<Rating>) -> bool,
) -> Option<Level> {
    let context = AnnealContext { planned_work, parameters, pack_rooms: &DistinctRooms::default(), stop };
    let mut buffers = SearchBuffers::default();
    for share in round_shares() {
        annealer.advance(share, &context, &mut buffers);
        if is_good_enough(share, annealer.selector().best_rating()) {
            // Walling up unused floor would cost more than the level did, so only the solution is tidied.
            return annealer.selector().best_level().map(|level| Level {
                solution: level
                    .solution
                    .map(|solution| push_order::reorder_pushes(&level.board, solution, stop)),
                ..level
            });
        }
    }
    annealer.finish(&context);
    annealer.selector().best_level()
}
