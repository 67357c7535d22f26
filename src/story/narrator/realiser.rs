//! Surface realisation: fills in templates and builds a paragraph of them, with capitals, spaces and
//! quotation marks in the right places. The words for each entity come from `pronouns`.

use super::pronouns::{Discourse, MentionPosition};
use super::slots::SlotValues;
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::template::{SlotForm, Template, TemplatePart};
use crate::story::model::term::EntityId;

/// Put in the text where a sentence has begun, until its first letter is written and capitalised. No template
/// can hold it, because control characters are removed when a domain is read.
const SENTENCE_MARK: char = '\u{1}';

pub struct Realiser<'a> {
    discourse: Discourse<'a>,
    /// The paragraph so far.
    text: String,
    /// The last word ended a sentence, or there is none yet.
    ended: bool,
    in_quotes: bool,
}

pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

impl<'a> Realiser<'a> {
    pub fn new(domain: &'a LiftedDomain) -> Self {
        Self { discourse: Discourse::new(domain), text: String::new(), ended: true, in_quotes: false }
    }

    pub fn discourse(&self) -> &Discourse<'a> {
        &self.discourse
    }

    /// The length of the paragraph so far, in bytes.
    pub fn len(&self) -> usize {
        self.text.len()
    }

    /// Whether the last sentence has `id` as its subject and ends in a plain full stop.
    pub fn can_continue(&self, id: EntityId) -> bool {
        self.discourse.subject() == Some(id) && self.text.ends_with('.')
    }

    /// Replaces the last full stop with `link`, so that the sentence goes on.
    pub fn continue_sentence(&mut self, link: &str) {
        self.text.pop();
        self.ended = false;
        self.text.push_str(link);
    }

    /// Ends the paragraph and returns its text.
    pub fn end_paragraph(&mut self) -> String {
        self.discourse.start_paragraph();
        (self.ended, self.in_quotes) = (true, false);
        std::mem::take(&mut self.text).trim().to_owned()
    }

    /// Sets the subject of the sentence before it is named, so that a leading phrase can use its pronoun.
    pub fn set_subject(&mut self, subject: EntityId) {
        self.open_sentence();
        self.discourse.set_subject(subject);
    }

    /// Starts a new sentence if the last has ended. Returns whether the next word is the first of a sentence.
    fn open_sentence(&mut self) -> bool {
        if std::mem::take(&mut self.ended) {
            self.discourse.start_sentence();
            if !self.text.is_empty() && !self.text.ends_with(' ') {
                self.text.push(' ');
            }
            self.text.push(SENTENCE_MARK);
        }
        self.text.trim_end_matches('"').ends_with(SENTENCE_MARK)
    }

    /// Adds words that hold no sentence end, with a capital if they are the first of a sentence.
    fn put(&mut self, words: &str) {
        if self.open_sentence() {
            self.text.retain(|letter| letter != SENTENCE_MARK);
            self.text.push_str(&capitalised(words));
        } else {
            self.text.push_str(words);
        }
    }

    /// Adds fixed words, and keeps track of where their sentences and quotations end.
    pub fn write(&mut self, words: &str) {
        let mut letters = words.chars().peekable();
        while let Some(letter) = letters.next() {
            match letter {
                '"' if self.in_quotes => self.text.push(letter),
                '"' => {
                    self.open_sentence();
                    self.text.push(letter);
                }
                ' ' if self.ended => self.text.push(letter),
                _ => self.put(letter.encode_utf8(&mut [0; 4])),
            }
            self.in_quotes ^= letter == '"';
            // In `"Stop!" cried Bob`, the sentence goes on.
            let goes_on =
                letters.clone().find(|next| !matches!(next, '"' | ' ')).is_some_and(char::is_lowercase);
            self.ended |= matches!(letter, '.' | '!' | '?')
                && letters.peek().is_none_or(|next| matches!(next, ' ' | '"'))
                && !goes_on;
        }
    }

    /// Adds a template with its slots filled in. In the middle of a sentence, a first fixed word loses its
    /// capital.
    pub fn realise(&mut self, parts: &[TemplatePart], slots: &SlotValues) {
        for (index, part) in parts.iter().enumerate() {
            match part {
                TemplatePart::Text(words) if index == 0 && !self.ended => {
                    let mut letters = words.chars();
                    self.write(
                        &letters
                            .next()
                            .into_iter()
                            .flat_map(char::to_lowercase)
                            .chain(letters)
                            .collect::<String>(),
                    );
                }
                TemplatePart::Text(words) => self.write(words),
                TemplatePart::Slot(term, form) => {
                    let rest = parts[index + 1..].iter().take_while(
                        |part| !matches!(part, TemplatePart::Text(words) if words.contains(['.', '!', '?'])),
                    );
                    let named = rest.filter_map(|part| {
                        if let TemplatePart::Slot(term, SlotForm::Plain | SlotForm::Possessive) = part {
                            Some(slots.ids(term))
                        } else {
                            None
                        }
                    });
                    self.discourse.upcoming = named.flatten().collect();
                    self.refer(&slots.ids(term), *form, index == 0);
                    self.discourse.upcoming.clear();
                }
            }
        }
    }

    /// Adds a referring expression. `leading` says that it starts a template, and so is the subject even
    /// after a leading phrase.
    pub fn refer(&mut self, ids: &[EntityId], form: SlotForm, leading: bool) {
        let opens = self.open_sentence();
        let position = MentionPosition {
            as_subject: (opens || leading) && !self.in_quotes,
            follows_speech: self.text.ends_with("\" "),
        };
        let words = self.discourse.referring_expression(ids, form, position);
        self.put(&words);
    }
}

/// A template's text for use outside the story's flow, with every entity taken as known to the reader.
pub fn standalone_text(domain: &LiftedDomain, template: &Template, slots: &SlotValues) -> String {
    let mut realiser = Realiser::new(domain);
    realiser.discourse.introduce_all();
    realiser.realise(&template.parts, slots);
    realiser.end_paragraph()
}
