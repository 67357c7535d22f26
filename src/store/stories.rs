//! Stories and their domains, from the library or from files.

use std::path::Path;

use super::files::{self, IfExists};
use super::{ContentKind, Store, StoreError};
use crate::input::{InputError, Source, json};
use crate::story::domain::DomainFile;
use crate::story::{self, Story};

impl Store {
    /// A domain file, a built-in domain or a saved one.
    pub fn open_domain(&self, word: &Path) -> Result<DomainFile, StoreError> {
        Ok(match self.name_unless_file(ContentKind::Domains, word)? {
            Some(name) => self.listed_domain(&name)?,
            None => DomainFile::read(&Source::read(word)?)?,
        })
    }

    pub fn listed_domain(&self, name: &str) -> Result<DomainFile, InputError> {
        DomainFile::read(&self.domain_source(name)?)
    }

    /// Writers edit saved domains by hand, so one with a mistake is reported and never set aside.
    pub fn domain_source(&self, name: &str) -> Result<Source, InputError> {
        ContentKind::Domains
            .built_in_source(name)
            .map_or_else(|| Source::read(&self.library_file(ContentKind::Domains, name)), Ok)
    }

    /// Saves a domain and returns its name. It replaces `earlier`, a name and the text that was
    /// saved under it, unless that has been edited since.
    pub fn save_domain(
        &self,
        title: &str,
        text: &str,
        earlier: Option<&(String, String)>,
    ) -> Result<String, StoreError> {
        match earlier.filter(|(name, old)| self.domain_source(name).is_ok_and(|source| source.text == *old)) {
            Some((name, _)) => files::write_atomically(
                &self.library_file(ContentKind::Domains, name),
                text,
                IfExists::Replace,
            )
            .map(|()| name.clone()),
            None => self.save_new(ContentKind::Domains, title, text),
        }
    }

    /// A story's JSON file, or a saved story, to be read or regenerated.
    pub fn open_story(&self, word: &Path) -> Result<Story, StoreError> {
        Ok(match self.name_unless_file(ContentKind::Stories, word)? {
            Some(name) => self.listed_story_without_search(&name)?,
            None => Story::read_without_search(&Source::read(word)?)?,
        })
    }

    pub fn listed_story(&self, name: &str) -> Result<Story, InputError> {
        self.load_listed(ContentKind::Stories, name, story::VERSION, Story::read)
    }

    pub fn listed_story_without_search(&self, name: &str) -> Result<Story, InputError> {
        self.load_listed(ContentKind::Stories, name, story::VERSION, Story::read_without_search)
    }

    pub fn save_story(&self, story: &Story) -> Result<String, StoreError> {
        self.save_new(ContentKind::Stories, &story.title, &json::to_text(story))
    }
}
