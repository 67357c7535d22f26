//! The state of a ground task: a bit set with one bit for each atom.

/// An atom or its negation: `2 * bit` means that the bit is set, and `2 * bit + 1` that it is clear.
pub type Literal = u32;

pub fn negation(literal: Literal) -> Literal {
    literal ^ 1
}

/// A derived predicate (an axiom): its bit is set while all the literals of some alternative hold. It lets a
/// condition with `or`, `any` or `together` be tested as one literal. It depends only on earlier ones.
pub struct DerivedAtom {
    pub literal: Literal,
    pub alternatives: Vec<Vec<Literal>>,
}

#[derive(Default)]
pub struct State {
    pub words: Vec<u64>,
    /// Scratch space for the state before an action, in which its conditional effects are tested. It is not
    /// cloned.
    pub(super) previous: Vec<u64>,
    /// Scratch space: a bit for each derived atom that is to be recomputed.
    pub(super) stale: Vec<u64>,
}

impl Clone for State {
    fn clone(&self) -> Self {
        Self::of(&self.words)
    }

    fn clone_from(&mut self, other: &Self) {
        self.words.clone_from(&other.words);
    }
}

pub(super) fn all_hold(words: &[u64], literals: &[Literal]) -> bool {
    literals
        .iter()
        .all(|&literal| (words[literal as usize / 128] >> (literal / 2 % 64)) as u32 & 1 != literal & 1)
}

pub(super) fn write_literal(words: &mut [u64], literal: Literal) {
    let (word, bit) = (&mut words[literal as usize / 128], 1 << (literal / 2 % 64));
    *word = if literal & 1 == 0 { *word | bit } else { *word & !bit };
}

impl State {
    pub fn of(words: &[u64]) -> Self {
        Self { words: words.to_vec(), ..Self::default() }
    }

    pub fn holds(&self, literals: &[Literal]) -> bool {
        all_hold(&self.words, literals)
    }

    /// Recomputes the bit of a derived atom, and returns whether it has changed.
    pub(super) fn derive(&mut self, derived: &DerivedAtom) -> bool {
        let holds = derived.alternatives.iter().any(|alternative| self.holds(alternative));
        let literal = derived.literal + u32::from(!holds);
        let changes = !self.holds(&[literal]);
        write_literal(&mut self.words, literal);
        changes
    }
}
