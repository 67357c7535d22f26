//! What a domain says about being a mystery: who is suspected, what rules a suspect out, and what a notebook holds.

use super::formula::{Condition, Param};
use super::play_rules::PartActors;
use super::template::Wordings;

#[derive(Clone, Debug)]
pub struct MysteryRules {
    /// The actor from whose side the story is told.
    pub sleuth: PartActors,
    /// The one parameter of `suspect` and of `culprit`.
    pub param: Param,
    /// Who could have done it. Like `culprit`, it is tested on the true world.
    pub suspect: Vec<Condition>,
    pub culprit: Vec<Condition>,
    /// The actions that name the culprit.
    pub reveals: Vec<usize>,
}

/// A conclusion from told facts: an entry of `[eliminations]` or of `[notes]`.
#[derive(Clone, Debug)]
pub struct Inference {
    pub key: String,
    /// In an elimination, the first is the actor who is ruled out.
    pub params: Vec<Param>,
    /// In a note, the viewer is one more parameter.
    pub when: Vec<Condition>,
    /// The viewer is one more parameter.
    pub say: Wordings,
}
