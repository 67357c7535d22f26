//! `--out`: checked before the work starts, written after it.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::output;
use crate::sokoban::{self, Pack};
use crate::store::StoreError;
use crate::store::files::{self, IfExists};
use crate::story::{self, Story};

/// Content that can be written in several formats.
pub trait Writable {
    type Format: Copy;
    const EXTENSIONS: &str;
    /// For standard output.
    const USUAL: Self::Format;

    fn format_named(name: &str) -> Option<Self::Format>;
    fn written_as(&self, format: Self::Format) -> String;
}

impl Writable for Pack {
    type Format = sokoban::format::Format;
    const EXTENSIONS: &str = Self::Format::EXTENSIONS;
    const USUAL: Self::Format = Self::Format::Xsb;

    fn format_named(name: &str) -> Option<Self::Format> {
        Self::Format::named(name)
    }

    fn written_as(&self, format: Self::Format) -> String {
        if format == Self::Format::Slc && self.levels().any(|level| level.solution.is_some()) {
            output::warn("note: .slc has no place for solutions; .sok and .json keep them");
        }
        sokoban::format::write(self, format)
    }
}

impl Writable for Story {
    type Format = story::export::Format;
    const EXTENSIONS: &str = Self::Format::EXTENSIONS;
    const USUAL: Self::Format = Self::Format::Text;

    fn format_named(name: &str) -> Option<Self::Format> {
        Self::Format::named(name)
    }

    fn written_as(&self, format: Self::Format) -> String {
        story::export::write(self, format)
    }
}

/// A domain's text.
impl Writable for crate::input::Source {
    type Format = ();
    const EXTENSIONS: &str = "toml";
    const USUAL: () = ();

    fn format_named(name: &str) -> Option<()> {
        name.eq_ignore_ascii_case("toml").then_some(())
    }

    fn written_as(&self, (): ()) -> String {
        self.text.clone()
    }
}

#[derive(clap::Args)]
pub struct OutOptions {
    /// Write here, in the format of the extension. Levels: xsb, txt, sok, slc, json. Stories: txt,
    /// md, twee, json
    #[arg(long, short, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Write this format, whatever the extension
    #[arg(long)]
    format: Option<String>,
    /// Replace the file if it exists
    #[arg(long)]
    force: bool,
}

pub struct Destination<T: Writable> {
    /// `None` is standard output.
    pub path: Option<PathBuf>,
    pub format: T::Format,
    if_exists: IfExists,
}

impl OutOptions {
    /// `--out -`, or `--format` alone, means standard output.
    pub fn destination<T: Writable>(&self, json: bool) -> Result<Option<Destination<T>>> {
        let named = |name: &String| {
            T::format_named(name).with_context(|| format!("--format {name}: expected {}", T::EXTENSIONS))
        };
        let format = self.format.as_ref().map(named).transpose()?;
        let Some(path) = self.out.as_ref().filter(|path| *path != Path::new("-")) else {
            let asked = self.out.is_some() || format.is_some();
            ensure!(!(json && asked), "--json already uses standard output; give --out a file name");
            return Ok(asked.then(|| Destination::standard_output(format.unwrap_or(T::USUAL))));
        };
        let name = path.display();
        let format = format.or_else(|| T::format_named(path.extension()?.to_str()?));
        let format = format
            .with_context(|| format!("{name}: the extension must be {}, or use --format", T::EXTENSIONS))?;
        ensure!(files::folder_of(path).is_dir(), "{name}: its folder does not exist");
        ensure!(!path.exists() || path.is_file(), "{name}: it is not an ordinary file");
        ensure!(self.force || !path.exists(), "{name}: it exists already; add --force to replace it");
        let if_exists = if self.force { IfExists::Replace } else { IfExists::Fail };
        Ok(Some(Destination { path: Some(path.clone()), format, if_exists }))
    }

    /// The same, but standard output if nothing else is asked for and `--json` leaves it free.
    pub fn or_standard_output<T: Writable>(&self, json: bool) -> Result<Option<Destination<T>>> {
        Ok(self.destination(json)?.or_else(|| (!json).then(|| Destination::standard_output(T::USUAL))))
    }
}

impl<T: Writable> Destination<T> {
    fn standard_output(format: T::Format) -> Self {
        Self { path: None, format, if_exists: IfExists::Fail }
    }

    pub fn write(&self, content: &T) -> Result<()> {
        let text = content.written_as(self.format);
        match &self.path {
            Some(path) => Ok(files::write_atomically(path, &text, self.if_exists)?),
            None => output::print_raw(&text),
        }
    }
}

/// Where generated content went.
pub enum Kept {
    InLibrary(String),
    InFile(String),
    Printed,
    Nowhere,
}

impl Kept {
    /// Content took time to make, so what cannot go where it was sent goes to the library.
    pub fn keep<T: Writable>(
        content: &T,
        destination: Option<&Destination<T>>,
        shelve: impl FnOnce() -> Result<String, StoreError>,
    ) -> Result<Self> {
        if let Some(destination) = destination {
            match (destination.write(content), &destination.path) {
                (written, None) => return written.map(|()| Self::Printed),
                (Ok(()), Some(path)) => return Ok(Self::InFile(path.display().to_string())),
                (Err(error), Some(_)) => output::warn(error),
            }
        }
        Ok(shelve().map_err(output::warn).map_or(Self::Nowhere, Self::InLibrary))
    }

    pub fn is_as_asked(&self, had_destination: bool) -> bool {
        matches!((self, had_destination), (Self::InLibrary(_), false) | (Self::InFile(_) | Self::Printed, _))
    }
}
