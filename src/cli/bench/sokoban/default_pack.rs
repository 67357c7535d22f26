//! The default pack: its speed, its climb, and how much it repeats itself.

use std::collections::HashSet;
use std::time::Instant;

use anyhow::{Result, anyhow};

use super::figures::medians;
use crate::anytime::{Run, Stop};
use crate::cli::bench::{BenchReport, memory};
use crate::cli::table::Table;
use crate::sokoban::Level;
use crate::sokoban::generator::request::Request;
use crate::statistics::{median, rank_correlation};
use crate::wording::Worded;

pub fn run(requests: &[Request], report: &mut BenchReport) -> Result<()> {
    let mut climb = Table::new(&[
        "Seed",
        "Levels",
        "Seconds",
        "Peak MB",
        "First pushes",
        "Pushes",
        "Detour",
        "Difficulty",
        "Rank correlation",
    ]);
    let mut variety =
        Table::new(&["Seed", "Level 1 seconds", "Same style", "Same idea", "Box changes", "Repeated pushes"]);
    for request in requests {
        let (started, mut first_ready) = (Instant::now(), None);
        let generated = request.run_with(&Stop::default(), &mut |progress| {
            if first_ready.is_none() && progress.new_best().is_some_and(|best| !best.ready.is_empty()) {
                first_ready = Some(started.elapsed());
            }
        });
        let (elapsed, pack) = (started.elapsed(), generated.map_err(|error| anyhow!(error.worded()))?.pack);
        let levels: Vec<&Level> = pack.levels().collect();

        let nodes: Vec<f64> =
            levels.iter().filter_map(|level| level.rating).map(|rating| rating.nodes as f64).collect();
        let positions: Vec<f64> = (0..nodes.len()).map(|index| index as f64).collect();
        let head = vec![
            request.seed.to_string(),
            levels.len().to_string(),
            format!("{:.1}", elapsed.as_secs_f64()),
            memory(),
            medians(levels.iter().copied().take(1)).swap_remove(0),
        ];
        let correlation = format!("{:.3}", rank_correlation(&nodes, &positions));
        climb.add([head, medians(levels.iter().copied().rev().take(5)), vec![correlation]].concat());

        let repetitions: Vec<Repetition> = levels.iter().copied().filter_map(Repetition::of).collect();
        let figures = [
            first_ready.unwrap_or(elapsed).as_secs_f64(),
            share_of_neighbours(&levels, |a, b| a.style == b.style),
            share_of_neighbours(&levels, |a, b| a.idea == b.idea),
            median(repetitions.iter().map(|repetition| repetition.changes_per_box)),
            median(repetitions.iter().map(|repetition| repetition.repeated_share)),
        ];
        variety.add(
            [request.seed.to_string()].into_iter().chain(figures.map(|it| format!("{it:.2}"))).collect(),
        );
    }
    let threads = rayon::current_num_threads();
    report.add(
        format!(
            "The default pack on {threads} threads: medians of its last five levels, and position against A* nodes"
        ),
        climb,
    )?;
    let title = "Its shares of neighbours that are alike, and median box changes per box and share of repeated pushes";
    report.add(title.to_owned(), variety)
}

fn share_of_neighbours(levels: &[&Level], are_alike: fn(&Level, &Level) -> bool) -> f64 {
    let pairs = levels.windows(2);
    pairs.clone().filter(|pair| are_alike(pair[0], pair[1])).count() as f64 / pairs.len().max(1) as f64
}

/// How much a level's solution moves the same boxes to and fro.
struct Repetition {
    /// How often it turns from one box to another, for each box.
    changes_per_box: f64,
    /// The share of its pushes that have the square and the direction of an earlier one.
    repeated_share: f64,
}

impl Repetition {
    fn of(level: &Level) -> Option<Self> {
        let pushes = level.solution.as_ref()?.push_list(&level.board);
        let changes = pushes
            .windows(2)
            .filter(|pair| pair[0].direction.neighbour(pair[0].from, level.board.width()) != pair[1].from);
        let distinct: HashSet<_> = pushes.iter().map(|push| (push.from, push.direction as usize)).collect();
        Some(Self {
            changes_per_box: changes.count() as f64 / level.board.box_count() as f64,
            repeated_share: (pushes.len() - distinct.len()) as f64 / pushes.len() as f64,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sokoban::Solution;
    use crate::sokoban::testing::board;

    #[test]
    fn repetition_matches_a_count_on_paper() {
        // The upper box goes right, left and right again, and then the lower one goes right.
        let board = board("#######|#     #|#@$.  #|#     #|# $.  #|#######");
        let solution = Solution::from_lurd(&board, "RurrdLulldRlddR").unwrap();
        let repetition = Repetition::of(&Level { solution: Some(solution), ..Level::from(board) }).unwrap();
        assert_eq!((repetition.changes_per_box, repetition.repeated_share), (0.5, 0.25));
    }
}
