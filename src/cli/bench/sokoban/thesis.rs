//! The thesis's generator beside its own figures, and what it adds to `hybrid`.

use std::time::Instant;

use anyhow::Result;

use super::figures::{medians, timed};
use crate::anytime::{Budget, Run, Stop};
use crate::cli::table::Table;
use crate::sokoban::Level;
use crate::sokoban::generator::options::Method;
use crate::sokoban::generator::request::Request;
use crate::statistics::{mean, median};

/// Scores, and the seconds that the thesis's Table 6.2 reports for each.
const TABLE_6_2: [(f64, f64); 4] = [(0.4, 0.01), (0.8, 0.54), (1.2, 39.7), (1.4, 120.0)];

/// The same seed for the thesis's generator, with its default budget. The pack is the best level of the run.
fn best_of_mcts(request: &Request) -> Request {
    Request { budget: None, ..request.clone().method(Method::Mcts).count(1) }
}

pub fn time_to_score(requests: &[Request]) -> Result<(String, Table)> {
    // For each score: the seconds, floor and boxes of each seed that reached it.
    let mut reached = vec![Vec::new(); TABLE_6_2.len()];
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    for request in requests {
        let request = best_of_mcts(request);
        let started = Instant::now();
        let mut next = 0;
        one_thread.install(|| {
            request.run_with(&Stop::default(), &mut |progress| {
                let Some(best) = progress.new_best().and_then(|best| best.level) else { return };
                while TABLE_6_2.get(next).is_some_and(|&(score, _)| best.score >= Some(score)) {
                    let floor = best.board.squares().iter().filter(|square| square.inside).count();
                    reached[next].push([
                        started.elapsed().as_secs_f64(),
                        floor as f64,
                        best.board.box_count() as f64,
                    ]);
                    next += 1;
                }
            })
        })?;
    }
    let mut table =
        Table::new(&["Score", "Seeds reaching it", "Floor", "Boxes", "Seconds", "Thesis seconds"]);
    for ((score, thesis_seconds), runs) in TABLE_6_2.iter().zip(reached) {
        let [seconds, floor, boxes] =
            [0, 1, 2].map(|column| mean(&runs.iter().map(|run| run[column]).collect::<Vec<_>>()));
        table.add(vec![
            score.to_string(),
            runs.len().to_string(),
            format!("{floor:.1}"),
            format!("{boxes:.1}"),
            format!("{seconds:.3}"),
            thesis_seconds.to_string(),
        ]);
    }
    Ok(("The thesis's generator at 9x9 on one thread: means, beside its Table 6.2".to_owned(), table))
}

/// An ablation of `hybrid`: the tree search alone, the annealing alone, and both together.
pub fn halves(requests: &[Request]) -> Result<(String, Table)> {
    const WORK: Budget = Budget::Iterations(30_000);
    let hybrid = |request: &Request| {
        request.clone().count(6).difficulty(50.0..=100.0).budget(request.budget.unwrap_or(WORK))
    };
    let annealing_only = |request: &Request| {
        let mut request = hybrid(request);
        request.parameters.proposal_iterations = 1;
        request
    };
    let variants = [
        ("tree search alone (mcts, best of a run)", requests.iter().map(best_of_mcts).collect::<Vec<_>>()),
        ("one random rollout, hardened", requests.iter().map(annealing_only).collect()),
        ("tree search, hardened (hybrid)", requests.iter().map(hybrid).collect()),
    ];
    let mut table =
        Table::new(&["Method", "Levels", "Difficulty as proposed", "Pushes", "Detour", "Difficulty"]);
    for (name, requests) in variants {
        let runs = requests.iter().map(|request| Ok(timed(request)?.0)).collect::<Result<Vec<_>>>()?;
        let levels: Vec<&Level> = runs.iter().flat_map(|run| run.pack.levels()).collect();
        let proposed = median(runs.iter().flat_map(|run| run.proposed_difficulties.iter().copied()));
        let proposed = if proposed.is_nan() { "-".to_owned() } else { format!("{proposed:.0}") };
        table.add(
            [vec![name.to_owned(), levels.len().to_string(), proposed], medians(levels.iter().copied())]
                .concat(),
        );
    }
    Ok(("What each half contributes: medians".to_owned(), table))
}
