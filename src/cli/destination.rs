//! `--out`: checked before the work starts, written after it.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::output;
use crate::sokoban::Pack;
use crate::sokoban::format::{self, Format};
use crate::store::files::{self, IfExists};

#[derive(clap::Args)]
pub struct OutOptions {
    /// Write the levels here, in the format of the extension: xsb, txt, sok, slc or json
    #[arg(long, short, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Write this format, whatever the extension
    #[arg(long, value_parser = |name: &str| Format::named(name).ok_or(format!("expected {}", Format::EXTENSIONS)))]
    pub format: Option<Format>,
    /// Replace the file if it exists
    #[arg(long)]
    force: bool,
}

pub enum Destination {
    File { path: PathBuf, format: Format, if_exists: IfExists },
    StandardOutput(Format),
}

impl OutOptions {
    /// `--out -`, or `--format` alone, means standard output.
    pub fn destination(&self, json: bool) -> Result<Option<Destination>> {
        let Some(path) = self.out.as_ref().filter(|path| *path != Path::new("-")) else {
            let asked = self.out.is_some() || self.format.is_some();
            ensure!(!(json && asked), "--json already uses standard output; give --out a file name");
            return Ok(asked.then(|| Destination::StandardOutput(self.format.unwrap_or(Format::Xsb))));
        };
        let name = path.display();
        let format = self.format.or_else(|| Format::of_path(path));
        let format = format.with_context(|| {
            format!("{name}: the extension must be {}, or use --format", Format::EXTENSIONS)
        })?;
        ensure!(files::folder_of(path).is_dir(), "{name}: its folder does not exist");
        ensure!(!path.exists() || path.is_file(), "{name}: it is not an ordinary file");
        ensure!(self.force || !path.exists(), "{name}: it exists already; add --force to replace it");
        let if_exists = if self.force { IfExists::Replace } else { IfExists::Fail };
        Ok(Some(Destination::File { path: path.clone(), format, if_exists }))
    }
}

impl Destination {
    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::File { path, .. } => Some(path),
            Self::StandardOutput(_) => None,
        }
    }

    pub fn format(&self) -> Format {
        let (Self::File { format, .. } | Self::StandardOutput(format)) = self;
        *format
    }

    pub fn write(&self, pack: &Pack) -> Result<()> {
        let text = format::write(pack, self.format());
        if self.format() == Format::Slc && pack.levels().any(|level| level.solution.is_some()) {
            output::warn("note: .slc has no place for solutions; .sok and .json keep them");
        }
        match self {
            Self::File { path, if_exists, .. } => Ok(files::write_atomically(path, &text, *if_exists)?),
            Self::StandardOutput(_) => output::print_raw(&text),
        }
    }
}
