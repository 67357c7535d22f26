//! What a finished story says of its mystery. The field names are those of its JSON.

use serde::{Deserialize, Serialize};

/// Actors are given by their keys, and scenes and events by their indices.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mystery {
    pub culprit: String,
    pub suspects: Vec<String>,
    /// The scene that first names the culprit as such.
    pub reveal: usize,
    /// The suspects whom the facts that were told to the sleuth do not rule out.
    pub left: Vec<String>,
    /// It is empty if the mystery is fair.
    pub flaws: Vec<Flaw>,
    /// This and `eliminations` are empty unless the story is told from the sleuth's side.
    pub clues: Vec<Clue>,
    pub eliminations: Vec<Elimination>,
}

/// A way in which a mystery is not fair.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Flaw {
    /// The told facts do not leave exactly the culprit.
    Undecided,
    /// Too few suspects are left after the first third of the text.
    EarlyClues,
    /// The reveal starts before the last 40% of the text.
    EarlyReveal,
}

/// A told fact that an elimination can rest on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Clue {
    pub fact: String,
    pub arguments: Vec<String>,
    /// The event with which it was told. `None` if that was before the first.
    pub event: Option<usize>,
    pub scene: usize,
}

/// Why an innocent cannot have done it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Elimination {
    pub suspect: String,
    pub rule: String,
    /// The event and the scene from which it holds.
    pub event: Option<usize>,
    pub scene: usize,
    /// What the reveal says of it.
    pub text: String,
}
