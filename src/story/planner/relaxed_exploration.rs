//! Computes the cost of reaching each node of the delete relaxation from one state: the heuristics h_add and
//! h_max of Bonet and Geffner.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::delete_relaxation::{DeleteRelaxation, NO_INDEX};
use crate::story::grounding::state::State;

/// How the costs of an operator's preconditions are combined.
#[derive(Clone, Copy, PartialEq)]
pub enum Heuristic<'a> {
    /// h_add takes their sum, which guides a search well. It counts a step that several preconditions depend
    /// on several times, so the number says what share of the sum counts, beyond the highest cost. The
    /// exploration stops once the goals with these indices are reached.
    Additive(&'a [usize], f64),
    /// h_max takes the highest, which never overestimates. The exploration reaches every node that it can.
    Max,
}

/// How near an operator is to being applicable.
#[derive(Clone, Copy)]
pub struct OperatorStatus {
    /// The number of its preconditions that are not reached.
    pub unreached: u32,
    /// The precondition that was reached last. Nodes are reached in order of cost, so it is the costliest.
    pub costliest_precondition: u32,
    /// The sum of the costs of the preconditions that are reached.
    precondition_cost: f64,
}

/// The result of an exploration. Its buffers are reused by the next.
#[derive(Default)]
pub struct RelaxedExploration {
    /// The cost of each node, which is infinite if it is not reached.
    pub cost: Vec<f64>,
    /// For each node, the operator that adds it most cheaply.
    pub best_supporter: Vec<u32>,
    pub operators: Vec<OperatorStatus>,
    /// The nodes that hold in the state itself.
    pub initial_nodes: Vec<u32>,
    /// Nodes by the bits of their cost, which sort as the cost does because it is not negative.
    queue: BinaryHeap<Reverse<(u64, u32)>>,
    /// Nodes that cost as much as the one being settled. They are next, so they skip the heap.
    same_cost: Vec<u32>,
}

impl RelaxedExploration {
    pub fn is_reached(&self, node: u32) -> bool {
        self.cost[node as usize].is_finite()
    }

    /// The node of the highest count of a goal that is reached.
    pub fn target(&self, relaxation: &DeleteRelaxation, goal: usize) -> Option<u32> {
        relaxation.goal_counters[goal].iter().copied().rfind(|&count_node| self.is_reached(count_node))
    }

    fn begin(&mut self, relaxation: &DeleteRelaxation, state: &State) {
        self.cost.clear();
        self.cost.resize(relaxation.consumers.len(), f64::INFINITY);
        self.best_supporter.clear();
        self.best_supporter.resize(relaxation.consumers.len(), NO_INDEX);
        self.operators.clear();
        self.operators.extend(relaxation.precondition_counts.iter().map(|&unreached| OperatorStatus {
            unreached,
            costliest_precondition: NO_INDEX,
            precondition_cost: 0.0,
        }));
        for (_, operators) in relaxation.guards.iter().filter(|(literal, _)| !state.holds(&[*literal])) {
            operators.iter().for_each(|&operator| self.operators[operator as usize].unreached += 1);
        }
        self.initial_nodes.clear();
        self.initial_nodes.extend(
            relaxation
                .precondition_literals
                .iter()
                .filter(|&&literal| state.holds(&[literal]))
                .chain([&relaxation.always]),
        );
        self.initial_nodes.iter().for_each(|&node| self.cost[node as usize] = 0.0);
        self.same_cost.clone_from(&self.initial_nodes);
        self.queue.clear();
    }

    /// Generalised Dijkstra: an operator is applied once its last precondition is settled.
    pub fn explore(
        &mut self,
        relaxation: &DeleteRelaxation,
        state: &State,
        costs: &[f64],
        heuristic: Heuristic<'_>,
    ) {
        self.begin(relaxation, state);
        let (goals, share) =
            if let Heuristic::Additive(goals, share) = heuristic { (goals, share) } else { (&[][..], 0.0) };
        let is_max = heuristic == Heuristic::Max;
        let mut final_counts: Vec<u32> =
            goals.iter().filter_map(|&goal| relaxation.goal_counters[goal].last().copied()).collect();
        while let Some(node) = self.next_settled() {
            if node >= relaxation.first_count_node {
                final_counts.retain(|&count_node| count_node != node);
                if !is_max && final_counts.is_empty() {
                    return;
                }
            }
            let settled = self.cost[node as usize];
            for &index in &relaxation.consumers[node as usize] {
                let operator = &mut self.operators[index as usize];
                *operator = OperatorStatus {
                    unreached: operator.unreached - 1,
                    costliest_precondition: node,
                    precondition_cost: operator.precondition_cost + settled,
                };
                if operator.unreached > 0 {
                    continue;
                }
                let cost = costs[index as usize] + settled + share * (operator.precondition_cost - settled);
                for &added in relaxation.effects(index) {
                    if cost < self.cost[added as usize] {
                        (self.cost[added as usize], self.best_supporter[added as usize]) = (cost, index);
                        // A node that costs no more than the current one needs no sorting.
                        if cost == settled {
                            self.same_cost.push(added)
                        } else {
                            self.queue.push(Reverse((cost.to_bits(), added)))
                        }
                    }
                }
            }
        }
    }

    /// The cheapest node that is not yet settled. Heap entries whose node has since got cheaper are skipped.
    fn next_settled(&mut self) -> Option<u32> {
        self.same_cost.pop().or_else(|| {
            let mut entries = std::iter::from_fn(|| self.queue.pop());
            entries
                .find(|Reverse((bits, node))| self.cost[*node as usize].to_bits() == *bits)
                .map(|Reverse((_, node))| node)
        })
    }
}
