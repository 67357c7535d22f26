//! What the narrator needs to know about a game that is being played.

/// A game is told in the second person, and the words of its earlier turns never change.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct GameSoFar {
    /// In order. The events before the first are those that led up to the player's first choice.
    pub turns: Vec<TurnStart>,
    /// There is no ending until it has.
    pub has_ended: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TurnStart {
    /// How many events had happened when the player chose.
    pub event: usize,
    pub has_waited: bool,
}
