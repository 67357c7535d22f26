//! The .slc format: XML, with a `Level` for each board and an `L` for each row. It has no place
//! for solutions or for a level's notes. A DOCTYPE is skipped, never fetched or expanded.

use quick_xml::escape::{escape, resolve_predefined_entity};
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::collector::{Collector, Row};
use crate::input::{InputError, LineCounter, Source, printable, single_line};
use crate::sokoban::Pack;

const MAX_DEPTH: usize = 32;

/// A `Level` element that is not yet closed.
struct OpenLevel {
    line: usize,
    title: String,
    author: String,
    rows: Vec<Row>,
}

struct SlcReader<'a> {
    collector: Collector<'a>,
    level: Option<OpenLevel>,
    depth: usize,
    /// The character data of the innermost element.
    text: String,
    notes: Vec<String>,
}

pub fn read(source: &Source) -> Result<Pack, InputError> {
    let mut xml = Reader::from_str(&source.text);
    xml.config_mut().expand_empty_elements = true;
    xml.config_mut().allow_dangling_amp = true;
    let mut lines = LineCounter::new(&source.text);
    let mut reader = SlcReader {
        collector: Collector::new(source),
        level: None,
        depth: 0,
        text: String::new(),
        notes: Vec::new(),
    };
    loop {
        let line = lines.line_of(xml.buffer_position() as usize);
        match xml.read_event() {
            Ok(Event::Start(element)) => reader.open(line, &element)?,
            Ok(Event::End(element)) => reader.close(line, &element.local_name().as_ref().to_lowercase())?,
            Ok(Event::Text(text)) => reader.text.push_str(&text.xml10_content()),
            Ok(Event::CData(text)) => reader.text.push_str(&text.xml10_content()),
            Ok(Event::GeneralRef(name)) => {
                reader.text.push_str(&resolve(&name).map_err(|cause| source.error_at(line, cause))?)
            }
            Ok(Event::Eof) if reader.depth == 0 => return Ok(reader.finish()),
            Ok(Event::Eof) => return reader.break_off(line, "the file ends before its elements are closed"),
            Ok(_) => {}
            Err(error) => {
                let line = source.line_of(xml.error_position() as usize);
                return reader.break_off(line, &format!("the XML is malformed: {error}"));
            }
        }
    }
}

fn resolve(reference: &BytesRef<'_>) -> Result<String, String> {
    let name = reference.xml10_content();
    let character = reference.resolve_char_ref().ok().flatten().map(String::from);
    character
        .or_else(|| resolve_predefined_entity(&name).map(str::to_owned))
        .ok_or_else(|| format!("the entity &{name}; is not one of XML's own, and no other is expanded"))
}

fn attribute(element: &BytesStart<'_>, name: &str) -> Result<String, quick_xml::Error> {
    for attribute in element.attributes().with_checks(false) {
        let attribute = attribute?;
        if attribute.key.as_ref().eq_ignore_ascii_case(name) {
            return Ok(single_line(&attribute.normalized_value(XmlVersion::Implicit1_0)?));
        }
    }
    Ok(String::new())
}

impl SlcReader<'_> {
    fn open(&mut self, line: usize, element: &BytesStart<'_>) -> Result<(), InputError> {
        let source = self.collector.source;
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(source.error_at(line, format!("its elements are nested more than {MAX_DEPTH} deep")));
        }
        self.text.clear();
        let value = |name| {
            attribute(element, name)
                .map_err(|error| source.error_at(line, format!("an attribute cannot be read: {error}")))
        };
        match element.local_name().as_ref().to_lowercase().as_str() {
            "levelcollection" => self.collector.pack.author = value("copyright")?,
            "level" => {
                self.level = Some(OpenLevel {
                    line,
                    title: value("id")?,
                    author: value("copyright")?,
                    rows: Vec::new(),
                })
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, line: usize, name: &str) -> Result<(), InputError> {
        self.depth = self.depth.saturating_sub(1);
        let text = std::mem::take(&mut self.text);
        match (name, &mut self.level) {
            ("l", Some(level)) => {
                self.collector.charge(line, 32)?;
                level.rows.push((line, text));
            }
            ("title", Some(level)) => level.title = text,
            ("title", None) => self.collector.pack.title = single_line(&text),
            ("description" | "email" | "url", None) => {
                self.notes.extend(text.trim().lines().map(|note| printable(note.trim())))
            }
            ("level", level) => {
                if let Some(OpenLevel { line, title, author, rows }) = level.take() {
                    let entry = self.collector.entry(line, &title, &rows)?;
                    self.collector.add(line, entry.map(|level| crate::sokoban::Level { author, ..level }))?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// XML cannot be read past a fault, but the levels before it stand.
    fn break_off(mut self, line: usize, cause: &str) -> Result<Pack, InputError> {
        if self.collector.pack.entries.is_empty() {
            return Err(self.collector.source.error_at(line, cause));
        }
        let title = self.level.take().map(|level| level.title).unwrap_or_default();
        let broken =
            self.collector.broken(line, &title, &[], &format!("{cause}; nothing after this was read"));
        self.collector.add(line, Err(broken))?;
        Ok(self.finish())
    }

    fn finish(self) -> Pack {
        Pack { notes: self.notes.join("\n"), ..self.collector.pack }
    }
}

pub fn write(pack: &Pack) -> String {
    let copyright = |author: &str| match author {
        "" => String::new(),
        _ => format!(" Copyright=\"{}\"", escape(author)),
    };
    let widest = pack.levels().map(|level| level.board.width()).max().unwrap_or(0);
    let tallest = pack.levels().map(|level| level.board.height()).max().unwrap_or(0);
    let mut lines = vec![
        r#"<?xml version="1.0" encoding="utf-8"?>"#.to_owned(),
        "<SokobanLevels>".to_owned(),
        format!("  <Title>{}</Title>", escape(&pack.title)),
        format!("  <Description>{}</Description>", escape(&pack.notes)),
        format!(
            r#"  <LevelCollection{} MaxWidth="{widest}" MaxHeight="{tallest}">"#,
            copyright(&pack.author)
        ),
    ];
    for level in pack.levels() {
        let (id, width, height) = (escape(&level.title), level.board.width(), level.board.height());
        lines.push(format!(
            r#"    <Level Id="{id}" Width="{width}" Height="{height}"{}>"#,
            copyright(&level.author)
        ));
        lines.extend(level.board.rows().iter().map(|row| format!("      <L>{row}</L>")));
        lines.push("    </Level>".to_owned());
    }
    lines.extend(["  </LevelCollection>".to_owned(), "</SokobanLevels>\n".to_owned()]);
    lines.join("\n")
}
