//! `treewright sokoban convert` and `merge`. `library export` uses `convert` too.
//!
//! Both pass their levels through a `spool`, so `merge` holds only one input at a time, and nothing is written
//! until every input has been read.

use std::path::PathBuf;

use anyhow::{Context, Result};
use rayon::prelude::*;

use super::loss;
use super::report::{self, PackReport};
use super::spool::{EntrySpool, TextSpool};
use crate::anytime::Stop;
use crate::cli::Session;
use crate::cli::destination::Writable;
use crate::cli::destination::{Destination, OutOptions};
use crate::cli::output::{self, Completion};
use crate::input::InputError;
use crate::input::phrases::counted;
use crate::sokoban::formats::format::Format;
use crate::sokoban::formats::omissions::OmissionTally;
use crate::sokoban::formats::write::{PackWriter, write_pack};
use crate::sokoban::model::merge::MergePlan;
use crate::sokoban::model::pack::PackEntry;
use crate::sokoban::solver::claims;
use crate::sokoban::{Level, Pack};
use crate::store::{PackId, files};

/// The entries that are held at once on their way out. They are enough to keep every thread busy with ratings.
const BATCH: usize = 512;

pub fn run(id: &PackId, out: &OutOptions, session: &Session) -> Result<Completion> {
    let destination = out.or_standard_output::<Pack>(session.json)?;
    let mut pack = open(id, destination.as_ref(), session)?;
    let all_valid = !report::brings_invalid_levels(id, &pack);
    let entries = std::mem::take(&mut pack.entries);
    let mut outputs = Outputs::new(destination.as_ref(), session);
    outputs.add_all(entries.len(), &mut entries.into_iter().map(Ok))?;
    outputs.finish(&pack, all_valid)
}

pub fn merge(files: &[PathBuf], out: &OutOptions, session: &Session) -> Result<Completion> {
    let destination = out.or_standard_output::<Pack>(session.json)?;
    let (mut plan, mut all_valid) = (MergePlan::default(), true);
    let mut spool = EntrySpool::new(spool_folder(destination.as_ref()));
    for file in files {
        let id = session.store.find_pack(file)?;
        let pack = open(&id, destination.as_ref(), session)?;
        all_valid &= !report::brings_invalid_levels(&id, &pack);
        spool.append(plan.add(pack).with_context(|| id.to_string())?)?;
    }
    let (heading, merge) = plan.finish();
    let duplicates = merge.duplicates();
    if duplicates > 0 {
        output::warn(format_args!(
            "note: duplicates dropped: {duplicates}; the first of each has their snapshots, credits and notes"
        ));
    }
    let mut outputs = Outputs::new(destination.as_ref(), session);
    outputs.add_all(merge.entry_count(), &mut merge.entries(move |index| spool.load(index)))?;
    outputs.finish(&heading, all_valid)
}

/// Opens an input, and refuses to go on if the destination is the same file and would lose part of it.
fn open(id: &PackId, destination: Option<&Destination<Pack>>, session: &Session) -> Result<Pack> {
    let pack = session.store.open_pack_unchecked(id)?;
    report::warn_of_faults(&pack);
    if let Some(destination) = destination {
        loss::refuse_in_place(id, destination, &loss::left_out(&pack, destination))?;
    }
    Ok(pack)
}

/// The output's own folder is preferred, because the system's temporary folder is often small or in memory.
fn spool_folder(destination: Option<&Destination<Pack>>) -> PathBuf {
    let path = destination.and_then(|destination| destination.path.as_deref());
    path.map_or_else(std::env::temp_dir, |path| files::folder_of(path).to_owned())
}

/// The destination and the `--json` report, of which a command may have both, while they collect the entries.
struct Outputs<'a> {
    destination: Option<(&'a Destination<Pack>, OmissionTally, PackWriter, TextSpool)>,
    report: Option<(PackWriter, TextSpool)>,
    valid_levels: usize,
    errors: Vec<InputError>,
}

impl<'a> Outputs<'a> {
    fn new(destination: Option<&'a Destination<Pack>>, session: &Session) -> Self {
        let spool = || TextSpool::new(spool_folder(destination));
        Self {
            destination: destination
                .map(|to| (to, OmissionTally::new(to.format), PackWriter::new(to.format), spool())),
            report: session.json.then(|| (PackWriter::new(Format::Json), spool())),
            valid_levels: 0,
            errors: Vec::new(),
        }
    }

    fn add_all(&mut self, count: usize, entries: &mut dyn Iterator<Item = Result<PackEntry>>) -> Result<()> {
        let bar = output::progress_bar(count as u64);
        loop {
            let batch: Vec<PackEntry> = entries.take(BATCH).collect::<Result<_>>()?;
            if batch.is_empty() {
                return Ok(());
            }
            let added = batch.len();
            self.add(batch)?;
            bar.inc(added as u64);
        }
    }

    fn add(&mut self, mut batch: Vec<PackEntry>) -> Result<()> {
        if let Some((_, tally, ..)) = &mut self.destination {
            batch.iter().for_each(|entry| tally.add(entry));
        }
        if self.report.is_some() || self.destination.as_ref().is_some_and(|(to, ..)| to.format.is_json()) {
            batch.par_iter_mut().flatten().for_each(give_rating);
        }
        let destination = self.destination.as_mut().map(|(_, _, writer, spool)| (writer, spool));
        for (writer, spool) in
            destination.into_iter().chain(self.report.as_mut().map(|(writer, spool)| (writer, spool)))
        {
            spool.append(&batch.iter().map(|entry| writer.entry(entry)).collect::<String>())?;
        }
        self.valid_levels += batch.iter().flatten().count();
        self.errors.extend(batch.into_iter().filter_map(|entry| Some(entry.err()?.error)));
        Ok(())
    }

    /// Writes the outputs. `heading` is the pack without its entries.
    fn finish(self, heading: &Pack, all_valid: bool) -> Result<Completion> {
        if self.valid_levels == 0 {
            return Ok(Completion::NothingUsable);
        }
        let path = self.destination.as_ref().and_then(|(to, ..)| to.path.as_ref());
        if let Some((to, tally, writer, spool)) = self.destination {
            to.copy_from(&mut spool.between(writer.finish(heading))?)?;
            loss::warn(&[tally.left_out(heading, &loss::stem(to)), tally.results_left_out(heading)].concat());
        }
        if let Some((writer, spool)) = self.report {
            let problems = self.errors.iter().chain(&heading.warnings);
            let ends = writer.finish_json(heading, |pack| PackReport::with_problems(pack, problems));
            output::print_all(&mut spool.between(ends)?)?;
        } else if let Some(path) = path {
            let levels = match self.errors[..] {
                [] => counted(self.valid_levels, "level", "levels"),
                _ => counted(self.valid_levels, "valid level", "valid levels"),
            };
            output::print_line(format_args!("Wrote {} to {}.", levels.unwrap_or_default(), path.display()))?;
        }
        Ok(Completion::fully_if(all_valid))
    }
}

/// JSON output gives every level a difficulty, so an unrated level gets a quick estimate.
fn give_rating(level: &mut Level) {
    claims::recheck(level, &Stop::default());
    if level.rating.is_none() {
        level.rating = claims::quick_rating(&level.board);
    }
}

impl Writable for Pack {
    type Format = Format;
    const EXTENSIONS: &str = Format::EXTENSIONS;
    const DEFAULT: Self::Format = Format::Xsb;

    fn format_named(name: &str) -> Option<Self::Format> {
        Format::named(name)
    }

    fn written_as(&self, format: Self::Format) -> String {
        write_pack(self, format)
    }
}
