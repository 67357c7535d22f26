//! Reads a pack from a file or a text in any format.

use std::path::Path;

use super::format::Format;
use super::{json, level_id, slc, text_reader};
use crate::input::{InputError, Source};
use crate::sokoban::model::level::Level;
use crate::sokoban::model::pack::Pack;
use crate::sokoban::solver::claims;

impl Pack {
    /// Reads a level file: XSB, .sok, .slc, or Treewright's JSON or JSON Lines. The content decides the
    /// format, not the name. The path `-` is standard input.
    ///
    /// An invalid level does not make the file fail; see [`errors`](Self::errors) and
    /// [`warnings`](Self::warnings).
    pub fn read(path: impl AsRef<Path>) -> Result<Self, InputError> {
        read_file(path.as_ref(), read_pack)
    }

    /// Reads levels from text in any format that [`read`](Self::read) takes. One bare board is enough.
    pub fn parse(text: &str) -> Result<Self, InputError> {
        read_pack(&Source::from_bytes("Levels", text.as_bytes())?)
    }
}

/// `read_pack` or `read_pack_unchecked`.
pub type PackReader = fn(&Source) -> Result<Pack, InputError>;

/// Reads a file with `reader`, and adds a warning if the file's encoding had to be guessed.
pub fn read_file(path: &Path, reader: PackReader) -> Result<Pack, InputError> {
    let source = Source::read(path)?;
    let mut pack = reader(&source)?;
    pack.warnings.extend(source.warning());
    Ok(pack)
}

/// Reads a pack, which has at least one entry. An invalid level becomes an entry that holds its error. Any
/// proof or rating that the file's checksum does not cover is checked by a search.
pub fn read_pack(source: &Source) -> Result<Pack, InputError> {
    let mut pack = read_pack_unchecked(source)?;
    claims::recheck_all(&mut pack);
    Ok(pack)
}

/// Like `read_pack`, but it never searches, so it is quick. A level whose claims the checksum does not cover
/// has neither proof nor rating until `claims::recheck` is called on it.
pub fn read_pack_unchecked(source: &Source) -> Result<Pack, InputError> {
    if let Some(word) = Some(source.text.trim()).filter(|word| level_id::has_id_form(word)) {
        let board = level_id::decode(word)
            .ok_or_else(|| source.error("a character of the level ID is wrong or missing"))?;
        let title = "Shared level".to_owned();
        return Ok(Pack { entries: vec![Ok(Level::new(title.clone(), board))], title, ..Pack::default() });
    }
    let path = Path::new(&source.name);
    let read_as = |format| match format {
        Format::Xsb | Format::Sok | Format::Boxoban => text_reader::read(source),
        Format::Slc => slc::read(source),
        Format::Json | Format::JsonLines => json::read(source),
    };
    let by_content = Format::of_text(&source.text);
    let mut pack = read_as(by_content)?;
    if pack.entries.is_empty()
        && by_content == Format::Sok
        && Format::of_path(path).is_some_and(Format::is_json)
    {
        // The file is named as JSON but is too damaged to be recognised. The JSON reader can say what is
        // wrong with it.
        pack = read_as(Format::Json)?;
    }
    if pack.entries.is_empty() {
        return Err(source.error("it holds no Sokoban level"));
    }
    if pack.title.is_empty() {
        pack.title = source.stem();
    }
    Ok(pack)
}
