//! Checks the solver's verdicts, proofs and ratings against a brute-force search.

use std::time::Duration;

use super::fess::portfolio;
use super::limits::{Limits, Verdict};
use super::outcome::{Outcome, Status};
use super::request::{Optimality, Request};
use super::{astar, retrograde};
use crate::anytime::{Budget, Run, Stop};
use crate::random::seeded;
use crate::sokoban::difficulty::rating::Rating;
use crate::sokoban::model::level::Level;
use crate::sokoban::rules::board::Board;
use crate::sokoban::rules::walks;
use crate::sokoban::testing::{board, brute_force_pushes, pulled_from_goals, random_board};

/// A request for the fewest pushes, with room to finish any board of these tests.
fn optimal(level: impl Into<Level>) -> Request {
    Request::new(level.into())
        .budget(Budget::Iterations(1_000_000))
        .memory_mb(256)
        .optimality(Optimality::Required)
}

fn fewest_pushes(board: &Board) -> Option<usize> {
    let Outcome { status, level } = optimal(board.clone()).run().unwrap();
    assert_eq!(status, if level.optimal { Status::Solved } else { Status::Unsolvable });
    level.solution.map(|solution| solution.pushes())
}

#[test]
fn agrees_with_brute_force_on_random_boards() {
    let mut solvable = 0;
    for seed in 0..600 {
        let board = random_board(&mut seeded(seed, 0), 5, 4 + seed as usize % 2, 1 + seed as usize % 3);
        let expected = brute_force_pushes(&board);
        assert_eq!(fewest_pushes(&board), expected, "\n{}", board.rows().join("\n"));
        solvable += usize::from(expected.is_some());
    }
    assert!((100..500).contains(&solvable), "both verdicts must be tested: {solvable}");
}

/// Boards made by pulling boxes off their goals are solvable far more often than random ones, so they expose
/// a rule that prunes too much.
#[test]
fn fess_and_each_of_its_searches_agree_with_brute_force() {
    let limits = Limits { nodes: u64::MAX, memory: 256 << 20, stop: &Stop::default() };
    let mut solvable = 0;
    for seed in 0..1500 {
        let rng = &mut seeded(seed, 5);
        let board = random_board(rng, 5, 4 + seed as usize % 2, 2 + seed as usize % 3);
        let board = if seed % 3 == 0 { board } else { pulled_from_goals(&board, rng) };
        if !portfolio::is_applicable(&board) || board.is_lost_outside() {
            continue;
        }
        let expected = brute_force_pushes(&board).is_some();
        // Each search also runs alone, so that no other can hide a false deadlock by finding the solution
        // first.
        for portfolio in [&portfolio::PORTFOLIO[..]].into_iter().chain(portfolio::PORTFOLIO.chunks(1)) {
            let is_solved = match portfolio::run_portfolio(&board, portfolio, limits) {
                Verdict::Solved(pushes) => {
                    walks::solution_from_pushes(&board, &pushes).map(|_| true).unwrap()
                }
                Verdict::Unsolvable => false,
                Verdict::GaveUp => panic!("it has no limit to give up at"),
            };
            assert_eq!(is_solved, expected, "\n{}", board.rows().join("\n"));
        }
        solvable += usize::from(expected);
    }
    assert!((400..1400).contains(&solvable), "both verdicts must be tested: {solvable}");
}

#[test]
fn surprise_matches_a_count_on_paper() {
    // At each of two positions the box can go right, with weight 4, or left, with weight 1. So the right push
    // has a chance of 4 in 5, twice.
    let (stop, lane) = (&Stop::default(), board("########|#      #|#@ $ . #|#      #|########"));
    let Verdict::Solved(pushes) = astar::run(&lane, 1, Limits { nodes: 99, memory: 1 << 20, stop }).verdict
    else {
        panic!()
    };
    let features = retrograde::build(&lane, 1, 1000, stop).solution_features(&pushes, stop).unwrap();
    assert_eq!(features.choices, 4);
    assert!((features.surprise - 2.0 * 1.25_f64.ln()).abs() < 1e-12);
}

