//! Opens and saves stories and their domains, in the library or as files.

use std::path::Path;

use super::files::{self, IfExists};
use super::{ContentKind, Store, StoreError};
use crate::input::{InputError, Source};
use crate::story::formats::domain::built_in::has_parts;
use crate::story::{Domain, Story};

impl Store {
    /// Opens the file at `word`, or the built-in or saved domain of that name.
    pub fn open_domain(&self, word: &Path) -> Result<Domain, StoreError> {
        Ok(match self.name_unless_file(ContentKind::Domains, word)? {
            Some(name) => self.listed_domain(&name)?,
            None => Domain::read(word)?,
        })
    }

    pub fn listed_domain(&self, name: &str) -> Result<Domain, InputError> {
        Domain::built_in(name).or_else(|_| Domain::read(self.library_file(ContentKind::Domains, name)))
    }

    /// The text of a built-in or saved domain. Writers edit saved domains by hand, so one with a mistake is
    /// reported and, unlike other damaged files, never set aside.
    pub fn domain_source(&self, name: &str) -> Result<Source, InputError> {
        match ContentKind::Domains.built_in_source(name) {
            // A copy of the main file would be of no use without its parts.
            Some(main) if has_parts(name) => {
                Ok(Source { text: self.listed_domain(name)?.source.text.clone(), ..main })
            }
            Some(whole) => Ok(whole),
            None => Source::read(&self.library_file(ContentKind::Domains, name)),
        }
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

    /// Opens a story's JSON file, or the saved story of that name, to be read or regenerated.
    pub fn open_story(&self, word: &Path) -> Result<Story, StoreError> {
        Ok(match self.name_unless_file(ContentKind::Stories, word)? {
            Some(name) => self.listed_story_without_search(&name)?,
            None => Story::from_source_without_search(&Source::read(word)?)?,
        })
    }

    /// Opens a saved story and checks its claim of proof, which may take a search.
    pub fn listed_story(&self, name: &str) -> Result<Story, InputError> {
        self.load_listed(ContentKind::Stories, name, Story::VERSION, Story::from_source)
    }

    /// Opens a saved story, and drops a claim of proof that it would take a search to check.
    pub fn listed_story_without_search(&self, name: &str) -> Result<Story, InputError> {
        self.load_listed(ContentKind::Stories, name, Story::VERSION, Story::from_source_without_search)
    }

    pub fn save_story(&self, story: &Story) -> Result<String, StoreError> {
        self.save_new(ContentKind::Stories, &story.title, &story.to_json())
    }
}
