//! A TOML tree that keeps the order of the file, in which every value knows its file and line for errors.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::{HashMap, HashSet};
use std::fmt::Display;
use std::rc::Rc;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::mistakes::{MAX_REPORTED, Mistakes};
use crate::input::{InputError, Source, is_misspelling, look_up, nearest, single_line};

/// The most entries that a section such as `[actions]` may have.
pub const MAX_SECTION: usize = 700;
const IN_BASE: &str = "in the domain that it extends, ";

#[derive(Clone)]
pub enum Value {
    Text(String),
    Number(f64),
    Flag(bool),
    List(Vec<Node>),
    Table(Vec<(String, Node)>),
    Date(String),
}

#[derive(Clone)]
pub struct Node {
    pub value: Value,
    file: Rc<File>,
    line: usize,
    /// Tells it from the other nodes of its file.
    number: usize,
    /// The key that was meant, if this node's is misspelt. Reading goes on as if it had been spelt so.
    meant_key: OnceCell<String>,
}

/// One of the files of a domain.
struct File {
    source: Source,
    line_starts: Vec<usize>,
    /// For a built-in file that is read as a base, the name of the file that extends it.
    extended_by: Option<String>,
    mistakes: Rc<Mistakes>,
    /// How many nodes it has.
    nodes: Cell<usize>,
    /// For a base, the numbers of the nodes at which an error has been made.
    faulty: RefCell<HashSet<usize>>,
}

pub type ReadResult<T> = Result<T, InputError>;

/// Whether the error is at a line of the built-in domain that a file extends.
pub fn is_in_base(error: &InputError) -> bool {
    error.cause.starts_with(IN_BASE)
}

/// Reads every node. If any fail, the error holds the mistakes of them all.
pub fn read_each<'a, N, T>(
    nodes: &'a [N],
    mut read: impl FnMut(&'a N) -> ReadResult<T>,
) -> ReadResult<Vec<T>> {
    let (mut values, mut errors) = (Vec::new(), Vec::new());
    for node in nodes {
        match read(node) {
            Ok(value) => values.push(value),
            Err(error) => errors.extend(error.separated()),
        }
        if errors.len() > MAX_REPORTED {
            break;
        }
    }
    InputError::joined(errors).map_or(Ok(values), Err)
}

/// Converts the parser's tree, and turns its byte offsets into line numbers.
struct NodeBuilder {
    file: Rc<File>,
}

impl NodeBuilder {
    fn node(&self, value: Value, offset: usize) -> Node {
        Node::new(value, &self.file, self.file.line_starts.partition_point(|&start| start <= offset))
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
            DeValue::Datetime(date) => Value::Date(date.to_string()),
            DeValue::Array(list) => {
                Value::List(list.iter().map(|item| self.node(self.value(item), item.span().start)).collect())
            }
            DeValue::Table(table) => self.table(table),
        }
    }
}

impl Node {
    pub fn parse(source: &Source, extended_by: Option<&str>, mistakes: &Rc<Mistakes>) -> ReadResult<Self> {
        let table = DeTable::parse(&source.text).map_err(|error| source.toml_error(&error))?;
        let file = File {
            source: source.clone(),
            line_starts: [0].into_iter().chain(source.text.match_indices('\n').map(|it| it.0 + 1)).collect(),
            extended_by: extended_by.map(str::to_owned),
            mistakes: Rc::clone(mistakes),
            nodes: Cell::default(),
            faulty: RefCell::default(),
        };
        let builder = NodeBuilder { file: Rc::new(file) };
        Ok(builder.node(builder.table(table.get_ref()), 0))
    }

    /// Merges `over` into this node. Tables are merged key by key, and any other value is replaced.
    pub fn merged(mut self, over: Self) -> Self {
        self.merge(over);
        self
    }

    fn merge(&mut self, over: Self) {
        match (&mut self.value, over.value) {
            (Value::Table(entries), Value::Table(changes)) => {
                let mut positions: HashMap<String, usize> =
                    entries.iter().enumerate().map(|(at, (key, _))| (key.to_ascii_lowercase(), at)).collect();
                for (key, change) in changes {
                    let at = *positions.entry(key.to_ascii_lowercase()).or_insert(entries.len());
                    match entries.get_mut(at) {
                        Some((_, node)) => node.merge(change),
                        None => entries.push((key, change)),
                    }
                }
            }
            (own, value) => *own = value,
        }
        (self.file, self.line, self.number) = (over.file, over.line, over.number);
    }

