//! The denominators that a search may use.

use std::sync::Arc;

use num_bigint::BigUint;

use crate::arith::modular::residue;
use crate::arith::residues::Parity;

/// The default bound on the bytes in a search's tables.
pub const MAX_MEMORY: u64 = 2 << 30;

/// Numbers in ascending order, each once. A copy is cheap.
#[derive(Clone, Debug, Default)]
pub struct Set(Option<Arc<[BigUint]>>);

impl FromIterator<BigUint> for Set {
    fn from_iter<T: IntoIterator<Item = BigUint>>(numbers: T) -> Self {
        let mut numbers = Vec::from_iter(numbers);
        numbers.sort();
        numbers.dedup();
        Self((!numbers.is_empty()).then(|| numbers.into()))
    }
}

impl std::ops::Deref for Set {
    type Target = [BigUint];

    fn deref(&self) -> &[BigUint] {
        self.0.as_deref().unwrap_or_default()
    }
}

/// The denominators that may be used. Those that pass every test are the *members*.
#[derive(Clone, Debug)]
pub struct Constraints {
    pub distinct: bool,
    pub least: BigUint,
    pub most: Option<BigUint>,
    pub parity: Parity,
    pub among: Option<Set>,
    pub exclude: Set,
    pub include: Set,
    /// No multiple of these is a member. A search sets them, once it has decided those multiples.
    pub decided: Vec<u64>,
    pub max_memory: u64,
}

impl Default for Constraints {
    fn default() -> Self {
        Self {
            distinct: true,
            least: BigUint::ONE,
            most: None,
            parity: Parity::Any,
            among: None,
            exclude: Set::default(),
            include: Set::default(),
            decided: Vec::new(),
            max_memory: MAX_MEMORY,
        }
    }
}

impl Constraints {
    /// Whether every number between the bounds is a member, if it has the right parity.
    pub fn has_no_gaps(&self) -> bool {
        self.among.is_none() && self.exclude.is_empty() && self.decided.is_empty()
    }

    /// The distance from one term to the least that may follow it.
    pub fn gap(&self) -> u32 {
        u32::from(self.distinct) * self.parity.step()
    }

    /// The first entry of `among` from x on, or x itself if there is none.
    pub fn raised_into_among(&self, x: BigUint) -> BigUint {
        let among = self.among.as_deref().unwrap_or_default();
        among.get(among.partition_point(|entry| *entry < x)).cloned().unwrap_or(x)
    }

    /// How many entries of `among`, or numbers of the first one's parity, lie within these bounds.
    pub fn candidates_between(&self, first: &BigUint, last: &BigUint) -> BigUint {
        match &self.among {
            _ if last < first => BigUint::ZERO,
            Some(among) => {
                (among.partition_point(|x| x <= last) - among.partition_point(|x| x < first)).into()
            }
            None => (last - first) / self.parity.step() + 1u8,
        }
    }

    /// The candidate that follows so many from `first` on. There must be one.
    pub fn candidate_after(&self, first: &BigUint, skipped: u64) -> BigUint {
        match &self.among {
            Some(among) => among[among.partition_point(|x| x < first) + skipped as usize].clone(),
            None => first + BigUint::from(skipped) * self.parity.step(),
        }
    }

    pub fn admits(&self, x: &BigUint) -> bool {
        *x >= self.least
            && self.most.as_ref().is_none_or(|most| x <= most)
            && self.parity.admits(x.bit(0))
            && self.among.as_ref().is_none_or(|among| among.binary_search(x).is_ok())
            && self.exclude.binary_search(x).is_err()
            && !self.decided.iter().any(|&power| residue(x, power) == 0)
    }
}
