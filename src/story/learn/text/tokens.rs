//! The tokeniser and sentence splitter, and the table of what is known about each distinct word.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::book::Book;
use super::grammar::{self, ActionType, Gender, WordClass};
use super::lexicon::{Lexicon, LexiconEntry};
use crate::anytime::Stop;

/// An index into `TokenisedText::words`.
pub type WordId = usize;

/// A label counts as a speaker's if it begins at least this many lines.
const MIN_SPEECHES: usize = 3;
/// A book counts as a play if speakers' labels begin at least this share of its lines.
const MIN_LABELLED_LINES: f64 = 0.06;
const MAX_WORD_BYTES: usize = 40;
/// Text with no full stops is cut into sentences of this many tokens.
const MAX_SENTENCE_TOKENS: usize = 200;

/// One occurrence of a word or a punctuation mark.
#[derive(Clone, Copy)]
pub struct Token {
    word: u32,
    pub is_capitalised: bool,
    /// It would have a capital whatever it was: it opens a sentence, a speech or a line of verse.
    pub is_opening: bool,
    pub is_possessive: bool,
}

impl Token {
    pub fn word(self) -> WordId {
        self.word as usize
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SentenceRole {
    Prose,
    /// The label that says who speaks next in a play.
    Speaker,
    /// Says where a scene of a play is set.
    Scene,
}

pub struct Sentence<'a> {
    pub tokens: Range<usize>,
    pub role: SentenceRole,
    pub text: &'a str,
}

/// A distinct spelling, in lower case.
pub struct Word {
    pub spelling: String,
    pub class: WordClass,
    /// Its singular, or the word itself if it is not a plural.
    pub noun: WordId,
    /// What the lexicon says of that singular.
    pub entry: Option<LexiconEntry>,
    /// The share of its uses that are as a noun.
    pub noun_share: f64,
    /// The share of its uses that are as an adjective or an adverb.
    pub modifier_share: f64,
    pub is_inflected_verb: bool,
    pub action: Option<ActionType>,
    /// It is a verb such as "say".
    pub is_speech: bool,
    /// It is a verb such as "carry", whose object is likely to be an item.
    pub is_handling: bool,
    /// `Some` if it is a title such as "Mrs", with the gender that it shows, if any.
    pub title: Option<Option<Gender>>,
    /// How often it is written with no capital.
    pub lower_case: usize,
    /// How often it has a capital that its position does not explain.
    pub capitalised: usize,
}

pub struct TokenisedText<'a> {
    lexicon: &'a Lexicon,
    ids: FxHashMap<String, WordId>,
    pub words: Vec<Word>,
    pub tokens: Vec<Token>,
    pub sentences: Vec<Sentence<'a>>,
}

/// The speaker's label that begins a line: `HAMLET` in `HAMLET. Words`, or `Ham` in `Ham. Words`.
fn label(line: &str) -> Option<&str> {
    let line = line.trim_start();
    let ends = line.match_indices(['.', ':']).map(|(end, _)| end).take_while(|&end| end <= 30);
    let label = ends.map(|end| &line[..end]).find(|label| {
        !label.rsplit(' ').next().is_some_and(|last| grammar::is_abbreviation(&last.to_lowercase()))
    })?;
    let is_name =
        |word: &str| word.starts_with(char::is_uppercase) && !word.contains([',', '!', '?']) || word == "OF";
    (label.split(' ').all(is_name) && !is_scene_heading(line) && !label.starts_with("ACT")).then_some(label)
}

fn is_scene_heading(line: &str) -> bool {
    line.trim_start().get(..6).is_some_and(|opening| opening == "SCENE " || opening == "Scene ")
}

/// The labels of a play's speakers, each with its count. It is empty for prose.
fn speakers(text: &str) -> FxHashMap<&str, usize> {
    let mut labels: FxHashMap<&str, usize> = FxHashMap::default();
    text.lines().filter_map(label).for_each(|label| *labels.entry(label).or_default() += 1);
    labels.retain(|_, count| *count >= MIN_SPEECHES);
    let lines = text.lines().filter(|line| !line.trim().is_empty()).count();
    if (labels.values().sum::<usize>() as f64) < MIN_LABELLED_LINES * lines as f64 {
        labels.clear();
    }
    labels
}

