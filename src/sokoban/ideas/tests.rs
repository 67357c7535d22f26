//! The definitions against boards drawn by hand, and the proofs against every solution of small levels.

use std::collections::{HashMap, HashSet};

use super::*;
use crate::anytime::Stop;
use crate::random::seeded;
use crate::sokoban::bitboards::interior::Interior;
use crate::sokoban::rules::board::Board;
use crate::sokoban::rules::moves::{Cell, Direction, Push};
use crate::sokoban::rules::solution::Solution;
use crate::sokoban::rules::walks::solution_from_pushes;
use crate::sokoban::solver::bitboard_level::BitboardLevel;
use crate::sokoban::testing::{board, brute_force_pushes, pulled_from_goals, random_board};

fn shown_on(board: &Board, pushes: &[Push]) -> Ideas {
    let interior = Interior::of(board);
    let BitboardLevel { grid, floor, goals, boxes, player, .. } = BitboardLevel::<2>::new(board, interior);
    let pushes: Vec<_> =
        pushes.iter().map(|&push| Push { from: interior.grid_cell(push.from), ..push }).collect();
    shown(&grid, floor, goals, boxes, player, &pushes)
}

/// Each push that the player can walk to, with the board after it.
fn successors(start: &Board) -> Vec<(Push, Board)> {
    let (mut seen, mut pending) = (HashSet::from([start.player()]), vec![start.clone()]);
    let mut found = Vec::new();
    while let Some(board) = pending.pop() {
        for direction in Direction::ALL {
            let mut next = board.clone();
            match next.step(direction) {
                Some(step) if step.pushes => found.push((Push { from: next.player(), direction }, next)),
                Some(_) if seen.insert(next.player()) => pending.push(next),
                _ => {}
            }
        }
    }
    found
}

/// Every solution of exactly `length` pushes. `hopeless` has the lengths in which a position cannot be won.
fn solutions(
    board: &Board,
    length: usize,
    hopeless: &mut HashMap<Vec<String>, HashSet<usize>>,
) -> Vec<Vec<Push>> {
    if hopeless.get(&board.rows()).is_some_and(|lengths| lengths.contains(&length)) {
        return Vec::new();
    }
    let mut all = Vec::new();
    for (push, next) in successors(board) {
        match (length, next.all_goals_filled()) {
            (1, true) => all.push(vec![push]),
            (2.., false) => {
                all.extend(
                    solutions(&next, length - 1, hopeless).iter().map(|rest| [&[push], &rest[..]].concat()),
                );
            }
            _ => {}
        }
    }
    if all.is_empty() {
        hopeless.entry(board.rows()).or_default().insert(length);
    }
    all
}

/// Whether the level can be solved with no push that `is_forbidden`, which is told the squares that the box
/// leaves and enters, and whether it has moved before.
fn is_solvable_without(start: &Board, is_forbidden: impl Fn(Cell, Cell, bool) -> bool) -> bool {
    let (mut seen, mut pending) = (HashSet::new(), vec![(start.clone(), Vec::new())]);
    while let Some((board, moved)) = pending.pop() {
        for (push, next) in successors(&board) {
            let to = push.direction.neighbour(push.from, board.width());
            if is_forbidden(push.from, to, moved.contains(&push.from)) {
                continue;
            }
            if next.all_goals_filled() {
                return true;
            }
            let mut moved: Vec<Cell> =
                moved.iter().copied().filter(|&cell| cell != push.from).chain([to]).collect();
            moved.sort_unstable();
            if seen.insert((next.rows(), moved.clone())) {
                pending.push((next, moved));
            }
        }
    }
    false
}

/// Small solvable levels, each with its fewest pushes.
fn small_levels(count: u64) -> impl Iterator<Item = (Board, usize)> {
    (0..count).filter_map(|seed| {
        let rng = &mut seeded(seed, 5);
        let level = pulled_from_goals(&random_board(rng, 5, 4, 2 + seed as usize % 2), rng);
        brute_force_pushes(&level).filter(|&pushes| pushes <= 12).map(|pushes| (level, pushes))
    })
}

