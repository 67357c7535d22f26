//! `treewright sokoban convert`, which `library export` shares.

use std::fs;

use anyhow::{Result, ensure};
use rayon::prelude::*;

use super::report;
use crate::cli::Session;
use crate::cli::destination::{Destination, OutOptions};
use crate::cli::output::{self, Done};
use crate::sokoban::Pack;
use crate::sokoban::format::Format;
use crate::sokoban::solver;
use crate::store::PackId;

pub fn run(id: &PackId, out: &OutOptions, session: &Session) -> Result<Done> {
    let destination = out.or_standard_output::<Pack>(session.json)?;
    let mut pack = report::open(session, id)?;
    if pack.levels().count() == 0 {
        return Ok(Done::NothingUsable);
    }
    if session.json || destination.as_ref().is_some_and(|destination| destination.format == Format::Json) {
        // Our JSON gives every level a difficulty.
        let unrated = pack.entries.par_iter_mut().flatten().filter(|level| level.rating.is_none());
        unrated.for_each(|level| level.rating = solver::glance(&level.board));
    }
    if let Some(destination) = &destination {
        refuse_to_lose_levels(id, destination, pack.errors().count() + pack.warnings.len() > 0)?;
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
