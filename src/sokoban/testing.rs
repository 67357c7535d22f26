//! Helpers for tests: boards, and a brute-force solver that shares no code with the real one.

use std::collections::{HashSet, VecDeque};

use rand::RngExt;

use crate::random::Rng;
use crate::sokoban::rules::board::{Board, rows_of};
use crate::sokoban::rules::moves::Direction;

/// A board from rows joined by `|`.
pub fn board(rows: &str) -> Board {
    Board::from_rows(&rows.split('|').collect::<Vec<_>>()).unwrap()
}

/// A walled rectangle with scattered walls, boxes and goals. It may well be unsolvable.
pub fn random_board(rng: &mut Rng, width: usize, height: usize, boxes: usize) -> Board {
    let mut rows = vec![vec!['#'; width + 2]; height + 2];
    for row in &mut rows[1..=height] {
        row[1..=width].fill_with(|| if rng.random_bool(0.12) { '#' } else { ' ' });
    }
    let mut place = |margin: usize, on_floor: char, on_goal: char| loop {
        let square = &mut rows[rng.random_range(1 + margin..=height - margin)]
            [rng.random_range(1 + margin..=width - margin)];
        match *square {
            ' ' | '#' => break *square = on_floor,
            '.' if on_goal != '.' => break *square = on_goal,
            _ => {}
        }
    };
    (0..boxes).for_each(|_| place(0, '.', '.'));
    (0..boxes).for_each(|_| place(1, '$', '*'));
    place(0, '@', '+');
    Board::from_rows(&rows.iter().map(String::from_iter).collect::<Vec<_>>()).unwrap()
}

/// The same room, with the boxes put on the goals and then pulled at random.
pub fn pulled_from_goals(board: &Board, rng: &mut Rng) -> Board {
    let mut squares = board.squares().to_vec();
    squares.iter_mut().for_each(|square| square.has_box = square.goal);
    let Some(mut player) = squares.iter().position(|square| square.inside && !square.goal) else {
        return board.clone();
    };
    for _ in 0..200 {
        let direction = Direction::ALL[rng.random_range(0..4)];
        let [ahead, behind] =
            [direction, direction.opposite()].map(|direction| direction.neighbour(player, board.width()));
        if squares[ahead].inside && !squares[ahead].has_box {
            if squares[behind].has_box && rng.random_bool(0.6) {
                (squares[behind].has_box, squares[player].has_box) = (false, true);
            }
            player = ahead;
        }
    }
    Board::from_rows(&rows_of(&squares, board.width(), Some(player))).unwrap()
}

/// The fewest pushes, by 0-1 breadth-first search of single moves on the text, with no pruning.
pub fn brute_force_pushes(board: &Board) -> Option<usize> {
    let width = board.width() as isize;
    let text: Vec<char> = board
        .rows()
        .iter()
        .flat_map(|row| format!("{row:0$}", width as usize).chars().collect::<Vec<_>>())
        .collect();
    let find = |symbols: &str| -> Vec<isize> {
        (0..text.len() as isize).filter(|&at| symbols.contains(text[at as usize])).collect()
    };
    let goals = find(".*+");
    let mut seen = HashSet::new();
    let mut queue = VecDeque::from([(0, find("@+")[0], find("$*"))]);
    while let Some((pushes, player, boxes)) = queue.pop_front() {
        if pushes > 0 && boxes == goals {
            return Some(pushes);
        }
        if !seen.insert((pushes == 0, player, boxes.clone())) {
            continue;
        }
        for step in [-1, 1, -width, width].into_iter().filter(|step| text[(player + step) as usize] != '#') {
            let (next, beyond) = (player + step, player + 2 * step);
            if !boxes.contains(&next) {
                queue.push_front((pushes, next, boxes.clone()));
            } else if text[beyond as usize] != '#' && !boxes.contains(&beyond) {
                let mut moved: Vec<isize> =
                    boxes.iter().map(|&at| if at == next { beyond } else { at }).collect();
                moved.sort_unstable();
                queue.push_back((pushes + 1, next, moved));
            }
        }
    }
    None
}

/// Settings under which a property test draws the same cases on every run, and leaves no file behind.
pub fn seeded_cases(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config {
        cases: cases * crate::input::fuzz_factor() as u32,
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    }
}