#[test]
fn agrees_with_brute_force_at_every_bitboard_width() {
    for (width, height) in [(8, 8), (21, 3), (11, 11), (70, 3), (22, 22), (40, 40), (130, 17)] {
        let boards = (0..6).map(|seed| random_board(&mut seeded(seed, 1), width, height, 1));
        for board in boards.filter(|_| width * height < 300).chain([open_room(width, height)]) {
            let expected =
                if width * height < 300 { brute_force_pushes(&board) } else { Some(width + height - 4) };
            assert_eq!(fewest_pushes(&board), expected, "{width}x{height}");
        }
    }
}

/// One box near a corner, and its goal in the far corner.
fn open_room(width: usize, height: usize) -> Board {
    let mut rows = vec![format!("#{}#", " ".repeat(width)); height];
    rows[0].replace_range(1..2, "@");
    rows[1].replace_range(2..3, "$");
    rows[height - 1].replace_range(width..=width, ".");
    let wall = "#".repeat(width + 2);
    board(&format!("{wall}|{}|{wall}", rows.join("|")))
}

#[test]
fn a_corridor_as_wide_as_a_word_is_solved() {
    let wall = "#".repeat(66);
    assert_eq!(fewest_pushes(&board(&format!("{wall}|#@${}.#|{wall}", " ".repeat(61)))), Some(62));
}

#[test]
fn a_level_that_starts_solved_needs_a_push() {
    assert_eq!(fewest_pushes(&board("#######|#     #|# @*  #|#     #|#######")), Some(2));
    assert_eq!(fewest_pushes(&board("####|#@*#|####")), None);
}

#[test]
fn boxes_outside_the_walls_matter_only_off_their_goals() {
    assert_eq!(fewest_pushes(&board("#######|#@$.#*#|#######")), Some(1));
    assert_eq!(fewest_pushes(&board("########|#@$.#$.#|########")), None);
}

#[test]
fn a_cluster_too_large_to_match_is_solved_at_once() {
    let (wall, full) = ("#".repeat(42), format!("#{}#|", "*".repeat(40)));
    let board = board(&format!("{wall}|{}#@$ .{}#|{wall}", full.repeat(40), " ".repeat(36)));
    assert_eq!(fewest_pushes(&board), Some(2));
}

const CROWDED: &str =
    "##########|#@       #|# $$ $ $ #|#  # $#  #|# $ $  $ #|#  #   ..#|#......  #|##########";

#[test]
fn each_limit_ends_in_a_timeout_with_a_partial_rating() {
    let crowded = || optimal(board(CROWDED));
    for request in [
        crowded().budget(Budget::Iterations(10)),
        crowded().budget(Budget::Time(Duration::ZERO)),
        crowded().memory_mb(0),
    ] {
        let Outcome { status, level } = request.run().unwrap();
        assert_eq!((status, level.solution), (Status::Timeout, None));
        assert!(!level.rating.unwrap().complete);
    }
}

#[test]
fn fess_solves_what_astar_cannot_afford() {
    let request = optimal(board(CROWDED)).budget(Budget::Iterations(2500));
    assert_eq!(request.run().unwrap().status, Status::Timeout);
    let Outcome { status, level } = request.optimality(Optimality::Preferred).run().unwrap();
    assert_eq!(status, Status::Solved);
    assert!(level.solution.is_some());
}

