//! The merit of a level: the objective function that annealing maximises. Its weights are here, and the prices
//! of looks are in `look`.
//!
//! ```text
//! merit = interest − missing the target − clutter − the room's penalty − the start's penalty
//! ```
//!
//! Merit is measured in points of difficulty, so a weight says how much difficulty one unit of its feature
//! is worth. Counts that are rewarded enter by their square root, so that no single one can dominate.
//! Changing any weight changes the levels that every seed gives.

use super::look::Look;
use super::spec::LevelSpec;
use crate::sokoban::bitboards::bits::Bits;
use crate::sokoban::bitboards::grid::Grid;
use crate::sokoban::difficulty::rating::{self, Rating};
use crate::sokoban::generator::model::locks::Locks;
use crate::sokoban::generator::model::metrics::LevelMetrics;
use crate::sokoban::generator::model::room::Room;

// Missing the target. Each penalty is for one point of difficulty.

/// A level this close to its target counts as on target, so that interest decides among such levels.
const TARGET_TOLERANCE: f64 = 0.6;
/// Being too easy costs little, because interest and `TOO_PLAIN_PENALTY` already pull the level upward.
const TOO_EASY_PENALTY: f64 = 0.8;
/// Being too hard costs much, because it has to outweigh the interest that a harder level gains.
const TOO_HARD_PENALTY: f64 = 2.5;
/// A level below the requested band cannot be used however interesting it is, so that costs extra.
const BELOW_BAND_PENALTY: f64 = 1.5;
/// The difficulty model was fitted to small levels, so a level must also reach its target by the plain
/// estimate from pushes, detour and solver nodes.
const TOO_PLAIN_PENALTY: f64 = 0.9;

// Interest.

/// This much detour counts in full even if the solution never switches boxes, as in a level with one box.
const FREE_DETOUR: f64 = 8.0;
/// Each box change lets this much more detour count in full. Without such a limit the annealer would send
/// one box in circles.
const DETOUR_PER_BOX_CHANGE: f64 = 2.5;
/// Detour beyond that limit still counts by this share, so that the annealer has a slope to follow.
const EXCESS_DETOUR_SHARE: f64 = 0.15;
/// The root of the detour is rewarded only up to this much for each point of the target, so that an easy
/// level stays direct.
const DETOUR_CAP_PER_TARGET: f64 = 0.08;
/// That cap also grows with the square of the target, so that it hardly holds back the hardest levels.
const DETOUR_CAP_PER_TARGET_SQUARED: f64 = 0.0008;
/// Box changes show that the boxes get in each other's way, so that they cannot be solved one at a time.
const BOX_CHANGE_REWARD: f64 = 2.0;
/// Box lines earn a little, because a solution that turns is less obvious than one long straight push.
const BOX_LINE_REWARD: f64 = 0.3;
/// A beam search's solution may change boxes and turn needlessly, so it gets only this share of those two
/// rewards.
const BEAM_REWARD_SHARE: f64 = 0.3;
/// A level should need this many pushes times the square of its target. Boxes multiply the solver's nodes
/// far faster than they add to a person's thinking, so a level must not reach its target on nodes alone.
const PUSHES_PER_TARGET_SQUARED: f64 = 0.0205;
/// A symmetric level is asked for only this share of that, since longer ones are seldom found.
const SYMMETRIC_LENGTH_SHARE: f64 = 0.5;

// Interest, unless the level is wild.

/// For a solution that does not show the idea that the level is built round.
const MISSING_IDEA_PENALTY: f64 = 3.0;
/// Box changes are rewarded only up to this many for each box. More is the same boxes shuffled to and fro.
const MAX_CHANGES_PER_BOX: f64 = 3.0;
/// For each push that repeats an earlier one.
const REPEATED_PUSH_PENALTY: f64 = 0.05;

// Clutter.

