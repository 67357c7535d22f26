//! Surface realisation: builds a paragraph of phrases, with capitals, spaces and quotation marks in the right
//! places. The words for each entity come from `pronouns`.

use super::phrase::{Filler, Phrase, Token, outline};
use super::pronouns::{Discourse, Position};
use super::second_person::addressed;
use super::syntax::{self, CLOSING_QUOTES, Role};
use crate::story::model::choice::Part;
use crate::story::model::english::capitalised;
use crate::story::model::lifted::{LiftedDomain, Pronouns};
use crate::story::model::template::SlotForm;
use crate::story::model::term::EntityId;

/// How many tokens or letters away the grammar is read. It keeps the work linear in a very long template.
const REACH: usize = 200;

pub struct Realiser<'a> {
    domain: &'a LiftedDomain,
    discourse: Discourse<'a>,
    /// The paragraph so far.
    text: String,
    /// Where the current sentence starts in `text`, not counting a leading phrase.
    clause_start: usize,
    /// Where its latest subject ends.
    subject_end: usize,
    /// Where the latest slot ends.
    slot_end: usize,
    /// The last word ended a sentence, or there is none yet.
    ended: bool,
    needs_capital: bool,
    in_speech: bool,
    /// The entities whose intros have been told.
    introduced: Vec<EntityId>,
}

impl<'a> Realiser<'a> {
    pub fn new(domain: &'a LiftedDomain) -> Self {
        Self {
            domain,
            discourse: Discourse::new(domain),
            text: String::new(),
            clause_start: 0,
            subject_end: 0,
            slot_end: 0,
            ended: true,
            needs_capital: false,
            in_speech: false,
            introduced: Vec::new(),
        }
    }

    /// From now on this actor is "you", and needs no introduction.
    pub fn address(&mut self, you: EntityId) {
        self.discourse.you = Some(you);
        self.introduced.push(you);
    }

    /// The phrase as it will be written, with its verbs made to agree with "you".
    pub fn addressed(&self, phrase: &Phrase) -> Phrase {
        self.discourse.you.map_or_else(|| phrase.clone(), |you| addressed(self.domain, phrase, you))
    }

    pub fn has_named(&self, id: EntityId) -> bool {
        self.discourse.has_named(id)
    }

    pub fn introduced(&self) -> &[EntityId] {
        &self.introduced
    }

    /// Makes the next sentence name its subject.
    pub fn drop_topic(&mut self) {
        self.discourse.drop_topic();
    }

    /// The length of the paragraph so far, in words.
    pub fn words(&self) -> usize {
        self.text.split_whitespace().count()
    }

    /// The length of the paragraph so far, in characters.
    pub fn end(&self) -> usize {
        self.text.chars().count()
    }

    /// The position, in characters, at which the next words will start.
    pub fn next(&self) -> usize {
        self.end() + usize::from(self.ended && !self.text.is_empty())
    }

    /// Whether a phrase that opens with `id` can be joined to the last sentence. That must have `id` as its
    /// subject and end in a plain full stop, and the phrase's verbs must agree with the pronoun.
    pub fn can_continue(&self, id: EntityId, phrase: &Phrase) -> bool {
        let verbs = format!("and{}", outline(&phrase.tokens[1..]));
        self.discourse.stated_subject() == Some(id)
            && self.text.ends_with('.')
            && (self.domain.entities[id].pronouns != Pronouns::They || syntax::suits_they(&verbs))
    }

    /// Replaces the last full stop with `link`, so that the sentence goes on.
    pub fn continue_sentence(&mut self, link: &str) {
        self.text.pop();
        (self.ended, self.needs_capital) = (false, false);
        self.text.push_str(link);
        self.clause_start = self.text.len();
    }

    /// Ends the paragraph and returns its text.
    pub fn end_paragraph(&mut self) -> String {
        self.discourse.start_paragraph();
        self.ended = true;
        std::mem::take(&mut self.text)
    }

    /// Opens a sentence with a phrase. If the sentence's subject is given, the phrase can use its pronoun.
    pub fn lead_in(&mut self, phrase: &Phrase, subject: Option<EntityId>) {
        if phrase.tokens.is_empty() {
            return;
        }
        self.open_sentence();
        subject.into_iter().for_each(|subject| self.discourse.set_subject(subject));
        self.realise(&self.addressed(phrase).tokens, false);
        if !self.ended {
            self.text.push(' ');
            self.clause_start = self.text.len();
        }
    }