    /// A new node at the same place in the file.
    pub fn with_value(&self, value: Value) -> Self {
        Self::new(value, &self.file, self.line)
    }

    fn new(value: Value, file: &Rc<File>, line: usize) -> Self {
        file.nodes.set(file.nodes.get() + 1);
        Self { value, file: Rc::clone(file), line, number: file.nodes.get(), meant_key: OnceCell::new() }
    }

    /// Whether the node comes from a base, and an error has been made at it or at a copy of it.
    pub fn is_faulty_in_base(&self) -> bool {
        self.file.faulty.borrow().contains(&self.number)
    }

    pub fn file(&self) -> &str {
        &self.file.source.name
    }

    pub fn line(&self) -> usize {
        self.line
    }

    /// The line of its file on which the node starts.
    pub fn source_line(&self) -> &str {
        let rest = &self.file.source.text[self.file.line_starts[self.line - 1]..];
        rest.lines().next().unwrap_or_default()
    }

    /// The lines of its file before the node, the nearest first.
    pub fn lines_above(&self) -> impl Iterator<Item = &str> {
        self.file.source.text[..self.file.line_starts[self.line - 1]].lines().rev()
    }

    pub fn error(&self, cause: impl Display) -> InputError {
        if self.file.extended_by.is_some() {
            self.file.faulty.borrow_mut().insert(self.number);
        }
        self.limit_error(cause)
    }

    /// An error of the whole domain, which shows at this node but is no fault of it.
    pub fn limit_error(&self, cause: impl Display) -> InputError {
        let error = self.file.source.error_at(self.line, cause);
        let Some(name) = &self.file.extended_by else { return error };
        InputError::new(name, None, format!("{IN_BASE}{error}"))
    }

    /// The mistakes of the whole domain.
    pub fn mistakes(&self) -> &Mistakes {
        &self.file.mistakes
    }

    /// Notes a mistake at this node, after which reading can go on.
    pub fn note(&self, cause: impl Display) {
        self.mistakes().note::<()>(Err(self.error(cause)));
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

    /// The keys and values of a table. Any other value has none.
    pub fn fields(&self) -> &[(String, Node)] {
        if let Value::Table(entries) = &self.value { entries } else { &[] }
    }

    /// Refuses any key that is not one of `known`. A misspelt key is noted, and read as the one that was meant.
    pub fn allow(&self, known: &[&str]) -> Result<&Self, InputError> {
        let mut errors = Vec::new();
        for (key, node) in self.entries()? {
            let Err(cause) = look_up("key", key, known.iter().copied()) else { continue };
            match nearest(key, known.iter().copied()) {
                Some(meant) if is_misspelling(key, meant) && self.get(meant).is_none() => {
                    node.meant_key.get_or_init(|| meant.to_owned());
                    node.note(cause);
                }
                _ if errors.len() > MAX_REPORTED => break,
                _ => errors.push(node.error(cause)),
            }
        }
        self.note_duplicate_keys();
        InputError::joined(errors).map_or(Ok(self), Err)
    }

    /// Keys are matched in any letter case, so two that differ only in case are a mistake.
    fn note_duplicate_keys(&self) {
        let mut seen = HashSet::new();
        let duplicates = self.fields().iter().filter(|(key, _)| !seen.insert(key.to_lowercase()));
        duplicates.take(MAX_REPORTED).for_each(|(key, node)| node.note(format!("`{key}` is given twice")));
    }

    pub fn get(&self, key: &str) -> Option<&Self> {
        let is_meant =
            |node: &Self| node.meant_key.get().is_some_and(|meant| meant.eq_ignore_ascii_case(key));
        let found = self.fields().iter().find(|(own, node)| own.eq_ignore_ascii_case(key) || is_meant(node));
        found.map(|(_, node)| node)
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
        self.get(key).inspect(|node| node.note_duplicate_keys()).map_or(Ok(&[]), Self::entries)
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