/// A small random board. Some start with every box on a goal, and some have a box or a goal outside the
/// walls.
fn awkward_board(seed: u64) -> Board {
    let rng = &mut seeded(seed, 7);
    let board = random_board(rng, 5, 4, 1 + seed as usize % 3);
    let mut rows = if seed.is_multiple_of(4) { board } else { pulled_from_goals(&board, rng) }.rows();
    match seed % 7 {
        0 => rows[0] += " *",
        1 => rows[0] += "$.",
        2 => rows.iter_mut().for_each(|row| *row = row.replace('$', " ").replace('.', "*")),
        _ => {}
    }
    // If the player stands on a goal, putting boxes on the goals leaves one short, so another board is drawn.
    Board::from_rows(&rows).unwrap_or_else(|_| awkward_board(seed + 7))
}

#[test]
fn at_any_budget_each_claim_is_true_and_a_later_search_never_weakens_it() {
    let (mut unfinished, mut unproved, mut unsolvable, mut solved_at_start) = (0, 0, 0, 0);
    for seed in 0..400 {
        let board = awkward_board(seed);
        let (fewest, full) = (brute_force_pushes(&board), optimal(board.clone()).run().unwrap().level.rating);
        let mut level = Level::new(String::new(), board.clone());
        solved_at_start += usize::from(board.all_goals_filled() && fewest.is_some());
        for (nodes, optimality) in [
            (3, Optimality::Required),
            (1, Optimality::Preferred),
            (9, Optimality::Ignored),
            (12, Optimality::Required),
            (2, Optimality::Required),
            (60, Optimality::Preferred),
        ] {
            let request = optimal(level.clone()).budget(Budget::Iterations(nodes)).optimality(optimality);
            let Outcome { status, level: after } = request.run().unwrap();
            let before = std::mem::replace(&mut level, after);
            let context = format!("{nodes} {optimality:?}\n{}", board.rows().join("\n"));
            let pushes = level.solution.as_ref().map(|solution| solution.pushes());
            assert!(status != Status::Unsolvable || fewest.is_none(), "{context}");
            assert!(if level.optimal { pushes == fewest } else { !before.optimal }, "{context}");
            assert!(
                status != Status::Solved || optimality != Optimality::Required || level.optimal,
                "{context}"
            );
            let limits = |rating: Rating| [rating.at_least, rating.detour.into(), rating.nodes as f64];
            let is_within =
                |lower, upper| limits(lower).iter().zip(limits(upper)).all(|(low, high)| *low <= high);
            if let Some((rating, full)) = level.rating.zip(full) {
                assert!(if rating.complete { rating == full } else { is_within(rating, full) }, "{context}");
                assert!(before.rating.is_none_or(|before| is_within(before, rating)), "{context}");
                unfinished += usize::from(!rating.complete);
            }
            unproved += usize::from(pushes > fewest);
            unsolvable += usize::from(status == Status::Unsolvable);
        }
    }
    let counts = [unfinished, unproved, unsolvable, solved_at_start];
    assert!(counts.iter().all(|&count| count >= 5), "each kind of claim must be tested: {counts:?}");
}

#[test]
fn a_rating_is_incomplete_if_its_retrograde_table_was_stopped() {
    let (stop, lane) = (Stop::default(), board("########|#      #|#@ $ . #|#      #|########"));
    let result = astar::run(&lane, 1, Limits { nodes: 99, memory: 1 << 20, stop: &stop });
    assert!(result.rate(&lane, &stop).unwrap().0.complete);
    stop.request();
    assert!(!result.rate(&lane, &stop).unwrap().0.complete);
}

#[test]
fn extreme_settings_are_accepted_and_the_last_report_holds_the_outcome() {
    for budget in [Budget::Time(Duration::MAX), Budget::Iterations(u64::MAX), Budget::Iterations(0)] {
        let request = optimal(board("#####|#@$.#|#####")).budget(budget).memory_mb(usize::MAX);
        let mut last = None;
        let outcome = request.run_with(&Stop::default(), &mut |progress| last = progress.new_best()).unwrap();
        assert_eq!(outcome.status == Status::Solved, budget != Budget::Iterations(0));
        assert_eq!(last, Some(outcome));
    }
}
