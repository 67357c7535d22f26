//! Changes a domain's tree, and looks into it without complaint about what it finds.

use super::node::{Node, Value};

impl Node {
    /// The entries of a section. It has none if it is missing or is not a table.
    pub fn entries_of(&self, section: &str) -> &[(String, Self)] {
        self.get(section).map_or(&[], Self::fields)
    }

    /// The texts among the items under `key`.
    pub fn texts<'a>(&'a self, key: &str) -> impl Iterator<Item = &'a str> + use<'a> {
        self.list(key).iter().filter_map(|item| match &item.value {
            Value::Text(text) => Some(text.as_str()),
            _ => None,
        })
    }

    /// Calls `visit` with every key and every text in the tree.
    pub fn visit_words(&self, visit: &mut dyn FnMut(&str)) {
        match &self.value {
            Value::Text(text) => visit(text),
            Value::List(items) => items.iter().for_each(|item| item.visit_words(visit)),
            _ => {
                for (key, node) in self.fields() {
                    visit(key);
                    node.visit_words(visit);
                }
            }
        }
    }

    pub fn fields_mut(&mut self) -> &mut [(String, Self)] {
        if let Value::Table(entries) = &mut self.value { entries } else { &mut [] }
    }

    pub fn items_mut(&mut self) -> &mut [Self] {
        match self {
            Self { value: Value::List(items), .. } => items,
            _ => std::slice::from_mut(self),
        }
    }

    pub fn get_mut(&mut self, key: &str) -> Option<&mut Self> {
        self.fields_mut().iter_mut().find(|(own, _)| own.eq_ignore_ascii_case(key)).map(|(_, node)| node)
    }

    pub fn entries_of_mut(&mut self, section: &str) -> &mut [(String, Self)] {
        self.get_mut(section).map_or(&mut [], Self::fields_mut)
    }

    /// Gives a table's `key` a value.
    pub fn set(&mut self, key: &str, value: Value) {
        let node = self.with_value(value);
        if let Some(known) = self.get_mut(key) {
            known.value = node.value;
        } else if let Value::Table(entries) = &mut self.value {
            entries.push((key.to_owned(), node));
        }
    }

    /// Takes the value under `key` out of a table.
    pub fn remove(&mut self, key: &str) -> Option<Self> {
        let Value::Table(entries) = &mut self.value else { return None };
        let at = entries.iter().position(|(known, _)| known.eq_ignore_ascii_case(key))?;
        Some(entries.remove(at).1)
    }
}
