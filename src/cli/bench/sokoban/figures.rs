//! The figures that several experiments report.

use std::time::Instant;

use anyhow::{Result, anyhow};

use crate::anytime::Run;
use crate::sokoban::Level;
use crate::sokoban::generator::request::Request;
use crate::sokoban::generator::result::GeneratedPack;
use crate::statistics::median;
use crate::wording::Worded;

/// The pack, and the seconds that it took as text.
pub fn timed(request: &Request) -> Result<(GeneratedPack, String)> {
    let started = Instant::now();
    let generated = request.run().map_err(|error| anyhow!(error.worded()))?;
    Ok((generated, format!("{:.1}", started.elapsed().as_secs_f64())))
}

/// The median pushes, detour and difficulty. If any rating is unfinished, the detour is only a lower bound
/// and is marked `+`, and the difficulty is only an estimate and is marked `~`.
pub fn medians<'a>(levels: impl Iterator<Item = &'a Level> + Clone) -> Vec<String> {
    let ratings = levels.clone().filter_map(|level| level.rating);
    let pushes = levels.filter_map(|level| level.solution.as_ref()).map(|solution| solution.pushes() as f64);
    let (plus, tilde) = if ratings.clone().all(|rating| rating.complete) { ("", "") } else { ("+", "~") };
    let [pushes, detour, difficulty] = [
        median(pushes),
        median(ratings.clone().map(|rating| rating.detour.into())),
        median(ratings.map(|rating| rating.difficulty)),
    ];
    let detour = if plus.is_empty() { detour } else { detour.floor() };
    vec![format!("{pushes:.0}"), format!("{detour:.0}{plus}"), format!("{tilde}{difficulty:.0}")]
}