#[test]
fn each_idea_is_shown_on_its_own_board_and_not_on_a_near_miss() {
    use Idea::*;
    let cases = [
        (Turn, ("#####|#   #|#@$ #|#  .#|#####", "RurD"), ("######|#@$ .#|######", "RR")),
        (
            StopShort,
            ("######|#   ##|#@$  #|##  .#|######", "RurDldR"),
            ("######|#   ##|#@$ ##|##  .#|######", "RurDldR"),
        ),
        (
            GoRound,
            ("#######|#   @ #|# ##$ #|#    .#|#######", "DulllddrrR"),
            ("######|#  @ #|# #$ #|#   .#|######", "DullddrR"),
        ),
        (Order, ("######|#..$ #|# $ @#|##   #|######", "uLLrddlU"), ("####|#..#|#$$#|#@ #|####", "UdrU")),
        (
            PastGoal,
            ("########|#@$. . #|#  $   #|#      #|########", "RRRddlU"),
            ("#######|#@$.. #|#  $  #|#     #|#######", "RRlddrU"),
        ),
        (PushAway, ("######|### @#|#  $.#|#   ##|######", "dLdlluRR"), ("######|#@$ .#|######", "RR")),
        (
            OffGoal,
            ("#######|#@* . #|# $   #|#     #|#######", "RRddlU"),
            ("######|#@*. #|# $  #|#    #|######", "RlddrU"),
        ),
        (
            RightGoal,
            ("#########|# .$   .#|#@   $  #|#       #|#########", "urRRRRdLLLdlU"),
            ("#########|# .$   .#|#@   $  #|#       #|#########", "rrruLdrRRdrU"),
        ),
        (
            SideBySide,
            ("#######|#@$  .#|#  $ .#|# $  .#|#######", "RlddRRRlluRRlluRR"),
            ("#######|#@$  .#|#  $ .#|# $  .#|#######", "RRRllldrRRllldRRR"),
        ),
        (
            MakeRoom,
            ("######|#@$ .#|# $ .#|# $ .#|######", "RldRldRRluRluR"),
            ("######|#@$ .#|# $ .#|# $ .#|######", "RldRRlldRRluuR"),
        ),
        (
            Park,
            ("########|#  $@ .#|#   $ .#|########", "LdRRlllluRRRR"),
            ("########|#  $@ .#|#   $ .#|########", "LdlluRRRRlldRR"),
        ),
        (
            KeepOpen,
            ("#######|# $.###|#  .$@#|###   #|#######", "dllulluRdrdrruL"),
            ("#######|# $.###|#  .$@#|#     #|#######", "dllulluRdrdrruL"),
        ),
        (
            TurnRound,
            ("#########|#####   #|#.@$    #|#########", "RRRurrdLLLLL"),
            ("#########|#       #|#.@$    #|#########", "RRRurrdLLLLL"),
        ),
    ];
    assert_eq!(cases.map(|case| case.0), Idea::ALL);
    let mut wrong = Vec::new();
    for (idea, with, without) in cases {
        for ((rows, moves), expected) in [(with, true), (without, false)] {
            let level = board(rows);
            let found = Solution::from_lurd(&level, moves)
                .map(|solution| shown_on(&level, &solution.push_list(&level)).has(idea));
            if found != Ok(expected) {
                wrong.push(format!("{idea:?} on {rows}: {found:?}"));
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn what_is_demanded_is_exactly_what_every_shortest_solution_shows() {
    let (mut met, mut accidents) = (Ideas::NONE, 0);
    for (level, fewest) in small_levels(400) {
        let all = solutions(&level, fewest, &mut HashMap::new());
        let common = all.iter().fold(Ideas::ALL, |common, pushes| common & shown_on(&level, pushes));
        let solution = solution_from_pushes(&level, &all[0]).unwrap();
        assert_eq!(demanded(&level, &solution, &Stop::default()), common, "\n{level}");
        let unaided = unavoidable(&level, None, Ideas::ALL, Among::Shortest, &Stop::default());
        assert_eq!(unaided, common, "\n{level}");
        assert!(common.iter().all(|idea| idea.min_boxes() <= level.box_count()), "{common:?}\n{level}");
        met = met | common;
        accidents += usize::from(shown_on(&level, &all[0]) != common);
    }
    assert!(met.count() >= 10 && accidents >= 10, "{met:?} {accidents}");
}

#[test]
fn an_idea_of_all_solutions_is_one_whose_pushes_cannot_be_forbidden() {
    let mut proofs = 0;
    for (level, _) in small_levels(200) {
        let proved = unavoidable(&level, None, Ideas::ALL, Among::All, &Stop::default());
        let leaves_goals = |from: Cell, to: Cell| level.squares()[from].goal && !level.squares()[to].goal;
        for (idea, has_moved) in [(Idea::OffGoal, false), (Idea::PastGoal, true)] {
            let avoidable =
                is_solvable_without(&level, |from, to, moved| moved == has_moved && leaves_goals(from, to));
            assert_eq!(proved.has(idea), !avoidable, "{idea:?}\n{level}");
            proofs += usize::from(!avoidable);
        }
    }
    assert!(proofs >= 10, "{proofs}");
}

#[test]
fn a_wasteful_solution_lends_the_level_no_idea() {
    let level = board("########|#      #|#  $@ .#|#      #|########");
    let wasteful = Solution::from_lurd(&level, "LulldRRRR").unwrap();
    assert!(shown_on(&level, &wasteful.push_list(&level)).has(Idea::PushAway));
    assert_eq!(main_idea(&level, &wasteful, &Stop::default()), None);
}

#[test]
fn a_huge_level_is_given_only_what_its_room_proves() {
    let (wall, floor) = ("#".repeat(200), format!("#{}#", " ".repeat(198)));
    let row = |start: &str| format!("{start:199}#");
    let top = [wall.clone(), row("#..$@"), row("## $")];
    let rows: Vec<String> = top.into_iter().chain(vec![floor; 196]).chain([wall]).collect();
    let level = Board::from_rows(&rows).unwrap();
    let solution = Solution::from_lurd(&level, "LLrrdLdlU").unwrap();
    assert_eq!(demanded(&level, &solution, &Stop::default()), Ideas::only(Idea::Order));
}
