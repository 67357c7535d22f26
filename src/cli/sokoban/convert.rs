//! `treewright sokoban convert`, which `library export` shares, and `merge`.

use std::path::PathBuf;

use anyhow::Result;
use rayon::prelude::*;

use super::{loss, report};
use crate::cli::Session;
use crate::cli::destination::Writable;
use crate::cli::destination::{Destination, OutOptions};
use crate::cli::output::{self, Done};
use crate::input::phrases::counted;
use crate::sokoban::formats::Format;
use crate::sokoban::model::merge::merge as merge_packs;
use crate::sokoban::{Pack, solver};
use crate::store::PackId;

pub fn run(id: &PackId, out: &OutOptions, session: &Session) -> Result<Done> {
    let destination = out.or_standard_output::<Pack>(session.json)?;
    let pack = open(id, destination.as_ref(), session)?;
    let is_sound = !report::brings_invalid_levels(id, &pack);
    deliver(pack, destination.as_ref(), is_sound, session)
}

pub fn merge(files: &[PathBuf], out: &OutOptions, session: &Session) -> Result<Done> {
    let destination = out.or_standard_output::<Pack>(session.json)?;
    let (mut packs, mut is_sound) = (Vec::new(), true);
    for file in files {
        let id = session.store.find_pack(file)?;
        let pack = open(&id, destination.as_ref(), session)?;
        is_sound &= !report::brings_invalid_levels(&id, &pack);
        packs.push(pack);
    }
    let (merged, duplicates) = merge_packs(packs);
    if duplicates > 0 {
        output::warn(format_args!(
            "note: duplicates dropped: {duplicates}; the first of each has their snapshots, credits and notes"
        ));
    }
    deliver(merged, destination.as_ref(), is_sound, session)
}

fn open(id: &PackId, destination: Option<&Destination<Pack>>, session: &Session) -> Result<Pack> {
    let pack = session.store.open_pack_unchecked(id)?;
    report::warn_of_faults(&pack);
    if let Some(destination) = destination {
        loss::refuse_in_place(id, destination, &loss::left_out(&pack, destination))?;
    }
    Ok(pack)
}

fn deliver(
    mut pack: Pack,
    destination: Option<&Destination<Pack>>,
    is_sound: bool,
    session: &Session,
) -> Result<Done> {
    if pack.levels().count() == 0 {
        return Ok(Done::NothingUsable);
    }
    let left_out =
        destination.map(|to| [loss::left_out(&pack, to), results_left_out(&pack, to.format)].concat());
    if session.json || destination.is_some_and(|destination| destination.format.is_json()) {
        // Our JSON gives every level a difficulty.
        solver::recheck_all(&mut pack);
        let unrated = pack.entries.par_iter_mut().flatten().filter(|level| level.rating.is_none());
        unrated.for_each(|level| level.rating = solver::quick_rating(&level.board));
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
    Ok(Done::fully_if(is_sound))
}

/// What the input has of our own results, and the format has no place for. They can be made again.
fn results_left_out(pack: &Pack, format: Format) -> Vec<String> {
    let rated = pack.levels().filter(|level| level.rating.is_some() || level.unchecked_nodes.is_some());
    let ratings = counted(rated.count(), "rating", "ratings").filter(|_| !format.is_json());
    let origin =
        (pack.origin.is_some() && format != Format::Json).then(|| "the generator's settings".to_owned());
    ratings.into_iter().chain(origin).collect()
}

impl Writable for crate::sokoban::Pack {
    type Format = crate::sokoban::formats::Format;
    const EXTENSIONS: &str = Self::Format::EXTENSIONS;
    const USUAL: Self::Format = Self::Format::Xsb;

    fn format_named(name: &str) -> Option<Self::Format> {
        Self::Format::named(name)
    }

    fn written_as(&self, format: Self::Format) -> String {
        crate::sokoban::formats::write(self, format)
    }
}
