//! Generates a small pack of Sokoban levels, and prints each level.
//!
//! `cargo run --release --example generate_pack`

use treewright::sokoban::generator::{Error, Request};
use treewright::{Budget, Run};

fn main() -> Result<(), Error> {
    let request = Request::new().seed(7).count(3).size(8, 7).boxes(2..=3).difficulty(10.0..=30.0);
    let generated = request.budget(Budget::Iterations(300)).run()?;

    for level in generated.pack().levels() {
        println!("Difficulty {:.1}", level.difficulty().unwrap_or_default());
    }
    if let Some(shortfall) = generated.shortfall() {
        eprintln!("{shortfall}");
    }
    Ok(())
}
