//! Generates a pack: one annealer for each level, each with its own target difficulty.
//!
//! A pass anneals all levels that are still missing, side by side and in rounds. A level that misses the band
//! or repeats another is tried again in the next pass. Each annealer has its own random stream and counts its
//! own work, so it does not matter which threads run it.

use rayon::prelude::*;

use super::annealing::annealer::{AnnealContext, Annealer, SearchBuffers, new_annealer};
use super::pace::Pace;
use super::spec::LevelSpec;
use super::targets::TargetRange;
use super::work::{ASSUMED_WORK_PER_SECOND, MIN_WORK, WORK_PER_ITERATION, round_shares};
use crate::anytime::{Budget, BudgetMeter, Observer, Progress, Stop};
use crate::random::{derive_seed, seeded};
use crate::sokoban::generator::found_levels::FoundLevels;
use crate::sokoban::generator::model::similarity::DistinctRooms;
use crate::sokoban::generator::request::Request;
use crate::sokoban::generator::result::BestSoFar;
use crate::sokoban::model::level::Level;

const MAX_PASSES: u64 = 12;
/// The search gives up after this many passes in a row have added no level, even if they came close.
const PATIENCE: u32 = 3;
/// Under a time limit, the share of the remaining time that a pass anneals for. The rest is for walling up
/// unused floor and for later passes.
const ANNEALING_TIME_SHARE: f64 = 0.9;
/// Under a time limit, a level still ends after this many times its usual work, so that an easy pack does not
/// take all of a long limit.
const MAX_WORK_SCALE: f64 = 40.0;

pub fn generate(request: &Request, stop: &Stop, observe: &mut Observer<'_, BestSoFar>) -> FoundLevels {
    // The meter is used only as a clock here, since the annealers count their own work.
    let meter = BudgetMeter::start(request.budget.unwrap_or(Budget::Iterations(0)), stop);
    let mut found = FoundLevels::default();
    let mut pack_rooms = DistinctRooms::default();
    let mut targets = TargetRange::of(request);
    let mut missing: Vec<usize> = (0..request.count).collect();
    let mut work_scale = 1.0;
    let mut fruitless_passes = 0;

    for pass in 0..MAX_PASSES {
        let annealer_for = |&index: &usize| {
            let mut rng = seeded(derive_seed(request.seed, pass), index as u64);
            let target = targets.in_equal_steps(index, request.count);
            new_annealer(LevelSpec::new(request, target, Pace::THOROUGH, pass, &mut rng), None, rng)
        };
        let mut annealers: Vec<_> = missing.iter().map(annealer_for).collect();
        if let (0, Some(Budget::Iterations(iterations))) = (pass, request.budget) {
            work_scale = iterations as f64 * WORK_PER_ITERATION / usual_work(&annealers);
        }
        // The first pass is nearly all of the work, so only its progress is reported.
        run_pass(request, &mut annealers, &pack_rooms, work_scale, &meter, &mut |progress| {
            if pass == 0 {
                observe(progress);
            }
        });

        let count_before = found.levels.len();
        missing = (missing.into_iter().zip(&annealers))
            .filter(|(_, annealer)| !accept(annealer.as_ref(), request, &mut found, &mut pack_rooms))
            .map(|(index, _)| index)
            .collect();
        fruitless_passes = if found.levels.len() == count_before { fruitless_passes + 1 } else { 0 };
        let is_hopeless =
            fruitless_passes > 0 && !found.came_close_to(request.difficulty) || fruitless_passes == PATIENCE;
        if missing.is_empty() || is_hopeless || meter.stop().is_due() {
            break;
        }
        let reached: Vec<f64> = found.levels.iter().filter_map(Level::difficulty).collect();
        targets = targets.narrowed_to(&reached);
    }
    found.levels.sort_by(Level::cmp_difficulty);
    found
}

/// Adds the annealer's level to the pack if it is in the band and repeats no other. Returns whether it did.
fn accept(
    annealer: &dyn Annealer,
    request: &Request,
    found: &mut FoundLevels,
    pack_rooms: &mut DistinctRooms,
) -> bool {
    let selector = annealer.selector();
    found.repeats += usize::from(selector.found_only_repeats());
    let Some(level) = selector.best_level().filter(|level| found.check_difficulty(request, level)) else {
        return false;
    };
    let is_new = pack_rooms.insert(&level.board);
    if is_new {
        found.levels.push(level);
        found.proposed_difficulties.extend(annealer.proposed_difficulty());
    } else {
        found.repeats += 1;
    }
    is_new
}

fn usual_work(annealers: &[Box<dyn Annealer>]) -> f64 {
    annealers.iter().map(|annealer| annealer.spec().usual_work()).sum()
}

/// Gives each level `work_scale` times its usual work. Under a time limit, the scale is instead worked out
/// before each round from the speed so far.
fn run_pass(
    request: &Request,
    annealers: &mut [Box<dyn Annealer>],
    pack_rooms: &DistinctRooms,
    mut work_scale: f64,
    meter: &BudgetMeter,
    observe: &mut Observer<'_, BestSoFar>,
) {
    let began = meter.elapsed();
    let context = |annealer: &dyn Annealer, work_scale: f64| AnnealContext {
        planned_work: (annealer.spec().usual_work() * work_scale).max(MIN_WORK),
        parameters: &request.parameters,
        pack_rooms,
        stop: meter.stop(),
    };
    for (round, share) in round_shares().enumerate() {
        if let Some(Budget::Time(limit)) = request.budget {
            let work_done: f64 = annealers.iter().map(|annealer| annealer.work()).sum();
            let work_per_second = match round {
                0 => ASSUMED_WORK_PER_SECOND,
                _ => work_done / (meter.elapsed() - began).as_secs_f64(),
            };
            let seconds = limit.saturating_sub(began).as_secs_f64() * ANNEALING_TIME_SHARE;
            work_scale = (work_per_second * seconds / usual_work(annealers)).min(MAX_WORK_SCALE);
        }
        // The hardest levels take longest, so they start first and the easy ones fill the threads' idle time.
        annealers.iter_mut().rev().par_bridge().for_each_init(SearchBuffers::default, |buffers, annealer| {
            annealer.advance(share, &context(annealer.as_ref(), work_scale), buffers);
        });
        observe(Progress::improved(share, &|| Some(best_so_far(annealers))));
        if meter.stop().is_due() {
            break;
        }
    }
    let hardest_first = annealers.iter_mut().rev().par_bridge();
    hardest_first.for_each(|annealer| annealer.finish(&context(annealer.as_ref(), work_scale)));
}

fn best_so_far(annealers: &[Box<dyn Annealer>]) -> BestSoFar {
    let selectors = annealers.iter().map(|annealer| annealer.selector());
    let difficulties: Vec<f64> = selectors
        .clone()
        .map(|selector| selector.best_rating().map_or(0.0, |rating| rating.difficulty))
        .collect();
    let hardest = difficulties.iter().zip(selectors).max_by(|a, b| a.0.total_cmp(b.0));
    BestSoFar { level: hardest.and_then(|(_, selector)| selector.best_level()), difficulties }
}
