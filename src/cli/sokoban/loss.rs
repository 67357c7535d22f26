//! Guards against output that cannot hold all of a pack: warns of what is left out, and refuses to overwrite
//! the input with less than it had.

use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};

use crate::cli::destination::Destination;
use crate::cli::output;
use crate::input::single_line;
use crate::sokoban::Pack;
use crate::sokoban::formats::omissions::{self, Omission};
use crate::store::PackId;
use crate::wording::sokoban::omission_list;

/// What writing `pack` there would leave out.
pub fn left_out(pack: &Pack, destination: &Destination<Pack>) -> Vec<Omission> {
    omissions::left_out(pack, destination.format, &stem(destination))
}

/// The name that serves as the title in a format without one.
pub fn stem(destination: &Destination<Pack>) -> String {
    single_line(&destination.path.as_deref().and_then(Path::file_stem).unwrap_or_default().to_string_lossy())
}

pub fn warn(left_out: &[Omission]) {
    if !left_out.is_empty() {
        output::warn(format_args!(
            "note: left out, since the output cannot hold them: {}",
            omission_list(left_out)
        ));
    }
}

/// Fails if the destination is the file that `id` was read from and anything would be left out.
pub fn refuse_in_place(id: &PackId, destination: &Destination<Pack>, left_out: &[Omission]) -> Result<()> {
    let target = destination.path.as_ref().and_then(|path| fs::canonicalize(path).ok());
    let source = match id {
        // Where the system has this link, it leads to the file that standard input comes from.
        PackId::File(path) if path == Path::new("-") => fs::canonicalize("/dev/stdin").ok(),
        PackId::File(path) => fs::canonicalize(path).ok(),
        _ => None,
    };
    ensure!(
        left_out.is_empty() || target.is_none() || target != source,
        "{id}: replacing it would lose {}; write to another file",
        omission_list(left_out)
    );
    Ok(())
}
