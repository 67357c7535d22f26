//! Generates a large set of levels.
//!
//! Each level depends only on the seed and its index. So levels can be handed on as they are made, and
//! several machines can each make a shard. Only an exact repeat is drawn again; two rooms may be similar.

use std::collections::HashSet;

use rayon::prelude::*;

use super::annealing::annealer::{AnnealContext, SearchBuffers};
use super::annealing::single_level::anneal_single_level;
use super::level_search::LevelSearch;
use super::pace::Pace;
use super::spec::Slot;
use super::targets::TargetRange;
use super::work::{ASSUMED_WORK_PER_SECOND, MIN_WORK, WORK_PER_ITERATION};
use crate::anytime::{Budget, BudgetMeter, Observer, Progress, Stop};
use crate::sokoban::difficulty::rating::Rating;
use crate::sokoban::generator::found_levels::FoundLevels;
use crate::sokoban::generator::model::similarity::DistinctRooms;
use crate::sokoban::generator::request::Request;
use crate::sokoban::generator::result::BestSoFar;
use crate::sokoban::model::level::Level;
use crate::sokoban::rules::symmetry;

/// Levels are made in batches of this many for each thread, so that threads seldom wait for a slow level.
const BATCH_PER_THREAD: usize = 96;
/// If none of so many first levels is in the band, the request is out of reach.
const TRIAL_LEVELS: usize = 64;
/// With no budget, a level may take this share of the work that it would get in a pack, but at least
/// `MIN_DEFAULT_WORK`. Most levels are good enough long before that.
const DEFAULT_WORK_SHARE: f64 = 0.04;
const MIN_DEFAULT_WORK: f64 = 1.1e5;
/// The difficulty that is good enough falls from the target to the bottom of the band over this share of the
/// work, so that a level which is slow to reach its target does not hold up the set.
const RELAXATION_SHARE: f64 = 0.1;
/// The tries at a level that keeps missing the band. Each has twice the work of the one before.
const MAX_ATTEMPTS: u64 = 5;
/// A level that repeats an earlier one is drawn again, this many times at most.
const MAX_REDRAWS: u64 = 2;
/// From this try on, a mixed set takes a wild level.
const LAST_RESORT_ATTEMPT: u64 = 3;

/// Gives `deliver` each level of the request's shard with its index, until it returns false.
pub fn generate(
    request: &Request,
    stop: &Stop,
    observe: &mut Observer<'_, BestSoFar>,
    deliver: &mut dyn FnMut(usize, Level) -> bool,
) -> FoundLevels {
    // The meter is used only as a clock here, since the annealers count their own work.
    let meter = BudgetMeter::start(request.budget.unwrap_or(Budget::Iterations(0)), stop);
    let (mut found, mut seen, indices) = (FoundLevels::default(), HashSet::new(), request.level_indices());
    let known_rooms = request.known_rooms();
    let batch = BATCH_PER_THREAD * rayon::current_num_threads();
    for first in indices.clone().step_by(batch).take_while(|_| !meter.stop().is_due()) {
        let end = indices.end.min(first + batch);
        let levels: Vec<_> = (first..end)
            .into_par_iter()
            .with_max_len(1)
            .map_init(SearchBuffers::default, |buffers, index| {
                Some((index, generate_level(request, index, 0, &known_rooms, buffers, meter.stop())?))
            })
            .flatten_iter()
            .collect();
        observe(Progress::improved((end - indices.start) as f64 / indices.len() as f64, &|| {
            Some(BestSoFar {
                level: levels.last().map(|(_, level)| level.clone()),
                difficulties: Vec::new(),
                ready: Vec::new(),
            })
        }));
        for (index, level) in levels {
            if seen.is_empty() && index >= indices.start + TRIAL_LEVELS {
                return found;
            }
            let redrawn = (1..=MAX_REDRAWS).map_while(|draw| {
                generate_level(
                    request,
                    index,
                    draw,
                    &known_rooms,
                    &mut SearchBuffers::default(),
                    meter.stop(),
                )
            });
            for level in std::iter::once(level).chain(redrawn) {
                if !found.check_difficulty(request, &level) {
                    break;
                }
                if seen.insert(symmetry::puzzle_key(&level.board)) {
                    if !deliver(index, level) {
                        return found;
                    }
                    break;
                }
                found.repeats += 1;
            }
        }
        if seen.is_empty() && end >= indices.start + TRIAL_LEVELS {
            break;
        }
    }
    found
}

/// The level with one index. Each `draw` gives another. If every attempt misses the band, this is the last level that was found.
fn generate_level(
    request: &Request,
    index: usize,
    draw: u64,
    known_rooms: &DistinctRooms,
    buffers: &mut SearchBuffers,
    stop: &Stop,
) -> Option<Level> {
    let (band, target) = (request.difficulty, TargetRange::of(request).scattered(index));
    let mut is_good_enough = |share: f64, rating: Option<Rating>| {
        let lowest = target + (band.low - target) * share / RELAXATION_SHARE;
        rating.is_some_and(|rating| band.admits(&rating) && rating.difficulty >= lowest)
    };
    let mut level = None;
    for attempt in (0..MAX_ATTEMPTS).take_while(|_| !stop.is_due()) {
        let search = LevelSearch::new(
            request,
            Slot {
                index,
                target,
                attempt: draw * MAX_ATTEMPTS + attempt,
                is_last_resort: attempt >= LAST_RESORT_ATTEMPT,
            },
            Pace::QUICK,
        );
        let planned_work = first_attempt_work(request, &search) * f64::from(1 << attempt);
        let context =
            AnnealContext { planned_work, parameters: &request.parameters, pack_rooms: known_rooms, stop };
        let best = match search {
            LevelSearch::Annealed(annealer) => {
                anneal_single_level(annealer, &context, buffers, &mut is_good_enough)
                    .map(|best| best.to_level())
            }
            mut warehouse => {
                warehouse.advance(1.0, &context, buffers);
                warehouse.finish(&context);
                warehouse.best_level()
            }
        };
        level = best.or(level);
        if level.as_ref().and_then(|level| level.rating).is_some_and(|rating| band.admits(&rating)) {
            break;
        }
    }
    level
}

/// One level's share of the request's budget.
fn first_attempt_work(request: &Request, search: &LevelSearch) -> f64 {
    // A warehouse is not judged until its work is done, so it cannot do with a share of it.
    let share = if matches!(search, LevelSearch::Warehouse(..)) { 1.0 } else { DEFAULT_WORK_SHARE };
    let default = (search.usual_work() * share).max(MIN_DEFAULT_WORK);
    let work = match request.budget {
        None => default,
        Some(Budget::Iterations(iterations)) => iterations as f64 * WORK_PER_ITERATION / request.count as f64,
        Some(Budget::Time(time)) => {
            default.min(ASSUMED_WORK_PER_SECOND * time.as_secs_f64() / request.level_indices().len() as f64)
        }
    };
    work.max(MIN_WORK)
}
