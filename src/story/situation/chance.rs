//! Random numbers that are addressed by name, so that no choice depends on how many were made before it.

use crate::random::derive_seed;

const ROUNDS_IN_ONE_ORDER: u64 = 5;

/// The random number of one choice, from which those of its parts derive.
#[derive(Clone, Copy)]
pub struct Chance(u64);

impl Chance {
    pub fn new(seed: u64) -> Self {
        Self(seed).of("situation")
    }

    /// The part with this name. The hash is FNV-1a, which is the same on every platform.
    pub fn of(self, name: &str) -> Self {
        let mix = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        Self(derive_seed(self.0, name.bytes().fold(0xcbf2_9ce4_8422_2325, mix)))
    }

    /// The part with this number.
    pub fn at(self, index: usize) -> Self {
        Self(derive_seed(self.0, index as u64))
    }

    /// A number above 0 and below 1.
    pub fn unit(self) -> f64 {
        ((self.0 >> 12) as f64 + 0.5) / (1u64 << 52) as f64
    }

    /// A whole number below `count`, which is not 0.
    pub fn below(self, count: usize) -> usize {
        (self.0 % count as u64) as usize
    }

    /// The indices in a random order, in which each comes first in proportion to its weight. Those of no
    /// weight are left out. The order of any two does not depend on the others.
    pub fn order(self, weighted: impl IntoIterator<Item = (usize, f64)>) -> Vec<usize> {
        let mut keyed: Vec<(f64, usize)> = weighted
            .into_iter()
            .filter(|&(_, weight)| weight > 0.0)
            .map(|(index, weight)| (-self.at(index).unit().ln() / weight, index))
            .collect();
        keyed.sort_by(|a, b| a.0.total_cmp(&b.0));
        keyed.into_iter().map(|(_, index)| index).collect()
    }

    /// One of the indices, in proportion to its weight. This is stratified sampling: consecutive seeds
    /// go round the indices in turn, if their weights are equal. The order changes every few rounds, so that
    /// seeds at a regular distance do not all get the same.
    pub fn stratified(seed: u64, weights: &[f64]) -> Option<usize> {
        let strata = weights.iter().filter(|&&weight| weight > 0.0).count();
        let block = Self::new(seed.checked_div(strata as u64 * ROUNDS_IN_ONE_ORDER)?).of("block");
        let stratum = block.of("strata").shuffle(0..strata)[(seed % strata as u64) as usize];
        let mut left = (stratum as f64 + block.unit()) / strata as f64 * weights.iter().sum::<f64>();
        weights.iter().position(|weight| {
            left -= weight;
            left < 0.0
        })
    }

    /// A random order with equal weights.
    pub fn shuffle(self, indices: impl IntoIterator<Item = usize>) -> Vec<usize> {
        self.order(indices.into_iter().map(|index| (index, 1.0)))
    }
}
