//! x

use std::path::Path;

use crate::input::{InputError, Source};

use super::format::Format;
use super::{json, level_id, slc, text_reader};
use crate::sokoban::model::level::Level;
use crate::sokoban::model::pack::Pack;
use crate::sokoban::solver::claims;

impl Pack {
    /// Reads a level file: XSB, .sok, .slc, or Treewright's JSON or JSON Lines. The content decides the format, not the name. The
    /// path `-` is standard input.
    ///
    /// An invalid level does not make the file fail; see [`errors`](Self::errors) and [`warnings`](Self::warnings).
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

/// Reads a pack of at least one entry. A level that is invalid is an entry with its error.
pub fn read_pack(source: &Source) -> Result<Pack, InputError> {
    let mut pack = read_pack_unchecked(source)?;
    claims::recheck_all(&mut pack);
    Ok(pack)
}

/// The same without searching. A level whose file claims more than its checksum covers has neither proof
/// nor rating until `claims::recheck`.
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
        // Too damaged to be known by its content, so let the JSON reader say how.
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
