//! Makes the verbs that a wording gives the player agree with "you".

use crate::story::model::choice::Part;
use crate::story::narrator::phrase::{Filler, Token, is_among, words_of};
use crate::story::narrator::syntax::is_adverb;

/// These end as a present-tense verb does.
const NOT_VERBS: &str = "across afterwards always as backwards besides downstairs forwards his hers indoors its \
    nevertheless outdoors perhaps sideways sometimes this thus towards unawares upstairs us was yes yours";
const IRREGULAR: [(&str, &str); 5] =
    [("was", "were"), ("is", "are"), ("has", "have"), ("does", "do"), ("goes", "go")];
/// The verbs that are trusted after a plain "and", where another word in "s" is as likely a plural noun.
const COMMON_VERBS: &str = "asks believes brings buys carries comes eats feels finds gets gives grows hears keeps \
    knows likes lives makes owes pays prefers puts reads refuses remembers says sees sends sits sleeps speaks spends \
    takes teaches tells thinks waits wakes wants wears writes";
/// After "and", these start a clause with a subject of its own.
const NEW_SUBJECTS: &str = "a an everybody everything he her his it its nobody nothing one she somebody something \
    that the their there they this";
/// Up to the next comma, the verbs after one of these may have another subject.
const SUBORDINATORS: &str = "because how if that until what when where whether which while who whose why";

/// The last words of phrases of time, which can stand before a subject or a verb with no comma.
pub const TIMES: &str = "afternoon afterwards autumn breakfast dark dawn day days dusk end evening hour last later \
    midnight minute moment month morning night nightfall noon once spring summer sunrise sunset supper time week \
    winter year";
const BEFORE_TIMES: &str = "a an first fourth next ninth same second seventh that the third three two";

/// How sure it is that a mention is the subject of what follows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    /// It opens a clause, so all the verbs that are joined to the first are its own.
    OfClause,
    /// The next verb is its own.
    OfNextVerb,
    /// It may be an object, as in "Bob made you sandwiches". Only "was" and its like show that it is not.
    Perhaps,
}

/// What the next word is taken for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Expect {
    Verb,
    /// The verb of a relative clause that stands between the subject and its own verb.
    RelativeVerb,
    /// Anything, up to the comma before the subject's own verb.
    Aside,
    /// Anything, up to a word that joins another verb.
    Link,
    /// Anything, up to the comma that ends a subordinate clause.
    Comma,
    /// A verb, a noun or a new subject. `is_trusted` if a word in "s" here is unlikely to be a noun.
    Joined {
        is_trusted: bool,
    },
    /// A phrase of time before a joined verb, as in "and by noon was asleep".
    Time {
        needs_noun: bool,
    },
    End,
}

struct Agreement {
    subject: Subject,
    expect: Expect,
    /// One of the subject's verbs was in the present tense.
    is_present: bool,
    follows_comma: bool,
}

/// Changes the verb that follows "you" in `rest`, and those that are joined to it later in the sentence.
pub fn make_verbs_agree(rest: &mut [Token], subject: Subject) {
    let Some(Part::Text(first)) = rest.first() else { return };
    let mut next = first.split([' ', ',']).filter(|word| !word.is_empty());
    let (expect, skipped) = match next.next() {
        Some(word) if is_among(word, "and but or") => return,
        Some("who") if first.starts_with(", ") => (Expect::RelativeVerb, 2),
        _ if first.starts_with(", ") && subject == Subject::OfClause => (Expect::Aside, 1),
        _ if first.starts_with(' ') => (Expect::Verb, 1),
        _ => return,
    };
    let mut agreement = Agreement { subject, expect, is_present: false, follows_comma: false };
    for (index, token) in rest.iter_mut().enumerate() {
        match token {
            _ if agreement.expect == Expect::End => return,
            Part::Text(text) => *text = agreement.rewrite(text, if index == 0 { skipped } else { 0 }),
            Part::Slot(Filler::Detail(text, _)) if agreement.expect == Expect::Verb => {
                *text = agreement.rewrite(text, 0);
            }
            Part::Slot(_) => agreement.pass_slot(),
        }
    }
}

impl Agreement {
    fn rewrite(&mut self, text: &str, skipped: usize) -> String {
        let each =
            |(index, word): (usize, &str)| if index < skipped { word.to_owned() } else { self.word(word) };
        text.split(' ').enumerate().map(each).collect::<Vec<_>>().join(" ")
    }

