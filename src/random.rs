//! Portable random streams, each derived from a seed and an index.

use rand::SeedableRng;

pub(crate) type Rng = rand::rngs::Xoshiro256PlusPlus;

/// A seed for stream `index`. It is mixed, so that neighbouring seeds share no stream.
pub(crate) fn derive_seed(seed: u64, index: u64) -> u64 {
    use rand::Rng as _;
    Rng::seed_from_u64(Rng::seed_from_u64(seed).next_u64() ^ index).next_u64()
}

/// The random stream `index` of a seed.
pub(crate) fn seeded(seed: u64, index: u64) -> Rng {
    Rng::seed_from_u64(derive_seed(seed, index))
}

/// A seed for a user who gave none. It is short enough to retype, and exact in a JSON reader that has only
/// floats.
pub(crate) fn random_seed() -> u64 {
    rand::random_range(0..1_000_000_000)
}