/// For each floor cell, so that floor which adds nothing to the puzzle is walled up.
const FLOOR_PENALTY: f64 = 0.06;
/// For each box that never moves. It is large, because a level with such a box is never accepted.
const IDLE_BOX_PENALTY: f64 = 4.0;
/// For each box that starts on a goal where the pace forbids that, since such a level cannot be accepted either.
const FORBIDDEN_BOX_ON_GOAL_PENALTY: f64 = 4.0;
/// For each of a designer's locks that the start breaks, for the same reason.
const BROKEN_LOCK_PENALTY: f64 = 12.0;
/// For each push of the solution that is not proved to be needed, since a shorter solution may exist.
const UNPROVED_PUSH_PENALTY: f64 = 0.2;
/// For each factor of e in the positions that can be won. The more there are, the more ways a player has
/// to stumble on the answer.
const WINNABLE_POSITIONS_PENALTY: f64 = 0.8;

// Not filling the requested size.

/// For each row or column that the floor does not reach. It is large, because such a level has the wrong
/// size and is never accepted.
const FLOOR_SPAN_PENALTY: f64 = 10.0;
/// For each row or column that the pushes do not reach, so that the puzzle is not confined to one corner.
const PUSH_SPAN_PENALTY: f64 = 0.5;
/// For each cell short of the least floor for the size. It outweighs the penalties on floor above.
const MISSING_FLOOR_PENALTY: f64 = 0.3;

// Penalties that rank whole classes of level below others.

/// Annealing adds boxes to a room one at a time. This is for each box that is due but not yet there. It is
/// large, so that a step which adds the box is accepted although the room is worse at first.
const MISSING_BOX_PENALTY: f64 = 20.0;
/// For a rated level outside the band. It is so large that any level in the band is better.
const OUT_OF_BAND_PENALTY: f64 = 1000.0;
/// For a level that only an estimate puts in a band that ends at 100. A pack may fall back on such a level,
/// so it ranks between those in the band and those outside.
const ESTIMATED_IN_BAND_PENALTY: f64 = 500.0;

/// Higher is better. `difficulty` and the solver's `nodes` may be estimates or measurements.
pub fn merit(spec: &LevelSpec, metrics: &LevelMetrics, difficulty: f64, nodes: f64) -> f64 {
    let too_easy = (spec.target - TARGET_TOLERANCE - difficulty).max(0.0);
    let too_hard = (difficulty - spec.target - TARGET_TOLERANCE).max(0.0);
    let below_band = (spec.band.low + TARGET_TOLERANCE - difficulty).max(0.0);
    let plain_difficulty =
        rating::difficulty(nodes, metrics.proved_pushes, metrics.detour(), metrics.boxes_off_goal(), None);
    let too_plain = (spec.target - plain_difficulty).max(0.0);
    interest(spec, metrics)
        - TOO_PLAIN_PENALTY * too_plain
        - TOO_EASY_PENALTY * too_easy
        - BELOW_BAND_PENALTY * below_band
        - TOO_HARD_PENALTY * too_hard
        - clutter(metrics)
        - PUSH_SPAN_PENALTY * f64::from(metrics.push_span_missing)
        - metrics.room_penalty
        - metrics.start_penalty
}

/// The part of the merit that is known before a room is searched: what it loses by its floor, its looks and not
/// filling the size that was asked for.
pub fn room_penalty<const N: usize>(spec: &LevelSpec, grid: &Grid<N>, room: &Room<N>) -> f64 {
    let floor = room.floor.count();
    let span_missing = if spec.must_fill_grid { grid.span_missing(room.floor) } else { 0 };
    FLOOR_PENALTY * floor as f64
        + FLOOR_SPAN_PENALTY * span_missing as f64
        + MISSING_FLOOR_PENALTY * spec.min_floor().saturating_sub(floor) as f64
        + spec.look.room_penalty(grid, room, spec.target)
}

