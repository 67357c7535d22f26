//! Reads books from files and folders, and strips Project Gutenberg's licence from either end.

use std::path::{Path, PathBuf};

use unicode_normalization::UnicodeNormalization;

use super::grammar;
use crate::input::{InputError, Source, single_line, truncate};

const MAX_FILES: usize = 5000;
const MAX_BYTES: usize = 128 << 20;
const MAX_FOLDER_DEPTH: usize = 8;
/// A text with a smaller share of English function words is refused. They are about half of English prose,
/// and under a fifth of other languages.
const MIN_FUNCTION_WORD_SHARE: f64 = 0.3;

#[derive(Debug)]
pub struct Book {
    /// The name of its file, for error messages.
    pub name: String,
    pub title: String,
    pub text: String,
}

/// The books that could be read, and an error for each that could not.
pub struct Corpus {
    pub books: Vec<Book>,
    pub errors: Vec<InputError>,
    /// Doubts about books that were read all the same, such as a guessed encoding.
    pub warnings: Vec<InputError>,
}

/// Reads files and folders. A folder stands for every `.txt` file in it or its subfolders. It fails as a
/// whole only if a limit is passed.
pub fn read_all(paths: &[PathBuf]) -> Result<Corpus, InputError> {
    let mut corpus = Corpus { books: Vec::new(), errors: Vec::new(), warnings: Vec::new() };
    let mut bytes = 0;
    for path in paths {
        let error = |cause: String| InputError::new(&path.display().to_string(), None, cause);
        let mut files = Vec::new();
        if path.is_dir() {
            list(path, MAX_FOLDER_DEPTH, &mut files)
        } else {
            files.push(path.clone())
        }
        match files.len() {
            0 => corpus.errors.push(error("the folder holds no .txt file".to_owned())),
            count if count > MAX_FILES => {
                return Err(error(format!("it holds more books than the limit of {MAX_FILES}")));
            }
            _ => {}
        }
        for file in files {
            match Source::read(&file).and_then(|source| Ok((Book::of(&source)?, source.warning()))) {
                Ok((book, warning)) => {
                    corpus.warnings.extend(warning);
                    bytes += book.text.len();
                    corpus.books.push(book);
                }
                Err(error) => corpus.errors.push(error),
            }
            if bytes > MAX_BYTES {
                return Err(error(format!(
                    "the books come to more than the limit of {} MB",
                    MAX_BYTES >> 20
                )));
            }
        }
    }
    Ok(corpus)
}

/// A title for the domain: that of the only book, or else one made from the name of the first path.
pub fn title_of(paths: &[PathBuf], books: &[Book]) -> String {
    let whole = paths.first().map(|path| std::path::absolute(path).unwrap_or_default()).unwrap_or_default();
    let stem = single_line(&whole.file_stem().unwrap_or_default().to_string_lossy());
    if let [book] = books { book.title.clone() } else { format!("Tales from {stem}") }
}

/// Adds the `.txt` files under `folder`, in order of name.
fn list(folder: &Path, depth: usize, files: &mut Vec<PathBuf>) {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let mut entries: Vec<_> =
        entries.filter(|entry| !entry.file_name().to_string_lossy().starts_with('.')).collect();
    entries.sort_by_key(std::fs::DirEntry::file_name);
    for entry in entries {
        let path = entry.path();
        // A link to a folder is not followed, since it may lead round in a circle.
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) && depth > 0 && files.len() <= MAX_FILES {
            list(&path, depth - 1, files);
        } else if path.is_file()
            && path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("txt"))
        {
            files.push(path);
        }
    }
}

/// A line with which Project Gutenberg marks where a book starts or ends.
enum LicenceMarker {
    BookStart,
    BookEnd,
}

fn licence_marker(line: &str) -> Option<LicenceMarker> {
    let line = Some(line.trim_start()).filter(|line| line.starts_with(['*', 'E', 'e']))?;
    let plain: String = truncate(line, 80).to_uppercase().chars().filter(char::is_ascii_alphabetic).collect();
    let is_gutenbergs = plain.contains("PROJECTGUTENBERG");
    if plain.starts_with("ENDTHESMALLPRINT") || is_gutenbergs && plain.starts_with("STARTOF") {
        Some(LicenceMarker::BookStart)
    } else {
        (is_gutenbergs && plain.starts_with("ENDOF") || plain.starts_with("STARTTHESMALLPRINT"))
            .then_some(LicenceMarker::BookEnd)
    }
}

/// The text between the licence markers, of each book if several are joined in one file, without producers'
/// notes. A file with no start marker is taken from its first line.
fn body(text: &str) -> String {
    let (mut body, mut is_inside, mut has_opened) = (String::new(), true, false);
    for line in text.lines().map(str::trim_end) {
        match licence_marker(line) {
            Some(LicenceMarker::BookStart) => {
                body.truncate(if has_opened { body.len() } else { 0 });
                (is_inside, has_opened) = (true, true);
            }
            Some(LicenceMarker::BookEnd) => is_inside = false,
            None if is_inside && line.is_ascii() => body.extend([line, "\n"]),
            // Accents are composed with their letters (NFC), because a separate one would end the word.
            None if is_inside => body.extend(line.nfc().chain(['\n'])),
            None => {}
        }
    }
    let is_producers_note = |paragraph: &&str| {
        let opening = truncate(paragraph.trim_start(), 600).to_lowercase();
        opening.starts_with("produced by")
            || ["gutenberg", "etext", "e-text", "ebook", "transcriber", "proofread"]
                .iter()
                .any(|word| opening.contains(word))
    };
    body.split("\n\n")
        .filter(|paragraph| paragraph.len() > 3000 || !is_producers_note(paragraph))
        .collect::<Vec<_>>()
        .join("\n\n")
}

impl Book {
    pub fn of(source: &Source) -> Result<Self, InputError> {
        let text = body(&source.text);
        let step = text.len() / 50_000 + 1;
        let sample =
            text.split(|letter: char| !letter.is_alphabetic()).filter(|word| !word.is_empty()).step_by(step);
        let (all, common) = sample.fold((0, 0), |(all, common), word| {
            (all + 1, common + u32::from(grammar::class_of(&truncate(word, 20).to_lowercase()).is_function()))
        });
        if all == 0 {
            return Err(source.error("it is empty: there is no text to learn from"));
        }
        if all >= 20 && f64::from(common) < MIN_FUNCTION_WORD_SHARE * f64::from(all) {
            return Err(source
                .error("it does not read as English prose or drama, which is all that can be learned from"));
        }
        let stated = source.text.lines().take(60).find_map(|line| line.strip_prefix("Title:"));
        Ok(Self {
            name: source.name.clone(),
            title: stated.map_or_else(|| source.stem(), |title| single_line(truncate(title, 80))),
            text,
        })
    }
}
