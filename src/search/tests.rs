//! The search against brute force, on a knapsack and on a walk that must end in a cycle.

use std::time::Duration;

use rand::RngExt;

use super::*;
use crate::random::seeded;

struct Knapsack {
    /// Weight and value.
    items: Vec<(u32, u32)>,
    capacity: u32,
    bounded: bool,
}

#[derive(Clone, Default)]
struct Packing {
    next: usize,
    weight: u32,
    value: u32,
}

impl Knapsack {
    fn random(count: usize, seed: u64) -> Self {
        let mut rng = seeded(seed, 0);
        let items: Vec<(u32, u32)> =
            (0..count).map(|_| (rng.random_range(1..40), rng.random_range(1..40))).collect();
        let capacity = items.iter().map(|item| item.0).sum::<u32>() / 2;
        Self { items, capacity, bounded: false }
    }

    fn share(&self, value: u32) -> f64 {
        f64::from(value) / f64::from(self.items.iter().map(|item| item.1).sum::<u32>())
    }

    fn brute_force(&self) -> f64 {
        let totals = (0..1u32 << self.items.len()).map(|subset| {
            let chosen = self.items.iter().enumerate().filter(|(i, _)| subset >> i & 1 == 1);
            chosen.fold((0, 0), |sum, (_, item)| (sum.0 + item.0, sum.1 + item.1))
        });
        self.share(totals.filter(|sum| sum.0 <= self.capacity).map(|sum| sum.1).max().unwrap())
    }
}

impl Problem for Knapsack {
    type State = Packing;
    /// An item, and whether it is taken.
    type Action = (usize, bool);

    fn start(&self) -> Packing {
        Packing::default()
    }

    fn actions(&self, state: &Packing, out: &mut Vec<(usize, bool)>) {
        if let Some(item) = self.items.get(state.next) {
            out.push((state.next, false));
            out.extend((state.weight + item.0 <= self.capacity).then_some((state.next, true)));
        }
    }

    fn apply(&self, state: &mut Packing, (item, taken): (usize, bool)) {
        assert_eq!(item, state.next);
        if taken {
            state.weight += self.items[item].0;
            state.value += self.items[item].1;
        }
        assert!(state.weight <= self.capacity);
        state.next += 1;
    }

    fn score(&self, state: &Packing) -> f64 {
        self.share(state.value)
    }

    fn upper_bound(&self, state: &Packing) -> f64 {
        let rest: u32 = self.items[state.next..].iter().map(|item| item.1).sum();
        if self.bounded { self.share(state.value + rest) } else { f64::INFINITY }
    }
}

fn work(seed: u64, iterations: u64) -> Config {
    Config::new(seed, Budget::Iterations(iterations))
}

fn run<P: Problem>(problem: &P, config: &Config) -> Outcome<P::Action> {
    let outcome = search(problem, config, &Stop::default(), |_| {});
    let best = outcome.best.as_ref().unwrap();
    let mut state = problem.start();
    best.actions.iter().for_each(|&action| problem.apply(&mut state, action));
    assert_eq!(problem.score(&state), best.score, "the actions must earn their score");
    outcome
}

fn best_score<P: Problem>(problem: &P, config: &Config) -> f64 {
    run(problem, config).best.unwrap().score
}

#[test]
fn proves_the_brute_force_optimum_with_each_bias() {
    for seed in 0..8 {
        let problem = Knapsack::random(11, seed);
        for bias in [Bias::None, Bias::Selection, Bias::Rollout] {
            let outcome = run(&problem, &work(seed, 100_000).bias(bias).trees(3).unwrap());
            assert!(outcome.proved);
            assert_eq!(outcome.best.unwrap().score, problem.brute_force());
        }
    }
}

#[test]
fn bounding_proves_the_same_optimum_with_less_work() {
    for seed in 0..5 {
        let plain = Knapsack::random(14, seed);
        let bounded = Knapsack { bounded: true, ..Knapsack::random(14, seed) };
        let (slow, fast) = (run(&plain, &work(1, 100_000)), run(&bounded, &work(1, 100_000)));
        assert!(slow.proved && fast.proved);
        assert_eq!(fast.best.unwrap().score, plain.brute_force());
        assert!(fast.iterations * 3 < slow.iterations);
    }
}

#[test]
fn a_seed_repeats_on_any_number_of_threads() {
    let problem = Knapsack { bounded: true, ..Knapsack::random(40, 3) };
    let config = work(9, 5003).trees(4).unwrap().bias(Bias::Rollout);
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| run(&problem, &config))
    };
    assert_eq!(on(1).iterations, 5003);
    assert_eq!(on(1), on(2));
    assert_eq!(on(1), on(5));
    assert_ne!(on(1), run(&problem, &work(10, 5003).trees(4).unwrap().bias(Bias::Rollout)));
}

#[test]
fn the_observer_hears_each_new_best_in_rising_order() {
    let mut scores = Vec::new();
    let mut spent = 0.0;
    let config = work(1, 3000).trees(3).unwrap();
    let outcome = search(&Knapsack::random(40, 1), &config, &Stop::default(), |progress| {
        scores.extend(progress.new_best.map(|best| best.score));
        spent = progress.spent;
    });
    assert!(scores.len() > 3 && scores.is_sorted_by(|a, b| a < b));
    assert_eq!(scores.last(), Some(&outcome.best.unwrap().score));
    assert_eq!(spent, 1.0);
}

