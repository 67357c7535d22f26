//! Reads the named entries of a section, such as `[actions]`, and goes on after one that fails.

use super::formula::check_name;
use super::node::{Node, ReadResult};

/// What `read` makes of each entry of `section`, which may have `most` of them. An entry that fails is left
/// out, and its mistakes are noted for the end of the reading.
pub fn each_entry<'a, T>(
    root: &'a Node,
    section: &str,
    most: usize,
    mut read: impl FnMut(&'a str, &'a Node) -> ReadResult<T>,
) -> Vec<T> {
    let mistakes = root.mistakes();
    let entries = mistakes.note(root.section(section)).unwrap_or_default();
    if let Some((_, extra)) = entries.get(most) {
        extra.note(format!("there are more {section} than the limit of {most}"));
    }
    let mut values = Vec::new();
    for (index, (name, node)) in entries.iter().enumerate() {
        let value = (index < most && !mistakes.are_too_many()).then(|| {
            mistakes.note(check_name(name).map_err(|cause| node.error(cause)).and_then(|()| read(name, node)))
        });
        match value.flatten() {
            Some(value) => values.push(value),
            None => excuse_entry(name, node),
        }
    }
    values
}

/// Excuses the names that an entry would have declared: its own, and those of its traits.
pub fn excuse_entry(name: &str, node: &Node) {
    node.texts("traits").chain([name]).for_each(|name| node.mistakes().excuse(name));
}