    /// Takes the comma from a leading phrase such as "One morning,", so that a place can follow without a pause.
    pub fn run_on_from_time(&mut self) {
        let Some(lead) = self.text.get(self.subject_end..).and_then(|lead| lead.strip_suffix(", ")) else {
            return;
        };
        if lead.rsplit(", ").next().is_some_and(|last| last.to_lowercase().starts_with("one ")) {
            self.text.remove(self.text.len() - 2);
        }
    }

    /// Adds a phrase that ends a sentence. After a leading phrase, a first fixed word loses its capital.
    pub fn sentence(&mut self, phrase: &Phrase) {
        let mut tokens = self.addressed(phrase).tokens;
        if let Some(Part::Text(words)) = tokens.first_mut().filter(|_| !self.ended) {
            let mut letters = words.chars();
            *words = letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect();
        }
        self.realise(&tokens, true);
        self.text.truncate(self.text.trim_end().len());
        if self.text.ends_with(char::is_alphanumeric) {
            self.text.push('.');
        }
        (self.ended, self.in_speech) = (true, false);
    }

    /// The text from a position on, unless that lies too far back for its grammar to be read.
    fn since(&self, position: usize) -> Option<&str> {
        self.text.get(position..).filter(|words| words.len() <= REACH)
    }

    fn open_sentence(&mut self) {
        if std::mem::take(&mut self.ended) {
            if self.since(self.subject_end).is_none_or(syntax::brings_new_subject) {
                self.discourse.drop_topic();
            }
            self.discourse.start_sentence();
            if !self.text.is_empty() && !self.text.ends_with(' ') {
                self.text.push(' ');
            }
            (self.clause_start, self.subject_end) = (self.text.len(), self.text.len());
            self.needs_capital = true;
        }
    }

    /// Adds words that hold no sentence end, with a capital if they are the first of a sentence.
    fn put(&mut self, words: &str) {
        self.open_sentence();
        let first = words.find(char::is_alphanumeric).filter(|_| self.needs_capital);
        let (marks, words) = words.split_at(first.unwrap_or(words.len()));
        self.text.extend([marks, &capitalised(words)]);
        self.needs_capital &= first.is_none();
    }

    /// Adds fixed words, and keeps track of where their sentences and quotations end. `ahead` is the outline
    /// of what follows them.
    fn write(&mut self, words: &str, ahead: &str) {
        for (at, letter) in words.char_indices() {
            let rest = &words[at + letter.len_utf8()..];
            match letter {
                '"' | '”' if self.in_speech => {
                    // The mark that ends a speech may be the last letter of a detail.
                    if at == 0
                        && let Some(mark) = self.text.chars().last()
                    {
                        self.ended = syntax::ends_sentence(&mark.to_string(), &format!("{words}{ahead}"));
                    }
                    self.text.push(letter);
                    self.in_speech = false;
                }
                '"' | '“' => {
                    self.open_sentence();
                    // In `Ann said, "{thing} is gone"`, the slot starts a sentence of the speech.
                    let clause = &self.text[self.clause_start..];
                    self.needs_capital |= rest.is_empty()
                        && clause.trim_end().ends_with([',', ':'])
                        && clause.rfind(CLOSING_QUOTES).is_none();
                    self.text.push(letter);
                    self.in_speech = true;
                }
                ' ' if self.ended => self.text.push(letter),
                '.' | '!' | '?' => {
                    // A name that ends in a full stop shares it with its sentence.
                    if !(at == 0 && letter == '.' && self.text.ends_with('.') && !rest.starts_with('.')) {
                        self.put(letter.encode_utf8(&mut [0; 4]));
                    }
                    let after: String = rest.chars().chain(ahead.chars()).take(REACH).collect();
                    // What stands before a mark at the very start is a name, and no abbreviation.
                    if syntax::ends_sentence(&words[..=at], &after) {
                        self.needs_capital = true;
                        self.ended = !self.in_speech || after.starts_with(CLOSING_QUOTES);
                    }
                }
                _ => self.put(letter.encode_utf8(&mut [0; 4])),
            }
        }
    }

