//! The searches that the thesis compares with (5.6.1). An iteration is one node added to the tree.

use std::collections::BinaryHeap;

use rand::seq::SliceRandom;

use super::{Draft, Observer, Plot, THESIS_EVENTS, thesis_score};
use crate::anytime::Meter;
use crate::random::seeded;
use crate::story::ground::Task;

/// About 250 MB.
const MOST_NODES: usize = 8_000_000;
const NEWS_EVERY: u64 = 256;

#[derive(Clone, Copy)]
pub enum Order {
    Breadth,
    Depth,
    /// The highest score first, and among equals the most believable.
    Best,
}

/// The actions from the root to `node`, given each node's parent and action.
pub(super) fn path(mut node: u32, link: impl Fn(u32) -> (u32, u32)) -> Vec<u32> {
    let mut actions = Vec::new();
    while node != 0 {
        let (parent, action) = link(node);
        actions.push(action);
        node = parent;
    }
    actions.reverse();
    actions
}

/// The best plot, and the nodes held.
pub fn plan(task: &Task, order: Order, seed: u64, meter: &Meter, observe: Observer<'_>) -> (Plot, usize) {
    let mut rng = seeded(seed, 0);
    let mut links = vec![(0, 0)];
    let mut open = BinaryHeap::from([((0, 0), 0)]);
    let mut best = Plot::of(task, []);
    let mut child = Draft::default();
    for expansion in 0u64.. {
        let spent = meter.spent(links.len() as u64);
        let Some((_, node)) =
            open.pop().filter(|_| spent < 1.0 && links.len() < MOST_NODES && !meter.stop().is_due())
        else {
            break;
        };
        if expansion.is_multiple_of(NEWS_EVERY) {
            observe(spent, None);
        }
        let actions = path(node, |node| links[node as usize]);
        let mut draft = Draft::start(task, thesis_score);
        actions.iter().for_each(|&action| draft.extend(task, action, thesis_score));
        let mut choices: Vec<u32> = task.applicable(&draft.state).collect();
        choices.shuffle(&mut rng);
        for action in choices {
            child.clone_from(&draft);
            child.extend(task, action, thesis_score);
            let (index, score) =
                (links.len() as u32, thesis_score(child.goal_fraction, child.log_believability));
            links.push((node, action));
            if score > best.score() {
                best = Plot::of(task, actions.iter().copied().chain([action]));
                observe(spent, Some(&best));
            }
            // The bits of a float that is not negative sort as the float does.
            let priority = match order {
                Order::Breadth => (!index, 0),
                Order::Depth => (index, 0),
                Order::Best => ((score as f32).to_bits(), (child.log_believability.exp() as f32).to_bits()),
            };
            if child.goal_fraction < 1.0 && child.events < THESIS_EVENTS {
                open.push((priority, index));
            }
        }
    }
    (best, links.len())
}
