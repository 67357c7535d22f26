//! Fills in wordings, keeping track of who has been mentioned so that articles, short names and
//! pronouns come out right. A pronoun is used only where it can mean nobody else.

use std::collections::BTreeSet;

use crate::story::domain::{Domain, Entity, Form, Id, Kind, Piece, Pronouns, Term};

/// What a wording's slots stand for. A parameter may be several, to be named together.
#[derive(Clone, Default)]
pub struct Cast {
    pub params: Vec<Vec<Id>>,
    pub here: Option<Id>,
}

impl Cast {
    /// Merges bindings, parameter by parameter.
    pub fn of(bindings: &[Vec<Id>], here: Option<Id>) -> Self {
        let mut params = vec![Vec::new(); bindings.first().map_or(0, Vec::len)];
        for (ids, id) in bindings.iter().flat_map(|binding| binding.iter().enumerate()) {
            if !params[ids].contains(id) {
                params[ids].push(*id);
            }
        }
        Self { params, here }
    }

    fn ids(&self, term: &Term) -> Vec<Id> {
        match term {
            Term::Param(index) => self.params[*index].clone(),
            Term::Entity(id) => vec![*id],
            Term::Here | Term::Any(_) => self.here.into_iter().collect(),
        }
    }
}

/// The actors of one sentence.
#[derive(Clone, Default)]
struct Sentence {
    subject: Option<Id>,
    /// The subject has stood as the subject, and not only been announced.
    is_stated: bool,
    mentioned: Vec<Id>,
}

pub struct Voice<'a> {
    domain: &'a Domain,
    text: String,
    introduced: BTreeSet<Id>,
    current: Sentence,
    previous: Sentence,
    /// The last word ended a sentence, or there is none yet.
    ended: bool,
    in_quotes: bool,
    /// Sentences in a row that opened with a pronoun.
    pronoun_run: usize,
    /// Those whom the rest of this sentence will name, and whom its pronouns therefore cannot mean.
    upcoming: Vec<Id>,
}

fn listed(mut names: Vec<String>) -> String {
    let last = names.pop().unwrap_or_default();
    if names.is_empty() { last } else { format!("{} and {last}", names.join(", ")) }
}

pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

fn pronoun(pronouns: Pronouns, form: Form) -> &'static str {
    let words = match pronouns {
        Pronouns::He => ["he", "him", "his", "himself"],
        Pronouns::She => ["she", "her", "her", "herself"],
        Pronouns::It => ["it", "it", "its", "itself"],
        Pronouns::They => ["they", "them", "their", "themselves"],
    };
    words[[Form::Him, Form::His, Form::Himself]
        .iter()
        .position(|&other| other == form)
        .map_or(0, |index| index + 1)]
}

impl<'a> Voice<'a> {
    pub fn new(domain: &'a Domain) -> Self {
        Self {
            domain,
            text: String::new(),
            introduced: BTreeSet::new(),
            current: Sentence::default(),
            previous: Sentence::default(),
            ended: true,
            in_quotes: false,
            pronoun_run: 0,
            upcoming: Vec::new(),
        }
    }

    /// A voice for words that stand alone, about things that the reader knows.
    pub fn aside(domain: &'a Domain) -> Self {
        Self { introduced: (0..domain.entities.len()).collect(), ..Self::new(domain) }
    }

    pub fn len(&self) -> usize {
        self.text.len()
    }

    /// Whether the last sentence is about `id` and ends in a plain full stop.
    pub fn can_run_on(&self, id: Id) -> bool {
        self.current.subject == Some(id) && self.text.ends_with('.')
    }

    /// Whether `id` can be called he or she.
    pub fn has_pronoun(&self, id: Id) -> bool {
        self.domain.entities[id].pronouns != Pronouns::They
    }

    /// Turns the last full stop into `link`, so that the sentence goes on.
    pub fn run_on(&mut self, link: &str) {
        self.text.pop();
        self.ended = false;
        self.text.push_str(link);
    }

    /// Ends the paragraph and returns it. No pronoun reaches back across the break.
    pub fn paragraph(&mut self) -> String {
        (self.current, self.previous, self.ended, self.in_quotes) =
            (Sentence::default(), Sentence::default(), true, false);
        std::mem::take(&mut self.text).trim().to_owned()
    }

    /// Says who the sentence is about before naming them, for a phrase that leads into it.
    pub fn announce(&mut self, subject: Id) {
        self.open_sentence();
        self.current.subject = Some(subject);
    }

    /// True if the next word is the first of a sentence.
    fn open_sentence(&mut self) -> bool {
        if std::mem::take(&mut self.ended) {
            self.previous = std::mem::take(&mut self.current);
            if !self.text.is_empty() && !self.text.ends_with(' ') {
                self.text.push(' ');
            }
            self.text.push(SENTENCE_MARK);
        }
        self.text.trim_end_matches('"').ends_with(SENTENCE_MARK)
    }

    /// Adds words that hold no sentence end, with a capital if they open a sentence.
    fn put(&mut self, words: &str) {
        if self.open_sentence() {
            self.text.retain(|letter| letter != SENTENCE_MARK);
            self.text.push_str(&capitalised(words));
        } else {
            self.text.push_str(words);
        }
    }

    /// Adds fixed words, minding their sentence ends and quotes.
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

