//! Writes a large set level by level, so that it needs no memory and a killed run keeps what it made.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::anytime::Stop;
use crate::cli::destination::Destination;
use crate::cli::output::{self, BAR_STEPS, Done};
use crate::sokoban::generator::{self as generate, Progress, Request};
use crate::sokoban::{Pack, format};
use crate::store::files::{self, write_error};

/// The file that is written until the set is finished. One that an earlier run left is kept.
fn create_part(path: &Path) -> Result<(File, PathBuf)> {
    let part = files::first_unused(|number| format!("{}.part-{number}", path.display()).into());
    Ok((File::create_new(&part).map_err(write_error(&part))?, part))
}

pub fn run(
    request: &Request,
    title: Option<String>,
    destination: &Destination<Pack>,
    stop: &Stop,
) -> Result<Done> {
    request.check()?;
    let mut part = destination.path.as_deref().map(create_part).transpose()?;
    let mut write = |text: String| match &mut part {
        Some((file, path)) => Ok(file.write_all(text.as_bytes()).map_err(write_error(path))?),
        None => output::print_raw(&text),
    };
    let pack = generate::empty_pack(request);
    write(format::write_heading(&Pack { title: title.unwrap_or(pack.title), ..pack }, destination.format))?;

    let (bar, mut written, mut count) = (output::progress_bar(BAR_STEPS as u64), Ok(()), 0);
    let observe = |progress: Progress<'_>| bar.set_position((progress.spent * BAR_STEPS) as u64);
    let generated = generate::stream(request, stop, observe, |place, level| {
        (written, count) =
            (bar.suspend(|| write(format::write_entry(&Ok(level), place, destination.format))), count + 1);
        written.is_ok()
    })?;
    drop(bar);
    written?;
    match part.zip(destination.path.as_ref()) {
        Some(((_, part), _)) if count == 0 => fs::remove_file(part)?,
        Some(((file, part), path)) => {
            destination.check_free(1).with_context(|| format!("the levels are in {}", part.display()))?;
            file.sync_all().and_then(|()| fs::rename(&part, path)).map_err(write_error(path))?;
            output::print_line(format_args!(
                "Wrote {count} levels to {} (seed {}).",
                path.display(),
                request.seed
            ))?;
        }
        None => output::warn(format_args!("note: the seed was {}", request.seed)),
    }
    generated.shortfall.iter().for_each(output::warn);
    Ok(Done::fully_if(generated.shortfall.is_none()))
}
