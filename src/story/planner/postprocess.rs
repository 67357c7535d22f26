//! Improving a plot without searching: cutting what serves nothing, and ordering it into scenes.

use super::Plot;
use crate::story::domain::Id;
use crate::story::ground::Task;

/// Drops each event, with whatever then cannot happen, if the plot is no worse without. What
/// stays serves a goal, a motive or a later event.
pub fn cut(task: &Task, mut plot: Plot) -> Plot {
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

/// How much a reader must jump about: between people, and away from those just mentioned. The
/// story should also end when its first `main_goals` are met, not trail off in a subplot.
fn jumpiness(task: &Task, plot: &Plot, main_goals: usize) -> usize {
    let cast = |action: u32| -> &[Id] { &task.actions[action as usize].event.arguments };
    let jumps = plot.actions.windows(2).map(|pair| {
        let (before, after) = (cast(pair[0]), cast(pair[1]));
        let shared = after.iter().filter(|id| before.contains(id)).count();
        let leaves_a_journey_hanging = task.actions[pair[0] as usize].is_travel && shared == 0;
        let change = match shared {
            0 => 5,
            1 if before[0] == after[0] => 1,
            1 => 2,
            _ => 0,
        };
        change + 3 * usize::from(leaves_a_journey_hanging)
    });
    let mut state = task.start.clone();
    let afterthoughts = plot.actions.iter().filter(|&&action| {
        let is_over = task.share_of(main_goals, &state) >= 1.0;
        task.apply(&mut state, action);
        is_over
    });
    jumps.sum::<usize>() + 6 * afterthoughts.count()
}

/// Moves runs of up to three events wherever that reads better and costs nothing.
pub fn arrange(task: &Task, mut plot: Plot, main_goals: usize) -> Plot {
    let mut best = jumpiness(task, &plot, main_goals);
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
                let jumps = jumpiness(task, &moved, main_goals);
                if jumps < best {
                    (plot, best) = (moved, jumps);
                }
            }
        }
        // A new order can leave an event with nothing to do.
        plot = cut(task, plot);
        best = jumpiness(task, &plot, main_goals);
        if best == before && plot.actions.len() == count {
            return plot;
        }
    }
}
