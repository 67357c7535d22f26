//! `hybrid`: the tree search proposes a room for each place in the pack, and annealing hardens it
//! to that place's difficulty.
//!
//! All levels advance together in rounds. Each has its own random stream and counts its own work,
//! so the threads that happen to run it change nothing.

mod annealing;
mod harden;
pub(super) mod large_set;
mod merit;
mod spec;

use rayon::prelude::*;

use super::{Harvest, Progress};
use crate::anytime::{Budget, Meter, Stop};
use crate::random::{derive_seed, seeded};
use crate::sokoban::Level;
use crate::sokoban::generator::hybrid::annealing::annealer::{Hardener, Slice};
use crate::sokoban::generator::hybrid::annealing::reverse_bfs::Surveyor;
pub(super) use crate::sokoban::generator::hybrid::harden::grow_alone;
pub use crate::sokoban::generator::hybrid::harden::harden;
use crate::sokoban::generator::hybrid::spec::Aim;
pub(super) use crate::sokoban::generator::hybrid::spec::largest_free_area;
use crate::sokoban::generator::model::similarity::Shapes;
use crate::sokoban::generator::request::Request;

/// The positions that one iteration of a work budget stands for.
const WORK_PER_ITERATION: f64 = 1000.0;
const LEAST_WORK: f64 = 3.0e4;
/// Under a time limit, a level still ends after this many times its usual work.
const MOST_EXTRA_WORK: f64 = 40.0;
const ROUNDS: u32 = 40;
/// Passes over the places that are still empty.
const PASSES: u64 = 12;
/// Passes in a row that may fill no place, while the request seems within reach.
const PATIENCE: u32 = 3;
/// The part of the time left that a pass anneals for. Polishing and later passes get the rest.
const ANNEALING_SHARE: f64 = 0.9;
/// Work a second, on the safe side, until the first round has been timed.
const FIRST_PACE: f64 = 2.0e6;

pub(super) fn grow<const N: usize>(
    request: &Request,
    stop: &Stop,
    observe: &mut dyn FnMut(Progress<'_>),
) -> Harvest {
    let meter = Meter::start(request.budget.unwrap_or(Budget::Iterations(0)), stop);
    let mut harvest = Harvest::default();
    let mut shapes = Shapes::default();
    let mut climb = spec::climb(request);
    let mut empty: Vec<usize> = (0..request.count).collect();
    let mut scale = 1.0;
    let mut fruitless = 0;

    for pass in 0..PASSES {
        let hardener = |&place: &usize| {
            let mut rng = seeded(derive_seed(request.seed, pass), place as u64);
            Hardener::<N>::new(
                Aim::new(request, spec::target(climb, place, request.count), pass, &mut rng),
                rng,
            )
        };
        let mut hardeners: Vec<_> = empty.iter().map(hardener).collect();
        if let (0, Some(Budget::Iterations(iterations))) = (pass, request.budget) {
            scale = iterations as f64 * WORK_PER_ITERATION / usual_work(&hardeners);
        }
        // The first pass is nearly all of the work, so it alone is shown.
        run_pass(request, &mut hardeners, &shapes, scale, &meter, &mut |progress| {
            if pass == 0 {
                observe(progress);
            }
        });

        let before = harvest.levels.len();
        let mut results = hardeners.iter();
        empty.retain(|_| {
            let Some(hardener) = results.next() else { return true };
            harvest.repeats += usize::from(hardener.found_only_repeats());
            let Some(level) = hardener.level().filter(|level| harvest.admits(request, level)) else {
                return true;
            };
            let is_new = shapes.insert(&level.board);
            if is_new {
                harvest.levels.push(level);
                harvest.proposed.extend(hardener.proposed_difficulty);
            }
            harvest.repeats += usize::from(!is_new);
            !is_new
        });
        fruitless = if harvest.levels.len() == before { fruitless + 1 } else { 0 };
        let hopeless = fruitless > 0 && !harvest.came_close(request) || fruitless == PATIENCE;
        if empty.is_empty() || hopeless || meter.stop().is_due() {
            break;
        }
        // Places that stayed empty try again within what has proved possible.
        let reached = harvest.levels.iter().filter_map(|level| level.difficulty());
        let hardest = reached.clone().fold(climb.0, f64::max).min(climb.1);
        climb = (reached.fold(hardest, f64::min).max(climb.0), hardest);
    }
    harvest.levels.sort_by(Level::by_difficulty);
    harvest
}

fn usual_work<const N: usize>(hardeners: &[Hardener<N>]) -> f64 {
    hardeners.iter().map(|hardener| hardener.aim.usual_work()).sum()
}

/// Gives each level `scale` times its usual work, or as much as the time left allows.
fn run_pass<const N: usize>(
    request: &Request,
    hardeners: &mut [Hardener<N>],
    taken: &Shapes,
    mut scale: f64,
    meter: &Meter,
    observe: &mut dyn FnMut(Progress<'_>),
) {
    let began = meter.elapsed();
    let planned = |hardener: &Hardener<N>, scale: f64| (hardener.aim.usual_work() * scale).max(LEAST_WORK);
    for round in 1..=ROUNDS {
        if let Some(Budget::Time(limit)) = request.budget {
            let done: f64 = hardeners.iter().map(|hardener| hardener.work()).sum();
            let pace = if round == 1 { FIRST_PACE } else { done / (meter.elapsed() - began).as_secs_f64() };
            let seconds = limit.saturating_sub(began).as_secs_f64() * ANNEALING_SHARE;
            scale = (pace * seconds / usual_work(hardeners)).min(MOST_EXTRA_WORK);
        }
        let share = f64::from(round) / f64::from(ROUNDS);
        // The hardest first, so that the short ones fill the gaps at the round's end.
        hardeners.iter_mut().rev().par_bridge().for_each_init(Surveyor::new, |surveyor, hardener| {
            hardener.advance(
                share,
                &mut Slice {
                    planned: planned(hardener, scale),
                    tuning: &request.tuning,
                    taken,
                    surveyor,
                    stop: meter.stop(),
                },
            );
        });
        let ladder: Vec<f64> = hardeners
            .iter()
            .map(|hardener| hardener.rating().map_or(0.0, |rating| rating.difficulty))
            .collect();
        let hardest = ladder.iter().zip(hardeners.iter()).max_by(|a, b| a.0.total_cmp(b.0));
        observe(Progress {
            spent: share,
            best: hardest.and_then(|(_, hardener)| hardener.level()).as_ref(),
            ladder: &ladder,
        });
        if meter.stop().is_due() {
            break;
        }
    }
    hardeners
        .iter_mut()
        .rev()
        .par_bridge()
        .for_each(|hardener| hardener.finish(planned(hardener, scale), taken, meter.stop()));
}
