//! Writes a merged tree as one TOML text, with its entries in the same order. A saved story holds that text,
//! so that it never depends on another file or release.

use std::collections::HashSet;

use super::node::{Node, Value};

/// A list that would be wider than this gets a line for each item.
const MAX_WIDTH: usize = 110;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Comments {
    Kept,
    Dropped,
}

pub fn flatten(root: &Node, comments: Comments) -> String {
    let mut writer = Writer { text: String::new(), comments, commented: HashSet::new() };
    let (sections, values): (Vec<_>, Vec<_>) = root.fields().iter().partition(|(_, node)| node.is_table());
    values.into_iter().for_each(|(key, node)| writer.pair(&key_text(key), node));
    sections.into_iter().for_each(|(key, node)| writer.section(&key_text(key), node));
    writer.text
}

struct Writer<'a> {
    text: String,
    comments: Comments,
    /// The files and lines whose comments have been written.
    commented: HashSet<(&'a str, usize)>,
}

impl<'a> Writer<'a> {
    /// An entry keeps the heading that it had. TOML allows no plain key after a heading, so it does so only
    /// if all later entries can have one too.
    fn section(&mut self, name: &str, section: &'a Node) {
        let entries = section.fields();
        let tables = entries.iter().rev().take_while(|(_, node)| node.is_table()).count();
        let has_heading = |&index: &usize| entries[index].1.source_line().trim_start().starts_with('[');
        let first_heading = (entries.len() - tables..entries.len()).find(has_heading);
        let (plain, headed) = entries.split_at(first_heading.unwrap_or(entries.len()));
        if !plain.is_empty() || headed.is_empty() {
            self.text.push('\n');
            self.line(&format!("[{name}]"), section);
        }
        plain.iter().for_each(|(key, node)| self.pair(&key_text(key), node));
        for (key, entry) in headed {
            self.text.push('\n');
            self.line(&format!("[{name}.{}]", key_text(key)), entry);
            for (key, node) in entry.fields() {
                if node.fields().is_empty() {
                    self.pair(&key_text(key), node);
                }
                for (inner, node) in node.fields() {
                    self.pair(&format!("{}.{}", key_text(key), key_text(inner)), node);
                }
            }
        }
    }

    fn pair(&mut self, key: &str, node: &'a Node) {
        let Value::List(items) = &node.value else {
            return self.line(&format!("{key} = {}", inline(node)), node);
        };
        let texts: Vec<String> = items.iter().map(inline).collect();
        if items.len() < 2 || texts.iter().map(String::len).sum::<usize>() <= MAX_WIDTH {
            return self.line(&format!("{key} = [{}]", texts.join(", ")), node);
        }
        self.line(&format!("{key} = ["), node);
        items.iter().zip(texts).for_each(|(item, text)| self.line(&format!("  {text},"), item));
        self.text.push_str("]\n");
    }

    /// Writes a line, with the comments that stood above and beside `node`.
    fn line(&mut self, line: &str, node: &'a Node) {
        let has_comments =
            self.comments == Comments::Kept && self.commented.insert((node.file(), node.line()));
        if has_comments {
            let above = node.lines_above().map(str::trim).filter(|line| !line.is_empty());
            let above: Vec<&str> = above.take_while(|line| line.starts_with('#')).collect();
            self.text.extend(above.into_iter().rev().flat_map(|comment| [comment, "\n"]));
        }
        self.text.push_str(line);
        if has_comments && let Some(comment) = comment_in(node.source_line()) {
            self.text.extend(["  ", comment]);
        }
        self.text.push('\n');
    }
}

/// The comment at the end of a line of TOML.
fn comment_in(line: &str) -> Option<&str> {
    let (mut quote, mut letters) = (None, line.char_indices());
    while let Some((at, letter)) = letters.next() {
        match (quote, letter) {
            (None, '#') => return Some(line[at..].trim_end()),
            (None, '"' | '\'') => quote = Some(letter),
            (Some('"'), '\\') => drop(letters.next()),
            (Some(open), _) if open == letter => quote = None,
            _ => {}
        }
    }
    None
}

fn key_text(key: &str) -> String {
    let is_bare = |letter: char| letter.is_ascii_alphanumeric() || matches!(letter, '-' | '_');
    if !key.is_empty() && key.chars().all(is_bare) { key.to_owned() } else { quoted(key) }
}

/// A node's texts hold no control characters, so only two characters need an escape.
fn quoted(text: &str) -> String {
    if text.contains('"') && !text.contains('\'') {
        format!("'{text}'")
    } else {
        format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
    }
}

fn inline(node: &Node) -> String {
    match &node.value {
        Value::Text(text) => quoted(text),
        Value::Number(number) if number.fract() == 0.0 && number.abs() < 1e15 => number.to_string(),
        Value::Number(number) => format!("{number:?}").to_lowercase(),
        Value::Flag(flag) => flag.to_string(),
        Value::Date(date) => date.clone(),
        Value::List(items) => format!("[{}]", items.iter().map(inline).collect::<Vec<_>>().join(", ")),
        Value::Table(entries) if entries.is_empty() => "{}".to_owned(),
        Value::Table(entries) => {
            let pairs = entries.iter().map(|(key, node)| format!("{} = {}", key_text(key), inline(node)));
            format!("{{ {} }}", pairs.collect::<Vec<_>>().join(", "))
        }
    }
}
