//! Renames something throughout a built-in domain's tree: in its keys, its formulas and its wordings.

use crate::story::formats::domain::node::{Node, Value};

use super::{ENTITY_SECTIONS, RULE_TABLES};

/// The keys whose texts are formulas or parameters.
const FORMULA_KEYS: [&str; 11] = [
    "params",
    "for",
    "when",
    "unless",
    "until",
    "effects",
    "facts",
    "beats",
    "unnoticed",
    "suspect",
    "culprit",
];
/// The keys whose texts are names, or words that have no slots.
const PLAIN_KEYS: [&str; 7] = ["of", "pronouns", "label", "why", "title", "reasons", "preposition"];

/// The names that share a place in the language. The same word may name one thing of each.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Namespace {
    /// Facts, attributes, counters and traits.
    Predicate,
    Detail,
    Entity,
    Parameter,
    Goal,
    Action,
    Want,
    Draw,
}

impl Namespace {
    pub fn sections(self) -> Vec<&'static str> {
        match self {
            Self::Predicate => vec!["facts", "attributes", "counters", "traits"],
            Self::Detail => vec!["details"],
            Self::Entity => ENTITY_SECTIONS.map(|(section, _)| section).into(),
            Self::Parameter => Vec::new(),
            Self::Goal => vec!["goals"],
            Self::Action => vec!["actions"],
            Self::Want => vec!["wants"],
            Self::Draw => vec!["draws"],
        }
    }
}

pub struct Renaming<'a> {
    pub namespace: Namespace,
    pub old: &'a str,
    /// `old` with an ending.
    pub new: &'a str,
}

/// The names of the parameters that a table declares.
pub fn declared_params(node: &Node) -> impl Iterator<Item = &str> {
    let texts = node.texts("params").chain(node.texts("for"));
    texts.filter_map(|text| Some(text.split_once(':')?.0.trim()))
}

