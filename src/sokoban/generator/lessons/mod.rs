//! Generates a pack that teaches: one tiny level for each lesson.
//!
//! - `course`: the lessons, in order.
//! - `cost`: what makes one level a better lesson than another.
//! - `search`: finds the room and the start of least cost.

mod cost;
mod course;
mod search;
#[cfg(test)]
mod tests;

use rayon::prelude::*;

pub(crate) use self::course::Lesson;
use super::model::similarity::room_key;
use crate::anytime::{Budget, Stop};
use crate::random::seeded;
use crate::sokoban::model::level::Level;
use crate::sokoban::model::pack::{Origin, Pack};
use crate::sokoban::solver;

/// The searches for each lesson, each from a room of its own.
const SEARCHES: usize = 4;
/// More nodes than the solver needs to rate any lesson.
const RATING_NODES: u64 = 100_000;

/// A level for each lesson, with the title and the text that `describe` gives it. The pack has no title. It
/// ends early if it is stopped, or if no level is found for a lesson.
pub(crate) fn generate(seed: u64, describe: fn(Lesson) -> (&'static str, &'static str), stop: &Stop) -> Pack {
    let mut rooms = Vec::new();
    let levels = Lesson::COURSE.into_iter().enumerate().map_while(|(index, lesson)| {
        let streams = index * SEARCHES..(index + 1) * SEARCHES;
        let search = |stream| search::best_level(lesson, &rooms, &mut seeded(seed, stream as u64), stop);
        let found: Vec<_> = streams.into_par_iter().filter_map(search).collect();
        let best = found.into_iter().min_by(|a, b| a.cost.total_cmp(&b.cost)).filter(|_| !stop.is_due())?;
        rooms.push(room_key(&best.board));
        let (title, text) = describe(lesson);
        let level = Level {
            notes: text.to_owned(),
            idea: lesson.idea(),
            solution: Some(best.solution),
            ..Level::new(title.to_owned(), best.board)
        };
        let request = solver::Request::new(level).budget(Budget::Iterations(RATING_NODES));
        Some(Ok(request.run_until(&Stop::default()).level))
    });
    let origin = Origin {
        method: Origin::LESSONS.to_owned(),
        command: String::new(),
        settings: serde_json::json!({}),
    };
    Pack {
        author: "Treewright".to_owned(),
        seed: Some(seed),
        origin: Some(origin),
        entries: levels.collect(),
        ..Pack::default()
    }
}
