//! Reshapes the beats of a formation to catch the stationary intruder, by simulated annealing. A
//! beat may pass a risky vertex often and give up a remote one.
//!
//! A vertex counts as guarded by its best beat alone. That is quick to work out and favours beats
//! that do not overlap; the judge then gives the exact figure.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::Judge;
use super::formation::{Beat, Formation};
use crate::annealing::Cooling;
use crate::anytime::Stop;
use crate::patrol::cover::Gaps;
use crate::patrol::paths::Distances;
use crate::random::Rng;

/// The most steps of a walk that one local change replaces.
const LONGEST_SPAN: usize = 8;

pub struct Annealer<'a> {
    judge: &'a Judge<'a>,
    distances: &'a Distances<'a>,
    visits: Vec<(u64, usize)>,
    gaps: Vec<Gaps>,
}

impl<'a> Annealer<'a> {
    pub fn new(judge: &'a Judge<'a>, distances: &'a Distances<'a>) -> Self {
        Self { judge, distances, visits: Vec::new(), gaps: vec![Gaps::default(); judge.map.size()] }
    }

    fn risky_vertex(&self, rng: &mut Rng) -> usize {
        let vertex = self.judge.territory.choose_weighted(rng, |&vertex| self.judge.chances[vertex].powi(2));
        *vertex.unwrap_or(&self.judge.map.start)
    }

    /// Takes one robot off its beat, to join another or to begin its own. Annealing alone never
    /// does that, since it loses at first.
    pub fn reassign(&self, formation: &mut Formation, rng: &mut Rng) {
        let from = rng.random_range(0..formation.len());
        formation[from].robots -= 1;
        match rng.random_range(0..formation.len() * 2) {
            to if to < formation.len() && to != from => formation[to].robots += 1,
            _ => formation.push(Beat { walk: vec![self.risky_vertex(rng)], robots: 1 }),
        }
        formation.retain(|beat| beat.robots > 0);
    }

    pub fn anneal(&mut self, mut formation: Formation, work: u64, rng: &mut Rng, stop: &Stop) -> Formation {
        let size = self.gaps.len();
        let mut shares = vec![vec![0.0; size]; formation.len()];
        formation.iter().zip(&mut shares).for_each(|(beat, shares)| self.guard(beat, shares));
        let (mut by_others, mut trial_shares) = (vec![0.0; size], vec![0.0; size]);
        let chances = &self.judge.chances;
        let worth = |own: &[f64], others: &[f64]| -> f64 {
            chances.iter().zip(own).zip(others).map(|((chance, own), &other)| chance * own.max(other)).sum()
        };
        let usual_vertex = 1.0 / size as f64;
        let cooling = Cooling { hot: usual_vertex * rng.random_range(0.05..0.4), cold: usual_vertex * 0.01 };
        let mut best = (f64::NEG_INFINITY, formation.clone());
        let mut trial = formation[0].clone();
        let mut done = 0;
        while done < work && !stop.is_due() {
            // One beat at a time, so that what the others guard is summed seldom.
            let index = rng.random_range(0..formation.len());
            by_others.fill(0.0);
            for (_, shares) in shares.iter().enumerate().filter(|(other, _)| *other != index) {
                by_others.iter_mut().zip(shares).for_each(|(most, &share)| *most = share.max(*most));
            }
            let mut present = worth(&shares[index], &by_others);
            done += (size * formation.len()) as u64;
            for _ in 0..24 {
                trial.robots = formation[index].robots;
                self.vary(&formation[index].walk, &mut trial.walk, rng);
                self.guard(&trial, &mut trial_shares);
                done += (300 + 3 * size + 30 * trial.walk.len()) as u64;
                let value = worth(&trial_shares, &by_others);
                // The cap keeps a walk from growing without gain.
                if trial.walk.len() <= 6 * size
                    && present - value <= cooling.slack(done as f64 / work as f64, rng)
                {
                    std::mem::swap(&mut formation[index], &mut trial);
                    std::mem::swap(&mut shares[index], &mut trial_shares);
                    present = value;
                    if value > best.0 + 1e-12 {
                        best = (value, formation.clone());
                    }
                }
            }
        }
        best.1
    }

    /// The share of intruders on each vertex that the beat catches. Time is stretched by the number
    /// of robots, which makes their spacing one whole lap.
    fn guard(&mut self, beat: &Beat, shares: &mut [f64]) {
        let robots = beat.robots as u64;
        let attack_time = (self.judge.mission.attack_time + 1) * robots - 1;
        self.visits.clear();
        self.visits.extend(beat.lap(self.judge.map));
        let length = self.visits.pop().map_or(1, |last| last.0);
        if robots > 1 {
            self.visits.iter_mut().for_each(|visit| visit.0 = visit.0 * robots % length);
            self.visits.sort_by_key(|visit| visit.0);
        }
        self.visits.iter().for_each(|&(time, vertex)| self.gaps[vertex].add(time, time, attack_time));
        shares.fill(0.0);
        for &(_, vertex) in &self.visits {
            if let Some(guard) = std::mem::take(&mut self.gaps[vertex]).close(length, attack_time) {
                shares[vertex] = guard.capture;
            }
        }
    }

    /// Replaces a stretch of the walk by a shortcut, by a way past another vertex, or by itself backward.
    fn vary(&self, walk: &[usize], varied: &mut Vec<usize>, rng: &mut Rng) {
        let (distances, first) = (self.distances, rng.random_range(0..walk.len()));
        let at = |offset: usize| walk[(first + offset) % walk.len()];
        let longest = if rng.random_bool(0.85) { walk.len().min(LONGEST_SPAN) } else { walk.len() };
        let mut span = rng.random_range(0..=longest);
        let beside = |vertex: usize, rng: &mut Rng| *distances.near[vertex].choose(rng).unwrap_or(&vertex);
        varied.clear();
        let via = match rng.random_range(0..20) {
            0..4 => at(0),
            4 => *distances.territory.choose(rng).unwrap_or(&at(0)),
            5..10 if distances.is_symmetric => {
                let near = beside(at(0), rng);
                let turn = (1..walk.len()).find(|&offset| at(offset) == near).unwrap_or(0);
                distances.walk(at(0), at(turn), rng, varied);
                varied.extend((2..=turn).rev().map(at));
                span = turn + 1;
                at(turn.min(1))
            }
            _ => beside(at(span / 2), rng),
        };
        if varied.is_empty() {
            distances.walk(at(0), via, rng, varied);
        }
        distances.walk(via, at(span), rng, varied);
        varied.extend((span..walk.len()).map(at));
        if varied.is_empty() {
            varied.push(beside(via, rng));
        }
    }
}
