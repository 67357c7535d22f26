//! Solves a built-in Sokoban level, and then plays the solution move by move.
//!
//! Run it with `cargo run --example play_level`.

use treewright::sokoban::solver::{Request, Status};
use treewright::sokoban::{Board, Direction, Game, Level, Pack};
use treewright::{Budget, Run};

/// Draws a board from its squares, as a game would with its own tiles.
fn draw(board: &Board) {
    for y in 0..board.height() {
        let tile = |x| match board.square(x, y) {
            _ if board.player_position() == (x, y) => "@@",
            Some(square) if square.wall => "##",
            Some(square) if square.has_box => "[]",
            Some(square) if square.goal => "()",
            _ => "  ",
        };
        println!("{}", (0..board.width()).map(tile).collect::<String>());
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Step through a level of your own.
    let pack = Pack::parse("######\n#@$ .#\n######")?;
    let mut game = Game::new(pack.levels().next().ok_or("no level")?.board().clone());
    assert!(!game.step(Direction::Left), "a wall is in the way");
    assert!(game.step(Direction::Right) && game.step(Direction::Right) && game.is_solved());
    assert!(game.undo() && !game.is_solved());
    assert_eq!(game.board().player_position(), (2, 1));
    assert!(game.board().square(3, 1).is_some_and(|square| square.has_box));

    // Solve a built-in level from its board alone, without the solution that comes with it.
    let pack = Pack::built_in("seedlings")?;
    let level = pack.levels().last().ok_or("no level")?;
    let request = Request::new(Level::from(level.board().clone()));
    let outcome = request.budget(Budget::Iterations(50_000)).run()?;
    assert_eq!(outcome.status(), Status::Solved);
    assert_eq!(outcome.solution().map(|found| found.pushes()), level.solution().map(|best| best.pushes()));
    let solution = outcome.solution().ok_or("no solution")?;
    println!("{}, difficulty {:.0}", level.title(), outcome.level().difficulty().unwrap_or_default());

    let mut game = Game::new(level.board().clone());
    draw(game.board());
    for direction in solution.directions() {
        game.step(direction);
    }
    assert!(game.is_solved());
    println!("{solution} solves it in {} pushes:", game.pushes());
    draw(game.board());
    Ok(())
}
