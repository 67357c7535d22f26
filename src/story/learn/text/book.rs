//! Books from files and folders, without Project Gutenberg's licence at either end.

use std::path::{Path, PathBuf};

use unicode_normalization::UnicodeNormalization;

use super::grammar;
use crate::input::{InputError, Source, head, single_line};

const MOST_FILES: usize = 5000;
const MOST_BYTES: usize = 128 << 20;
const DEEPEST_FOLDER: usize = 8;
/// English prose is about half function words, and other languages under a fifth.
const LEAST_FUNCTION_WORDS: f64 = 0.3;

pub struct Book {
    /// What errors call it.
    pub name: String,
    pub title: String,
    pub text: String,
}

/// The books that could be read, and what was wrong with the rest.
pub struct Shelfful {
    pub books: Vec<Book>,
    pub faults: Vec<InputError>,
    /// About books that were read all the same.
    pub warnings: Vec<InputError>,
}

/// A folder stands for every `.txt` file in it, at any depth.
pub fn read_all(paths: &[PathBuf]) -> Result<Shelfful, InputError> {
    let mut shelfful = Shelfful { books: Vec::new(), faults: Vec::new(), warnings: Vec::new() };
    let mut bytes = 0;
    for path in paths {
        let fault = |cause: String| InputError::new(&path.display().to_string(), None, cause);
        let mut files = Vec::new();
        if path.is_dir() {
            list(path, DEEPEST_FOLDER, &mut files)
        } else {
            files.push(path.clone())
        }
        match files.len() {
            0 => shelfful.faults.push(fault("the folder holds no .txt file".to_owned())),
            count if count > MOST_FILES => {
                return Err(fault(format!("it holds more books than the limit of {MOST_FILES}")));
            }
            _ => {}
        }
        for file in files {
            match Source::read(&file).and_then(|source| Ok((Book::of(&source)?, source.warning()))) {
                Ok((book, warning)) => {
                    shelfful.warnings.extend(warning);
                    bytes += book.text.len();
                    shelfful.books.push(book);
                }
                Err(fault) => shelfful.faults.push(fault),
            }
            if bytes > MOST_BYTES {
                return Err(fault(format!(
                    "the books come to more than the limit of {} MB",
                    MOST_BYTES >> 20
                )));
            }
        }
    }
    Ok(shelfful)
}

/// A lone book's own title, or else the name of the first file or folder.
pub fn title_of(paths: &[PathBuf], books: &[Book]) -> String {
    let whole = paths.first().map(|path| std::path::absolute(path).unwrap_or_default()).unwrap_or_default();
    let stem = single_line(&whole.file_stem().unwrap_or_default().to_string_lossy());
    if let [book] = books { book.title.clone() } else { format!("Tales from {stem}") }
}

fn list(folder: &Path, depth: usize, files: &mut Vec<PathBuf>) {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let mut entries: Vec<_> =
        entries.filter(|entry| !entry.file_name().to_string_lossy().starts_with('.')).collect();
    entries.sort_by_key(std::fs::DirEntry::file_name);
    for entry in entries {
        let path = entry.path();
        // A link to a folder is not followed, since it may lead round in a circle.
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) && depth > 0 && files.len() <= MOST_FILES {
            list(&path, depth - 1, files);
        } else if path.is_file()
            && path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("txt"))
        {
            files.push(path);
        }
    }
}

enum Border {
    Opens,
    Closes,
}

fn border(line: &str) -> Option<Border> {
    let line = Some(line.trim_start()).filter(|line| line.starts_with(['*', 'E', 'e']))?;
    let plain: String = head(line, 80).to_uppercase().chars().filter(char::is_ascii_alphabetic).collect();
    let is_gutenbergs = plain.contains("PROJECTGUTENBERG");
    if plain.starts_with("ENDTHESMALLPRINT") || is_gutenbergs && plain.starts_with("STARTOF") {
        Some(Border::Opens)
    } else {
        (is_gutenbergs && plain.starts_with("ENDOF") || plain.starts_with("STARTTHESMALLPRINT"))
            .then_some(Border::Closes)
    }
}

/// What lies between the borders, of each book if several are joined. Text before the first border
/// is a header, unless no border opens a book.
fn body(text: &str) -> String {
    let (mut body, mut is_inside, mut has_opened) = (String::new(), true, false);
    for line in text.lines().map(str::trim_end) {
        match border(line) {
            Some(Border::Opens) => {
                body.truncate(if has_opened { body.len() } else { 0 });
                (is_inside, has_opened) = (true, true);
            }
            Some(Border::Closes) => is_inside = false,
            None if is_inside && line.is_ascii() => body.extend([line, "\n"]),
            // An accent that is stored apart from its letter would end the word.
            None if is_inside => body.extend(line.nfc().chain(['\n'])),
            None => {}
        }
    }
    let is_producers_note = |paragraph: &&str| {
        let opening = head(paragraph.trim_start(), 600).to_lowercase();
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
            (all + 1, common + u32::from(grammar::class_of(&head(word, 20).to_lowercase()).is_function()))
        });
        if all == 0 {
            return Err(source.error("it is empty: there is no text to learn from"));
        }
        if all >= 20 && f64::from(common) < LEAST_FUNCTION_WORDS * f64::from(all) {
            return Err(source
                .error("it does not read as English prose or drama, which is all that can be learned from"));
        }
        let stated = source.text.lines().take(60).find_map(|line| line.strip_prefix("Title:"));
        Ok(Self {
            name: source.name.clone(),
            title: stated.map_or_else(|| source.stem(), |title| single_line(head(title, 80))),
            text,
        })
    }
}
