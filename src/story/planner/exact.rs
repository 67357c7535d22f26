//! `exact`: A* on −ln believability, with the landmark-cut heuristic (LM-cut) of Helmert and Domshlak as its
//! lower bound.
//!
//! The bound is expensive, so it is evaluated lazily, when a state is taken from the queue. It is also
//! incremental: it starts from the parent's landmarks that the last action did not satisfy (Pommerening and
//! Helmert).

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::delete_relaxation::{DeleteRelaxation, MAX_COUNTED};
use super::plot::{Plot, PlotObserver, path_to};
use super::relaxed_exploration::{Heuristic, RelaxedExploration};
use crate::anytime::BudgetMeter;
use crate::story::grounding::state::State;
use crate::story::grounding::task::{GroundGoal, GroundTask};

const EPSILON: f64 = 1e-9;
/// The search gives up its proof when its states and landmarks take about this much memory.
const MAX_BYTES: usize = 250 << 20;
/// The default number of states to evaluate is this divided by the number of relaxed operators.
const DEFAULT_WORK: usize = 700_000_000;

pub fn default_iterations(relaxation: &DeleteRelaxation) -> u64 {
    (DEFAULT_WORK / relaxation.operators.len().max(2000)) as u64
}

/// A disjunctive action landmark: every plot that reaches the goals uses one of these operators.
#[derive(Clone)]
struct Landmark {
    operators: Rc<[u32]>,
    /// What the landmark adds to the bound. The same amount is taken off each of its operators (cost
    /// partitioning), so that no cost is counted twice.
    cost: f64,
}

#[derive(Default)]
struct LandmarkCut {
    exploration: RelaxedExploration,
    /// What is left of each operator's cost after the landmarks have been charged.
    residual: Vec<f64>,
    zone: Vec<Zone>,
}

/// Which side of the cut a node of the justification graph is on.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Zone {
    Unseen,
    /// The goal can be reached from it at no cost.
    Goal,
    /// It can be reached from the state without entering the goal zone.
    Start,
}

impl LandmarkCut {
    /// Adds to `landmarks` and returns a lower bound on the cost of reaching all `targets` from `state`. It
    /// returns early once the bound reaches `cutoff`, and is infinite if a target is unreachable.
    fn bound(
        &mut self,
        relaxation: &DeleteRelaxation,
        state: &State,
        targets: &[u32],
        landmarks: &mut Vec<Landmark>,
        cutoff: f64,
    ) -> f64 {
        self.residual.clone_from(&relaxation.costs);
        let mut bound = landmarks.iter().map(|landmark| self.charge(landmark)).sum();
        loop {
            self.exploration.explore(relaxation, state, &self.residual, Heuristic::Max);
            let cost = |node: &u32| self.exploration.cost[*node as usize];
            let Some(costliest) = targets.iter().copied().max_by(|a, b| cost(a).total_cmp(&cost(b))) else {
                return bound;
            };
            if cost(&costliest) <= 0.0 || bound + cost(&costliest) >= cutoff {
                return bound + cost(&costliest);
            }
            let mut operators = self.cut(relaxation, costliest);
            operators.sort_unstable();
            let cost = operators
                .iter()
                .map(|&operator| self.residual[operator as usize])
                .fold(f64::INFINITY, f64::min);
            let landmark = Landmark { operators: operators.into(), cost };
            bound += self.charge(&landmark);
            landmarks.push(landmark);
        }
    }

    /// Takes the landmark's cost off each of its operators, and returns it.
    fn charge(&mut self, landmark: &Landmark) -> f64 {
        for &operator in landmark.operators.iter() {
            let left = self.residual[operator as usize] - landmark.cost;
            self.residual[operator as usize] = if left < 1e-12 { 0.0 } else { left };
        }
        landmark.cost
    }

    /// The operators that lead from the start zone into the goal zone. They form a landmark.
    fn cut(&mut self, relaxation: &DeleteRelaxation, goal: u32) -> Vec<u32> {
        let Self { exploration, residual, zone } = self;
        zone.clear();
        zone.resize(relaxation.consumers.len(), Zone::Unseen);
        let mut pending = vec![goal];
        while let Some(node) = pending.pop() {
            if std::mem::replace(&mut zone[node as usize], Zone::Goal) != Zone::Goal {
                let free = relaxation.achievers[node as usize]
                    .iter()
                    .map(|&operator| operator as usize)
                    .filter(|&operator| {
                        exploration.operators[operator].unreached == 0 && residual[operator] <= 0.0
                    });
                pending.extend(free.map(|operator| exploration.operators[operator].costliest_precondition));
            }
        }
        let mut landmark = Vec::new();
        pending.extend(&exploration.initial_nodes);
        pending.iter().for_each(|&node| zone[node as usize] = Zone::Start);
        while let Some(node) = pending.pop() {
            for &operator in relaxation.consumers[node as usize].iter().filter(|&&operator| {
                exploration.operators[operator as usize].unreached == 0
                    && exploration.operators[operator as usize].costliest_precondition == node
            }) {
                let effects = relaxation.effects(operator);
                if effects.iter().any(|&added| zone[added as usize] == Zone::Goal) {
                    landmark.push(operator);
                    continue;
                }
                for &added in effects {
                    if std::mem::replace(&mut zone[added as usize], Zone::Start) == Zone::Unseen {
                        pending.push(added);
                    }
                }
            }
        }
        landmark
    }
}

