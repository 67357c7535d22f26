//! Finds a symmetry that the locks allow. A symmetry is about the centre of the grid, so the grid may have to be
//! centred on the locked squares.

use rand::seq::SliceRandom;

use super::canvas::Span;
use super::sketch::Sketch;
use crate::random::Rng;
use crate::sokoban::generator::model::room_symmetry::RoomSymmetry;
use crate::sokoban::generator::options::BoxRange;
use crate::sokoban::play::editor_board::{EditorBoard, Piece};

/// With fewer cells than this for each goal, a grid seldom has a level.
const CELLS_PER_GOAL: usize = 6;

/// The sketch under each symmetry that fits. First come those that are not cramped and that add the fewest goals to
/// the ones that are locked, or else drawn. Each of `spans` is tried for the columns and for the rows. `boxes` is
/// what the level must have, if that is fixed.
pub fn symmetric_sketches(
    drawing: &EditorBoard,
    spans: &[Span],
    boxes: Option<BoxRange>,
    rng: &mut Rng,
) -> Vec<Sketch> {
    let frames = spans.iter().flat_map(|&columns| spans.iter().map(move |&rows| [columns, rows]));
    let sketches: Vec<Sketch> = frames.filter_map(|spans| Sketch::new(drawing, spans).ok()).collect();
    let mut candidates: Vec<Sketch> = sketches
        .iter()
        .flat_map(|sketch| {
            RoomSymmetry::ALL.into_iter().filter_map(move |symmetry| under(sketch, symmetry, boxes))
        })
        .collect();
    candidates.shuffle(rng);
    candidates.sort_by_cached_key(|sketch| {
        let goals = if drawing.has_locks() { sketch.locks.goals } else { sketch.cells_with(Piece::Goal) };
        let (all_goals, cells) = (sketch.with_images(goals).count(), sketch.possible_floor.count());
        (cells < CELLS_PER_GOAL * all_goals, all_goals - goals.count(), std::cmp::Reverse(cells))
    });
    candidates
}

/// `None` if the image of a locked square would have to be something other than what is locked there.
fn under(sketch: &Sketch, symmetry: RoomSymmetry, boxes: Option<BoxRange>) -> Option<Sketch> {
    let Sketch { grid, locks, .. } = sketch;
    let any_count = BoxRange { min: 2, max: 3 };
    if !symmetry.fits_some(grid.width, grid.height, boxes.unwrap_or(any_count)) {
        return None;
    }
    let mut sketch = sketch.clone();
    sketch.symmetry = Some(symmetry);
    let open = grid.all & !sketch.with_images(grid.all & !sketch.possible_floor);
    let floor = grid.flood(locks.floor.cells().chain(open.cells()).next()?, open);
    let goals = sketch.with_images(locks.goals);
    let is_possible = (locks.floor & !(floor & open)).is_empty()
        && symmetry.holds_for(grid, floor)
        && goals & locks.cells == locks.goals
        && boxes.is_none_or(|boxes| goals.count() <= boxes.max);
    (sketch.possible_floor, sketch.drawn_floor) = (floor, sketch.drawn_floor & floor);
    sketch.locks.cells = locks.cells | grid.all & !floor;
    is_possible.then_some(sketch)
}
