//! The keys that the built-in domains had in version 1, which `stories/version-1-keys.toml` lists.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use super::ENTITY_SECTIONS;

type Sections = BTreeMap<String, BTreeMap<String, Vec<String>>>;

static KEYS: LazyLock<BTreeMap<String, Sections>> = LazyLock::new(|| {
    toml::from_str(include_str!("../../../../../stories/version-1-keys.toml"))
        .expect("the tests read the list")
});

/// The version-1 keys of a built-in domain and of those that it extends.
#[derive(Default)]
pub struct ReleasedKeys(Vec<&'static Sections>);

impl ReleasedKeys {
    pub fn add(&mut self, domain: &str) {
        self.0.extend(KEYS.get(domain));
    }

    /// The keys of a section, each with what the list says of it.
    pub fn entries(&self, section: &str) -> impl Iterator<Item = (&'static String, &'static Vec<String>)> {
        self.0.iter().filter_map(move |sections| sections.get(&section.to_lowercase())).flatten()
    }

    pub fn get(&self, section: &str, key: &str) -> Option<&'static [String]> {
        self.entries(section).find(|(known, _)| known.eq_ignore_ascii_case(key)).map(|it| it.1.as_slice())
    }

    pub fn has_trait(&self, name: &str) -> bool {
        let entities = ENTITY_SECTIONS.iter().flat_map(|(section, _)| self.entries(section));
        entities.flat_map(|(_, traits)| traits).any(|known| known.eq_ignore_ascii_case(name))
    }
}
