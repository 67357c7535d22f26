//! Gathers a domain file and the parts that it includes into one tree.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::built_in::built_in_part;
use super::mistakes::Mistakes;
use super::node::{Node, ReadResult, read_each};
use crate::input::{InputError, Source, read_bytes};

const VERSION: i32 = 3;
const MAX_FILES: usize = 100;
const MAX_BYTES: usize = 2 << 20;

/// Where the text of a domain came from, which decides where its parts are looked for.
#[derive(Clone, Copy)]
pub enum Origin<'a> {
    /// A text in memory, which can include nothing.
    Text,
    BuiltIn,
    File(&'a Path),
}

/// Refuses a domain whose text has this many bytes in all, if that is too many.
pub fn check_length(bytes: usize, source: &Source) -> ReadResult<()> {
    if bytes > MAX_BYTES {
        return Err(source.error(format!(
            "the domain is larger than the limit of {} MB for all its files together",
            MAX_BYTES >> 20
        )));
    }
    Ok(())
}

/// The version of the language that a file says it is written in.
pub fn version_of(root: &Node) -> ReadResult<i32> {
    let Some(node) = root.get("version") else { return Ok(1) };
    match node.whole(1, i32::MAX)? {
        version @ ..=VERSION => Ok(version),
        _ => Err(node.error(format!(
            "this Treewright reads domains of version {VERSION}; upgrade it to use a newer one"
        ))),
    }
}

/// Reads the files of one domain.
pub struct Gatherer<'a> {
    mistakes: &'a Rc<Mistakes>,
    /// The name of the file that extends this domain, if it is being read as a base.
    extended_by: Option<&'a str>,
    /// The files that have been opened, by their canonical paths, and whether each is still being read.
    files: HashMap<PathBuf, bool>,
    bytes: usize,
    /// The warning of the first part whose encoding had to be guessed.
    pub encoding_warning: Option<String>,
}

impl<'a> Gatherer<'a> {
    pub fn new(mistakes: &'a Rc<Mistakes>, extended_by: Option<&'a str>) -> Self {
        Self { mistakes, extended_by, files: HashMap::new(), bytes: 0, encoding_warning: None }
    }

    /// The tree of `source`, merged over those of its parts.
    pub fn gather(&mut self, source: &Source, origin: Origin<'_>) -> ReadResult<Node> {
        self.bytes += source.text.len();
        check_length(self.bytes, source)?;
        let own = Node::parse(source, self.extended_by, self.mistakes)?;
        version_of(&own)?;
        let Some(include) = own.get("include") else { return Ok(own) };

        let identity = if let Origin::File(path) = origin { canonical(path) } else { PathBuf::new() };
        self.files.insert(identity.clone(), true);
        let parts = read_each(include.items(), |path| self.part(path, origin));
        self.files.insert(identity, false);

        let parts: Vec<Node> = parts?.into_iter().flatten().collect();
        self.refuse_shared_entries(&parts);
        Ok(parts.into_iter().chain([own]).reduce(Node::merged).expect("the file itself is among them"))
    }

    /// The part that `path` names. It is `None` if another file has included it already.
    fn part(&mut self, path: &Node, origin: Origin<'_>) -> ReadResult<Option<Node>> {
        let written = path.text()?;
        let unusable = |cause: &str| path.error(format!("`{written}` cannot be included: {cause}"));
        let mut part = match origin {
            Origin::Text => {
                return Err(unusable("only a domain that is read from a file can include others"));
            }
            Origin::BuiltIn => {
                self.gather(&built_in_part(written).ok_or_else(|| unusable("it is not built in"))?, origin)?
            }
            Origin::File(including) => {
                let file = including.parent().unwrap_or(including).join(written);
                match self.files.get(&canonical(&file)) {
                    Some(true) => {
                        return Err(unusable("it is this file, or includes it, which makes a circle"));
                    }
                    Some(false) => return Ok(None),
                    None if self.files.len() >= MAX_FILES => {
                        return Err(unusable(&format!("a domain may have {MAX_FILES} files at most")));
                    }
                    None => self.files.insert(canonical(&file), false),
                };
                let source = read_part(&file).map_err(|error| unusable(&error.cause))?;
                if self.encoding_warning.is_none() {
                    self.encoding_warning = source.warning().map(|warning| format!("in {warning}"));
                }
                self.gather(&source, Origin::File(&file))?
            }
        };
        if let Some(extends) = part.remove("extends") {
            return Err(extends.error("`extends` belongs in the main file, not in one that is included"));
        }
        part.remove("version");
        part.remove("include");
        Ok(Some(part))
    }

    /// Notes each entry, and each key that is not a section, that two parts both give.
    fn refuse_shared_entries(&self, parts: &[Node]) {
        let mut first_given: HashMap<String, &Node> = HashMap::new();
        for (key, node) in parts.iter().flat_map(Node::fields) {
            let entries = node.fields().iter().map(|(name, entry)| (format!("{key}.{name}"), entry));
            for (name, entry) in entries.chain((!node.is_table()).then(|| (key.clone(), node))) {
                let first = *first_given.entry(name.to_lowercase()).or_insert(entry);
                if !std::ptr::eq(first, entry) && !self.mistakes.are_too_many() {
                    entry.note(format!(
                        "`{name}` is also given in {}, on line {}",
                        first.file(),
                        first.line()
                    ));
                }
            }
        }
    }
}

fn canonical(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

fn read_part(path: &Path) -> ReadResult<Source> {
    let name = path.display().to_string();
    // Reading a pipe or a terminal could wait for ever.
    if path.metadata().is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir()) {
        return Err(InputError::new(&name, None, "it is not an ordinary file"));
    }
    Source::from_bytes(&name, &read_bytes(path)?)
}
