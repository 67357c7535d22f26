//! `treewright sokoban convert` and `merge`. `library export` uses `convert` too.

use std::path::PathBuf;

use anyhow::Result;
use rayon::prelude::*;

use super::{loss, report};
use crate::cli::Session;
use crate::cli::destination::Writable;
use crate::cli::destination::{Destination, OutOptions};
use crate::cli::output::{self, Completion};
use crate::input::phrases::counted;
use crate::sokoban::Pack;
use crate::sokoban::formats::format::Format;
use crate::sokoban::formats::omissions::results_left_out;
use crate::sokoban::formats::write::write_pack;
use crate::sokoban::model::merge::merge_packs;
use crate::sokoban::solver::claims;
use crate::store::PackId;

pub fn run(id: &PackId, out: &OutOptions, session: &Session) -> Result<Completion> {
    let destination = out.or_standard_output::<Pack>(session.json)?;
    let pack = open(id, destination.as_ref(), session)?;
    let all_valid = !report::brings_invalid_levels(id, &pack);
    write_out(pack, destination.as_ref(), all_valid, session)
}

pub fn merge(files: &[PathBuf], out: &OutOptions, session: &Session) -> Result<Completion> {
    let destination = out.or_standard_output::<Pack>(session.json)?;
    let (mut packs, mut all_valid) = (Vec::new(), true);
    for file in files {
        let id = session.store.find_pack(file)?;
        let pack = open(&id, destination.as_ref(), session)?;
        all_valid &= !report::brings_invalid_levels(&id, &pack);
        packs.push(pack);
    }
    let (merged, duplicates) = merge_packs(packs);
    if duplicates > 0 {
        output::warn(format_args!(
            "note: duplicates dropped: {duplicates}; the first of each has their snapshots, credits and notes"
        ));
    }
    write_out(merged, destination.as_ref(), all_valid, session)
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

fn write_out(
    mut pack: Pack,
    destination: Option<&Destination<Pack>>,
    all_valid: bool,
    session: &Session,
) -> Result<Completion> {
    if pack.levels().count() == 0 {
        return Ok(Completion::NothingUsable);
    }
    let left_out =
        destination.map(|to| [loss::left_out(&pack, to), results_left_out(&pack, to.format)].concat());
    if session.json || destination.is_some_and(|destination| destination.format.is_json()) {
        // JSON output gives every level a difficulty, so unrated levels get a quick estimate.
        claims::recheck_all(&mut pack);
        let unrated = pack.entries.par_iter_mut().flatten().filter(|level| level.rating.is_none());
        unrated.for_each(|level| level.rating = claims::quick_rating(&level.board));
    }
    if let Some(destination) = destination {
        destination.write(&pack)?;
    }
    loss::warn(&left_out.unwrap_or_default());
    if session.json {
        report::print_json(&pack, None, None)?;
    } else if let Some(path) = destination.and_then(|destination| destination.path.as_ref()) {
        let levels = match pack.errors().next() {
            None => counted(pack.levels().count(), "level", "levels"),
            Some(_) => counted(pack.levels().count(), "valid level", "valid levels"),
        };
        output::print_line(format_args!("Wrote {} to {}.", levels.unwrap_or_default(), path.display()))?;
    }
    Ok(Completion::fully_if(all_valid))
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
