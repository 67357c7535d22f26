//! Simulated annealing of a cyclic strategy, to catch the stationary intruder. Unlike a tour, an annealed
//! circuit may pass a risky vertex several times and give up a remote one.
//!
//! While annealing, each vertex is credited only with the circuit that guards it best. That is quick to
//! compute and favours circuits that do not overlap. The evaluator gives the exact probability afterwards.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::cyclic_strategy::{Circuit, CyclicStrategy};
use crate::annealing::Cooling;
use crate::anytime::Stop;
use crate::patrol::evaluation::evaluator::PlanEvaluator;
use crate::patrol::evaluation::visit_gaps::VisitGaps;
use crate::patrol::model::paths::DistanceMatrix;
use crate::random::Rng;

/// Most mutations replace at most this many steps of a walk.
const MAX_LOCAL_SPAN: usize = 8;
/// How many changes to one circuit are tried before another is chosen.
const TRIALS_PER_CIRCUIT: usize = 24;
/// A walk may have this many times as many steps as the map has vertices. Steps that neither gain nor lose
/// would otherwise pile up.
const MAX_WALK_FACTOR: usize = 6;

pub struct Annealer<'a> {
    evaluator: &'a PlanEvaluator<'a>,
    distances: &'a DistanceMatrix<'a>,
    /// This and `gaps` are scratch space for `capture_shares`.
    visits: Vec<(u64, usize)>,
    gaps: Vec<VisitGaps>,
}

impl<'a> Annealer<'a> {
    pub fn new(evaluator: &'a PlanEvaluator<'a>, distances: &'a DistanceMatrix<'a>) -> Self {
        Self {
            evaluator,
            distances,
            visits: Vec::new(),
            gaps: vec![VisitGaps::default(); evaluator.map.vertex_count()],
        }
    }

    /// A random vertex, with a strong preference for high risk.
    fn risky_vertex(&self, rng: &mut Rng) -> usize {
        let vertex = self
            .evaluator
            .patrollable
            .choose_weighted(rng, |&vertex| self.evaluator.attack_probabilities[vertex].powi(2));
        *vertex.unwrap_or(&self.evaluator.map.start)
    }

    /// Takes one robot off its circuit, to join another or to begin its own. Annealing has no such move,
    /// because it nearly always makes the strategy worse at first.
    pub fn reassign(&self, strategy: &mut CyclicStrategy, rng: &mut Rng) {
        let from = rng.random_range(0..strategy.len());
        strategy[from].robots -= 1;
        match rng.random_range(0..strategy.len() * 2) {
            to if to < strategy.len() && to != from => strategy[to].robots += 1,
            _ => strategy.push(Circuit { walk: vec![self.risky_vertex(rng)], robots: 1 }),
        }
        strategy.retain(|circuit| circuit.robots > 0);
    }

    /// Returns the best strategy that the annealing met.
    pub fn anneal(
        &mut self,
        mut strategy: CyclicStrategy,
        work: u64,
        rng: &mut Rng,
        stop: &Stop,
    ) -> CyclicStrategy {
        let size = self.gaps.len();
        let mut shares = vec![vec![0.0; size]; strategy.len()];
        strategy.iter().zip(&mut shares).for_each(|(circuit, shares)| self.capture_shares(circuit, shares));
        let (mut by_others, mut trial_shares) = (vec![0.0; size], vec![0.0; size]);
        let attack_probabilities = &self.evaluator.attack_probabilities;
        let capture = |own: &[f64], others: &[f64]| -> f64 {
            attack_probabilities
                .iter()
                .zip(own)
                .zip(others)
                .map(|((probability, own), &other)| probability * own.max(other))
                .sum()
        };
        let mean_probability = 1.0 / size as f64;
        let cooling =
            Cooling { hot: mean_probability * rng.random_range(0.05..0.4), cold: mean_probability * 0.01 };
        let mut best = (f64::NEG_INFINITY, strategy.clone());
        let mut trial = strategy[0].clone();
        let mut done = 0;
        while done < work && !stop.is_due() {
            // Several trials are made on one circuit, so that the coverage by the others is seldom
            // recomputed.
            let index = rng.random_range(0..strategy.len());
            by_others.fill(0.0);
            for (_, shares) in shares.iter().enumerate().filter(|(other, _)| *other != index) {
                by_others.iter_mut().zip(shares).for_each(|(most, &share)| *most = share.max(*most));
            }
            let mut current = capture(&shares[index], &by_others);
            done += (size * strategy.len()) as u64;
            for _ in 0..TRIALS_PER_CIRCUIT {
                trial.robots = strategy[index].robots;
                self.mutate(&strategy[index].walk, &mut trial.walk, rng);
                self.capture_shares(&trial, &mut trial_shares);
                done += (300 + 3 * size + 30 * trial.walk.len()) as u64;
                let value = capture(&trial_shares, &by_others);
                if trial.walk.len() <= MAX_WALK_FACTOR * size
                    && current - value <= cooling.slack(done as f64 / work as f64, rng)
                {
                    std::mem::swap(&mut strategy[index], &mut trial);
                    std::mem::swap(&mut shares[index], &mut trial_shares);
                    current = value;
                    if value > best.0 + 1e-12 {
                        best = (value, strategy.clone());
                    }
                }
            }
        }
        best.1
    }

