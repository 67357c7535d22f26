//! Levels that are grown by themselves: one of a large set, or a harder form of somebody's own.

use super::{FIRST_PACE, LEAST_WORK, ROUNDS, WORK_PER_ITERATION};
use crate::anytime::{Budget, Stop};
use crate::random::{derive_seed, seeded};
use crate::sokoban::generator::hybrid::annealing::annealer::{Hardener, Slice};
use crate::sokoban::generator::hybrid::annealing::reverse_bfs::Surveyor;
use crate::sokoban::generator::hybrid::spec::{self, Aim};
use crate::sokoban::generator::model::room::Room;
use crate::sokoban::generator::model::similarity::Shapes;
use crate::sokoban::generator::request::{Boxes, MAX_BOXES, MAX_SIDE, Method, Request, Tuning};
use crate::sokoban::solver::{self, Effort, Interior};
use crate::sokoban::{Band, Board, Level, Rating, route};

/// A level of a large set may take this part of the usual work, but most end long before.
const BULK_SHARE: f64 = 0.1;
const LEAST_BULK_WORK: f64 = 3.0e5;
/// By this part of its work, it settles for any difficulty in the band.
const CONTENT_AT: f64 = 0.3;
/// Each try has twice the work of the last.
const TRIES: u64 = 4;
/// What one hardening adds to the difficulty, if it can.
const GAIN: f64 = 12.0;
const HARDENING_WORK: (f64, f64) = (3.0e6, 2.5e7);
/// Enough to finish most levels, since the estimate of an unfinished one may be far too low.
const RATING_BEFORE_HARDENING: Effort =
    Effort { budget: Budget::Iterations(150_000), memory: 64 << 20, aim: solver::Aim::Fewest };

/// `is_enough` is told the share of the work that is done, and the rating so far.
fn anneal<const N: usize>(
    mut hardener: Hardener<N>,
    planned: f64,
    tuning: &Tuning,
    stop: &Stop,
    is_enough: &mut dyn FnMut(f64, Option<Rating>) -> bool,
) -> Option<Level> {
    let (taken, surveyor) = (&Shapes::default(), &mut Surveyor::new());
    for share in (1..=ROUNDS).map(|round| f64::from(round) / f64::from(ROUNDS)) {
        hardener.advance(share, &mut Slice { planned, tuning, taken, surveyor, stop });
        if is_enough(share, hardener.rating()) {
            // Polishing would cost more than the level did.
            return hardener.level().map(|level| Level {
                solution: level.solution.map(|solution| route::shorten(&level.board, solution, stop)),
                ..level
            });
        }
    }
    hardener.finish(planned, taken, stop);
    hardener.level()
}

/// The level for one place of a large set. It may have missed the band.
pub fn grow_alone<const N: usize>(request: &Request, place: usize, stop: &Stop) -> Option<Level> {
    // Steps of the golden ratio spread any run of places evenly over the band.
    let (low, high) = spec::climb(request);
    let target = low + (high - low) * (place as f64 * 0.618_033_988_749_895).fract();
    let mut level = None;
    for attempt in (0..TRIES).take_while(|_| !stop.is_due()) {
        let mut rng = seeded(derive_seed(request.seed, attempt), place as u64);
        let mut aim = Aim::new(request, target, attempt, &mut rng);
        aim.is_bulk = true;
        let usual = (aim.usual_work() * BULK_SHARE).max(LEAST_BULK_WORK);
        let planned = match request.budget {
            None => usual,
            Some(Budget::Iterations(iterations)) => {
                iterations as f64 * WORK_PER_ITERATION / request.count as f64
            }
            Some(Budget::Time(time)) => {
                usual.min(FIRST_PACE * time.as_secs_f64() / request.places().len() as f64)
            }
        };
        let planned = planned.max(LEAST_WORK) * f64::from(1 << attempt);
        let mut is_enough = |share: f64, rating: Option<Rating>| {
            let least = target + (request.difficulty.low - target) * share / CONTENT_AT;
            rating.is_some_and(|rating| request.difficulty.admits(&rating) && rating.difficulty >= least)
        };
        level =
            anneal(Hardener::<N>::new(aim, rng), planned, &request.tuning, stop, &mut is_enough).or(level);
        if level
            .as_ref()
            .and_then(|level| level.rating)
            .is_some_and(|rating| request.difficulty.admits(&rating))
        {
            break;
        }
    }
    level
}

/// A harder level with the same number of boxes, annealed from this one's room and no larger.
pub fn harden(
    board: &Board,
    seed: u64,
    tuning: &Tuning,
    stop: &Stop,
    observe: &mut dyn FnMut(f64),
) -> Result<Level, String> {
    if board.width().max(board.height()) > MAX_SIDE || board.box_count() > MAX_BOXES {
        return Err(format!("Levels up to {MAX_SIDE}x{MAX_SIDE} with {MAX_BOXES} boxes can be hardened."));
    }
    let mut original = Level::new(String::new(), board.clone());
    solver::solve(&mut original, RATING_BEFORE_HARDENING, stop);
    let now = original.difficulty().unwrap_or_default();
    let interior = Interior::of(board);
    let count = interior.cells::<8>(board, |square| square.goal).count().max(1);
    let boxes = Some(Boxes { fewest: count, most: count });
    let difficulty = Band { low: now, ..Band::ANY };
    let request = Request {
        method: Method::Hybrid,
        seed,
        count: 1,
        size: None,
        boxes,
        difficulty,
        budget: None,
        shard: None,
        tuning: tuning.clone(),
    };
    let mut aim = Aim::new(&request, (now + GAIN).clamp(2.0 * GAIN, Band::ANY.high), 0, &mut seeded(seed, 0));
    (aim.width, aim.height) = (interior.width, interior.height);
    let planned = aim.usual_work().clamp(HARDENING_WORK.0, HARDENING_WORK.1);
    let observe = &mut |share, _| {
        observe(share);
        false
    };
    let level = match interior.words() {
        1 => anneal(from_room::<1>(board, aim, seed), planned, tuning, stop, observe),
        2 => anneal(from_room::<2>(board, aim, seed), planned, tuning, stop, observe),
        _ => anneal(from_room::<8>(board, aim, seed), planned, tuning, stop, observe),
    };
    level
        .filter(|level| level.difficulty() > Some(now))
        .ok_or_else(|| "Nothing harder was found. Give it more room, or another box.".to_owned())
}

fn from_room<const N: usize>(board: &Board, aim: Aim, seed: u64) -> Hardener<N> {
    let interior = Interior::of(board);
    let room = Room {
        floor: interior.cells(board, |_| true),
        goals: interior.cells(board, |square| square.goal),
        depth: aim.most_pushes(),
    };
    Hardener::new(aim, seeded(seed, 1)).starting_from(room)
}
