//! The keys that the built-in domains had in the earlier versions of the language, which
//! `stories/version-1-keys.toml` and `stories/version-2-keys.toml` list.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use super::ENTITY_SECTIONS;

type Sections = BTreeMap<String, BTreeMap<String, Vec<String>>>;
type KeyList = LazyLock<BTreeMap<String, Sections>>;

static VERSION_1: KeyList =
    LazyLock::new(|| read(include_str!("../../../../../stories/version-1-keys.toml")));
static VERSION_2: KeyList =
    LazyLock::new(|| read(include_str!("../../../../../stories/version-2-keys.toml")));

fn read(text: &str) -> BTreeMap<String, Sections> {
    toml::from_str(text).expect("the tests read the lists")
}

/// The keys that a built-in domain, and those that it extends, had in one version.
pub struct ReleasedKeys {
    pub version: i32,
    domains: Vec<&'static Sections>,
}

impl ReleasedKeys {
    /// `version` is 1 or 2.
    pub fn of(version: i32, domains: &[impl AsRef<str>]) -> Self {
        let list = if version == 1 { &VERSION_1 } else { &VERSION_2 };
        Self { version, domains: domains.iter().filter_map(|name| list.get(name.as_ref())).collect() }
    }

    /// The keys of a section, each with what the list says of it.
    pub fn entries(&self, section: &str) -> impl Iterator<Item = (&'static String, &'static Vec<String>)> {
        self.domains.iter().filter_map(move |sections| sections.get(&section.to_lowercase())).flatten()
    }

    pub fn get(&self, section: &str, key: &str) -> Option<&'static [String]> {
        self.entries(section).find(|(known, _)| known.eq_ignore_ascii_case(key)).map(|it| it.1.as_slice())
    }

    pub fn has_trait(&self, name: &str) -> bool {
        if self.version > 1 {
            return self.get("traits", name).is_some();
        }
        let entities = ENTITY_SECTIONS.iter().flat_map(|(section, _)| self.entries(section));
        entities.flat_map(|(_, traits)| traits).any(|known| known.eq_ignore_ascii_case(name))
    }
}