    /// Fills `shares` with the probability that the circuit catches an intruder on each vertex.
    ///
    /// With `n` evenly spaced robots, the visits repeat every `1/n` of a lap. Multiplying all times by `n`
    /// makes that period a whole lap, and keeps the arithmetic in integers.
    fn capture_shares(&mut self, circuit: &Circuit, shares: &mut [f64]) {
        let robots = circuit.robots as u64;
        let attack_time = (self.evaluator.settings.attack_time + 1) * robots - 1;
        self.visits.clear();
        self.visits.extend(circuit.lap(self.evaluator.map));
        let length = self.visits.pop().map_or(1, |last| last.0);
        if robots > 1 {
            self.visits.iter_mut().for_each(|visit| visit.0 = visit.0 * robots % length);
            self.visits.sort_by_key(|visit| visit.0);
        }
        self.visits.iter().for_each(|&(time, vertex)| self.gaps[vertex].add(time, time, attack_time));
        shares.fill(0.0);
        for &(_, vertex) in &self.visits {
            if let Some(coverage) = std::mem::take(&mut self.gaps[vertex]).close(length, attack_time) {
                shares[vertex] = coverage.capture;
            }
        }
    }

    /// Copies `walk` to `mutated` with one stretch changed. The stretch is replaced by a shortest path, or by
    /// a detour through a random or nearby vertex, or is reversed as in 2-opt.
    fn mutate(&self, walk: &[usize], mutated: &mut Vec<usize>, rng: &mut Rng) {
        let (distances, first) = (self.distances, rng.random_range(0..walk.len()));
        let at = |offset: usize| walk[(first + offset) % walk.len()];
        let longest = if rng.random_bool(0.85) { walk.len().min(MAX_LOCAL_SPAN) } else { walk.len() };
        let mut span = rng.random_range(0..=longest);
        let nearby = |vertex: usize, rng: &mut Rng| *distances.nearest[vertex].choose(rng).unwrap_or(&vertex);
        mutated.clear();
        let via = match rng.random_range(0..20) {
            0..4 => at(0),
            4 => *distances.patrollable.choose(rng).unwrap_or(&at(0)),
            5..10 if distances.is_symmetric => {
                let near = nearby(at(0), rng);
                let turn = (1..walk.len()).find(|&offset| at(offset) == near).unwrap_or(0);
                distances.append_path(at(0), at(turn), rng, mutated);
                mutated.extend((2..=turn).rev().map(at));
                span = turn + 1;
                at(turn.min(1))
            }
            _ => nearby(at(span / 2), rng),
        };
        if mutated.is_empty() {
            distances.append_path(at(0), via, rng, mutated);
        }
        distances.append_path(via, at(span), rng, mutated);
        mutated.extend((span..walk.len()).map(at));
        if mutated.is_empty() {
            mutated.push(nearby(via, rng));
        }
    }
}
