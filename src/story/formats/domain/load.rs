//! The constructors of `Domain`. Each file is parsed once, and a text that was read lately is not read again.

use std::path::Path;
use std::rc::Rc;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use super::built_in::{BUILT_IN_DOMAINS, built_in_index, built_in_source, earlier_source};
use super::extension::merge::extend;
use super::extension::prune::prune;
use super::extension::released::ReleasedKeys;
use super::flatten::{Comments, flatten};
use super::include::{Gatherer, Origin, check_length, version_of};
use super::mistakes::Mistakes;
use super::node::{Node, ReadResult, is_in_base};
use super::read::read_domain;
use crate::input::{InputError, Source, ValueError};
use crate::story::model::domain::Domain;
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::written::{WrittenCondition, WrittenConditions};

/// How many of the latest domains are remembered. A library's stories mostly share a few.
const REMEMBERED: usize = 8;
/// A file with one of these was written for version 3, whatever it says.
const VERSION_3_SECTIONS: [&str; 6] = ["play", "parts", "outcomes", "mystery", "eliminations", "notes"];

/// The domains that were read last, the latest first.
fn latest() -> MutexGuard<'static, Vec<Domain>> {
    static LATEST: Mutex<Vec<Domain>> = Mutex::new(Vec::new());
    LATEST.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Domain {
    /// Reads a domain file, with the files that it includes. `docs/domains.md` describes the language.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, InputError> {
        Self::load(&Source::read(path.as_ref())?, Origin::File(path.as_ref()))
    }

    /// Reads a domain from the text of a domain file. It opens no file, so the text cannot use `include`.
    pub fn parse(text: &str) -> Result<Self, InputError> {
        Self::from_source(&Source::from_bytes("domain", text.as_bytes())?)
    }

    /// One of the domains that come with Treewright: `crime`, `crime-large`, `detective` or `fairy-tale`.
    pub fn built_in(name: &str) -> Result<Self, ValueError> {
        static LOADED: [OnceLock<Domain>; BUILT_IN_DOMAINS.len()] =
            [const { OnceLock::new() }; BUILT_IN_DOMAINS.len()];
        let source = built_in_source(name)?;
        let load = || Self::load(&source, Origin::BuiltIn).expect("the tests read every built-in domain");
        Ok(LOADED[built_in_index(name)?].get_or_init(load).clone())
    }

    /// Reads a text that is in memory, such as the one in a saved story.
    pub(crate) fn from_source(source: &Source) -> ReadResult<Self> {
        let is_known = |known: &&Self| *known.story_text == source.text || known.source.text == source.text;
        let known = latest().iter().find(is_known).cloned();
        let Some(known) = known else { return Self::load(source, Origin::Text) };
        let source = Source { name: file_name(source), ..source.clone() };
        Ok(Self { story_text: source.text.as_str().into(), source: Arc::new(source), ..known })
    }

    fn load(source: &Source, origin: Origin<'_>) -> ReadResult<Self> {
        let mistakes = Rc::new(Mistakes::default());
        let mut gatherer = Gatherer::new(&mistakes, None);
        let mut own = mistakes.conclude(gatherer.gather(source, origin))?;
        let is_merged = own.remove("include").is_some() || own.get("extends").is_some();
        let Merged { mut root, released, .. } = over_base(own, &source.name, &mistakes)?;
        let lifted = read_pruning(&mut root, released.first())?;
        let written = Arc::new(written_conditions(&root, &source.name));
        let merged = is_merged.then_some(root);
        let [text, story_text] = [Comments::Kept, Comments::Dropped].map(|comments| {
            merged.as_ref().map_or_else(|| source.text.clone(), |root| flatten(root, comments))
        });
        check_length(text.len(), source)?;
        let encoding_warning = source.encoding_warning.clone().or(gatherer.encoding_warning);
        let source = Arc::new(Source { name: file_name(source), text, encoding_warning });
        let lifted = Arc::new(lifted);
        let domain = Self { source, story_text: story_text.into(), lifted, written };
        let mut latest = latest();
        latest.truncate(REMEMBERED - 1);
        latest.insert(0, domain.clone());
        Ok(domain)
    }
}

/// A file's tree, merged over the built-in domain that it extends.
struct Merged {
    root: Node,
    /// The names of that domain and of those that it extends.
    bases: Vec<String>,
    /// The keys that they had in each version from the file's own, if the file is older than they are.
    released: Vec<ReleasedKeys>,
}

fn over_base(mut own: Node, name: &str, mistakes: &Rc<Mistakes>) -> ReadResult<Merged> {
    let Some(extends) = own.remove("extends") else {
        return Ok(Merged { root: own, bases: Vec::new(), released: Vec::new() });
    };
    let (source, version) = (extends.parsed(built_in_source)?, version_of(&own)?);
    let is_before_3 = version < 3 && VERSION_3_SECTIONS.iter().all(|section| own.get(section).is_none());
    let source = earlier_source(&source.name).filter(|_| is_before_3).unwrap_or(source);
    let mut base = Gatherer::new(mistakes, Some(name)).gather(&source, Origin::BuiltIn)?;
    base.remove("include");
    let Merged { root: base, mut bases, .. } = over_base(base, name, mistakes)?;
    bases.push(source.name);
    let since = (version..version_of(&base)?).filter(|&earlier| earlier == 1 || is_before_3);
    let released: Vec<ReleasedKeys> = since.map(|earlier| ReleasedKeys::of(earlier, &bases)).collect();
    Ok(Merged { root: extend(base, own, &released), bases, released })
}

/// Reads a merged tree, as often as there is something of its base to prune.
fn read_pruning(root: &mut Node, released: Option<&ReleasedKeys>) -> ReadResult<LiftedDomain> {
    let read = |root: &Node| root.mistakes().conclude(read_domain(root));
    let mut result = read(root);
    // The writer's own mistakes come first, and what they break in the base is not worth telling.
    if let Err(error) = &result
        && let Some(own) =
            InputError::joined(error.clone().separated().filter(|it| !is_in_base(it)).collect())
        && own.line.is_some()
    {
        return Err(own);
    }
    while result.is_err() && prune(root, released) {
        result = read(root);
    }
    result
}

fn written_conditions(root: &Node, main_file: &str) -> WrittenConditions {
    let condition = |node: &Node| WrittenCondition {
        text: node.text().unwrap_or_default().to_owned(),
        file: (node.file() != main_file).then(|| node.file().to_owned()),
        line: node.line(),
    };
    let of_entry = |(_, entry): &(String, Node)| entry.list("when").iter().map(condition).collect();
    let [actions, goals, wants] =
        ["actions", "goals", "wants"].map(|section| root.entries_of(section).iter().map(of_entry).collect());
    WrittenConditions { actions, goals, wants }
}

/// A story records the file's name, not where it was on somebody's disk.
fn file_name(source: &Source) -> String {
    Path::new(&source.name)
        .file_name()
        .map_or(source.name.clone(), |name| name.to_string_lossy().into_owned())
}
