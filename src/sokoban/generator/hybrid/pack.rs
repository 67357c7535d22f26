//! Generates a pack: one search for each level, each with its own target difficulty.
//!
//! A pass runs the searches of all levels that are still missing, side by side and in rounds, so that a stopped
//! run has something for every level. The first levels do their work in fewer rounds, and can be played while
//! the rest grow. A level that misses the band or repeats another is tried again. Each search has its own
//! random stream and counts its own work, so it does not matter which threads run it.

use rayon::prelude::*;

use super::annealing::annealer::{AnnealContext, SearchBuffers};
use super::level_search::LevelSearch;
use super::pace::Pace;
use super::spec::Slot;
use super::targets::TargetRange;
use super::variety::IdeaNames;
use super::work::{ASSUMED_WORK_PER_SECOND, MIN_WORK, ROUNDS, WORK_PER_ITERATION};
use crate::anytime::{Budget, BudgetMeter, Observer, Progress, Stop};
use crate::sokoban::generator::found_levels::FoundLevels;
use crate::sokoban::generator::model::similarity::DistinctRooms;
use crate::sokoban::generator::request::Request;
use crate::sokoban::generator::result::BestSoFar;
use crate::sokoban::generator::titles::Titles;
use crate::sokoban::ideas::{self, Idea, Ideas};
use crate::sokoban::model::level::Level;
use crate::sokoban::model::style::Style;

const MAX_PASSES: u64 = 12;
/// The search gives up after this many passes in a row have added no level, even if they came close.
const PATIENCE: u32 = 3;
/// After this many passes, or one that adds no level, a mixed pack fills up with wild levels.
const STYLED_PASSES: u64 = 3;
/// The first level that is missing holds up play, so up to this many tries at it are made within the first pass.
const MAX_PROMPT_ATTEMPTS: u64 = 3;
/// A pack with no budget whose hardest level is this far below its target tries its last levels again, so many of
/// them and so many times at most. Annealing is uneven, above all in symmetric rooms.
const LOW_FINISH: f64 = 13.0;
const LAST_LEVELS_RETRIED: usize = 2;
const MAX_FINISH_PASSES: u32 = 3;
/// The levels in this last share of the work all end in the last round, so that every thread stays busy.
const LAST_WORK_SHARE: f64 = 0.65;
/// Under a time limit, the share of the remaining time that a pass anneals for. The rest is for walling up
/// unused floor and for later passes.
const ANNEALING_TIME_SHARE: f64 = 0.9;
/// Under a time limit, a level still ends after this many times its usual work, so that an easy pack does not
/// take all of a long limit.
const MAX_WORK_SCALE: f64 = 40.0;

/// A search that is under way.
struct Attempt {
    index: usize,
    search: LevelSearch,
    rounds: u32,
    rounds_done: u32,
    /// The ideas that its level is proved to demand, once it has ended.
    demanded: Ideas,
}

/// A level of the pack, whose idea is named once its neighbour is known.
#[derive(Clone)]
struct Accepted {
    level: Level,
    built_round: Option<Idea>,
    demanded: Ideas,
}

struct PackSearch<'a> {
    request: &'a Request,
    /// Only a clock, since the searches count their own work.
    meter: BudgetMeter,
    targets: TargetRange,
    /// For each slot, its level and the tries that have been started.
    accepted: Vec<Option<Accepted>>,
    attempts: Vec<u64>,
    running: Vec<Attempt>,
    rooms: DistinctRooms,
    found: FoundLevels,
    /// Each level gets this many times its usual work.
    work_scale: f64,
    /// Whether the levels that a mixed pack still lacks may be wild.
    is_last_resort: bool,
    /// How many of the first levels were reported as ready before any stop.
    ready: usize,
}

pub fn generate(request: &Request, stop: &Stop, observe: &mut Observer<'_, BestSoFar>) -> FoundLevels {
    let mut pack = PackSearch {
        request,
        meter: BudgetMeter::start(request.budget.unwrap_or(Budget::Iterations(0)), stop),
        targets: TargetRange::of(request),
        accepted: vec![None; request.count],
        attempts: vec![0; request.count],
        running: Vec::new(),
        rooms: request.known_rooms(),
        found: FoundLevels::default(),
        work_scale: 1.0,
        is_last_resort: false,
        ready: 0,
    };
    let mut fruitless_passes = 0;
    for pass in 0..MAX_PASSES {
        let count_before = pack.found.levels.len();
        let missing = (0..request.count).filter(|&index| pack.accepted[index].is_none()).collect();
        pack.run_pass(missing, pass == 0, observe);
        let found = &pack.found;
        fruitless_passes = if found.levels.len() == count_before { fruitless_passes + 1 } else { 0 };
        // A mixed pack does not give up until it has tried wild levels, which meet more requests.
        let turns_wild = request.style == Style::Mixed
            && !pack.is_last_resort
            && (fruitless_passes > 0 || pass + 1 == STYLED_PASSES);
        let is_hopeless = !turns_wild
            && (fruitless_passes > 0 && !found.came_close_to(request.difficulty)
                || fruitless_passes >= PATIENCE);
        pack.is_last_resort |= turns_wild;
        if found.levels.len() == request.count || is_hopeless || pack.meter.stop().is_due() {
            break;
        }
        let reached: Vec<f64> = found.levels.iter().filter_map(Level::difficulty).collect();
        pack.targets = pack.targets.narrowed_to(&reached);
    }
    if request.budget.is_none() && pack.found.levels.len() == request.count {
        pack.raise_finish(observe);
    }
    if stop.is_requested() {
        pack.drop_levels_before_ready();
    }
    pack.found.levels = in_order(pack.accepted.into_iter().flatten().collect());
    pack.found
}

