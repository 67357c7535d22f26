//! Fixed lists of English words: the closed word classes, titles, and the verbs of each action. Nothing here
//! is particular to any book.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::story::model::term::EntityKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gender {
    Male,
    Female,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WordClass {
    /// A noun, verb, adjective or adverb.
    Open,
    Punctuation,
    Definite,
    Indefinite,
    Possessive,
    Quantifier,
    Preposition,
    Function,
}

impl WordClass {
    pub fn is_function(self) -> bool {
        self != Self::Open
    }

    pub fn is_determiner(self) -> bool {
        matches!(self, Self::Definite | Self::Indefinite | Self::Possessive | Self::Quantifier)
    }
}

const CLASSES: [(WordClass, &str); 6] = [
    (WordClass::Definite, "the th"),
    (WordClass::Indefinite, "a an"),
    (WordClass::Possessive, "my your his her its our their thy thine whose"),
    (
        WordClass::Quantifier,
        "this these those some any no every each another several many few both such two three four five six seven eight nine ten twelve twenty hundred thousand",
    ),
    (
        WordClass::Preposition,
        "about above across after against along among amongst around at before behind below beneath beside between beyond by down during for from in inside into near of off on onto out outside over past round through throughout till to toward towards under until unto up upon with within without",
    ),
    (
        WordClass::Function,
        "i me we us you he him she it they them thou thee ye mine yours hers ours theirs myself yourself himself herself itself ourselves themselves thyself \
        who whom which what that when where why how whether whence wherefore whither hither thither hence thence here there then than now so as if though although while whilst because since unless lest ere \
        and but or nor yet not never ever also too very only even just still quite rather else again once all none one ones other others more most much less least own same \
        somebody someone something anybody anyone anything nobody nothing everybody everyone everything naught aught \
        am is are was were be been being art wert wast have has had having hath hast do does did done doth dost didst will wilt would wouldst shall shalt should can canst cannot could may might must ought let \
        tis twas o oh ah ay aye yes yea nay alas lo well s t d ll ve re m etc exit exeunt enter",
    ),
];

pub fn class_of(word: &str) -> WordClass {
    static BY_WORD: LazyLock<FxHashMap<&str, WordClass>> = LazyLock::new(|| {
        CLASSES
            .iter()
            .flat_map(|(class, words)| words.split_whitespace().map(|word| (word, *class)))
            .collect()
    });
    BY_WORD.get(word).copied().unwrap_or(if word.starts_with(char::is_alphabetic) {
        WordClass::Open
    } else {
        WordClass::Punctuation
    })
}

/// Whether a full stop after this word is part of it, and so ends no sentence.
pub fn is_abbreviation(word: &str) -> bool {
    word.chars().count() == 1 && word != "i"
        || [
            "mr", "mrs", "ms", "dr", "st", "messrs", "mme", "mlle", "prof", "rev", "capt", "col", "gen",
            "lt", "hon",
        ]
        .contains(&word)
}

/// `Some` if the word is a title that can stand before a name, with the gender that it shows, if any.
pub fn title(word: &str) -> Option<Option<Gender>> {
    const MALE: &str = "mr mister sir lord master monsieur signor signior don king prince duke count earl baron emperor father brother uncle friar";
    const FEMALE: &str = "mrs ms miss lady madam madame mme mlle mistress dame queen princess duchess countess empress mother sister aunt";
    const EITHER: &str = "dr doctor prof professor rev reverend capt captain col colonel major general lieutenant sergeant inspector constable judge";
    let titles = [(MALE, Some(Gender::Male)), (FEMALE, Some(Gender::Female)), (EITHER, None)];
    titles
        .into_iter()
        .find(|(words, _)| words.split(' ').any(|title| title == word))
        .map(|(_, gender)| gender)
}

pub fn pronoun_gender(word: &str) -> Option<Gender> {
    match word {
        "he" | "him" | "his" | "himself" => Some(Gender::Male),
        "she" | "her" | "hers" | "herself" => Some(Gender::Female),
        _ => None,
    }
}

pub fn is_speech_verb(lemma: &str) -> bool {
    [
        "say", "ask", "answer", "reply", "cry", "exclaim", "remark", "whisper", "shout", "quoth", "observe",
        "continue", "think", "mutter", "laugh",
    ]
    .contains(&lemma)
}

pub fn is_handling_verb(lemma: &str) -> bool {
    [
        "take", "hold", "draw", "give", "carry", "throw", "put", "pick", "seize", "bring", "lay", "hand",
        "wear", "steal", "drop", "pull", "fetch",
    ]
    .contains(&lemma)
}

/// Whether the noun could mean almost anyone or anywhere. Such nouns would make a dull cast.
pub fn is_generic(lemma: &str) -> bool {
    [
        "man",
        "woman",
        "person",
        "people",
        "fellow",
        "gentleman",
        "lady",
        "room",
        "weapon",
        "child",
        "friend",
        "thing",
        "place",
        "world",
        "earth",
        "ground",
        "land",
        "home",
        "side",
        "way",
        "air",
    ]
    .contains(&lemma)
}

/// The actions that a learned domain has believabilities for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActionType {
    Quarrel,
    Steal,
    Kill,
    Search,
    Arrest,
    Give,
    Marry,
    Move,
}

impl ActionType {
    pub const COUNT: usize = 8;
    pub const BY_ACTORS: [Self; 7] =
        [Self::Quarrel, Self::Steal, Self::Kill, Self::Search, Self::Arrest, Self::Give, Self::Marry];
    pub const WITH_ITEMS: [Self; 3] = [Self::Steal, Self::Kill, Self::Give];

    /// The actions that a member of the cast of this kind has believabilities for.
    pub fn of_kind(kind: EntityKind) -> &'static [Self] {
        [&Self::BY_ACTORS[..], &Self::WITH_ITEMS, &[]][kind as usize]
    }

    pub fn name(self) -> &'static str {
        ["quarrel", "steal", "kill", "search", "arrest", "give", "marry", "move"][self as usize]
    }

    pub fn of_verb(lemma: &str) -> Option<Self> {
        Some(match lemma {
            "quarrel" | "insult" | "curse" | "scold" | "mock" | "threaten" | "sneer" | "hate" | "rage"
            | "snarl" => Self::Quarrel,
            "steal" | "rob" | "plunder" | "cheat" | "pilfer" => Self::Steal,
            "kill" | "murder" | "slay" | "stab" | "shoot" | "assassinate" | "poison" | "strangle"
            | "behead" => Self::Kill,
            "search" | "examine" | "inspect" | "investigate" | "seek" | "discover" | "inquire" => {
                Self::Search
            }
            "arrest" | "capture" | "imprison" | "handcuff" | "apprehend" | "banish" | "condemn" => {
                Self::Arrest
            }
            "give" | "offer" | "bestow" | "lend" | "reward" => Self::Give,
            "marry" | "wed" | "woo" | "love" | "kiss" | "betroth" => Self::Marry,
            "go" | "come" | "walk" | "ride" | "run" | "drive" | "travel" | "arrive" | "return" | "reach"
            | "flee" => Self::Move,
            _ => return None,
        })
    }
}
