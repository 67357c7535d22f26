//! Drops the parts of a base that no longer read, because of what the file that extends it has replaced.

use super::RULE_TABLES;
use super::released::ReleasedKeys;
use crate::story::formats::domain::node::{Node, Value};

/// The keys whose items a domain can do without.
const DISPENSABLE_KEYS: [&str; 13] = [
    "say",
    "titles",
    "recall",
    "rules",
    "serves",
    "openings",
    "beginnings",
    "closings",
    "choice",
    "seen",
    "news",
    "opening",
    "status",
];

/// Drops the base's wordings, notes, rules, `serves` and `unnoticed` at which the last reading found a mistake, and
/// says whether there were any. With `released`, it also drops any `also`, any key of a draw's entry, and any entry
/// that the older file cannot know.
pub fn prune(root: &mut Node, released: Option<&ReleasedKeys>) -> bool {
    let mut pruner = Pruner { released, has_pruned: false };
    pruner.table(root, 0);
    for (section, entries) in root.fields_mut() {
        let is_needed =
            |key: &str| section != "notes" && released.is_none_or(|it| it.get(section, key).is_some());
        if let Value::Table(entries) = &mut entries.value {
            pruner.retain(entries, |(key, entry)| is_needed(key) || !has_fault(entry));
        }
    }
    pruner.has_pruned
}

fn has_fault(node: &Node) -> bool {
    node.is_faulty_in_base()
        || match &node.value {
            Value::List(items) => items.iter().any(has_fault),
            Value::Table(fields) => fields.iter().any(|(_, node)| has_fault(node)),
            _ => false,
        }
}

struct Pruner<'a> {
    released: Option<&'a ReleasedKeys>,
    has_pruned: bool,
}

impl Pruner<'_> {
    fn retain<T>(&mut self, items: &mut Vec<T>, keep: impl FnMut(&T) -> bool) {
        let before = items.len();
        items.retain(keep);
        self.has_pruned |= items.len() < before;
    }

    /// `depth` is 0 for the whole domain, 1 for a section and 2 for an entry.
    fn table(&mut self, table: &mut Node, depth: usize) {
        let Value::Table(fields) = &mut table.value else { return };
        let mut emptied = Vec::new();
        for (key, node) in fields.iter_mut() {
            let is_dispensable = DISPENSABLE_KEYS.contains(&key.as_str())
                || matches!(key.as_str(), "also" | "from") && self.released.is_some();
            if depth == 0 && RULE_TABLES.contains(&key.as_str()) {
                self.table(node, 2);
            } else if depth > 1 && key == "unnoticed" {
                // Its conditions must all hold, so some of them alone would mean something else.
                emptied.extend(has_fault(node).then(|| key.clone()));
            } else if depth == 1 || !is_dispensable {
                self.table(node, depth + 1);
            } else if !self.items(node, depth) {
                emptied.push(key.clone());
            }
        }
        self.retain(fields, |(key, _)| !emptied.contains(key));
    }

    /// Drops the faulty items of a value, and says whether anything is left of it.
    fn items(&mut self, node: &mut Node, depth: usize) -> bool {
        if !has_fault(node) {
            return true;
        }
        let is_group =
            node.get("say").is_some() || node.get("times").is_some() || node.get("effects").is_some();
        match &mut node.value {
            Value::List(items) => {
                let mut kept =
                    items.iter_mut().map(|item| self.items(item, depth)).collect::<Vec<_>>().into_iter();
                self.retain(items, |_| kept.next() == Some(true));
                !items.is_empty()
            }
            // Each key stands alone in the table under `recall`, and in an entry of a draw.
            Value::Table(facts) if !is_group => {
                let mut kept =
                    facts.iter_mut().map(|it| self.items(&mut it.1, depth)).collect::<Vec<_>>().into_iter();
                self.retain(facts, |_| kept.next() == Some(true));
                !facts.is_empty()
            }
            _ => {
                self.table(node, depth + 2);
                !has_fault(node)
            }
        }
    }
}