impl<'a> TokenisedText<'a> {
    /// Tokenises the books, and tells `observe` the share that is done. A stop leaves the rest unread.
    pub fn of(books: &'a [Book], lexicon: &'a Lexicon, stop: &Stop, observe: &mut dyn FnMut(f64)) -> Self {
        let mut text = Self {
            lexicon,
            ids: FxHashMap::default(),
            words: Vec::new(),
            tokens: Vec::new(),
            sentences: Vec::new(),
        };
        for (book, number) in books.iter().zip(1..).take_while(|_| !stop.is_requested()) {
            let first_sentence = text.sentences.len();
            text.add_book(&book.text, stop);
            text.expand_labels(first_sentence);
            observe(f64::from(number) / books.len() as f64);
        }
        text
    }

    pub fn word_count(&self) -> usize {
        self.tokens.iter().filter(|token| self.words[token.word()].class != WordClass::Punctuation).count()
    }

    pub fn spelling(&self, word: WordId) -> &str {
        &self.words[word].spelling
    }

    /// The word of the token with this index.
    pub fn at(&self, token: usize) -> &Word {
        &self.words[self.tokens[token].word()]
    }

    /// Hard-wrapped lines are joined: only a blank line, a label or a heading ends a passage.
    fn add_book(&mut self, book: &'a str, stop: &Stop) {
        let speakers = speakers(book);
        let offset = |part: &str| part.as_ptr().addr() - book.as_ptr().addr();
        let (mut start, mut role) = (0, SentenceRole::Prose);
        for line in book.lines().chain([&book[book.len()..]]).take_while(|_| !stop.is_requested()) {
            let label = label(line).filter(|label| speakers.contains_key(label));
            let is_scene = !speakers.is_empty() && is_scene_heading(line);
            if line.trim().is_empty() || label.is_some() || is_scene {
                self.add_passage(&book[start..offset(line)], role, !speakers.is_empty());
                (start, role) =
                    (offset(line), if is_scene { SentenceRole::Scene } else { SentenceRole::Prose });
            }
            if let Some(label) = label {
                self.add_passage(label, SentenceRole::Speaker, true);
                start = offset(label) + label.len() + 1;
            }
        }
    }

    /// Splits a passage into tokens and sentences. All punctuation but the comma becomes one token, `;`.
    fn add_passage(&mut self, passage: &'a str, role: SentenceRole, is_verse: bool) {
        // Headings are skipped, because their capitals do not mark names. A heading has no small letters, or
        // is short and has no final punctuation.
        let is_heading = !passage.contains(char::is_lowercase)
            || passage.len() < 70 && passage.trim_end().ends_with(char::is_alphanumeric);
        if role == SentenceRole::Prose && is_heading && !is_verse {
            return;
        }
        let (mut rest, mut start, mut first) = (passage, 0, self.tokens.len());
        let (mut is_opening, mut lower) = (true, String::new());
        while let Some(letter) = rest.chars().next() {
            let length = if letter.is_alphabetic() { word_length(rest) } else { letter.len_utf8() };
            let piece;
            (piece, rest) = rest.split_at(length);
            let follows_abbreviation = letter == '.'
                && self.tokens.len() > first
                && grammar::is_abbreviation(&self.at(self.tokens.len() - 1).spelling);
            match letter {
                _ if letter.is_alphabetic() && length <= MAX_WORD_BYTES => {
                    self.add_word(piece, std::mem::take(&mut is_opening), &mut lower);
                }
                '\n' => is_opening |= is_verse,
                '.' if follows_abbreviation => {}
                ',' | ';' | ':' | '.' | '!' | '?' | '(' | ')' | '[' | ']' | '—' | '"' | '“' | '”' | '‘'
                | '’' | '\'' => {
                    is_opening |= !matches!(letter, ',' | ')');
                    self.add_word(if letter == ',' { "," } else { ";" }, false, &mut lower);
                }
                '-' if rest.starts_with('-') => self.add_word(";", false, &mut lower),
                _ => {}
            }
            let next = rest.chars().take(8).find(|letter| letter.is_alphabetic());
            let ends = matches!(letter, '.' | '!' | '?')
                && !follows_abbreviation
                && !next.is_some_and(char::is_lowercase);
            if ends || rest.is_empty() || self.tokens.len() - first >= MAX_SENTENCE_TOKENS {
                let end = passage.len() - rest.len();
                self.sentences.extend((self.tokens.len() > first).then(|| Sentence {
                    tokens: first..self.tokens.len(),
                    role,
                    text: &passage[start..end],
                }));
                (start, first) = (end, self.tokens.len());
            }
        }
    }

