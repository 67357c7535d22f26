//! `exact`: A* on −ln believability, with the landmark-cut bound of Helmert and Domshlak.
//!
//! The bound is dear, so it is computed only when a state is taken from the queue, and starts from
//! the parent's landmarks that the last action did not satisfy (Pommerening and Helmert).

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::baselines::path;
use super::reach::{Combine, Reach};
use super::relaxed::Relaxation;
use super::{Observer, Plot};
use crate::anytime::Meter;
use crate::story::ground::{State, Task};

const EPSILON: f64 = 1e-9;
const MEMORY: usize = 250 << 20;
/// Relaxed steps × states bounded of the usual budget.
const USUAL_WORK: usize = 700_000_000;

pub fn usual_iterations(relaxation: &Relaxation) -> u64 {
    (USUAL_WORK / relaxation.steps.len().max(2000)) as u64
}

/// Steps of which every plot takes one, and the part of their cost that is counted for that.
#[derive(Clone)]
struct Landmark {
    steps: Rc<[u32]>,
    share: f64,
}

#[derive(Default)]
struct LandmarkCut {
    reach: Reach,
    /// What is left of each step's cost once the landmarks have taken their shares.
    residual: Vec<f64>,
    zone: Vec<Zone>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Zone {
    Unseen,
    /// Leads to the goal at no cost.
    Goal,
    /// Is reached from the state without entering the goal's zone.
    Start,
}

impl LandmarkCut {
    /// Adds to `landmarks` and returns their total: a cost that every way to `targets` has at
    /// least. It stops early at `enough`, and is infinite if there is no way.
    fn bound(
        &mut self,
        relaxation: &Relaxation,
        state: &State,
        targets: &[u32],
        landmarks: &mut Vec<Landmark>,
        enough: f64,
    ) -> f64 {
        self.residual.clone_from(&relaxation.costs);
        let mut bound = landmarks.iter().map(|landmark| self.take_share(landmark)).sum();
        loop {
            self.reach.explore(relaxation, state, &self.residual, Combine::Max);
            let cost = |node: &u32| self.reach.cost[*node as usize];
            let Some(dearest) = targets.iter().copied().max_by(|a, b| cost(a).total_cmp(&cost(b))) else {
                return bound;
            };
            if cost(&dearest) <= 0.0 || bound + cost(&dearest) >= enough {
                return bound + cost(&dearest);
            }
            let mut steps = self.cut(relaxation, dearest);
            steps.sort_unstable();
            let share = steps.iter().map(|&step| self.residual[step as usize]).fold(f64::INFINITY, f64::min);
            let landmark = Landmark { steps: steps.into(), share };
            bound += self.take_share(&landmark);
            landmarks.push(landmark);
        }
    }

    fn take_share(&mut self, landmark: &Landmark) -> f64 {
        for &step in landmark.steps.iter() {
            let left = self.residual[step as usize] - landmark.share;
            self.residual[step as usize] = if left < 1e-12 { 0.0 } else { left };
        }
        landmark.share
    }

