//! The rest of a greedy expansion, foreseen from residues.
//!
//! A greedy step takes pᵢ/qᵢ to pᵢ₊₁ = −qᵢ mod pᵢ and qᵢ₊₁ = qᵢ(qᵢ + pᵢ₊₁)/pᵢ. The numerators stay
//! small while the denominators square. But qⱼ mod pⱼ follows from q₀ mod p₀p₁…pⱼ, by replaying
//! the steps with a modulus that loses one factor each time. So k terms take O(k²) steps on
//! numbers of O(k log p) bits.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::decimal::log10;
use super::modular::residue;
use crate::control::{Control, cost};
use crate::error::{Error, Result};

/// The denominators that may be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parity {
    Any,
    Odd,
    Even,
}

impl Parity {
    /// The distance from one permitted denominator to the next.
    pub fn step(self) -> u32 {
        if self == Self::Any { 1 } else { 2 }
    }

    /// Whether a number that is odd, or not, is permitted.
    pub fn admits(self, odd: bool) -> bool {
        self == Self::Any || odd == (self == Self::Odd)
    }

    /// The least permitted denominator that is at least d.
    pub fn round_up(self, d: BigUint) -> BigUint {
        if self.admits(d.bit(0)) { d } else { d + 1u8 }
    }
}

#[derive(Debug)]
pub struct Forecast {
    pub terms: u64,
    pub largest_log10: f64,
    /// log₁₀ of the product of the denominators.
    pub product_log10: f64,
}

/// The greedy terms of p/q, for q ≥ 2⁶⁴p: there rounding q/p up no longer shows in a logarithm.
pub fn forecast(p: u64, q: &BigUint, parity: Parity, control: &Control) -> Result<Forecast> {
    let step = u128::from(parity.step());
    let mut numerators = vec![u128::from(p)];
    let start = log10(q);
    let mut log_q = start;
    loop {
        let terms = numerators.len() as u64;
        control.spend(terms * cost::linear(q.bits() + 64 * terms))?;
        let p = numerators[terms as usize - 1];
        let largest_log10 = log_q - (p as f64).log10();
        log_q += largest_log10;
        // Only odd and even greedy can get here: their numerators may rise.
        if log_q.is_infinite() || p >> 120 != 0 {
            return Err(Error::Limit(format!(
                "is still going after {terms} more terms, too large even to measure"
            )));
        }
        let residue =
            replay_in_words(&numerators, q, step).unwrap_or_else(|| replay(&numerators, q, step));
        // The next numerator is dp − q, and d's parity decides dp modulo 2p.
        let offset = if parity == Parity::Odd { p } else { 0 };
        match (offset + step * p - residue) % (step * p) {
            0 => {
                return Ok(Forecast { terms, largest_log10, product_log10: log_q - start });
            }
            next => numerators.push(next),
        }
    }
}

/// qⱼ mod step·pⱼ, given p₀, …, pⱼ and q₀.
pub fn replay(numerators: &[u128], q: &BigUint, step: u128) -> u128 {
    let mut modulus = numerators.iter().product::<BigUint>() * step;
    let mut q = q % &modulus;
    for pair in numerators.windows(2) {
        modulus /= pair[0];
        q = (&q + pair[1]) / pair[0] * q % &modulus;
    }
    q.to_u128().expect("the residue is below step·pⱼ")
}

/// [`replay`], if the modulus fits 126 bits.
fn replay_in_words(numerators: &[u128], q: &BigUint, step: u128) -> Option<u128> {
    let product = numerators.iter().try_fold(step, |m, &p| m.checked_mul(p))?;
    let mut modulus = (product >> 126 == 0).then_some(product)?;
    let mut q = match u64::try_from(modulus) {
        Ok(word) => residue(q, word).into(),
        Err(_) => (q % modulus).to_u128()?,
    };
    for pair in numerators.windows(2) {
        modulus /= pair[0];
        let d = (q + pair[1]) / pair[0];
        q = match d.checked_mul(q) {
            Some(product) => product % modulus,
            None => (BigUint::from(d) * q % modulus).to_u128()?,
        };
    }
    Some(q)
}
