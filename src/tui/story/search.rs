//! One story being written in the background.

use std::sync::Arc;

use crate::story::domain::DomainFile;
use crate::story::{self, Request, Steering, Story};
use crate::tui::background_search::BackgroundSearch;
use crate::tui::screen::Context;

pub type Writing = BackgroundSearch<Story>;

pub fn write(
    file: Arc<DomainFile>,
    steering: Steering,
    seed: u64,
    prose_seed: u64,
    context: &Context,
) -> Writing {
    let score = |story: &Story| story.score;
    BackgroundSearch::start(context, score, move |stop, observe| {
        let request = Request { file: &file, steering: &steering, seed, prose_seed };
        story::generate(&request, stop, |progress| {
            observe(progress.spent, progress.new_best.and_then(|tell| tell().ok()))
        })
        .map(|generated| generated.story)
    })
}