    fn pass_slot(&mut self) {
        self.expect = match self.expect {
            Expect::Verb => self.after_verb(),
            Expect::RelativeVerb => Expect::Aside,
            // It may be a new subject.
            Expect::Joined { .. } | Expect::Time { .. } => Expect::End,
            other => other,
        };
    }

    fn after_verb(&self) -> Expect {
        if self.subject == Subject::OfClause { Expect::Link } else { Expect::End }
    }

    /// Reads one word, with its punctuation, and returns it as it is to be written.
    fn word(&mut self, word: &str) -> String {
        let bare = words_of(word).next().unwrap_or_default();
        let mut verb = None;
        self.expect = match self.expect {
            _ if word.contains(['"', '“']) => Expect::End,
            expect if bare.is_empty() => expect,
            Expect::Joined { .. } if is_among(bare, "and but yet") => {
                Expect::Joined { is_trusted: self.is_present && self.follows_comma }
            }
            Expect::Joined { .. } if is_among(bare, "always never now often still") => {
                Expect::Joined { is_trusted: true }
            }
            expect @ (Expect::Verb | Expect::RelativeVerb | Expect::Joined { .. }) if is_adverb(bare) => {
                expect
            }
            Expect::Verb => {
                verb = plural_verb(bare, self.subject != Subject::Perhaps);
                self.after_verb()
            }
            Expect::RelativeVerb => {
                verb = plural_verb(bare, true);
                Expect::Aside
            }
            Expect::Joined { .. } if is_among(bare, NEW_SUBJECTS) || bare.starts_with(char::is_uppercase) => {
                Expect::End
            }
            Expect::Joined { .. } if is_among(bare, "after at before by in on within") => {
                Expect::Time { needs_noun: true }
            }
            Expect::Link | Expect::Joined { .. } if is_among(bare, SUBORDINATORS) => Expect::Comma,
            Expect::Joined { is_trusted } => {
                verb = plural_verb(bare, is_trusted || is_among(bare, COMMON_VERBS));
                Expect::Link
            }
            Expect::Link if is_among(bare, "and but or yet") => Expect::Joined { is_trusted: false },
            Expect::Time { needs_noun: false } if bare == "was" => {
                verb = plural_verb(bare, false);
                Expect::Link
            }
            Expect::Time { .. } if bare == "of" => Expect::Time { needs_noun: true },
            Expect::Time { needs_noun: true } if is_among(bare, TIMES) => Expect::Time { needs_noun: false },
            Expect::Time { needs_noun: true } if is_among(bare, BEFORE_TIMES) => self.expect,
            Expect::Time { .. } => Expect::End,
            other => other,
        };
        self.is_present |= verb.is_some() && !bare.starts_with("was");
        self.follows_comma = word.ends_with(',');
        self.expect = match self.expect {
            _ if word.contains(['.', '!', '?', ';', ':']) => Expect::End,
            Expect::Aside if self.follows_comma && self.subject == Subject::OfClause => Expect::Verb,
            Expect::Link if self.follows_comma && self.is_present => Expect::Joined { is_trusted: false },
            Expect::Comma if self.follows_comma => Expect::Link,
            other => other,
        };
        verb.map_or_else(|| word.to_owned(), |verb| word.replacen(bare, &verb, 1))
    }
}

/// The form that goes with "you", if `word` is a verb in the third person singular. A regular verb is known only
/// by its ending, so it is changed only where a verb is `trusted` to stand.
pub fn plural_verb(word: &str, is_trusted: bool) -> Option<String> {
    let (stem, negation) = word.strip_suffix("n't").map_or((word, ""), |stem| (stem, "n't"));
    if let Some((_, plural)) = IRREGULAR.iter().find(|(singular, _)| *singular == stem) {
        return Some(format!("{plural}{negation}"));
    }
    let is_regular = is_trusted
        && word.chars().all(|letter| letter.is_ascii_lowercase())
        && !is_among(word, NOT_VERBS)
        && !["ss", "us"].iter().any(|ending| word.ends_with(ending));
    let stem = word.strip_suffix('s').filter(|_| is_regular)?;
    Some(match stem.strip_suffix("ie") {
        Some(root) if root.len() > 1 => format!("{root}y"),
        _ if ["sse", "she", "che", "xe", "zze"].iter().any(|ending| stem.ends_with(ending))
            && stem != "ache" =>
        {
            stem[..stem.len() - 1].to_owned()
        }
        _ => stem.to_owned(),
    })
}
