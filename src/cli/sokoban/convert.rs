//! `treewright sokoban convert`, which `library export` shares, and `merge`.

use std::collections::HashSet;
use std::fs;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use rayon::prelude::*;

use super::report;
use crate::cli::Session;
use crate::cli::destination::{Destination, OutOptions};
use crate::cli::output::{self, Done};
use crate::sokoban::Pack;
use crate::sokoban::format::Format;
use crate::sokoban::{solver, symmetry};
use crate::store::PackId;

pub fn run(id: &PackId, out: &OutOptions, session: &Session) -> Result<Done> {
    let destination = out.or_standard_output::<Pack>(session.json)?;
    let pack = report::open(session, id)?;
    if let Some(destination) = &destination {
        refuse_to_lose_levels(id, destination, pack.errors().count() + pack.warnings.len() > 0)?;
    }
    deliver(pack, destination.as_ref(), session)
}

/// Joins packs, and keeps the first of levels that are the same but for turning, mirroring or walking.
pub fn merge(files: &[PathBuf], out: &OutOptions, session: &Session) -> Result<Done> {
    let destination = out.or_standard_output::<Pack>(session.json)?;
    let (mut merged, mut seen, mut repeats) = (None::<Pack>, HashSet::new(), 0);
    for file in files {
        let id = session.store.find_pack(file)?;
        let mut pack = report::open(session, &id)?;
        if let Some(destination) = &destination {
            refuse_to_lose_levels(&id, destination, pack.errors().count() + pack.warnings.len() > 0)?;
        }
        let count = pack.entries.len();
        pack.entries.retain(|entry| {
            entry.as_ref().map_or(true, |level| seen.insert(symmetry::puzzle_key(&level.board)))
        });
        repeats += count - pack.entries.len();
        merged = Some(match merged {
            None => pack,
            Some(earlier) => join(earlier, pack),
        });
    }
    if repeats > 0 {
        output::warn(format_args!("note: duplicates dropped: {repeats}"));
    }
    deliver(merged.unwrap_or_default(), destination.as_ref(), session)
}

/// What differs between the two is no longer true of the whole, but each level keeps its author.
fn join(mut first: Pack, mut second: Pack) -> Pack {
    if first.author != second.author {
        for pack in [&mut first, &mut second] {
            let author = std::mem::take(&mut pack.author);
            pack.entries
                .iter_mut()
                .flatten()
                .filter(|level| level.author.is_empty())
                .for_each(|level| level.author.clone_from(&author));
        }
    }
    first.entries.append(&mut second.entries);
    first.warnings.append(&mut second.warnings);
    Pack {
        title: if first.title == second.title { first.title } else { "Merged".to_owned() },
        notes: if first.notes == second.notes {
            first.notes
        } else {
            format!("{}\n{}", first.notes, second.notes).trim().to_owned()
        },
        seed: first.seed.filter(|_| first.seed == second.seed),
        origin: None,
        ..first
    }
}

fn deliver(mut pack: Pack, destination: Option<&Destination<Pack>>, session: &Session) -> Result<Done> {
    if pack.levels().count() == 0 {
        return Ok(Done::NothingUsable);
    }
    if session.json
        || destination
            .as_ref()
            .is_some_and(|destination| matches!(destination.format, Format::Json | Format::JsonLines))
    {
        // Our JSON gives every level a difficulty.
        let unrated = pack.entries.par_iter_mut().flatten().filter(|level| level.rating.is_none());
        unrated.for_each(|level| level.rating = solver::glance(&level.board));
    }
    if let Some(destination) = &destination {
        destination.write(&pack)?;
    }
    if session.json {
        report::print_json(&pack, None, None)?;
    } else if let Some(path) = destination.as_ref().and_then(|destination| destination.path.as_ref()) {
        output::print_line(format_args!("Wrote {} to {}.", count_levels(&pack), path.display()))?;
    }
    Ok(Done::fully_if(pack.errors().count() == 0))
}

fn count_levels(pack: &Pack) -> String {
    match pack.levels().count() {
        1 => "1 level".to_owned(),
        count => format!("{count} levels"),
    }
}

/// Output that leaves something out must not replace the file that it came from.
pub fn refuse_to_lose_levels(
    id: &PackId,
    destination: &Destination<Pack>,
    leaves_some_out: bool,
) -> Result<()> {
    let target = destination.path.as_ref().and_then(|path| fs::canonicalize(path).ok()).map(PackId::File);
    ensure!(
        !leaves_some_out || target.is_none() || target != id.lasting(),
        "{id}: replacing it would lose the parts that are left out; write to another file"
    );
    Ok(())
}