#[test]
fn a_stop_request_ends_the_search_and_keeps_the_best() {
    let stop = Stop::default();
    let outcome = search(&Knapsack::random(60, 1), &work(1, u64::MAX), &stop, |_| stop.request());
    assert!(outcome.best.is_some() && !outcome.proved);
    assert!(outcome.iterations <= 256);
}

#[test]
fn a_time_budget_ends_a_search_too_large_to_finish() {
    let config = Config::new(1, Budget::Time(Duration::from_millis(20)));
    assert!(!search(&Knapsack::random(80, 1), &config, &Stop::default(), |_| {}).proved);
}

#[test]
fn a_memory_cap_prunes_and_goes_on() {
    let problem = Knapsack::random(14, 2);
    let (free, capped) = (run(&problem, &work(1, 20_000)), run(&problem, &work(1, 20_000).memory(20_000)));
    assert!(free.peak_nodes > 5000 && capped.peak_nodes < 500);
    assert_eq!(capped.iterations, 20_000);
    assert_eq!(capped.best.unwrap().score, problem.brute_force());
}

#[test]
fn commitment_searches_deeper_with_fewer_nodes() {
    let problem = Knapsack::random(60, 4);
    let plain = run(&problem, &work(1, 12_000));
    let committed = run(&problem, &work(1, 12_000).commit_every(200).unwrap());
    assert!(committed.peak_nodes * 5 < plain.peak_nodes && !committed.proved);
    assert!(committed.best.unwrap().score > plain.best.unwrap().score);
}

/// Ten picks of a digit. Sevens score, wherever they stand, so history says all there is to know.
struct Sevens;

impl Problem for Sevens {
    type State = (u32, u32);
    type Action = u8;

    fn start(&self) -> (u32, u32) {
        (0, 0)
    }

    fn actions(&self, state: &(u32, u32), out: &mut Vec<u8>) {
        out.extend((0..10).filter(|_| state.0 < 10));
    }

    fn apply(&self, state: &mut (u32, u32), digit: u8) {
        *state = (state.0 + 1, state.1 + u32::from(digit == 7));
    }

    fn score(&self, state: &(u32, u32)) -> f64 {
        f64::from(state.1) / 10.0
    }
}

#[test]
fn selection_finds_the_one_optimum_in_ten_billion() {
    for seed in 0..10 {
        assert_eq!(best_score(&Sevens, &work(seed, 1000).exploration(0.1).unwrap()), 1.0);
    }
}

#[test]
fn each_bias_helps_where_history_is_informative() {
    let total = |bias, exploration| -> f64 {
        let config = |seed| work(seed, 300).exploration(exploration).unwrap().bias(bias);
        (0..40).map(|seed| best_score(&Sevens, &config(seed))).sum()
    };
    assert!(total(Bias::Selection, 0.2) > total(Bias::None, 0.2) * 1.3);
    assert!(total(Bias::Rollout, 0.4) > total(Bias::None, 0.4) * 1.1);
}

/// A walk on a ring of five. Only a cycle scores, by the share of the ring that it covers.
struct Ring;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Leg {
    To(u8),
    LoopTo(u8),
}

impl Problem for Ring {
    type State = (Vec<u8>, bool);
    type Action = Leg;

    fn start(&self) -> Self::State {
        (vec![0], false)
    }

    fn actions(&self, (walk, looping): &Self::State, out: &mut Vec<Leg>) {
        if !looping && walk.len() <= 6 {
            out.extend([1, 4].map(|step| Leg::To((walk[walk.len() - 1] + step) % 5)));
        }
    }

    fn apply(&self, state: &mut Self::State, leg: Leg) {
        let (Leg::To(vertex) | Leg::LoopTo(vertex)) = leg;
        state.0.push(vertex);
        state.1 = matches!(leg, Leg::LoopTo(_));
    }

    fn score(&self, (walk, looping): &Self::State) -> f64 {
        let cycle = &walk[walk.iter().position(|v| Some(v) == walk.last()).unwrap()..];
        (0..5).filter(|vertex| *looping && cycle.contains(vertex)).count() as f64 / 5.0
    }

    fn cyclic_arm(&self, (walk, _): &Self::State, _: Leg) -> Option<Leg> {
        let (last, earlier) = walk.split_last()?;
        earlier.contains(last).then_some(Leg::LoopTo(*last))
    }
}

#[test]
fn cyclic_arms_reach_a_plan_that_no_rollout_can() {
    let best = run(&Ring, &work(1, 1000)).best.unwrap();
    assert_eq!(best.score, 1.0);
    assert!(matches!(best.actions.last(), Some(Leg::LoopTo(_))));
}

#[test]
fn trees_spread_their_constants_as_in_the_thesis() {
    let config = work(0, 1).trees(8).unwrap().exploration(1.0).unwrap();
    let constants: Vec<_> = (0..8).map(|tree| config.exploration_of(tree)).collect();
    assert_eq!(constants, [0.25, 0.5, 0.75, 1.0, 2.0, 3.0, 4.0, 5.0]);
}

#[test]
fn settings_out_of_range_are_refused() {
    assert!(work(0, 1).trees(0).is_err());
    assert!(work(0, 1).exploration(f64::NAN).is_err());
    assert!(work(0, 1).commit_every(0).is_err());
}