    fn add_word(&mut self, piece: &str, is_opening: bool, lower: &mut String) {
        lower.clear();
        lower.extend(
            piece
                .chars()
                .flat_map(char::to_lowercase)
                .map(|letter| if letter == '’' { '\'' } else { letter }),
        );
        let (stem, ending) = lower.rsplit_once('\'').unwrap_or((lower, ""));
        let spelling = match ending {
            "t" => "not",
            "s" | "d" | "ll" | "ve" | "re" | "m" | "st" => stem,
            _ => lower,
        };
        let id = self.id(spelling);
        let is_capitalised = piece.starts_with(char::is_uppercase);
        let is_opening = is_opening || !piece.contains(char::is_lowercase);
        self.words[id].lower_case += usize::from(!is_capitalised);
        self.words[id].capitalised += usize::from(is_capitalised && !is_opening);
        self.tokens.push(Token { word: id as u32, is_capitalised, is_opening, is_possessive: ending == "s" });
    }

    /// The id of a spelling, which is looked up in the lexicon when it is first met.
    fn id(&mut self, spelling: &str) -> WordId {
        if let Some(&id) = self.ids.get(spelling) {
            return id;
        }
        let (lexicon, class) = (self.lexicon, grammar::class_of(spelling));
        let own = lexicon.entry(spelling).filter(|_| class == WordClass::Open);
        let singular = lexicon.singular(spelling).filter(|_| class == WordClass::Open);
        let noun = singular.as_deref().map(|singular| self.id(singular));
        // An unknown compound is the kind of thing that its last part is.
        let last_part = || lexicon.entry(spelling.rsplit_once('-')?.1);
        let entry = noun.and_then(|noun| self.words[noun].entry).or(own).or_else(last_part);
        let bare = lexicon.verb_lemma(spelling).filter(|_| class == WordClass::Open);
        let is_inflected_verb = bare.is_some() && singular.is_none();
        let verb = bare.as_deref().unwrap_or(spelling);
        let parts = entry.map_or([0.0; 4], |entry| entry.parts);
        self.ids.insert(spelling.to_owned(), self.words.len());
        self.words.push(Word {
            spelling: spelling.to_owned(),
            class,
            noun: noun.unwrap_or(self.words.len()),
            entry,
            noun_share: if is_inflected_verb { parts[0] / 2.0 } else { parts[0] },
            modifier_share: parts[2] + parts[3],
            is_inflected_verb,
            action: ActionType::of_verb(verb),
            is_speech: grammar::is_speech_verb(verb),
            is_handling: grammar::is_handling_verb(verb),
            title: grammar::title(spelling),
            lower_case: 0,
            capitalised: 0,
        });
        self.words.len() - 1
    }

    /// Older editions shorten a speaker's name, as in `Ham.`. This replaces each such label with the
    /// commonest name in the book that begins with it.
    fn expand_labels(&mut self, first_sentence: usize) {
        let mut names: FxHashMap<u32, usize> = FxHashMap::default();
        let (labels, prose): (Vec<_>, Vec<_>) = self.sentences[first_sentence..]
            .iter()
            .partition(|sentence| sentence.role == SentenceRole::Speaker);
        for token in prose
            .iter()
            .flat_map(|sentence| &self.tokens[sentence.tokens.clone()])
            .filter(|token| token.is_capitalised && !labels.is_empty())
        {
            *names.entry(token.word).or_default() += 1;
        }
        let mut expansions: FxHashMap<u32, u32> = FxHashMap::default();
        for index in labels
            .iter()
            .filter(|label| label.text.contains(char::is_lowercase))
            .map(|label| label.tokens.end - 1)
        {
            let short = self.tokens[index].word;
            let longer = || {
                names.iter().filter(|(name, _)| {
                    self.words[**name as usize].spelling.starts_with(&self.words[short as usize].spelling)
                })
            };
            let is_name = |name: u32| {
                name == short || self.words[name as usize].lower_case < self.words[name as usize].capitalised
            };
            let commonest = || {
                longer()
                    .filter(|(name, _)| is_name(**name))
                    .max_by_key(|&(&name, &count)| (count, name))
                    .map_or(short, |(&name, _)| name)
            };
            self.tokens[index].word = *expansions.entry(short).or_insert_with(commonest);
        }
    }
}

/// The bytes of the word that `text` starts with: letters, with single hyphens and apostrophes between them.
fn word_length(text: &str) -> usize {
    let mut letters = text.char_indices().peekable();
    while let Some((index, letter)) = letters.next() {
        let joins =
            matches!(letter, '-' | '\'' | '’') && letters.peek().is_some_and(|next| next.1.is_alphabetic());
        if !letter.is_alphabetic() && !joins {
            return index;
        }
    }
    text.len()
}
