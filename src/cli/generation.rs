//! What every generating command does with its request: run it behind a progress bar, keep the result, print
//! it, and warn of what fell short.

use anyhow::Result;
use serde::Serialize;

use super::Session;
use super::destination::{Destination, Writable};
use super::output::{self, Completion};
use crate::anytime::{Run, Stop};
use crate::store::StoreError;

/// What a command says about the content that it has made.
pub struct Report<'a, J> {
    /// What `--json` prints.
    pub json: &'a J,
    /// What is printed otherwise.
    pub summary: String,
    /// How to open it again. Its name in the library is added at the end.
    pub reopen: &'static str,
    /// How it falls short of the request. Each is a warning, and makes the exit status 1.
    pub shortfalls: Vec<String>,
}

/// Runs a request with a progress bar on standard error.
pub fn run_with_bar<R: Run>(request: &R, stop: &Stop) -> Result<R::Output, R::Error> {
    let bar = output::ShareBar::new();
    request.run_with(stop, &mut |progress| bar.set(progress.spent()))
}

/// Writes new content to its destination, or has `save` put it in the library, and then prints the report.
pub fn deliver<T: Writable>(
    content: &T,
    destination: Option<&Destination<T>>,
    save: impl FnOnce() -> Result<String, StoreError>,
    report: Report<'_, impl Serialize>,
    stop: &Stop,
    session: &Session,
) -> Result<Completion> {
    let saved_to = SavedTo::save(content, destination, save)?;
    // The warnings are wanted even if standard output has been closed, so that error waits.
    let printed = saved_to.print(&report, session.json);
    let mut shortfalls = report.shortfalls;
    shortfalls.extend(stop.is_requested().then(|| "the search was stopped early".to_owned()));
    shortfalls.iter().for_each(output::warn);
    printed?;
    Ok(Completion::fully_if(shortfalls.is_empty() && saved_to.is_as_requested(destination.is_some())))
}

/// Where generated content went.
pub enum SavedTo {
    InLibrary(String),
    InFile(String),
    Printed,
    Nowhere,
}

impl SavedTo {
    /// Writes content to its destination, or saves it in the library if it has none. Content that cannot be
    /// written goes to the library too, since it took time to make.
    pub fn save<T: Writable>(
        content: &T,
        destination: Option<&Destination<T>>,
        save: impl FnOnce() -> Result<String, StoreError>,
    ) -> Result<Self> {
        if let Some(destination) = destination {
            match (destination.write(content), &destination.path) {
                (written, None) => return written.map(|_| Self::Printed),
                (Ok(paths), Some(_)) => {
                    let names: Vec<String> = paths.iter().map(|path| path.display().to_string()).collect();
                    return Ok(Self::InFile(names.join(", ")));
                }
                (Err(error), Some(_)) => output::warn(error),
            }
        }
        Ok(save().map_err(output::warn).map_or(Self::Nowhere, Self::InLibrary))
    }

    /// Prints new content: as JSON with its library name, or as its summary and where it went.
    fn print(&self, report: &Report<'_, impl Serialize>, json: bool) -> Result<()> {
        #[derive(Serialize)]
        struct Named<'a, T> {
            #[serde(skip_serializing_if = "Option::is_none")]
            name: Option<&'a String>,
            #[serde(flatten)]
            content: T,
        }
        let Report { json: content, summary: text, reopen, .. } = report;
        match self {
            Self::InLibrary(name) if json => output::print_json(&Named { name: Some(name), content }),
            _ if json => output::print_json(&Named { name: None, content }),
            Self::Printed => Ok(()),
            Self::InLibrary(name) => {
                output::print_line(format_args!("{text}\nSaved in the library. {reopen} {name}"))
            }
            Self::InFile(path) => output::print_line(format_args!("{text}\nWritten to {path}.")),
            Self::Nowhere => output::print_line(text),
        }
    }

    /// Whether it went where the user wanted it.
    pub fn is_as_requested(&self, had_destination: bool) -> bool {
        matches!((self, had_destination), (Self::InLibrary(_), false) | (Self::InFile(_) | Self::Printed, _))
    }
}