impl Renaming<'_> {
    pub fn in_domain(&self, root: &mut Node) {
        for (key, node) in root.fields_mut() {
            if !node.is_table() || RULE_TABLES.contains(&key.to_lowercase().as_str()) {
                self.in_value(key, node);
                continue;
            }
            let declares = self.namespace.sections().contains(&key.as_str());
            let has_values = Namespace::Entity.sections().contains(&key.as_str());
            for (name, entry) in node.fields_mut() {
                if declares && self.is_old(name) {
                    if self.namespace == Namespace::Entity && entry.get("name").is_none() {
                        entry.set("name", Value::Text(name.clone()));
                    }
                    // The key keeps its capitals, since people see it.
                    *name = format!("{name}{}", &self.new[self.old.len()..]);
                }
                if has_values {
                    self.in_keys(entry);
                }
                // No entry refers to an action.
                if self.namespace != Namespace::Action {
                    self.in_value("", entry);
                }
            }
        }
    }

    /// Renames within `node`, which stands under `key`.
    pub fn in_value(&self, key: &str, node: &mut Node) {
        let is_hidden = matches!(self.namespace, Namespace::Entity | Namespace::Detail)
            && declared_params(node).any(|name| self.is_old(name));
        if is_hidden && self.namespace == Namespace::Entity {
            return;
        }
        if is_hidden {
            // The parameter is renamed with the detail, since a slot does not show which of them it means.
            Renaming { namespace: Namespace::Parameter, ..*self }.in_value(key, node);
        }
        if key == "from" || key == "recall" && self.namespace == Namespace::Predicate {
            self.in_keys(node);
        }
        match &mut node.value {
            Value::Text(text) => *text = self.in_text(key, text),
            Value::List(items) => items.iter_mut().for_each(|item| self.in_value(key, item)),
            Value::Table(fields) => {
                // The keys under `recall` are facts, whatever they are called.
                let is_recall = key == "recall" && !fields.iter().any(|(inner, _)| inner == "say");
                fields
                    .iter_mut()
                    .for_each(|(inner, node)| self.in_value(if is_recall { "say" } else { inner }, node));
            }
            _ => {}
        }
    }

    fn is_old(&self, word: &str) -> bool {
        word.eq_ignore_ascii_case(self.old)
    }

    fn word<'a>(&'a self, word: &'a str, applies: bool) -> &'a str {
        if applies && self.is_old(word) { self.new } else { word }
    }

    /// Renames a key that gives the value of an attribute or a detail, or that names a fact to recall.
    fn in_keys(&self, table: &mut Node) {
        const OWN_KEYS: [&str; 11] =
            ["name", "short", "intro", "a", "the", "plural", "traits", "draws", "always", "absent", "weight"];
        if matches!(self.namespace, Namespace::Predicate | Namespace::Detail) && !OWN_KEYS.contains(&self.old)
        {
            table.fields_mut().iter_mut().for_each(|(key, _)| *key = self.word(key, true).to_owned());
        }
    }

    fn in_text(&self, key: &str, text: &str) -> String {
        match key {
            "for" if !text.contains(':') => {
                self.word(text, self.namespace == Namespace::Predicate).to_owned()
            }
            "traits" | "trait" => self.word(text, self.namespace == Namespace::Predicate).to_owned(),
            "who" | "sleuth" => {
                self.word(text, matches!(self.namespace, Namespace::Predicate | Namespace::Entity)).to_owned()
            }
            "reveal" => self.word(text, self.namespace == Namespace::Action).to_owned(),
            "draws" => self.word(text, self.namespace == Namespace::Draw).to_owned(),
            "at" => self.word(text, self.namespace == Namespace::Entity).to_owned(),
            "goals" | "default-goals" => {
                let (name, count) = text.split_at(text.find('=').unwrap_or(text.len()));
                format!("{}{count}", self.word(name.trim(), self.namespace == Namespace::Goal))
            }
            "serves" => {
                let (want, arguments) = text.split_at(text.find('(').unwrap_or(text.len()));
                format!(
                    "{}{}",
                    self.word(want.trim(), self.namespace == Namespace::Want),
                    self.in_formula(arguments)
                )
            }
            _ if FORMULA_KEYS.contains(&key) => self.in_formula(text),
            _ if PLAIN_KEYS.contains(&key) => text.to_owned(),
            _ => self.in_wording(text),
        }
    }

    fn in_formula(&self, text: &str) -> String {
        let is_separator = |letter: char| letter.is_whitespace() || "(),:=<>!".contains(letter);
        let is_variable = text.to_lowercase().contains(&format!("({}:", self.old.to_lowercase()));
        let (mut renamed, mut end) = (String::new(), 0);
        for piece in text.split_inclusive(is_separator) {
            let word = piece.trim_end_matches(is_separator);
            let (before, after) = (text[..end].trim_end(), text[end + word.len()..].trim_start());
            let is_type = before.ends_with(':') || before.rsplit(is_separator).next() == Some("any");
            let applies = match self.namespace {
                Namespace::Predicate => is_type || after.starts_with('('),
                Namespace::Entity if is_variable => false,
                Namespace::Entity | Namespace::Parameter => !is_type && !after.starts_with('('),
                _ => false,
            };
            renamed.extend([self.word(word, applies), &piece[word.len()..]]);
            end += piece.len();
        }
        renamed
    }

    /// A slot is what stands between two braces with no other brace and no `|` in it.
    fn in_wording(&self, text: &str) -> String {
        let mut follows_brace = false;
        let rename_piece = |piece: &str| {
            let slot = piece.strip_suffix('}').filter(|_| follows_brace);
            follows_brace = piece.ends_with('{');
            slot.map_or_else(|| piece.to_owned(), |slot| format!("{}}}", self.in_slot(slot)))
        };
        text.split_inclusive(['{', '}', '|']).map(rename_piece).collect()
    }

    fn in_slot(&self, slot: &str) -> String {
        let (path, possessive) = slot.split_at(slot.find(['\'', '’']).unwrap_or(slot.len()));
        let applies = |index| match self.namespace {
            Namespace::Entity | Namespace::Parameter => index == 0,
            Namespace::Detail => index <= 1,
            _ => false,
        };
        let words: Vec<&str> =
            path.split('.').enumerate().map(|(at, word)| self.word(word, applies(at))).collect();
        words.join(".") + possessive
    }
}
