//! A TOML tree that keeps the order of the file, in which every value knows its file and line for errors.

use std::fmt::Display;
use std::rc::Rc;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::input::{InputError, Source, look_up, single_line};

/// The most entries that a section such as `[actions]` may have.
pub const MAX_SECTION: usize = 500;

#[derive(Clone)]
enum Value {
    Text(String),
    Number(f64),
    Flag(bool),
    List(Vec<Node>),
    Table(Vec<(String, Node)>),
    Date,
}

#[derive(Clone)]
pub struct Node {
    value: Value,
    file: Rc<str>,
    line: usize,
}

pub type ReadResult<T> = Result<T, InputError>;

pub fn read_each<T>(nodes: &[Node], read: impl FnMut(&Node) -> ReadResult<T>) -> ReadResult<Vec<T>> {
    nodes.iter().map(read).collect()
}

/// Converts the parser's tree, and turns its byte offsets into line numbers.
struct NodeBuilder {
    file: Rc<str>,
    line_ends: Vec<usize>,
}

impl NodeBuilder {
    fn node(&self, value: Value, offset: usize) -> Node {
        Node {
            value,
            file: Rc::clone(&self.file),
            line: 1 + self.line_ends.partition_point(|&end| end < offset),
        }
    }

    fn table(&self, table: &DeTable<'_>) -> Value {
        let mut entries: Vec<_> = table.iter().collect();
        entries.sort_by_key(|(key, _)| key.span().start);
        Value::Table(
            entries
                .into_iter()
                .map(|(key, value)| {
                    (single_line(key.get_ref()), self.node(self.value(value), key.span().start))
                })
                .collect(),
        )
    }

    fn value(&self, value: &Spanned<DeValue<'_>>) -> Value {
        match value.get_ref() {
            DeValue::String(text) => {
                Value::Text(single_line(&text.split_whitespace().collect::<Vec<_>>().join(" ")))
            }
            DeValue::Integer(number) => Value::Number(
                i64::from_str_radix(number.as_str(), number.radix()).map_or(f64::NAN, |n| n as f64),
            ),
            DeValue::Float(number) => Value::Number(number.as_str().parse().unwrap_or(f64::NAN)),
            DeValue::Boolean(flag) => Value::Flag(*flag),
            DeValue::Datetime(_) => Value::Date,
            DeValue::Array(list) => {
                Value::List(list.iter().map(|item| self.node(self.value(item), item.span().start)).collect())
            }
            DeValue::Table(table) => self.table(table),
        }
    }
}

impl Node {
    pub fn parse(source: &Source) -> Result<Self, InputError> {
        let table = DeTable::parse(&source.text).map_err(|error| source.toml_error(&error))?;
        let builder = NodeBuilder {
            file: source.name.as_str().into(),
            line_ends: source.text.match_indices('\n').map(|(at, _)| at).collect(),
        };
        Ok(builder.node(builder.table(table.get_ref()), 0))
    }

    /// Merges `over` into this node. Tables are merged key by key, and any other value is replaced.
    pub fn merged(self, over: Self) -> Self {
        match (self.value, over.value) {
            (Value::Table(mut entries), Value::Table(changes)) => {
                for (key, change) in changes {
                    match entries.iter_mut().find(|(known, _)| known.eq_ignore_ascii_case(&key)) {
                        Some((_, node)) => *node = node.clone().merged(change),
                        None => entries.push((key, change)),
                    }
                }
                Self { value: Value::Table(entries), ..over }
            }
            (_, value) => Self { value, ..over },
        }
    }

    pub fn error(&self, cause: impl Display) -> InputError {
        InputError::new(&self.file, Some(self.line), cause)
    }

    /// The error for a value that should be a number or a flag. If it is a text, the error says to drop the
    /// quotes.
    fn expected(&self, what: String) -> InputError {
        let advice = if matches!(self.value, Value::Text(_)) { ", without quotes" } else { "" };
        self.error(format!("expected {what}{advice}"))
    }

    pub fn text(&self) -> Result<&str, InputError> {
        match &self.value {
            Value::Text(text) => Ok(text),
            _ => Err(self.error("expected text in quotes")),
        }
    }

    /// Parses the node's text with `parse`, and reports any error at the node's line.
    pub fn parsed<T, E: Display>(&self, parse: impl FnOnce(&str) -> Result<T, E>) -> Result<T, InputError> {
        parse(self.text()?).map_err(|cause| self.error(cause))
    }

    pub fn number(&self, low: f64, high: f64) -> Result<f64, InputError> {
        match self.value {
            Value::Number(number) if (low..=high).contains(&number) => Ok(number),
            _ => Err(self.expected(format!("a number from {low} to {high}"))),
        }
    }

    /// A whole number from `low` to `high`.
    pub fn whole(&self, low: i32, high: i32) -> Result<i32, InputError> {
        let number = self.number(low.into(), high.into()).ok().filter(|number| number.fract() == 0.0);
        number
            .map(|number| number as i32)
            .ok_or_else(|| self.expected(format!("a whole number from {low} to {high}")))
    }

    pub fn is_table(&self) -> bool {
        matches!(self.value, Value::Table(_))
    }

    fn entries(&self) -> Result<&[(String, Node)], InputError> {
        match &self.value {
            Value::Table(entries) => Ok(entries),
            _ => Err(self.error("expected a table of keys and values")),
        }
    }

    /// Refuses any key that is not one of `known`.
    pub fn allow(&self, known: &[&str]) -> Result<&Self, InputError> {
        for (key, node) in self.entries()? {
            look_up("key", key, known.iter().copied()).map_err(|cause| node.error(cause))?;
        }
        self.refuse_duplicate_keys().map(|()| self)
    }

    /// Keys are matched in any letter case, so two that differ only in case are refused.
    fn refuse_duplicate_keys(&self) -> Result<(), InputError> {
        let mut seen = std::collections::HashSet::new();
        let duplicate = self.entries()?.iter().find(|(key, _)| !seen.insert(key.to_lowercase()));
        duplicate.map_or(Ok(()), |(key, node)| Err(node.error(format!("`{key}` is given twice"))))
    }

    pub fn get(&self, key: &str) -> Option<&Self> {
        self.entries().ok()?.iter().find(|(known, _)| known.eq_ignore_ascii_case(key)).map(|(_, node)| node)
    }

    pub fn require(&self, key: &str) -> Result<&Self, InputError> {
        self.get(key).ok_or_else(|| self.error(format!("`{key}` is missing here")))
    }

    /// The items under `key`. A single value counts as a list of one.
    pub fn list(&self, key: &str) -> &[Self] {
        self.get(key).map_or(&[], Self::items)
    }

    pub fn items(&self) -> &[Self] {
        match &self.value {
            Value::List(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    /// The named entries of the table under `key`.
    pub fn section(&self, key: &str) -> Result<&[(String, Self)], InputError> {
        self.get(key).map_or(Ok(&[]), |node| node.refuse_duplicate_keys().and_then(|()| node.entries()))
    }

    pub fn text_or(&self, key: &str, default: &str) -> Result<String, InputError> {
        self.get(key).map_or(Ok(default), Self::text).map(str::to_owned)
    }

    /// The true or false under `key`. A missing key is false.
    pub fn flag(&self, key: &str) -> Result<bool, InputError> {
        match self.get(key) {
            None => Ok(false),
            Some(Self { value: Value::Flag(flag), .. }) => Ok(*flag),
            Some(node) => Err(node.expected("true or false".to_owned())),
        }
    }
}
