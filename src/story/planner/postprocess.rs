//! Improves a plot without searching: action elimination removes needless events, and a local search reorders
//! the rest so that they read well.

use super::plot::Plot;
use crate::story::grounding::task::GroundTask;
use crate::story::model::term::EntityId;

/// Greedy action elimination. It drops each event, along with the later ones that then cannot happen, if the
/// plot is no worse for it. Every event that stays serves a goal, a motive or a later event.
pub fn eliminate_actions(task: &GroundTask, mut plot: Plot) -> Plot {
    loop {
        let length = plot.actions.len();
        for index in (0..length).rev() {
            let rest =
                plot.actions.iter().enumerate().filter(|(at, _)| *at != index).map(|(_, &action)| action);
            let shorter = Plot::of(task, rest);
            if !plot.beats(&shorter) {
                plot = shorter;
            }
        }
        if plot.actions.len() == length {
            return plot;
        }
    }
}

/// A penalty for how hard the order is to follow. Two events in a row cost more the fewer participants they
/// share, and more again if the story leaves someone who has just arrived. Each event after the first
/// `main_goals` goals are met costs too, so that the story does not trail off in a subplot.
fn discontinuity(task: &GroundTask, plot: &Plot, main_goals: usize) -> usize {
    let participants = |action: u32| -> &[EntityId] { &task.actions[action as usize].event.arguments };
    let jumps = plot.actions.windows(2).map(|pair| {
        let (before, after) = (participants(pair[0]), participants(pair[1]));
        let shared = after.iter().filter(|id| before.contains(id)).count();
        let abandons_traveller = task.actions[pair[0] as usize].is_travel && shared == 0;
        let change = match shared {
            0 => 5,
            1 if before[0] == after[0] => 1,
            1 => 2,
            _ => 0,
        };
        change + 3 * usize::from(abandons_traveller)
    });
    let mut state = task.start.clone();
    let trailing_events = plot.actions.iter().filter(|&&action| {
        let is_over = task.share_of(main_goals, &state) >= 1.0;
        task.apply(&mut state, action);
        is_over
    });
    jumps.sum::<usize>() + 6 * trailing_events.count()
}

/// Moves runs of up to three events (Or-opt) wherever that lowers the discontinuity and leaves the plot as
/// good.
pub fn reorder(task: &GroundTask, mut plot: Plot, main_goals: usize) -> Plot {
    let mut best = discontinuity(task, &plot, main_goals);
    loop {
        let (before, count) = (best, plot.actions.len());
        let runs = (1..=3)
            .flat_map(|length| (0..(count + 1).saturating_sub(length)).map(move |from| (from, length)));
        for (from, length, to) in
            runs.flat_map(|(from, length)| (0..=count - length).map(move |to| (from, length, to)))
        {
            let mut order = plot.actions.clone();
            let run: Vec<u32> = order.drain(from..from + length).collect();
            order.splice(to..to, run);
            let moved = Plot::of(task, order);
            if moved.actions.len() == count && !plot.beats(&moved) {
                let jumps = discontinuity(task, &moved, main_goals);
                if jumps < best {
                    (plot, best) = (moved, jumps);
                }
            }
        }
        // A new order can make an event needless.
        plot = eliminate_actions(task, plot);
        best = discontinuity(task, &plot, main_goals);
        if best == before && plot.actions.len() == count {
            return plot;
        }
    }
}
