//! Walls up floor that neither the solution nor a tempting mistake uses. A cell serves a tempting
//! mistake if the level is noticeably easier for the solver without it.

use crate::anytime::Stop;
use crate::sokoban::bits::Bits;
use crate::sokoban::generator::hybrid::annealing::rated_candidate::Specimen;
use crate::sokoban::generator::hybrid::spec::Aim;
use crate::sokoban::generator::model::layout::Layout;
use crate::sokoban::grid::Grid;
use crate::sokoban::route;

/// The difficulty that one walled cell may cost, and all of them together.
const NOTICEABLE: f64 = 0.25;
const MOST_LOST: f64 = 0.8;

/// `work` limits the positions that the solver stores over all trials.
pub fn polish<const N: usize>(
    grid: &Grid<N>,
    aim: &Aim,
    mut specimen: Specimen<N>,
    mut work: usize,
    stop: &Stop,
) -> Specimen<N> {
    specimen.solution = route::shorten(&specimen.board, specimen.solution, stop);
    let lowest = (specimen.rating.difficulty - MOST_LOST).max(aim.band.low.min(specimen.rating.difficulty));
    let mut untried = unused_floor(grid, &specimen);
    // An unfinished rating cannot show what a cell is worth.
    while specimen.rating.complete && work > specimen.solver_work && !stop.is_due() {
        let floor = specimen.layout.floor;
        let Some(cell) = (untried & grid.dead_ends(floor)).cells().chain((untried & floor).cells()).next()
        else {
            break;
        };
        untried = untried.without(cell);
        let floor = without_stubs(grid, &specimen, floor.without(cell));
        if aim.fills_grid && grid.span_missing(floor) > 0 || floor.count() < aim.least_floor() {
            continue;
        }
        work -= specimen.solver_work;
        let layout = Layout { floor, ..specimen.layout.clone() };
        let trial = Specimen::measure(grid, layout, specimen.traits, 2 * specimen.rating.nodes + 100, stop);
        let acceptable = (specimen.rating.difficulty - NOTICEABLE).max(lowest)..=aim.band.high;
        if let Some(mut trial) =
            trial.filter(|trial| trial.rating.complete && acceptable.contains(&trial.rating.difficulty))
            && let Ok(solution) = crate::sokoban::Solution::replay(
                &trial.board,
                specimen.solution.steps().iter().map(|step| step.direction),
            )
        {
            trial.solution = solution;
            specimen = trial;
        }
    }
    specimen
}

/// Floor that the player never walks on and no box ever stands on.
fn unused_floor<const N: usize>(grid: &Grid<N>, specimen: &Specimen<N>) -> Bits<N> {
    let Layout { floor, goals, boxes, mut player, .. } = specimen.layout;
    let mut unused = floor.without(player) & !goals & !boxes;
    for step in specimen.solution.steps() {
        player = step.direction.from(player, grid.width);
        unused = unused.without(player);
    }
    unused
}

/// `floor` without what a new wall cut off, or left as an unused dead end.
fn without_stubs<const N: usize>(grid: &Grid<N>, specimen: &Specimen<N>, floor: Bits<N>) -> Bits<N> {
    let removable = unused_floor(grid, specimen) & !grid.dead_ends(specimen.layout.floor);
    let mut floor = grid.flood(specimen.layout.player, floor);
    loop {
        let stubs = grid.dead_ends(floor) & removable;
        if stubs.is_empty() {
            return floor;
        }
        floor = floor & !stubs;
    }
}
