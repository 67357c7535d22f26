//! Standard output and error, progress bars, and Ctrl-C.

use std::fmt::Display;
use std::io::{self, Read, Write};

use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde::Serialize;
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::anytime::Stop;
use crate::input::{json, printable};

/// How a command ended, which is its exit status.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Completion {
    Fully,
    Partly,
    /// The input was read and reported on, but none of it was valid.
    NothingUsable,
}

impl Completion {
    pub fn fully_if(complete: bool) -> Self {
        if complete { Self::Fully } else { Self::Partly }
    }
}

#[derive(Debug, thiserror::Error)]
#[error("the reader of the output has gone")]
pub struct ClosedPipe;

pub fn print_raw(text: &str) -> Result<()> {
    print_all(&mut text.as_bytes())
}

/// `print_raw` for content that is too large to hold in memory.
pub fn print_all(content: &mut dyn Read) -> Result<()> {
    let mut out = io::stdout().lock();
    match io::copy(content, &mut out).and_then(|_| out.flush()) {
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

/// A bar on standard error, shown only on a terminal and cleared when dropped.
pub fn progress_bar(length: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("[{bar:30}] {percent:>3}% {elapsed:>4}  {wide_msg}");
    let style = style.map_or_else(|_| ProgressStyle::default_bar(), |style| style.progress_chars("=> "));
    ProgressBar::new(length).with_style(style).with_finish(ProgressFinish::AndClear)
}

/// A progress bar for the share of a budget that is gone.
pub struct ShareBar(ProgressBar);

impl ShareBar {
    const STEPS: u64 = 1000;

    pub fn new() -> Self {
        Self(progress_bar(Self::STEPS))
    }

    pub fn set(&self, share: f64) {
        self.0.set_position((share * Self::STEPS as f64) as u64);
    }

    /// Hides the bar while `print` writes to the same terminal.
    pub fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
        self.0.suspend(print)
    }

    pub fn set_message(&self, message: String) {
        self.0.set_message(message);
    }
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
