//! Grown levels against their sketches, square by square, and against the rules.

use rand::RngExt;

use super::error::Place;
use super::*;
use crate::sokoban::Game;
use crate::sokoban::testing::brute_force_pushes;

/// Rows are joined by `|`, and `-` is empty floor. Everything that is drawn is locked.
fn sketch(rows: &str) -> EditorBoard {
    let split = |text: &str| text.split('|').map(str::to_owned).collect::<Vec<_>>();
    let drawn = rows.replace(|symbol| !"-|".contains(symbol), "!");
    EditorBoard::from_rows(&split(rows)).with_lock_rows(&split(&drawn))
}

fn request(sketch: EditorBoard, aim: Aim, seed: u64) -> GrowRequest {
    GrowRequest { sketch, aim, style: None, boxes: None, seed, parameters: SearchParameters::default() }
}

fn easy(sketch: EditorBoard, seed: u64) -> GrowRequest {
    request(sketch, Aim::Within(Band::EASY), seed)
}

#[track_caller]
fn check(sketch: &EditorBoard, grown: &Grown) {
    let shown = format!("{}\nbecame\n{}", sketch.rows().join("\n"), grown.board.rows().join("\n"));
    assert_eq!((grown.board.width, &grown.board.locked), (sketch.width, &sketch.locked), "{shown}");
    for cell in (0..sketch.locked.len()).filter(|&cell| sketch.locked[cell]) {
        let held = |board: &EditorBoard| (board.squares[cell], board.player == Some(cell));
        assert_eq!(held(&grown.board), held(sketch), "cell {cell} of\n{shown}");
    }
    let mut game = Game::new(grown.board.to_board().unwrap());
    game.step_all(grown.level.solution.as_ref().unwrap().directions());
    assert!(game.is_solved(), "{shown}");
}

#[test]
fn any_squares_of_a_level_can_be_locked_and_are_kept() {
    let levels: Vec<Level> = crate::sokoban::Pack::built_in("seedlings").unwrap().levels().cloned().collect();
    let mut grown_count = 0;
    for seed in 0..12 {
        let mut rng = seeded(seed, 0);
        let mut sketch = EditorBoard::from_rows(&levels[seed as usize].board.rows());
        let share = rng.random_range(0.1..0.6);
        sketch.locked.fill_with(|| rng.random_bool(share));
        // The level itself meets its locks, so no check may refuse them.
        match easy(sketch.clone(), seed).run() {
            Ok(grown) => {
                check(&sketch, &grown);
                grown_count += 1;
            }
            Err(error) => assert_eq!(error, GrowError::NothingFound, "seed {seed}"),
        }
    }
    assert!(grown_count >= 11, "{grown_count}");
}

#[test]
fn sketches_that_are_no_level_are_grown_and_growing_again_gives_another() {
    for rows in [
        "---------|---------|---..----|----.----|---------|---------|---------",
        "---------|---------|--#------|--#---#--|---------|---------|---------",
        "---------|---------|--$-$----|---------|-----.@--|---------|---------",
        "########|#*-----#|#------#|#---#--#|#------#|########",
    ] {
        let sketch = sketch(rows);
        let first = easy(sketch.clone(), 1).run().expect(rows);
        let second = easy(first.board.clone(), 2).run().expect(rows);
        check(&sketch, &first);
        check(&sketch, &second);
        assert_ne!(first.board, second.board);
    }
}

#[test]
fn the_symmetric_style_is_centred_on_a_locked_pattern_or_completes_it() {
    for (rows, boxes) in [
        ("----------|----------|----------|---.-.----|----------|----------|----------", 2),
        ("---------|---------|--..-----|--.-#----|---------|---------|---------|---------", 3),
    ] {
        let sketch = sketch(rows);
        let grown =
            GrowRequest { style: Some(Style::Symmetric), ..easy(sketch.clone(), 1) }.run().expect(rows);
        check(&sketch, &grown);
        let board = &grown.level.board;
        let room =
            |x: usize, y: usize| board.square(x, y).filter(|square| square.inside).map(|square| square.goal);
        let (right, bottom) = (board.width() - 1, board.height() - 1);
        let images = |x: usize, y: usize| [(right - x, y), (x, bottom - y), (right - x, bottom - y), (y, x)];
        let holds = |image: usize| {
            let mut cells = (0..=right).flat_map(|x| (0..=bottom).map(move |y| (x, y)));
            cells.all(|(x, y)| room(x, y) == room(images(x, y)[image].0, images(x, y)[image].1))
        };
        assert!((0..4).any(holds) && board.box_count() >= boxes, "{board}");
    }
}

#[test]
fn locked_floor_on_the_edge_gets_a_margin_for_the_outer_wall() {
    let mut sketch = sketch("..-----|-------|-------|-------|-------|-------");
    let grown = easy(sketch.clone(), 1).run().unwrap();
    sketch.add_margins([1, 1, 0, 0]);
    check(&sketch, &grown);
}

#[test]
fn with_no_locks_a_level_gets_harder_with_as_many_boxes_and_no_larger() {
    let mut room = EditorBoard::starter_room();
    let before = room.to_board().unwrap();
    room.add_margins([2, 2, 2, 2]);
    let after = request(room, Aim::Harder, 1).run().unwrap().level.board;
    assert!(after.width() <= before.width() && after.height() <= before.height() && after.box_count() == 1);
    assert!(brute_force_pushes(&after) > brute_force_pushes(&before));
}

#[test]
fn locks_that_cannot_be_met_are_refused_with_the_square_at_fault() {
    let at = |row, column| Place { row, column };
    let far_apart = format!("{0}|-.{1}.-|{0}", "-".repeat(27), "-".repeat(23));
    for (rows, error) in [
        ("-------|--##---|--#$---|-------|-------|-------", GrowError::FrozenBox(at(3, 4))),
        ("-------|-------|--$$---|--$*---|-------|-------", GrowError::FrozenBox(at(3, 3))),
        ("$------|-------|-------|-------|-------|-------", GrowError::FrozenBox(at(1, 1))),
        ("--------|---$----|--------|--..----|--------|--------", GrowError::DeadBox(at(2, 4))),
        ("----#---|-.--#---|-.--#-$-|----#---|----#---", GrowError::CutOff(at(3, 7))),
        ("#######|#.-#--#|#-----#|##----#|#######", GrowError::UnreachableGoal(at(2, 2))),
        ("####|#--#|#--#|####", GrowError::NoSpace),
        ("#", GrowError::NoSpace),
        (&far_apart, GrowError::TooLarge),
    ] {
        assert_eq!(easy(sketch(rows), 1).run().unwrap_err(), error, "{rows}");
    }
    let three_goals = easy(sketch("-------|-------|--...--|-------|-------"), 1);
    let error = GrowRequest { boxes: Some(BoxRange::exactly(2)), ..three_goals }.run().unwrap_err();
    assert_eq!(error, GrowError::TooFewBoxes { locked: 3, allowed: 2 });
}
