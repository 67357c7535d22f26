//! Generates a small pack of Sokoban levels, and prints each level with its solution.
//!
//! Run it with `cargo run --example generate_pack`.

use treewright::sokoban::generator::{Error, Request};
use treewright::{Budget, Run};

fn main() -> Result<(), Error> {
    let request = Request::new().seed(7).count(3).size(8, 7).boxes(2..=3).difficulty(10.0..=30.0);
    let generated = request.budget(Budget::Iterations(300)).run()?;

    // A pack that falls short of the request is no error. It has the levels that were found.
    if let Some(shortfall) = generated.shortfall() {
        eprintln!("{shortfall}");
    }
    for level in generated.pack().levels() {
        println!("{}, difficulty {:.1}", level.title(), level.difficulty().unwrap_or_default());
        println!("{}", level.board());
        if let Some(solution) = level.solution() {
            println!("{} pushes: {solution}\n", solution.pushes());
        }
    }
    Ok(())
}
