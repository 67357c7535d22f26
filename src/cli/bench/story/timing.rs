//! Runs one request for a story against the clock.

use std::time::Instant;

use anyhow::Result;

use crate::anytime::Stop;
use crate::story::planner::dispatch::SearchStatistics;
use crate::story::settings::Settings;
use crate::story::{Domain, Request, Story};

pub struct TimedRun {
    pub story: Story,
    pub statistics: SearchStatistics,
    pub seconds: f64,
    /// The time until the first story was narrated.
    pub first_seconds: f64,
}

pub fn timed(domain: &Domain, settings: &Settings, seed: u64) -> Result<TimedRun> {
    let request = Request::new(domain.clone()).settings(settings.clone()).seed(seed);
    let (started, mut first) = (Instant::now(), None);
    let (story, statistics) = request.run_with_statistics(&Stop::default(), &mut |progress| {
        if first.is_none() && progress.new_best().is_some() {
            first = Some(started.elapsed().as_secs_f64());
        }
    })?;
    let seconds = started.elapsed().as_secs_f64();
    Ok(TimedRun { story, statistics, seconds, first_seconds: first.unwrap_or(seconds) })
}