    /// Says a wording. In the middle of a sentence, its first fixed word loses its capital.
    pub fn say(&mut self, pieces: &[Piece], cast: &Cast) {
        for (index, piece) in pieces.iter().enumerate() {
            match piece {
                Piece::Text(words) if index == 0 && !self.ended => {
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
                Piece::Text(words) => self.write(words),
                Piece::Slot(term, form) => {
                    let rest = pieces[index + 1..].iter().take_while(
                        |piece| !matches!(piece, Piece::Text(words) if words.contains(['.', '!', '?'])),
                    );
                    let named = rest.filter_map(|piece| {
                        if let Piece::Slot(term, Form::Plain | Form::Possessive) = piece {
                            Some(cast.ids(term))
                        } else {
                            None
                        }
                    });
                    self.upcoming = named.flatten().collect();
                    self.refer(&cast.ids(term), *form, index == 0);
                    self.upcoming.clear();
                }
            }
        }
    }

    /// `leading` marks the first word of a wording, which is its subject even after a phrase.
    pub fn refer(&mut self, ids: &[Id], form: Form, leading: bool) {
        let opens = self.open_sentence();
        let words = match ids {
            [id] if self.domain.entities[*id].kind == Kind::Actor => {
                self.actor(*id, form, (opens || leading) && !self.in_quotes)
            }
            [id] => self.thing(*id, form),
            _ if matches!(form, Form::He | Form::Him | Form::His | Form::Himself) => {
                pronoun(Pronouns::They, form).to_owned()
            }
            _ => {
                listed(ids.iter().map(|&id| self.name(id)).collect())
                    + if form == Form::Possessive { "'s" } else { "" }
            }
        };
        self.put(&words);
        self.current.mentioned.extend(ids.iter().filter(|&&id| self.domain.entities[id].kind == Kind::Actor));
    }

    fn name(&mut self, id: Id) -> String {
        let Entity { first_name, name, .. } = &self.domain.entities[id];
        if self.introduced.insert(id) { first_name.clone() } else { name.clone() }
    }

    fn has_rival(&self, id: Id, sentence: &Sentence) -> bool {
        sentence
            .mentioned
            .iter()
            .any(|&other| other != id && self.sounds_alike(other, id) && !self.upcoming.contains(&other))
    }

    /// Whether a pronoun here could only mean `id`.
    fn is_evident(&self, id: Id) -> bool {
        let just_mentioned = self.current.mentioned.contains(&id)
            || self.previous.mentioned.contains(&id) && !self.has_rival(id, &self.previous);
        self.current.subject == Some(id)
            || just_mentioned
                && !self.has_rival(id, &self.current)
                && !self.current.subject.is_some_and(|subject| self.sounds_alike(subject, id))
    }

    fn sounds_alike(&self, a: Id, b: Id) -> bool {
        self.domain.entities[a].pronouns == self.domain.entities[b].pronouns
    }

    fn actor(&mut self, id: Id, form: Form, as_subject: bool) -> String {
        let pronouns = self.domain.entities[id].pronouns;
        // "They" as a subject would need other verbs.
        let may_stand = self.has_pronoun(id) || !matches!(form, Form::Plain | Form::He);
        let use_pronoun = match form {
            Form::Plain if as_subject => {
                let carries_on = self.current.is_stated && self.current.subject == Some(id);
                let follows_on = self.previous.subject == Some(id)
                    && !self.has_rival(id, &self.previous)
                    && !self.has_rival(id, &self.current)
                    && self.pronoun_run < 2;
                self.pronoun_run = if follows_on && !carries_on { self.pronoun_run + 1 } else { 0 };
                carries_on || follows_on
            }
            // Straight after a speech, the speaker is whoever was acting.
            Form::He if self.text.ends_with("\" ") && self.previous.subject == Some(id) => true,
            Form::He | Form::Him | Form::His => self.is_evident(id),
            _ => form == Form::Himself,
        };
        if as_subject && matches!(form, Form::Plain | Form::He) {
            (self.current.subject, self.current.is_stated) = (Some(id), true);
        }
        match form {
            _ if use_pronoun && may_stand => pronoun(pronouns, form).to_owned(),
            Form::His | Form::Possessive => self.name(id) + "'s",
            Form::Bare => self.domain.entities[id].bare_name.clone(),
            _ => self.name(id),
        }
    }

    fn thing(&mut self, id: Id, form: Form) -> String {
        let entity = &self.domain.entities[id];
        let name = self.name(id);
        // "Alice went to her house", not "to Alice's house".
        let owned = self.current.subject.map(|subject| &self.domain.entities[subject]).and_then(|owner| {
            let rest = name.strip_prefix(&owner.name)?.strip_prefix("'s ")?;
            Some(format!("{} {rest}", pronoun(owner.pronouns, Form::His)))
        });
        match form {
            Form::Plain => owned.unwrap_or(name),
            Form::In => format!("{} {}", entity.preposition, owned.unwrap_or(name)),
            Form::The => entity.name.clone(),
            Form::Bare => entity.bare_name.clone(),
            Form::Possessive => format!("{}'s", entity.name),
            _ => pronoun(Pronouns::It, form).to_owned(),
        }
    }
}

/// Stands where a sentence has opened and its first letter is yet to come. No wording can hold it.
const SENTENCE_MARK: char = '\u{1}';
