//! `--out`: checked before the work starts, written after it.

use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::output;
use crate::store::Listing;
use crate::store::files::{self, IfExists};

/// Content that can be written in several formats.
pub trait Writable {
    type Format: Copy;
    const EXTENSIONS: &str;
    /// For standard output.
    const DEFAULT: Self::Format;

    fn format_named(name: &str) -> Option<Self::Format>;
    fn written_as(&self, format: Self::Format) -> String;

    /// The text of each file, for a format in which one cannot hold it all.
    fn parts(&self, format: Self::Format) -> Vec<String> {
        vec![self.written_as(format)]
    }
}

/// A domain's text.
impl Writable for crate::input::Source {
    type Format = ();
    const EXTENSIONS: &str = "toml";
    const DEFAULT: () = ();

    fn format_named(name: &str) -> Option<()> {
        name.eq_ignore_ascii_case("toml").then_some(())
    }

    fn written_as(&self, (): ()) -> String {
        self.text.clone()
    }
}

/// The text of a built-in map or task set, to copy from. It is written as it is.
pub struct BuiltInText(pub String);

impl BuiltInText {
    pub fn of(listing: &Listing) -> Self {
        Self(listing.kind.built_in_source(&listing.name).map(|source| source.text).unwrap_or_default())
    }
}

impl Writable for BuiltInText {
    type Format = ();
    const EXTENSIONS: &str = "json, txt or csv";
    const DEFAULT: () = ();

    fn format_named(name: &str) -> Option<()> {
        ["json", "txt", "csv"].contains(&&*name.to_lowercase()).then_some(())
    }

    fn written_as(&self, (): ()) -> String {
        self.0.clone()
    }
}

#[derive(clap::Args)]
pub struct OutOptions {
    /// Write here, in the format of the extension. Levels: xsb, txt, sok, slc, json, jsonl, boxoban. Stories: txt,
    /// md, twee, ink, json. Patrols: csv, yaml, json. Allocations: sol, csv, json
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
    pub if_exists: IfExists,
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
            return Ok(asked.then(|| Destination::standard_output(format.unwrap_or(T::DEFAULT))));
        };
        let name = path.display();
        let format = format.or_else(|| T::format_named(path.extension()?.to_str()?));
        let format = format
            .with_context(|| format!("{name}: the extension must be {}, or use --format", T::EXTENSIONS))?;
        ensure!(files::folder_of(path).is_dir(), "{name}: its folder does not exist");
        ensure!(!path.exists() || path.is_file(), "{name}: it is not an ordinary file");
        let if_exists = if self.force { IfExists::Replace } else { IfExists::Fail };
        let destination = Destination { path: Some(path.clone()), format, if_exists };
        destination.check_free(1).map(|()| Some(destination))
    }

    /// The same, but standard output if nothing else is asked for and `--json` leaves it free.
    pub fn or_standard_output<T: Writable>(&self, json: bool) -> Result<Option<Destination<T>>> {
        Ok(self.destination(json)?.or_else(|| (!json).then(|| Destination::standard_output(T::DEFAULT))))
    }
}

impl<T: Writable> Destination<T> {
    fn standard_output(format: T::Format) -> Self {
        Self { path: None, format, if_exists: IfExists::Fail }
    }

    /// The files that content in `parts` goes to: `route.yaml`, or `route-1.yaml` and so on.
    fn paths(&self, parts: usize) -> Vec<PathBuf> {
        let numbered = |path: &PathBuf, number: usize| {
            let mut name = path.file_stem().unwrap_or_default().to_owned();
            name.push(format!("-{number}"));
            path.extension().into_iter().for_each(|extension| name.extend([".".as_ref(), extension]));
            if parts == 1 { path.clone() } else { path.with_file_name(name) }
        };
        self.path.iter().flat_map(|path| (1..=parts).map(move |number| numbered(path, number))).collect()
    }

    pub fn check_free(&self, parts: usize) -> Result<()> {
        self.paths(parts).iter().try_for_each(|path| {
            let is_free = self.if_exists == IfExists::Replace || !path.exists();
            ensure!(is_free, "{}: it exists already; add --force to replace it", path.display());
            Ok(())
        })
    }

    /// Writes one file's content, which may be too large to hold in memory.
    pub fn copy_from(&self, content: &mut dyn Read) -> Result<()> {
        let Some(path) = &self.path else { return output::print_all(content) };
        self.check_free(1)?;
        Ok(files::copy_atomically(path, content, self.if_exists)?)
    }

    /// Returns the files that were written.
    pub fn write(&self, content: &T) -> Result<Vec<PathBuf>> {
        if self.path.is_none() {
            return output::print_raw(&content.written_as(self.format)).map(|()| Vec::new());
        }
        let parts = content.parts(self.format);
        self.check_free(parts.len())?;
        let paths = self.paths(parts.len());
        paths
            .iter()
            .zip(&parts)
            .try_for_each(|(path, text)| files::write_atomically(path, text, self.if_exists))?;
        Ok(paths)
    }
}
