//! Improves a plot without searching: action elimination removes needless events, and a local search reorders
//! the rest so that they read well.

use super::plot::Plot;
use crate::anytime::Stop;
use crate::story::grounding::aim::Aim;
use crate::story::grounding::task::GroundTask;

/// The most orders that `reorder` plays out, which bounds its time on a long plot.
const MAX_TRIALS: usize = 1_000;
/// How much log believability a better order may cost, where journeys need acts.
const JOURNEY_ALLOWANCE: f64 = 0.12;

/// Greedy action elimination. It drops each event, along with the later ones that then cannot happen, if the
/// plot is no worse for it. Every event that stays serves a goal, a motive or a later event.
pub fn eliminate_actions(task: &GroundTask, mut plot: Plot) -> Plot {
    loop {
        let length = plot.actions.len();
        // If journeys need acts, a journey goes only when its act goes or can do without it.
        for index in (0..length).rev() {
            let rest =
                plot.actions.iter().enumerate().filter(|(at, _)| *at != index).map(|(_, &action)| action);
            let shorter = Plot::of(task, rest);
            if shorter.actions.len() < plot.actions.len() && !plot.beats(&shorter) {
                plot = shorter;
            }
        }
        if plot.actions.len() == length {
            return plot;
        }
    }
}

/// The plot in the units that may change places: each act with the journeys that it needs.
fn units(task: &GroundTask, plot: &Plot) -> Vec<Vec<u32>> {
    let ends_a_unit =
        |action: &u32| !(task.journeys_need_acts && task.actions[*action as usize].is_plain_journey);
    plot.actions.split_inclusive(ends_a_unit).map(<[u32]>::to_vec).collect()
}

/// A penalty for how hard the order is to follow. Two units in a row cost more the fewer participants they
/// share, and more again if the story leaves someone who has just arrived.
fn jumps(task: &GroundTask, units: &[&Vec<u32>]) -> usize {
    let act = |unit: &[u32]| &task.actions[unit[unit.len() - 1] as usize];
    let jump = |pair: &[&Vec<u32>]| {
        let (before, after) = (&act(pair[0]).event.arguments, &act(pair[1]).event.arguments);
        match after.iter().filter(|id| before.contains(id)).count() {
            0 if act(pair[0]).is_travel => 8,
            0 => 5,
            1 if before[0] == after[0] => 1,
            1 => 2,
            _ => 0,
        }
    };
    units.windows(2).map(jump).sum()
}

/// The acts of the main plot: those that would stay if the subplots were dropped.
fn main_acts(task: &GroundTask, plot: &Plot) -> Vec<u32> {
    let met = |plot: &Plot| {
        let (end, _) = plot.played_out(task);
        let main_goals =
            task.goals.iter().filter(|goal| !matches!(goal.aim, Aim::Subplot(_) | Aim::Happens(_)));
        main_goals.map(|goal| goal.weight * goal.share(&end)).sum::<f64>()
    };
    let (mut main, all_met) = (plot.clone(), met(plot));
    for action in plot.actions.iter().rev() {
        let shorter = Plot::of(task, main.actions.iter().copied().filter(|other| other != action));
        if met(&shorter) >= all_met {
            main = shorter;
        }
    }
    main.actions
}

/// A penalty for the subplots' units that come before the main plot has begun, or after it has ended.
fn digressions(units: &[&Vec<u32>], main_acts: &[u32]) -> usize {
    let is_aside = |unit: &&&Vec<u32>| !main_acts.contains(&unit[unit.len() - 1]);
    4 * units.iter().take_while(is_aside).count() + 6 * units.iter().rev().take_while(is_aside).count()
}

/// Moves runs of up to three units (Or-opt) wherever that makes the plot easier to follow and leaves it as
/// good.
pub fn reorder(task: &GroundTask, mut plot: Plot, stop: &Stop) -> Plot {
    let has_subplots = task.goals.iter().any(|goal| matches!(goal.aim, Aim::Subplot(_) | Aim::Happens(_)));
    let main_acts = if has_subplots { main_acts(task, &plot) } else { plot.actions.clone() };
    let penalty = |units: &[&Vec<u32>]| jumps(task, units) + digressions(units, &main_acts);
    // A new order may take another journey or two, but may not lose a motive.
    let journey_allowance = if task.journeys_need_acts { JOURNEY_ALLOWANCE } else { 0.0 };
    let mut trials = 0;
    loop {
        let mut current = units(task, &plot);
        let (count, first_penalty) = (current.len(), penalty(&current.iter().collect::<Vec<_>>()));
        let mut least = first_penalty;
        let runs = (1..=3)
            .flat_map(|length| (0..(count + 1).saturating_sub(length)).map(move |from| (from, length)));
        for (from, length, to) in
            runs.flat_map(|(from, length)| (0..=count - length).map(move |to| (from, length, to)))
        {
            let mut order: Vec<&Vec<u32>> = current.iter().collect();
            let run: Vec<&Vec<u32>> = order.drain(from..from + length).collect();
            order.splice(to..to, run);
            let moved_penalty = penalty(&order);
            if moved_penalty >= least || trials == MAX_TRIALS || stop.is_requested() {
                continue;
            }
            trials += 1;
            let Some(moved) = Plot::of_all(task, order.into_iter().flatten().copied()) else { continue };
            let allowed =
                Plot { log_believability: moved.log_believability + journey_allowance, ..moved.clone() };
            if !plot.beats(&allowed) && units(task, &moved).len() == count {
                (current, plot, least) = (units(task, &moved), moved, moved_penalty);
            }
        }
        // A new order can make an event needless.
        let length = plot.actions.len();
        plot = eliminate_actions(task, plot);
        if least == first_penalty && plot.actions.len() == length {
            return plot;
        }
    }
}
