//! A file as text, read within the size limit and decoded, with the means to report an error at a line of it.

use std::fmt::Display;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::decode;
use super::error::InputError;
use super::parser_messages::plain_words;
use super::text::single_line;

/// The largest file that any reader accepts.
pub const MAX_FILE_BYTES: u64 = 64 << 20;

/// A decoded file. Its lines end in `\n`.
#[derive(Clone, Debug)]
pub struct Source {
    /// What error messages call it.
    pub name: String,
    pub text: String,
    /// A warning that the encoding was guessed, for whoever reads the file to pass on.
    pub encoding_warning: Option<String>,
}

impl Source {
    /// Reads a file, or standard input for `-`.
    pub fn read(path: &Path) -> Result<Self, InputError> {
        read_named(path).and_then(|(name, bytes)| Self::from_bytes(&name, &bytes))
    }

    pub fn from_bytes(name: &str, bytes: &[u8]) -> Result<Self, InputError> {
        let (text, encoding_warning) =
            decode::decode(bytes).map_err(|cause| InputError::new(name, None, cause))?;
        Ok(Self { name: name.to_owned(), text, encoding_warning })
    }

    /// Text that is already in memory, such as built-in content, and so needs no decoding.
    pub fn embedded(name: &str, text: &str) -> Self {
        Self { name: name.to_owned(), text: text.to_owned(), encoding_warning: None }
    }

    /// Terminals send a pasted line end as a carriage return.
    pub fn pasted(text: &str) -> Self {
        Self::embedded("The pasted text", &text.replace("\r\n", "\n").replace('\r', "\n"))
    }

    /// The lines that are not blank, each with its number.
    pub fn non_blank_lines(&self) -> impl Iterator<Item = (usize, &str)> {
        (1..).zip(self.text.lines()).filter(|(_, line)| !line.trim().is_empty())
    }

    /// An error about the whole file.
    pub fn error(&self, cause: impl Display) -> InputError {
        InputError::new(&self.name, None, cause)
    }

    /// The warning about the encoding, if there is one, with the file's name.
    pub fn warning(&self) -> Option<InputError> {
        self.encoding_warning.as_ref().map(|encoding_warning| self.error(encoding_warning))
    }

    pub fn error_at(&self, line: usize, cause: impl Display) -> InputError {
        InputError::new(&self.name, Some(line), cause)
    }

    pub fn toml_error(&self, error: &toml::de::Error) -> InputError {
        let line = error.span().map(|span| self.line_of(span.start));
        let text = line.and_then(|line| self.text.lines().nth(line - 1)).unwrap_or_default();
        let advice = match error.message() {
            message if message.starts_with("string values") && text.contains(['“', '‘']) => {
                "; use straight quotes, not curly ones"
            }
            message if message.starts_with("unexpected key or value") && text.matches('"').count() > 2 => {
                "; if the text has speech in it, write \\\" for each quote inside, or put single quotes round it all"
            }
            message if message.starts_with("invalid unquoted key") => {
                "; put a key with other letters in quotes"
            }
            _ => "",
        };
        InputError::new(&self.name, line, plain_words(error.message()) + advice)
    }

    /// An error on the line where `part`, a slice of the text, begins.
    pub fn error_in(&self, part: &str, cause: impl Display) -> InputError {
        let offset = part.as_ptr().addr().saturating_sub(self.text.as_ptr().addr());
        self.error_at(self.line_of(offset), cause)
    }

    pub fn stem(&self) -> String {
        stem(&self.name)
    }

    /// The line, from 1, that holds the byte at `offset`.
    pub fn line_of(&self, offset: usize) -> usize {
        LineCounter::new(&self.text).line_of(offset)
    }
}

/// Turns byte offsets into line numbers in one pass over the text. The offsets must not decrease.
pub struct LineCounter<'a> {
    text: &'a [u8],
    offset: usize,
    line: usize,
}

impl<'a> LineCounter<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text: text.as_bytes(), offset: 0, line: 1 }
    }

    pub fn line_of(&mut self, offset: usize) -> usize {
        let end = offset.clamp(self.offset, self.text.len());
        self.line += self.text[self.offset..end].iter().filter(|&&byte| byte == b'\n').count();
        self.offset = end;
        self.line
    }
}

/// A file's name without its folder and extension, as a title.
pub fn stem(name: &str) -> String {
    single_line(&Path::new(name).file_stem().unwrap_or_default().to_string_lossy())
}

/// The name for error messages and the bytes of a file, or of standard input for `-`.
pub fn read_named(path: &Path) -> Result<(String, Vec<u8>), InputError> {
    if path == Path::new("-") {
        const NAME: &str = "standard input";
        return Ok((NAME.to_owned(), read_to_limit(NAME, std::io::stdin().lock())?));
    }
    Ok((path.display().to_string(), read_bytes(path)?))
}

/// A whole file, within the size limit.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, InputError> {
    let name = path.display().to_string();
    let file = File::open(path).map_err(|error| InputError::from_io(&name, &error))?;
    if file.metadata().is_ok_and(|metadata| metadata.len() > MAX_FILE_BYTES) {
        return Err(too_large(&name));
    }
    read_to_limit(&name, file)
}

fn read_to_limit(name: &str, reader: impl Read) -> Result<Vec<u8>, InputError> {
    let mut bytes = Vec::new();
    let read = reader.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes);
    if read.map_err(|error| InputError::from_io(name, &error))? as u64 > MAX_FILE_BYTES {
        return Err(too_large(name));
    }
    Ok(bytes)
}

fn too_large(name: &str) -> InputError {
    InputError::new(name, None, format!("it is larger than the limit of {} MB", MAX_FILE_BYTES >> 20))
}
