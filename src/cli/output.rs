//! Standard output and error, progress bars, and Ctrl-C.

use std::fmt::Display;
use std::io::{self, Write};

use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde::Serialize;
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::anytime::Stop;
use crate::input::{json, printable};

/// The length of a progress bar that shows a share.
pub const BAR_STEPS: f64 = 1000.0;

/// How a command ended, which is its exit status.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Done {
    Fully,
    Partly,
    /// The input was read and reported on, but none of it was valid.
    NothingUsable,
}

impl Done {
    pub fn fully_if(complete: bool) -> Self {
        if complete { Self::Fully } else { Self::Partly }
    }
}

#[derive(Debug, thiserror::Error)]
#[error("the reader of the output has gone")]
pub struct ClosedPipe;

pub fn print_raw(text: &str) -> Result<()> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Err(ClosedPipe.into()),
        result => result.context("standard output cannot be written"),
    }
}

pub fn print_line(text: impl Display) -> Result<()> {
    print_raw(&printable(&format!("{text}\n")))
}

pub fn print_json(document: &impl Serialize) -> Result<()> {
    print_raw(&json::to_text(document))
}

pub fn warn(message: impl Display) {
    // With standard error gone there is nowhere left to complain.
    let _ = writeln!(io::stderr(), "treewright: {}", printable(&message.to_string()));
}

/// Tells of each fault, and of a search that was stopped early. True if there is nothing to tell.
pub fn warn_of(faults: impl IntoIterator<Item = Option<String>>, stop: &Stop) -> bool {
    let stopped = stop.is_requested().then(|| "the search was stopped early".to_owned());
    faults.into_iter().chain([stopped]).flatten().map(warn).count() == 0
}

/// A bar on standard error, shown only on a terminal and cleared when dropped.
pub fn progress_bar(length: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("[{bar:30}] {percent:>3}% {elapsed:>4}  {wide_msg}");
    let style = style.map_or_else(|_| ProgressStyle::default_bar(), |style| style.progress_chars("=> "));
    ProgressBar::new(length).with_style(style).with_finish(ProgressFinish::AndClear)
}

/// From now on Ctrl-C or SIGTERM requests the returned stop, and a second one ends the process.
pub fn stop_on_interrupt() -> Result<Stop> {
    let stop = Stop::default();
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register_conditional_shutdown(signal, 128 + signal, stop.flag())?;
        signal_hook::flag::register(signal, stop.flag())?;
    }
    Ok(stop)
}
