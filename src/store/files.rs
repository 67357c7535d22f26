//! Atomic writes, so that a crash never leaves half a file, and reads that set a damaged file aside.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::StoreError;
use crate::input::{InputError, Source, json};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum IfExists {
    Replace,
    Fail,
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

pub fn write_error(path: &Path) -> impl FnOnce(io::Error) -> StoreError + use<> {
    let path = path.to_owned();
    move |cause| StoreError::Write { path, cause }
}

/// Writes a temporary file, syncs it and renames it, so `path` is always whole.
pub fn write_atomically(path: &Path, text: &str, if_exists: IfExists) -> Result<(), StoreError> {
    copy_atomically(path, &mut text.as_bytes(), if_exists)
}

/// `write_atomically` for content that is too large to hold in memory.
pub fn copy_atomically(path: &Path, content: &mut dyn Read, if_exists: IfExists) -> Result<(), StoreError> {
    let mut write = || -> io::Result<()> {
        // Through a link, the file behind it is replaced, not the link.
        let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let mut file = tempfile::Builder::new()
            .prefix(".treewright-")
            .make_in(folder_of(&path), |name| File::create_new(name))?;
        io::copy(content, file.as_file_mut())?;
        if let Ok(metadata) = fs::metadata(&path) {
            file.as_file().set_permissions(metadata.permissions())?;
        }
        file.as_file().sync_all()?;
        match if_exists {
            IfExists::Replace => file.persist(&path)?,
            IfExists::Fail => file.persist_noclobber(&path)?,
        };
        // Syncing the folder makes the rename survive a power cut. Not every platform can sync a folder.
        let _ = File::open(folder_of(&path)).and_then(|folder| folder.sync_all());
        Ok(())
    };
    write().map_err(write_error(path))
}

/// It is no error if the file is already gone.
pub(super) fn remove(path: &Path) -> Result<(), StoreError> {
    match fs::remove_file(path) {
        Err(error) if error.kind() != io::ErrorKind::NotFound => Err(write_error(path)(error)),
        _ => Ok(()),
    }
}

/// Creates `folder` and keeps other running copies out of it until the result is dropped.
pub(super) fn lock(folder: &Path) -> Result<File, StoreError> {
    let open = || -> io::Result<File> {
        fs::create_dir_all(folder)?;
        let file = File::options().create(true).append(true).open(folder.join(".lock"))?;
        match file.lock() {
            Err(error) if error.kind() != io::ErrorKind::Unsupported => Err(error),
            _ => Ok(file),
        }
    };
    open().map_err(write_error(folder))
}

/// Reads a stored JSON file; `None` if there is none. One that `parse` refuses is set aside and
/// reported, unless a newer Treewright wrote it: that one stays where it is.
pub(super) fn load<T>(
    path: &Path,
    newest: u32,
    parse: impl FnOnce(&Source) -> Result<T, InputError>,
) -> Result<Option<T>, InputError> {
    if !path.is_file() {
        return Ok(None);
    }
    let name = path.display().to_string();
    let bytes = fs::read(path)
        .map_err(|error| InputError::new(&name, None, format!("it cannot be read: {error}")))?;
    let source = Source::from_bytes(&name, &bytes);
    let is_newer = source.as_ref().is_ok_and(|source| json::version_of(&source.text) > Some(newest.into()));
    source.and_then(|source| parse(&source)).map(Some).map_err(|mut error| {
        if !is_newer && let Some(aside) = set_aside(path) {
            error.cause += &format!("; the damaged file is now {}", aside.display());
        }
        error
    })
}

/// The first of the names numbered from 1 that no file has.
pub fn first_unused(name: impl Fn(u64) -> PathBuf) -> PathBuf {
    (1..).map(name).find(|name| !name.exists()).unwrap_or_default()
}

fn set_aside(path: &Path) -> Option<PathBuf> {
    let aside = first_unused(|number| path.with_extension(format!("damaged-{number}")));
    fs::rename(path, &aside).ok().map(|()| aside)
}