struct SearchNode {
    parent: u32,
    action: u32,
    cost: f64,
    /// Empty until the node is expanded. Its children start from these.
    landmarks: Vec<Landmark>,
}

/// Searches for a plot that beats `best`. Returns the best plot, and whether it is proved that none is
/// better. An iteration is one state whose bound is evaluated.
pub fn prove(
    task: &GroundTask,
    relaxation: &DeleteRelaxation,
    mut best: Plot,
    meter: &BudgetMeter,
    observe: PlotObserver<'_>,
) -> (Plot, bool) {
    let mut landmark_cut = LandmarkCut::default();
    landmark_cut.exploration.explore(relaxation, &task.start, &relaxation.costs, Heuristic::Max);
    let targets: Vec<u32> =
        (0..task.goals.len()).filter_map(|goal| landmark_cut.exploration.target(relaxation, goal)).collect();
    let shares = goal_upper_bounds(relaxation, task)
        .into_iter()
        .zip(&task.goals)
        .map(|(count, goal)| goal.weight * count as f64 / goal.wanted as f64);
    let attainable = shares.sum::<f64>() / task.goals.iter().map(|goal| goal.weight).sum::<f64>() - EPSILON;
    // The cost that a plot must stay under. There is no limit until `best` meets all that can be met.
    let to_beat = |best: &Plot| {
        if best.goal_fraction >= attainable { -best.log_believability - EPSILON } else { f64::INFINITY }
    };

    let mut nodes = vec![SearchNode { parent: 0, action: 0, cost: 0.0, landmarks: Vec::new() }];
    // The least cost at which each state has been reached, for duplicate detection.
    let mut cheapest: FxHashMap<Vec<u64>, f64> = FxHashMap::default();
    // The node with the least estimate comes first, and among equals the one with the highest cost so far.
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
            || cheapest.len() * (8 * task.start.words.len() + 200) + landmark_bytes > MAX_BYTES
        {
            return (best, false);
        }
        let actions = path_to(index, |node| (nodes[node as usize].parent, nodes[node as usize].action));
        let mut state = task.start.clone();
        for &action in &actions {
            task.apply(&mut state, action);
        }
        if cheapest.get(&state.words).is_some_and(|&known| known < cost - EPSILON) {
            continue;
        }
        bounded += 1;
        observe(spent, None);
        let SearchNode { parent, action, .. } = nodes[index as usize];
        let is_pending = |landmark: &&Landmark| {
            relaxation.operators_of_action[action as usize]
                .iter()
                .all(|operator| landmark.operators.binary_search(operator).is_err())
        };
        let mut landmarks: Vec<Landmark> =
            nodes[parent as usize].landmarks.iter().filter(is_pending).cloned().collect();
        let inherited = landmarks.len();
        let own =
            cost + landmark_cut.bound(relaxation, &state, &targets, &mut landmarks, to_beat(&best) - cost);
        if own >= to_beat(&best) {
            continue;
        }
        landmark_bytes += size_of_val(&landmarks[..])
            + landmarks[inherited..].iter().map(|it| size_of_val(&*it.operators)).sum::<usize>();
        nodes[index as usize].landmarks = landmarks;
        for action in task.applicable(&state) {
            let mut next = state.clone();
            let action_cost = -task.apply(&mut next, action).ln();
            let paid: f64 = relaxation.operators_of_action[action as usize]
                .iter()
                .map(|&operator| {
                    relaxation.costs[operator as usize] - landmark_cut.residual[operator as usize]
                })
                .sum();
            let (cost, estimate) =
                (cost + action_cost, (own + action_cost - paid).max(estimate).max(cost + action_cost).abs());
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
            nodes.push(SearchNode { parent: index, action, cost, landmarks: Vec::new() });
        }
    }
    // The bound assumes that all attainable goals are to be met. If no such plot was found, it may have
    // pruned better partial plots, so nothing is proved.
    let proved = best.goal_fraction >= attainable;
    (best, proved)
}

/// For each goal, a count that no plot exceeds.
fn goal_upper_bounds(relaxation: &DeleteRelaxation, task: &GroundTask) -> Vec<usize> {
    let mut exploration = RelaxedExploration::default();
    exploration.explore(relaxation, &task.start, &relaxation.costs, Heuristic::Max);
    let most = |(counter, goal): (&Vec<u32>, &GroundGoal)| {
        match counter.iter().filter(|&&count_node| exploration.is_reached(count_node)).count() {
            // The counter stops here, so it rules out no higher count.
            MAX_COUNTED => goal.wanted.min(goal.instances.len()),
            count => count,
        }
    };
    relaxation.goal_counters.iter().zip(&task.goals).map(most).collect()
}
