//! The .slc format: XML, with a `Level` for each board and an `L` for each row. It has no place
//! for solutions or for a level's notes. Comments, and elements and attributes that the format does not
//! define, are read as notes, or as moves where they are a `Solution`. A DOCTYPE is skipped, never
//! fetched or expanded.

use quick_xml::errors::IllFormedError;
use quick_xml::escape::{escape, resolve_predefined_entity};
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::entry_text::EntryText;
use super::lines::starts_moves;
use super::pack_builder::{Annotations, NumberedRow, PackBuilder};
use crate::input::{InputError, LineCounter, Source, printable, single_line};
use crate::sokoban::model::level::Snapshot;
use crate::sokoban::model::pack::Pack;

const MAX_DEPTH: usize = 32;
/// Attributes that only repeat the size of the boards, and so are not kept as notes.
const SIZES: [&str; 4] = ["width", "height", "maxwidth", "maxheight"];

/// A `Level` element that is not yet closed.
#[derive(Default)]
struct OpenLevel {
    line: usize,
    title: String,
    author: String,
    notes: Vec<String>,
    rows: Vec<NumberedRow>,
    snapshots: Vec<(usize, Snapshot)>,
}

struct SlcReader<'a> {
    builder: PackBuilder<'a>,
    level: Option<OpenLevel>,
    depth: usize,
    /// The character data of the innermost element.
    text: String,
    /// The depth of the open `Description`, whose text runs on through any markup inside it.
    description: Option<usize>,
    /// The `Copyright` of the open `LevelCollection`. A file may have several.
    collection_author: String,
    notes: Vec<String>,
}

pub fn read(source: &Source) -> Result<Pack, InputError> {
    let mut xml = Reader::from_str(&source.text);
    xml.config_mut().expand_empty_elements = true;
    xml.config_mut().allow_dangling_amp = true;
    let mut lines = LineCounter::new(&source.text);
    let mut reader = SlcReader {
        builder: PackBuilder::new(source),
        level: None,
        depth: 0,
        text: String::new(),
        description: None,
        collection_author: String::new(),
        notes: Vec::new(),
    };
    loop {
        let line = lines.line_of(xml.buffer_position() as usize);
        match xml.read_event() {
            Ok(Event::Start(element)) => reader.open(line, &element)?,
            Ok(Event::End(element)) => reader.close(line, element.local_name().as_ref())?,
            Ok(Event::Comment(text)) => reader.add_note(&text.xml10_content()),
            Ok(Event::Text(text)) => reader.text.push_str(&text.xml10_content()),
            Ok(Event::CData(text)) => reader.text.push_str(&text.xml10_content()),
            Ok(Event::GeneralRef(name)) => {
                reader.text.push_str(&resolve(&name).map_err(|cause| source.error_at(line, cause))?)
            }
            Ok(Event::Eof) if reader.depth == 0 => return Ok(reader.finish()),
            Ok(Event::Eof) => {
                return reader.finish_at_fault(line, "the file ends before its elements are closed");
            }
            Ok(_) => {}
            Err(error) => {
                let line = source.line_of(xml.error_position() as usize);
                return reader
                    .finish_at_fault(line, &format!("the XML is malformed: {}", in_plain_words(&error)));
            }
        }
    }
}

#[derive(Debug, thiserror::Error)]
#[error("the entity &{name}; is not one of XML's own, and no other is expanded")]
struct UnknownEntity {
    name: String,
}

/// The text that a reference such as `&amp;` or `&#38;` stands for.
fn resolve(reference: &BytesRef<'_>) -> Result<String, UnknownEntity> {
    let name = reference.xml10_content();
    let character = reference.resolve_char_ref().ok().flatten().map(String::from);
    character
        .or_else(|| resolve_predefined_entity(&name).map(str::to_owned))
        .ok_or_else(|| UnknownEntity { name: name.to_string() })
}

fn in_plain_words(error: &quick_xml::Error) -> String {
    match error {
        quick_xml::Error::IllFormed(IllFormedError::MismatchedEndTag { expected, found }) => {
            format!("<{expected}> is closed by </{found}>")
        }
        quick_xml::Error::IllFormed(IllFormedError::UnmatchedEndTag(name)) => {
            format!("</{name}> closes nothing that is open")
        }
        _ => "a tag, comment or quotation that starts here is mistyped or never closed".to_owned(),
    }
}

/// The names and values of an element's attributes, without sizes and XML's own. `None` if one is mistyped.
fn attributes(element: &BytesStart<'_>) -> Option<Vec<(String, String)>> {
    let mut found = Vec::new();
    for attribute in element.attributes().with_checks(false) {
        let attribute = attribute.ok()?;
        let name: &str = attribute.key.as_ref();
        if !name.contains(':') && name != "xmlns" && !SIZES.contains(&&*name.to_lowercase()) {
            // An `&` that begins no entity is common in names, so a value that cannot be unescaped is kept as
            // it is.
            let value =
                attribute.normalized_value(XmlVersion::Implicit1_0).unwrap_or(attribute.value.clone());
            found.push((name.to_owned(), single_line(&value)));
        }
    }
    Some(found)
}