    /// `has_clauses` is false for a leading phrase, in which nobody is the subject.
    fn realise(&mut self, tokens: &[Token], has_clauses: bool) {
        self.discourse.start_template();
        let mut follows_plural_subject = false;
        for (index, token) in tokens.iter().enumerate() {
            let rest = &tokens[index + 1..tokens.len().min(index + REACH)];
            let is_plural = std::mem::take(&mut follows_plural_subject);
            match token {
                Part::Text(words) if is_plural => {
                    self.write(&syntax::with_plural_verb(words), &outline(rest))
                }
                Part::Text(words) => self.write(words, &outline(rest)),
                Part::Slot(Filler::Detail(words, _)) if self.in_speech => self.put(words),
                Part::Slot(Filler::Detail(words, _)) => {
                    self.put(&self.discourse.addressed(words));
                    // A detail may be a whole sentence, and the slot after it the start of the next.
                    let after = outline(rest);
                    self.ended |= after.starts_with(" _") && syntax::ends_sentence(words, &after);
                }
                Part::Slot(Filler::Mention(ids, SlotForm::Intro)) => self.intro(ids, rest),
                Part::Slot(Filler::Mention(ids, form)) => {
                    self.open_sentence();
                    let position =
                        Position { is_forced: *form != form.unforced(), ..self.position(rest, has_clauses) };
                    let form = form.unforced();
                    let words = self.discourse.referring_expression(ids, form, &position);
                    self.put(&words);
                    self.slot_end = self.text.len();
                    let can_be_subject = matches!(form, SlotForm::Plain | SlotForm::The | SlotForm::Name);
                    if form == SlotForm::He || can_be_subject && position.role != Role::Other {
                        self.subject_end = self.text.len();
                        follows_plural_subject = self.discourse.is_plural(ids);
                    }
                }
            }
        }
    }

    fn intro(&mut self, ids: &[EntityId], rest: &[Token]) {
        let Some(&id) = ids.first() else { return };
        let intro = self.domain.entities[id].intro.trim_end_matches('.');
        let intro = &if self.in_speech { intro.to_owned() } else { self.discourse.addressed(intro) };
        self.write(intro, &outline(rest));
        self.discourse.notice_names(intro);
        self.introduced.push(id);
    }

    /// The position of the slot that comes next, with `rest` after it.
    fn position(&self, rest: &[Token], has_clauses: bool) -> Position {
        let after = outline(rest);
        let in_sentence = rest
            .iter()
            .take_while(|it| !matches!(it, Part::Text(words) if words.contains(['.', '!', '?', '"'])));
        let upcoming = in_sentence.filter_map(|token| match token {
            Part::Slot(Filler::Mention(ids, SlotForm::Plain | SlotForm::Possessive)) => Some(ids),
            _ => None,
        });
        let has_subject = self.discourse.stated_subject().is_some();
        Position {
            role: if self.in_speech || !has_clauses {
                Role::Other
            } else {
                syntax::role(&self.text[self.clause_start..], &after, has_subject)
            },
            in_speech: self.in_speech,
            is_forced: false,
            suits_they: syntax::suits_they(&after),
            excludes_subject: self.since(self.subject_end).is_some_and(syntax::excludes_subject),
            follows_verb_of_last: self.since(self.slot_end).is_some_and(syntax::is_one_verb),
            upcoming: upcoming.flatten().copied().collect(),
        }
    }
}

/// A phrase for use outside the story's flow, with every entity taken as known to the reader.
pub fn standalone_text(domain: &LiftedDomain, phrase: &Phrase) -> String {
    standalone_text_for(domain, phrase, None)
}

/// Likewise, with a player in the second person.
pub fn standalone_text_for(domain: &LiftedDomain, phrase: &Phrase, you: Option<EntityId>) -> String {
    let mut realiser = Realiser::new(domain);
    realiser.discourse.know_all();
    realiser.discourse.you = you;
    let mut phrase = phrase.clone();
    phrase.drop_intros(you.as_slice());
    realiser.realise(&realiser.addressed(&phrase).tokens, true);
    realiser.end_paragraph()
}

/// Likewise for a part of a sentence, which gets no capital and no full stop. It may use its subject's pronoun.
pub fn standalone_fragment(domain: &LiftedDomain, phrase: &Phrase, subject: Option<EntityId>) -> String {
    let mut realiser = Realiser { ended: false, ..Realiser::new(domain) };
    realiser.discourse.know_all();
    subject.into_iter().for_each(|subject| realiser.discourse.set_subject(subject));
    realiser.realise(&phrase.tokens, false);
    realiser.end_paragraph().trim_end_matches('.').to_owned()
}