/// The levels from the easiest to the hardest, each with its idea.
fn in_order(mut levels: Vec<Accepted>) -> Vec<Level> {
    levels.sort_by(|a, b| a.level.cmp_difficulty(&b.level));
    let mut names = IdeaNames::default();
    let named = |Accepted { level, built_round, demanded }| Level {
        idea: names.next(built_round, demanded, level.difficulty().unwrap_or(0.0)),
        ..level
    };
    levels.into_iter().map(named).collect()
}

impl PackSearch<'_> {
    /// Tries the last levels again while the pack ends far below its last target.
    fn raise_finish(&mut self, observe: &mut Observer<'_, BestSoFar>) {
        let count = self.request.count;
        self.targets = TargetRange::of(self.request);
        let wanted = self.targets.in_equal_steps(count - 1, count) - LOW_FINISH;
        for _ in 0..MAX_FINISH_PASSES {
            let is_high_enough = self.found.levels.iter().any(|level| level.difficulty() >= Some(wanted));
            if is_high_enough || self.meter.stop().is_due() {
                return;
            }
            // The first level is left alone, since it may already be in play.
            self.run_pass(
                (count.saturating_sub(LAST_LEVELS_RETRIED).max(1)..count).collect(),
                false,
                observe,
            );
        }
    }

    /// Drops the unfinished levels of a stopped run that are easier than one which was ready. They would take the
    /// numbers and the titles of levels that may be in play.
    fn drop_levels_before_ready(&mut self) {
        let (ready, rest) = self.accepted.split_at_mut(self.ready);
        let hardest = ready.iter().flatten().filter_map(|ready| ready.level.difficulty()).fold(0.0, f64::max);
        for slot in rest {
            slot.take_if(|accepted| accepted.level.difficulty() < Some(hardest));
        }
    }

    /// Tries each of these slots. The first pass is nearly all of the work, so only its progress is reported.
    fn run_pass(&mut self, slots: Vec<usize>, is_first: bool, observe: &mut Observer<'_, BestSoFar>) {
        let usual_work = self.start_searches(slots);
        if let (true, Some(Budget::Iterations(iterations))) = (is_first, self.request.budget) {
            self.work_scale = iterations as f64 * WORK_PER_ITERATION / usual_work;
        }
        let mut rounds_of_slot = vec![ROUNDS; self.request.count];
        self.running.iter().for_each(|attempt| rounds_of_slot[attempt.index] = attempt.rounds);
        let (began, mut work_done, mut share_done) = (self.meter.elapsed(), 0.0, 0.0);

        for round in 1..=ROUNDS {
            if let Some(Budget::Time(limit)) = self.request.budget {
                let work_per_second = match round {
                    1 => ASSUMED_WORK_PER_SECOND,
                    _ => work_done / (self.meter.elapsed() - began).as_secs_f64(),
                };
                let seconds = limit.saturating_sub(began).as_secs_f64() * ANNEALING_TIME_SHARE;
                self.work_scale = (work_per_second * seconds / usual_work).min(MAX_WORK_SCALE);
            }
            let share_of =
                |attempt: &Attempt| attempt.search.usual_work() / f64::from(attempt.rounds) / usual_work;
            share_done += self.running.iter().map(share_of).sum::<f64>();
            work_done += self.run_round();
            let (ended, running) = std::mem::take(&mut self.running)
                .into_iter()
                .partition(|attempt| attempt.rounds_done == attempt.rounds);
            self.running = running;
            Vec::into_iter(ended).for_each(|attempt| self.accept(attempt));
            if is_first {
                self.retry_first_missing(&rounds_of_slot, ROUNDS - round);
                if !self.meter.stop().is_requested() {
                    self.ready = self.accepted.iter().take_while(|accepted| accepted.is_some()).count();
                }
                observe(Progress::improved(share_done.min(1.0), &|| Some(self.best_so_far())));
            }
            if self.running.is_empty() {
                break;
            }
        }
    }

    fn new_attempt(&mut self, index: usize, rounds: u32) -> Attempt {
        let target = self.targets.in_equal_steps(index, self.request.count);
        let search = LevelSearch::new(
            self.request,
            Slot { index, target, attempt: self.attempts[index], is_last_resort: self.is_last_resort },
            Pace::THOROUGH,
        );
        self.attempts[index] += 1;
        Attempt { index, search, rounds, rounds_done: 0, demanded: Ideas::NONE }
    }

    /// Starts a search for each slot, and returns their usual work. The more work the slots up to one have, the
    /// later it is to end.
    fn start_searches(&mut self, slots: Vec<usize>) -> f64 {
        self.running = slots.into_iter().map(|index| self.new_attempt(index, ROUNDS)).collect();
        let total: f64 = self.running.iter().map(|attempt| attempt.search.usual_work()).sum();
        let mut so_far = 0.0;
        for attempt in &mut self.running {
            so_far += attempt.search.usual_work();
            let share = (so_far / total / (1.0 - LAST_WORK_SHARE)).min(1.0);
            attempt.rounds = ((share * f64::from(ROUNDS)).ceil() as u32).max(1);
        }
        total
    }

    /// Tries again at the first level that is missing, if its search has ended and another fits in the pass.
    fn retry_first_missing(&mut self, rounds_of_slot: &[u32], rounds_left: u32) {
        let Some(index) = self.accepted.iter().position(Option::is_none) else { return };
        let has_ended = self.running.first().is_none_or(|attempt| attempt.index != index);
        let fits = rounds_of_slot[index] <= rounds_left && !self.meter.stop().is_due();
        if has_ended && fits && self.attempts[index] < MAX_PROMPT_ATTEMPTS {
            let attempt = self.new_attempt(index, rounds_of_slot[index]);
            self.running.insert(0, attempt);
        }
    }

    /// Advances every search by one round, and returns the work that this took. A search is ended if that was its
    /// last round or a stop is due.
    fn run_round(&mut self) -> f64 {
        let (stop, parameters, pack_rooms) = (self.meter.stop(), &self.request.parameters, &self.rooms);
        let work = |running: &[Attempt]| running.iter().map(|attempt| attempt.search.work()).sum::<f64>();
        let (work_before, work_scale) = (work(&self.running), self.work_scale);
        let context = |search: &LevelSearch| AnnealContext {
            planned_work: (search.usual_work() * work_scale).max(MIN_WORK),
            parameters,
            pack_rooms,
            stop,
        };
        let end = |attempt: &mut Attempt| {
            attempt.rounds_done = attempt.rounds;
            attempt.search.finish(&context(&attempt.search));
            if let Some(Level { board, solution: Some(solution), .. }) = attempt.search.best_level() {
                attempt.demanded = ideas::demanded(&board, &solution, stop);
            }
        };
        // The searches that end and the hardest ones take longest, so they start first and the rest fill the
        // threads' idle time.
        let mut longest_first: Vec<&mut Attempt> = self.running.iter_mut().rev().collect();
        longest_first.sort_by_key(|attempt| attempt.rounds_done + 1 < attempt.rounds);
        longest_first.into_iter().par_bridge().for_each_init(SearchBuffers::default, |buffers, attempt| {
            attempt.rounds_done += 1;
            let share = f64::from(attempt.rounds_done) / f64::from(attempt.rounds);
            attempt.search.advance(share, &context(&attempt.search), buffers);
            if attempt.rounds_done == attempt.rounds {
                end(attempt);
            }
        });
        if stop.is_due() {
            self.running.par_iter_mut().filter(|attempt| attempt.rounds_done < attempt.rounds).for_each(end);
        }
        work(&self.running) - work_before
    }

    /// Adds the search's level to the pack if it is in the band, repeats no other, and is harder than any
    /// that its slot has.
    fn accept(&mut self, Attempt { index, search, demanded, .. }: Attempt) {
        let found = &mut self.found;
        // While the pack is empty, a refused room was a built-in one, which does not explain a missed band.
        found.repeats += usize::from(search.found_only_repeats() && !found.levels.is_empty());
        let Some(level) = search.best_level().filter(|level| found.check_difficulty(self.request, level))
        else {
            return;
        };
        if self.accepted[index].as_ref().is_some_and(|held| held.level.difficulty() >= level.difficulty()) {
            return;
        }
        if self.rooms.insert(&level.board) {
            found.levels.push(level.clone());
            found.proposed_difficulties.extend(search.proposed_difficulty());
            self.accepted[index] = Some(Accepted { level, built_round: search.idea(), demanded });
        } else {
            found.repeats += 1;
        }
    }

    fn best_so_far(&self) -> BestSoFar {
        let mut levels: Vec<Option<Level>> = self
            .accepted
            .iter()
            .map(|accepted| accepted.as_ref().map(|accepted| accepted.level.clone()))
            .collect();
        self.running.iter().for_each(|attempt| levels[attempt.index] = attempt.search.best_level());
        let difficulties =
            levels.iter().map(|level| level.as_ref().and_then(Level::difficulty).unwrap_or(0.0)).collect();
        let (ready, titles) = (
            in_order(self.accepted.iter().map_while(Clone::clone).collect()),
            Titles::new(self.request.seed),
        );
        BestSoFar {
            level: levels.into_iter().flatten().max_by(Level::cmp_difficulty),
            difficulties,
            ready: (ready.into_iter().enumerate())
                .map(|(index, level)| Level { title: titles.of_level(index), ..level })
                .collect(),
        }
    }
}
