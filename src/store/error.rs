//! Why something cannot be found, opened or saved.

use std::path::PathBuf;
use std::{fmt, io};

use super::kind::ContentKind;
use crate::input::InputError;

#[derive(Debug, thiserror::Error)]
pub enum StoreError {
    #[error(transparent)]
    Input(#[from] InputError),
    #[error("{}: it cannot be written: {cause}", path.display())]
    Write { path: PathBuf, cause: io::Error },
    #[error(transparent)]
    NotInLibrary(#[from] NotInLibrary),
    #[error("{title}: it is too large for the library; split it")]
    TooLarge { title: String },
    #[error("{name} is built in, and cannot be removed")]
    BuiltIn { name: String },
    #[error("this account has no home folder; set TREEWRIGHT_HOME to a folder for saved games")]
    NoHome,
}

/// Why content could not be opened: it was not found or not readable, or its domain refused it.
#[derive(Debug, thiserror::Error)]
pub enum OpenError<E> {
    #[error(transparent)]
    Store(#[from] StoreError),
    #[error("{0}")]
    Content(E),
}

/// A name that the library does not have.
#[derive(Debug, thiserror::Error)]
pub struct NotInLibrary {
    pub name: String,
    /// The kind that was looked for, or `None` for any.
    pub kind: Option<ContentKind>,
    /// Whether there is a file of that name.
    pub is_file: bool,
    /// A name in the library that is spelt much like it.
    pub nearest: Option<String>,
}

impl fmt::Display for NotInLibrary {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let no_file = if self.is_file { "" } else { "no such file, and " };
        let what = self.kind.map_or("name", ContentKind::noun);
        write!(formatter, "{}: there is {no_file}no such {what} in the library; ", self.name)?;
        match &self.nearest {
            Some(nearest) => write!(formatter, "did you mean {nearest}?"),
            None => formatter.write_str("`treewright library` lists the names"),
        }
    }
}
