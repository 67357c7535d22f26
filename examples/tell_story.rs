//! Tells a story of one murder in the built-in `crime` domain: `cargo run --example tell_story`.

use treewright::story::{Domain, Request};
use treewright::{Budget, Run};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let story = Request::new(Domain::built_in("crime")?)
        .goal("dead", 1)
        .believability("earthquake", 0.0)
        .seed(7)
        .budget(Budget::Iterations(24))
        .run()?;
    assert!(story.unmet_goals().is_empty());
    assert!(story.events().iter().any(|event| event.action() == "kill"));
    println!("{}\n\n{}", story.title(), story.text());

    println!("\nThe plot, which scores {:.2}:", story.score());
    for event in story.events() {
        println!("{:.2}  {}({})", event.believability(), event.action(), event.arguments().join(", "));
    }
    Ok(())
}
