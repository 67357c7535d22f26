//! Breadth-first, depth-first and best-first search, which the thesis compares its own with (5.6.1). An
//! iteration is one node added to the tree.

use std::collections::BinaryHeap;

use rand::seq::SliceRandom;

use super::plot::{PartialPlot, Plot, PlotObserver, THESIS_MAX_EVENTS, path_to, thesis_score};
use crate::anytime::BudgetMeter;
use crate::random::seeded;
use crate::story::grounding::task::GroundTask;

/// This many nodes take about 250 MB.
const MAX_NODES: usize = 8_000_000;
/// The expansions between two reports of progress.
const REPORT_EVERY: u64 = 256;

/// Which open node is expanded next.
#[derive(Clone, Copy)]
pub enum SearchOrder {
    Breadth,
    Depth,
    /// The highest score first, and among equals the most believable.
    Best,
}

/// Returns the best plot, and the number of nodes in the tree.
pub fn find_plot(
    task: &GroundTask,
    order: SearchOrder,
    seed: u64,
    meter: &BudgetMeter,
    observe: PlotObserver<'_>,
) -> (Plot, usize) {
    let mut rng = seeded(seed, 0);
    // Each node's parent and action. States are not stored, but replayed from the root.
    let mut links = vec![(0, 0)];
    let mut open = BinaryHeap::from([((0, 0), 0)]);
    let mut best = Plot::of(task, []);
    let mut child = PartialPlot::default();
    for expansion in 0u64.. {
        let spent = meter.spent(links.len() as u64);
        let Some((_, node)) =
            open.pop().filter(|_| spent < 1.0 && links.len() < MAX_NODES && !meter.stop().is_due())
        else {
            break;
        };
        if expansion.is_multiple_of(REPORT_EVERY) {
            observe(spent, None);
        }
        let actions = path_to(node, |node| links[node as usize]);
        let mut partial = PartialPlot::start(task, thesis_score);
        for &action in &actions {
            partial.take(task, action);
        }
        let mut choices = Vec::new();
        task.branches(&partial.state, &mut choices);
        choices.shuffle(&mut rng);
        for action in choices {
            child.clone_from(&partial);
            if child.take(task, action).is_none() {
                continue;
            }
            let (index, score) =
                (links.len() as u32, thesis_score(child.goal_fraction, child.log_believability));
            links.push((node, action));
            if score > best.score() {
                best = PartialPlot::best_of_branches(task, &[actions.as_slice(), &[action]].concat());
                observe(spent, Some(&best));
            }
            // The bits of a float that is not negative sort as the float does.
            let priority = match order {
                SearchOrder::Breadth => (!index, 0),
                SearchOrder::Depth => (index, 0),
                SearchOrder::Best => {
                    ((score as f32).to_bits(), (child.log_believability.exp() as f32).to_bits())
                }
            };
            if child.goal_fraction < 1.0 && child.events < THESIS_MAX_EVENTS {
                open.push((priority, index));
            }
        }
    }
    (best, links.len())
}
