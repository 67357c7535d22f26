//! Writes a large set level by level, so that the levels are not held in memory and a run that is killed
//! leaves those that it made.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};

use super::nearest::Offer;
use crate::anytime::Stop;
use crate::cli::Session;
use crate::cli::destination::Destination;
use crate::cli::output::{self, Completion};
use crate::sokoban::Pack;
use crate::sokoban::formats::write::{write_entry, write_heading};
use crate::sokoban::generator::request::Request;
use crate::store::files::{self, write_error};
use crate::wording::generator::SettingNames;
use crate::wording::{self, Worded};

/// Creates `PATH.part-N`, which is written to until the set is finished. N is the first unused number, so
/// that the part file of an earlier run is kept.
fn create_part(path: &Path) -> Result<(File, PathBuf)> {
    let part = files::first_unused(|number| format!("{}.part-{number}", path.display()).into());
    Ok((File::create_new(&part).map_err(write_error(&part))?, part))
}

pub fn run(
    request: &Request,
    title: Option<String>,
    destination: &Destination<Pack>,
    stop: &Stop,
    session: &Session,
) -> Result<Completion> {
    // The request is checked first, so that a refused one leaves no file and prints no heading.
    request.check().map_err(|error| anyhow!(error.worded()))?;
    let mut part = destination.path.as_deref().map(create_part).transpose()?;
    let mut write = |text: String| match &mut part {
        Some((file, path)) => Ok(file.write_all(text.as_bytes()).map_err(write_error(path))?),
        None => output::print_raw(&text),
    };
    let mut pack = request.empty_pack();
    wording::generator::record_command(&mut pack, request);
    pack.title = title.unwrap_or(pack.title);
    write(write_heading(&pack, destination.format))?;

    let (bar, mut written, mut count) = (output::ShareBar::new(), Ok(()), 0);
    let result = request.stream(stop, &mut |progress| bar.set(progress.spent()), &mut |index, level| {
        written = bar.suspend(|| write(write_entry(&Ok(level), index, destination.format)));
        count += 1;
        written.is_ok()
    });
    drop(bar);
    let generated = result.map_err(|error| anyhow!(error.worded()))?;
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
    if let Some(shortfall) = &generated.shortfall {
        output::warn(wording::generator::shortfall(shortfall, request, SettingNames::Flags));
    }
    if let Some(nearest) = &generated.nearest {
        Offer::keep(nearest, &pack, request, session).warn();
    }
    Ok(Completion::fully_if(generated.shortfall.is_none()))
}