/// What a level loses by where its boxes start and by the player's region. Once it is known to be above `limit`,
/// the rest of it may be left out.
#[inline]
pub fn start_penalty<const N: usize>(
    spec: &LevelSpec,
    grid: &Grid<N>,
    locks: &Locks<N>,
    room: &Room<N>,
    (boxes, region): (Bits<N>, Bits<N>),
    limit: f64,
) -> f64 {
    let forbidden_boxes = if spec.pace.allows_start_on_goal { 0 } else { (boxes & room.goals).count() };
    let for_faults = FORBIDDEN_BOX_ON_GOAL_PENALTY * forbidden_boxes as f64
        + BROKEN_LOCK_PENALTY * locks.broken_by_start(boxes, region) as f64;
    if for_faults > limit {
        return for_faults;
    }
    for_faults + spec.look.start_penalty(grid, room, (boxes, region), spec.target, limit - for_faults)
}

/// The merit of a level that the solver has rated, which also ranks it by whether it is in the band.
pub fn rated_merit(spec: &LevelSpec, metrics: &LevelMetrics, rating: &Rating) -> f64 {
    let band = spec.band;
    let band_penalty = if band.admits(rating) {
        0.0
    } else if !band.has_ceiling() && band.contains(rating.difficulty) {
        ESTIMATED_IN_BAND_PENALTY
    } else {
        OUT_OF_BAND_PENALTY
    };
    merit(spec, metrics, rating.difficulty, rating.nodes as f64) - band_penalty
}

/// The merit that a room loses during annealing while it has fewer than `min_boxes`.
pub fn missing_boxes_penalty(metrics: &LevelMetrics, min_boxes: usize) -> f64 {
    MISSING_BOX_PENALTY * min_boxes.saturating_sub(metrics.boxes as usize) as f64
}

/// The reward for a solution that takes thought.
fn interest(spec: &LevelSpec, metrics: &LevelMetrics) -> f64 {
    let (detour, box_changes) = (f64::from(metrics.detour()), f64::from(metrics.box_changes));
    let full_detour = detour.min(FREE_DETOUR + DETOUR_PER_BOX_CHANGE * box_changes);
    let counted_detour = full_detour + EXCESS_DETOUR_SHARE * (detour - full_detour);
    let detour_cap = spec.target * (DETOUR_CAP_PER_TARGET + DETOUR_CAP_PER_TARGET_SQUARED * spec.target);
    let (rewarded_changes, dullness) = if spec.look == Look::Wild {
        (box_changes, 0.0)
    } else {
        let for_idea = MISSING_IDEA_PENALTY * f64::from(metrics.lacks_idea);
        (
            box_changes.min(MAX_CHANGES_PER_BOX * f64::from(metrics.boxes)),
            for_idea + REPEATED_PUSH_PENALTY * f64::from(metrics.repeated_pushes),
        )
    };
    let variety =
        BOX_CHANGE_REWARD * rewarded_changes.sqrt() + BOX_LINE_REWARD * f64::from(metrics.box_lines).sqrt();
    let variety_share = if metrics.used_beam { BEAM_REWARD_SHARE } else { 1.0 };
    let length_share = if spec.look.symmetry().is_some() { SYMMETRIC_LENGTH_SHARE } else { 1.0 };
    let wanted_pushes = length_share * PUSHES_PER_TARGET_SQUARED * spec.target * spec.target;
    let too_short = (wanted_pushes - f64::from(metrics.proved_pushes)).max(0.0);
    spec.pace.detour_reward * counted_detour.sqrt().min(detour_cap) + variety_share * variety
        - spec.pace.too_short_penalty * too_short
        - dullness
}

/// The penalty for what a solution has but does not need.
fn clutter(metrics: &LevelMetrics) -> f64 {
    IDLE_BOX_PENALTY * f64::from(metrics.idle_boxes)
        + UNPROVED_PUSH_PENALTY * f64::from(metrics.pushes - metrics.proved_pushes)
        + WINNABLE_POSITIONS_PENALTY * f64::from(metrics.positions).ln()
}
