//! Files as text: size limits, encodings, line ends, and errors that name file and line.

mod decode;
mod error;
pub mod json;
mod text;
mod values;

use std::fs::File;
use std::io::Read;
use std::path::Path;

pub use error::InputError;
pub use text::{head, nearest, printable, single_line, wrap};
pub use values::{OrAuto, TimeLimit};

/// The largest file that any reader accepts.
pub const MAX_FILE_BYTES: u64 = 64 << 20;

/// Lets serde store a type as the text that its flag takes: `#[serde(try_from, into = "String")]`.
macro_rules! stored_as_text {
    ($($name:ty),*) => {$(
        impl TryFrom<String> for $name {
            type Error = String;

            fn try_from(text: String) -> Result<Self, String> {
                text.parse()
            }
        }

        impl From<$name> for String {
            fn from(value: $name) -> Self {
                value.to_string()
            }
        }
    )*};
}
pub(crate) use stored_as_text;

/// A decoded file. Its lines end in `\n`.
#[derive(Clone, Debug)]
pub struct Source {
    /// What error messages call it.
    pub name: String,
    pub text: String,
}

impl Source {
    /// Reads a file, or standard input for `-`.
    pub fn read(path: &Path) -> Result<Self, InputError> {
        if path == Path::new("-") {
            return Self::from_reader("standard input", std::io::stdin().lock());
        }
        let name = path.display().to_string();
        let file = File::open(path).map_err(|error| InputError::from_io(&name, &error))?;
        if file.metadata().is_ok_and(|metadata| metadata.len() > MAX_FILE_BYTES) {
            return Err(too_large(&name));
        }
        Self::from_reader(&name, file)
    }

    fn from_reader(name: &str, reader: impl Read) -> Result<Self, InputError> {
        let mut bytes = Vec::new();
        let read = reader.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes);
        if read.map_err(|error| InputError::from_io(name, &error))? as u64 > MAX_FILE_BYTES {
            return Err(too_large(name));
        }
        Self::from_bytes(name, &bytes)
    }

    pub fn from_bytes(name: &str, bytes: &[u8]) -> Result<Self, InputError> {
        let text = decode::decode(bytes).map_err(|cause| InputError::new(name, None, cause))?;
        Ok(Self { name: name.to_owned(), text })
    }

    /// Text that the program carries, and so needs no decoding.
    pub fn embedded(name: &str, text: &str) -> Self {
        Self { name: name.to_owned(), text: text.to_owned() }
    }

    /// An error about the whole file.
    pub fn error(&self, cause: impl Into<String>) -> InputError {
        InputError::new(&self.name, None, cause)
    }

    pub fn error_at(&self, line: usize, cause: impl Into<String>) -> InputError {
        InputError::new(&self.name, Some(line), cause)
    }

    pub fn toml_error(&self, error: &toml::de::Error) -> InputError {
        InputError::new(&self.name, error.span().map(|span| self.line_of(span.start)), error.message())
    }

    /// The line, from 1, that holds the byte at `offset`.
    pub fn line_of(&self, offset: usize) -> usize {
        LineCounter::new(&self.text).line_of(offset)
    }
}

/// Finds the lines of rising offsets in one pass over the text.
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

fn too_large(name: &str) -> InputError {
    InputError::new(name, None, format!("it is larger than the limit of {} MB", MAX_FILE_BYTES >> 20))
}
