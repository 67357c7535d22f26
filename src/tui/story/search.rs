//! Starts the search for a story in the background.

use crate::story::{Request, Story};
use crate::tui::background_search::BackgroundSearch;
use crate::tui::screen::Context;

pub type StorySearch = BackgroundSearch<Story>;

/// The search records the score of each better story, for the studio's chart.
pub fn start_search(request: Request, context: &Context) -> StorySearch {
    BackgroundSearch::run(request, Story::score, context)
}