    /// The steps that cross from the start's zone into the goal's. Every plot takes one of them.
    fn cut(&mut self, relaxation: &Relaxation, goal: u32) -> Vec<u32> {
        let Self { reach, residual, zone } = self;
        zone.clear();
        zone.resize(relaxation.users.len(), Zone::Unseen);
        let mut pending = vec![goal];
        while let Some(node) = pending.pop() {
            if std::mem::replace(&mut zone[node as usize], Zone::Goal) != Zone::Goal {
                let free = relaxation.givers[node as usize]
                    .iter()
                    .map(|&step| step as usize)
                    .filter(|&step| reach.steps[step].waiting == 0 && residual[step] <= 0.0);
                pending.extend(free.map(|step| reach.steps[step].dearest_need));
            }
        }
        let mut landmark = Vec::new();
        pending.extend(&reach.given);
        pending.iter().for_each(|&node| zone[node as usize] = Zone::Start);
        while let Some(node) = pending.pop() {
            for &step in relaxation.users[node as usize].iter().filter(|&&step| {
                reach.steps[step as usize].waiting == 0 && reach.steps[step as usize].dearest_need == node
            }) {
                let gives = relaxation.gives(step);
                if gives.iter().any(|&given| zone[given as usize] == Zone::Goal) {
                    landmark.push(step);
                    continue;
                }
                for &given in gives {
                    if std::mem::replace(&mut zone[given as usize], Zone::Start) == Zone::Unseen {
                        pending.push(given);
                    }
                }
            }
        }
        landmark
    }
}

struct Node {
    parent: u32,
    action: u32,
    cost: f64,
    /// Set once the node is expanded.
    landmarks: Vec<Landmark>,
}

/// Tries to beat `best`, or to prove that nothing does. True if the plot returned is proved.
/// An iteration is one state bounded.
pub fn prove(
    task: &Task,
    relaxation: &Relaxation,
    mut best: Plot,
    meter: &Meter,
    observe: Observer<'_>,
) -> (Plot, bool) {
    let mut cutter = LandmarkCut::default();
    cutter.reach.explore(relaxation, &task.start, &relaxation.costs, Combine::Max);
    let targets: Vec<u32> = cutter.reach.targets(relaxation).collect();
    let shares = relaxation
        .most_met(task)
        .into_iter()
        .zip(&task.goals)
        .map(|(count, goal)| count as f64 / goal.wanted as f64);
    let attainable = shares.sum::<f64>() / task.goals.len() as f64 - EPSILON;
    let to_beat = |best: &Plot| {
        if best.goal_fraction >= attainable { -best.log_believability - EPSILON } else { f64::INFINITY }
    };

    let mut nodes = vec![Node { parent: 0, action: 0, cost: 0.0, landmarks: Vec::new() }];
    let mut cheapest: FxHashMap<Vec<u64>, f64> = FxHashMap::default();
    // The least estimate first, then the farthest along.
    let mut open = BinaryHeap::from([(Reverse(0u64), 0u64, 0u32)]);
    let (mut bounded, mut landmark_bytes) = (0, 0);
    while let Some((Reverse(estimate), _, index)) = open.pop() {
        let (estimate, cost) = (f64::from_bits(estimate), nodes[index as usize].cost);
        if estimate >= to_beat(&best) {
            break;
        }
        let spent = meter.spent(bounded);
        if spent >= 1.0
            || meter.stop().is_due()
            || cheapest.len() * (8 * task.start.words.len() + 200) + landmark_bytes > MEMORY
        {
            return (best, false);
        }
        let actions = path(index, |node| (nodes[node as usize].parent, nodes[node as usize].action));
        let mut state = task.start.clone();
        for &action in &actions {
            task.apply(&mut state, action);
        }
        if cheapest.get(&state.words).is_some_and(|&known| known < cost - EPSILON) {
            continue;
        }
        bounded += 1;
        observe(spent, None);
        let Node { parent, action, .. } = nodes[index as usize];
        let is_pending = |landmark: &&Landmark| {
            relaxation.paid_by[action as usize].iter().all(|step| landmark.steps.binary_search(step).is_err())
        };
        let mut landmarks: Vec<Landmark> =
            nodes[parent as usize].landmarks.iter().filter(is_pending).cloned().collect();
        let inherited = landmarks.len();
        let own = cost + cutter.bound(relaxation, &state, &targets, &mut landmarks, to_beat(&best) - cost);
        if own >= to_beat(&best) {
            continue;
        }
        landmark_bytes += size_of_val(&landmarks[..])
            + landmarks[inherited..].iter().map(|it| size_of_val(&*it.steps)).sum::<usize>();
        nodes[index as usize].landmarks = landmarks;
        for action in task.applicable(&state) {
            let mut next = state.clone();
            let step_cost = -task.apply(&mut next, action).ln();
            let paid: f64 = relaxation.paid_by[action as usize]
                .iter()
                .map(|&step| relaxation.costs[step as usize] - cutter.residual[step as usize])
                .sum();
            let (cost, estimate) =
                (cost + step_cost, (own + step_cost - paid).max(estimate).max(cost + step_cost).abs());
            if estimate >= to_beat(&best)
                || cheapest.get(&next.words).is_some_and(|&known| known <= cost + EPSILON)
            {
                continue;
            }
            let goal_fraction = task.goal_fraction(&next);
            if (Plot { actions: Vec::new(), goal_fraction, log_believability: -cost }).beats(&best) {
                best = Plot::of(task, actions.iter().copied().chain([action]));
                observe(spent, Some(&best));
            }
            cheapest.insert(next.words, cost);
            open.push((Reverse(estimate.to_bits()), cost.abs().to_bits(), nodes.len() as u32));
            nodes.push(Node { parent: index, action, cost, landmarks: Vec::new() });
        }
    }
    // An empty queue proves nothing about partial plots, whose branches the bound has cut.
    let proved = best.goal_fraction >= attainable;
    (best, proved)
}
