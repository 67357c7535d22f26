//! Splits a VRPLIB file into its keys and sections, and reads the values in them.

use super::error::KeyError;
use super::keys::{Key, first_word};
use super::matrix::MatrixFormat;
use crate::allocation::formats::tokens::{count, lines, number};
use crate::allocation::model::instance::{MAX_TASKS, Place};
use crate::input::{InputError, Source};

/// The sections that have one row for each node.
const NODE_SECTIONS: [Key; 5] =
    [Key::Coordinates, Key::Demands, Key::Windows, Key::ServiceTimes, Key::Display];

/// A key's line, and its value or the text of its section.
#[derive(Clone, Copy)]
struct Entry<'a> {
    line: usize,
    text: &'a str,
}

/// A file that has been split at its keys.
pub struct Sections<'a> {
    source: &'a Source,
    /// Indexed by `Key`.
    entries: Vec<Option<Entry<'a>>>,
}

/// Whether a line continues a section and is not a key. A row of a matrix may begin with `inf`.
fn begins_with_number(text: &str) -> bool {
    !text.starts_with(char::is_alphabetic)
        || text.split_whitespace().next().is_some_and(|word| word.parse::<f64>().is_ok())
}

impl<'a> Sections<'a> {
    pub fn split(source: &'a Source) -> Result<Self, InputError> {
        let offset = |part: &str| part.as_ptr().addr() - source.text.as_ptr().addr();
        let mut entries: Vec<Option<Entry<'a>>> = vec![None; Key::ALL.len()];
        let mut section: Option<(Key, Entry<'a>)> = None;
        for (line, text) in lines(source).take_while(|(_, text)| !text.eq_ignore_ascii_case("EOF")) {
            let end = offset(text) + text.len();
            match section {
                _ if text.starts_with('#') => {}
                Some((key, Entry { line, text: so_far })) if begins_with_number(text) => {
                    entries[key as usize] = Some(Entry { line, text: &source.text[offset(so_far)..end] });
                }
                _ => {
                    let (key, value) = text
                        .split_once(':')
                        .or_else(|| text.split_once([' ', '\t']))
                        .unwrap_or((text, &text[text.len()..]));
                    let key = Key::named(key.trim()).map_err(|cause| source.error_at(line, cause))?;
                    let entry = Entry { line, text: value.trim() };
                    if let Some(earlier) =
                        entries[key as usize].replace(entry).filter(|_| key != Key::Comment)
                    {
                        return Err(source
                            .error_at(line, format!("{key} is given already, on line {}", earlier.line)));
                    }
                    section = key.is_section().then_some((key, entry));
                }
            }
        }
        Ok(Self { source, entries })
    }

    /// The value of `key` as `parse` reads it, or `None` if the file does not have the key.
    pub fn value<T>(
        &self,
        key: Key,
        parse: &dyn Fn(&str) -> Result<T, KeyError>,
    ) -> Result<Option<T>, InputError> {
        let Some(entry) = self.entries[key as usize] else { return Ok(None) };
        parse(entry.text)
            .map(Some)
            .map_err(|cause| self.source.error_at(entry.line, format_args!("{key}: {cause}")))
    }

    /// The rows of a section, each after its line number, without blank lines and comments.
    fn rows(&self, key: Key) -> impl Iterator<Item = (usize, &'a str)> + use<'a> {
        let rows = self.entries[key as usize]
            .into_iter()
            .flat_map(|entry| (entry.line..).zip(entry.text.lines().map(str::trim)));
        rows.filter(|(_, row)| !row.is_empty() && !row.starts_with('#'))
    }

    fn words(&self, key: Key) -> impl Iterator<Item = (usize, &'a str)> + use<'a> {
        self.rows(key).flat_map(|(line, row)| row.split_whitespace().map(move |word| (line, word)))
    }

    pub fn has(&self, key: Key) -> bool {
        self.entries[key as usize].is_some()
    }

    /// The number that the file gives its first node: 0 or 1.
    pub fn first_node(&self) -> usize {
        let mut openings = NODE_SECTIONS.into_iter().filter_map(|key| self.words(key).next());
        usize::from(!openings.any(|(_, node)| node == "0"))
    }

    /// The number of nodes: as stated, or else as many as the sections hold.
    pub fn size(&self) -> Result<usize, InputError> {
        let within_limits = |size: usize| {
            Some(size).filter(|size| (2..=MAX_TASKS + 1).contains(size)).ok_or(KeyError::Dimension)
        };
        if let Some(stated) = self.value(Key::Dimension, &|text| within_limits(count(text)?))? {
            return Ok(stated);
        }
        let listed =
            NODE_SECTIONS.into_iter().map(|key| self.rows(key).count()).max().filter(|&rows| rows > 0);
        let size = match listed {
            None if self.has(Key::Weights) => {
                self.matrix_format()?.size_for(self.words(Key::Weights).count())
            }
            listed => listed.unwrap_or(0),
        };
        within_limits(size).map_err(|cause| self.source.error(cause))
    }

    /// Hands the `width` numbers of each node's row to `store`. A section that is there must list every
    /// node once.
    pub fn per_node(
        &self,
        key: Key,
        width: usize,
        places: &mut [Place],
        store: fn(&mut Place, &[f64]),
    ) -> Result<(), InputError> {
        let Some(entry) = self.entries[key as usize] else { return Ok(()) };
        let (mut listed, first) = (vec![None; places.len()], self.first_node());
        for (line, row) in self.rows(key) {
            let on_line = |cause| self.source.error_at(line, cause);
            let mut words = row.split_whitespace();
            let node = count(words.next().unwrap_or_default()).map_err(on_line)?;
            let values: Vec<f64> =
                words.take(width + 1).map(number).collect::<Result<_, _>>().map_err(on_line)?;
            if values.len() != width {
                return Err(self.source.error_at(line, format!("a row of {key} has {} numbers", width + 1)));
            }
            let seen = listed.get_mut(node.wrapping_sub(first));
            let seen = seen.ok_or_else(|| {
                self.source.error_at(
                    line,
                    format!("there is no node {node}; they run from {first} to {}", places.len() - 1 + first),
                )
            })?;
            if let Some(earlier) = seen.replace(line) {
                return Err(self
                    .source
                    .error_at(line, format!("the id {node} is repeated; line {earlier} has it too")));
            }
            store(&mut places[node - first], &values);
            places[node - first].line = line;
        }
        let missing = listed.iter().position(Option::is_none);
        missing.map_or(Ok(()), |node| {
            Err(self.source.error_at(entry.line, format!("{key} has no row for node {}", node + first)))
        })
    }

    fn matrix_format(&self) -> Result<MatrixFormat, InputError> {
        let matrix_format = self.value(Key::WeightFormat, &|text| Ok(first_word(text).parse()?))?;
        matrix_format.filter(|_| self.has(Key::Weights)).ok_or_else(|| {
            self.source.error("EXPLICIT distances need an EDGE_WEIGHT_FORMAT and an EDGE_WEIGHT_SECTION")
        })
    }

    /// The matrix of distances, with the depot's row and column moved to the front.
    pub fn matrix(&self, size: usize, depot: usize) -> Result<Vec<f64>, InputError> {
        let first_line = self.entries[Key::Weights as usize].map_or(1, |entry| entry.line);
        let mut matrix =
            self.matrix_format()?.read(self.source, size, first_line, self.words(Key::Weights))?;
        matrix[..(depot + 1) * size].rotate_right(size);
        matrix.chunks_mut(size).for_each(|row| row[..=depot].rotate_right(1));
        Ok(matrix)
    }

    /// The depot's index among the nodes, counted from 0.
    pub fn depot(&self, size: usize) -> Result<usize, InputError> {
        let one_depot = |text: &str| match text
            .split_whitespace()
            .filter(|&word| word != "-1")
            .take(2)
            .collect::<Vec<_>>()[..]
        {
            [node] => count(node)?
                .checked_sub(self.first_node())
                .filter(|&node| node < size)
                .ok_or_else(|| KeyError::NoSuchDepot { node: node.to_owned() }),
            [] => Ok(0),
            _ => Err(KeyError::SeveralDepots),
        };
        Ok(self.value(Key::Depots, &one_depot)?.unwrap_or(0))
    }
}
