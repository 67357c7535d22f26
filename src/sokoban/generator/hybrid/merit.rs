//! What makes one candidate better than another, in points of difficulty.

use crate::sokoban::generator::hybrid::annealing::reverse_bfs::Traits;
use crate::sokoban::generator::hybrid::spec::Aim;
use crate::sokoban::rating;

/// A level this close to its target is on it.
const TOLERANCE: f64 = 0.6;

/// Higher is better: difficulty up to the target, then interest and economy.
pub fn merit(aim: &Aim, traits: &Traits, difficulty: f64, nodes: f64) -> f64 {
    let too_easy = (aim.target - TOLERANCE - difficulty).max(0.0);
    let too_hard = (difficulty - aim.target - TOLERANCE).max(0.0);
    // A level below the band is of no use, however interesting.
    let below_band = (aim.band.low + TOLERANCE - difficulty).max(0.0);
    // The fit comes from small levels, so a hard one must be long and hard for the solver as well.
    let too_plain =
        (aim.target - rating::difficulty(nodes, traits.least_pushes, traits.detour(), None)).max(0.0);
    interest(aim, traits)
        - 0.9 * too_plain
        - 0.3 * too_easy
        - 1.5 * below_band
        - 2.5 * too_hard
        - clutter(traits)
        - emptiness(aim, traits)
        - if aim.is_bulk { 4.0 * f64::from(traits.boxes_on_goals) } else { 0.0 }
}

fn interest(aim: &Aim, traits: &Traits) -> f64 {
    let (detour, changes) = (f64::from(traits.detour()), f64::from(traits.box_changes));
    // Detour is the surest way up. It counts in full only as far as changes of box go with it, or
    // one box would be sent round and round; and only up to the amount that suits the target.
    let earned = detour.min(8.0 + 2.5 * changes);
    let counted = earned + 0.15 * (detour - earned);
    let enough = aim.target * (0.08 + 0.0008 * aim.target);
    // A beam's changes and turns may be needless.
    let trust = if traits.used_beam { 0.3 } else { 1.0 };
    // Boxes multiply the solver's nodes far faster than a person's thought, so a level must not
    // reach its target on nodes alone.
    let too_short = (0.0205 * aim.target * aim.target - f64::from(traits.least_pushes)).max(0.0);
    3.5 * counted.sqrt().min(enough) + trust * (2.0 * changes.sqrt() + 0.3 * f64::from(traits.lines).sqrt())
        - 0.5 * too_short
}

fn clutter(traits: &Traits) -> f64 {
    let space = 0.06 * f64::from(traits.floor)
        + 0.15 * f64::from(traits.dead_ends)
        + 0.02 * f64::from(traits.clearing);
    let giveaways = 4.0 * f64::from(traits.idle_boxes) + 0.5 * f64::from(traits.boxes_on_goals);
    let unproved = 0.2 * f64::from(traits.pushes - traits.least_pushes);
    // Fewer positions that can still be won leave fewer ways to stumble on the answer.
    space + giveaways + unproved + 0.8 * f64::from(traits.positions).ln()
}

/// What a room pays for not using the size that was asked for.
fn emptiness(aim: &Aim, traits: &Traits) -> f64 {
    if !aim.fills_grid {
        return 0.0;
    }
    let missing_floor = aim.least_floor().saturating_sub(traits.floor as usize) as f64;
    4.0 * f64::from(traits.floor_span_missing)
        + 0.8 * f64::from(traits.push_span_missing)
        + 0.3 * missing_floor
}