impl SlcReader<'_> {
    /// Adds a note to the level that is open, or to the pack if none is.
    fn add_note(&mut self, text: &str) {
        let notes = self.level.as_mut().map_or(&mut self.notes, |level| &mut level.notes);
        notes.extend(text.trim().lines().map(|note| printable(note.trim())));
    }

    fn add_labelled_note(&mut self, label: &str, text: &str) {
        if !text.trim().is_empty() {
            self.add_note(&format!("{label}: {}", text.trim()));
        }
    }

    fn open(&mut self, line: usize, element: &BytesStart<'_>) -> Result<(), InputError> {
        let source = self.builder.source;
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(source.error_at(line, format!("its elements are nested more than {MAX_DEPTH} deep")));
        }
        let name = element.local_name().as_ref().to_lowercase();
        if self.description.is_some() {
            self.text.extend(["br", "p"].contains(&&*name).then_some('\n'));
            return Ok(());
        }
        self.text.clear();
        let mut attributes = attributes(element).ok_or_else(|| {
            source.error_at(line, "an attribute is mistyped; each has the form Name=\"value\"")
        })?;
        let mut take = |wanted: &str| {
            let index = attributes.iter().position(|(name, _)| name.eq_ignore_ascii_case(wanted));
            index.map(|index| attributes.remove(index).1).unwrap_or_default()
        };
        match name.as_str() {
            "description" => self.description = Some(self.depth),
            "levelcollection" => {
                self.collection_author = take("copyright");
                if self.builder.pack.entries.is_empty() {
                    self.builder.pack.author.clone_from(&self.collection_author);
                }
            }
            "level" => {
                let (title, mut author) = (take("id"), take("copyright"));
                if author.is_empty() && self.collection_author != self.builder.pack.author {
                    author.clone_from(&self.collection_author);
                }
                self.level = Some(OpenLevel { line, title, author, ..OpenLevel::default() });
            }
            _ => {}
        }
        attributes.iter().for_each(|(label, value)| self.add_labelled_note(label, value));
        Ok(())
    }

    fn close(&mut self, line: usize, name: &str) -> Result<(), InputError> {
        self.description.take_if(|depth| *depth == self.depth);
        self.depth = self.depth.saturating_sub(1);
        if self.description.is_some() {
            return Ok(());
        }
        let (text, pack) = (std::mem::take(&mut self.text), &mut self.builder.pack);
        match (name.to_lowercase().as_str(), &mut self.level) {
            ("l", Some(level)) => {
                self.builder.count_expanded(line, 32)?;
                level.rows.push((line, text));
            }
            ("solution", Some(level)) if starts_moves(&text.replace(char::is_whitespace, "")) => {
                level.snapshots.push((line, Snapshot::new(Snapshot::SOLUTION, text)));
            }
            ("title", Some(level)) => {
                let id = std::mem::replace(&mut level.title, text);
                self.add_labelled_note("Id", &id);
            }
            ("title", None) if pack.title.is_empty() => pack.title = single_line(&text),
            ("email", None) if pack.email.is_empty() => pack.email = single_line(&text),
            ("url", None) if pack.url.is_empty() => pack.url = single_line(&text),
            ("description", _) => self.add_note(&text),
            ("level", level) => {
                if let Some(OpenLevel { line, title, author, notes, rows, snapshots }) = level.take() {
                    let entry = self.builder.entry(line, &title, &rows)?;
                    let annotations =
                        Annotations { author, notes: notes.join("\n"), snapshots, ..Annotations::default() };
                    self.builder.add(line, entry, annotations)?;
                }
            }
            _ => self.add_labelled_note(name, &text),
        }
        Ok(())
    }

    /// Ends reading at a fault in the XML, which cannot be read past. The levels before it are kept, and an
    /// invalid level records the fault.
    fn finish_at_fault(mut self, line: usize, cause: &str) -> Result<Pack, InputError> {
        if self.builder.pack.entries.is_empty() {
            return Err(self.builder.source.error_at(line, cause));
        }
        let title = self.level.take().map(|level| level.title).unwrap_or_default();
        let invalid =
            self.builder.invalid(line, &title, &[], &format!("{cause}; nothing after this was read"));
        self.builder.add(line, Err(invalid), Annotations::default())?;
        Ok(self.finish())
    }

    fn finish(self) -> Pack {
        Pack { notes: self.notes.join("\n"), ..self.builder.pack }
    }
}

fn copyright(author: &str) -> String {
    match author {
        "" => String::new(),
        _ => format!(" Copyright=\"{}\"", escape(author)),
    }
}

/// Writes the levels of a file, and then the text round them, which states the size of the largest.
#[derive(Default)]
pub struct SlcWriter {
    widest: usize,
    tallest: usize,
}

impl SlcWriter {
    pub fn level(&mut self, level: &EntryText<'_>) -> String {
        let width = level.rows.iter().map(|row| row.chars().count()).max().unwrap_or(0);
        let (id, height) = (escape(level.title), level.rows.len());
        (self.widest, self.tallest) = (self.widest.max(width), self.tallest.max(height));
        let mut lines = vec![format!(
            r#"    <Level Id="{id}" Width="{width}" Height="{height}"{}>"#,
            copyright(level.author)
        )];
        lines.extend(level.rows.iter().map(|row| format!("      <L>{}</L>", escape(row))));
        lines.push("    </Level>\n".to_owned());
        lines.join("\n")
    }

    /// The text before the levels, and the text after them.
    pub fn finish(self, pack: &Pack) -> [String; 2] {
        let Self { widest, tallest } = self;
        let mut lines =
            vec![r#"<?xml version="1.0" encoding="utf-8"?>"#.to_owned(), "<SokobanLevels>".to_owned()];
        let required = [("Title", &pack.title), ("Description", &pack.notes)];
        let optional =
            [("Email", &pack.email), ("Url", &pack.url)].into_iter().filter(|(_, text)| !text.is_empty());
        lines.extend(
            required
                .into_iter()
                .chain(optional)
                .map(|(name, text)| format!("  <{name}>{}</{name}>", escape(text))),
        );
        lines.push(format!(
            r#"  <LevelCollection{} MaxWidth="{widest}" MaxHeight="{tallest}">"#,
            copyright(&pack.author)
        ));
        [lines.join("\n") + "\n", "  </LevelCollection>\n</SokobanLevels>\n".to_owned()]
    }
}
