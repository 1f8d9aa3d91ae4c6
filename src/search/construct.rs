//! Some solution at once, where any number of terms may be as large as they like.
//!
//! Greedy steps bring the rest below the last excluded number's unit fraction. From there p/q is
//! s/N + r/(qN) for a power of two N ≥ q, and the bits of s and r are the terms. All are even.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::Zero;

use super::problem::{Problem, Solution};
use crate::arith::fraction::{binary_split, difference, unit};
use crate::arith::residues::Parity;
use crate::control::{Control, cost};
use crate::error::Result;

/// The most greedy steps, and the longest denominator of a rest, that still count as at once.
const MOST_STEPS: usize = 1000;
const MOST_BITS: u64 = 1 << 12;

/// `None` if the problem is not of that kind, or would take many steps.
pub fn by_halving(problem: &Problem, control: &Control) -> Result<Option<Solution>> {
    let constraints = &problem.constraints;
    if problem.terms.is_some() || constraints.most.is_some() || constraints.parity == Parity::Odd {
        return Ok(None);
    }
    let (mut rest, mut terms) = (problem.rest.clone(), Vec::new());
    let mut least = constraints.least.clone();
    let barred = constraints.exclude.last().cloned().unwrap_or_default();
    while !rest.is_zero() {
        if terms.len() == MOST_STEPS || rest.denom().bits() > MOST_BITS {
            return Ok(None);
        }
        let mut next = Integer::div_ceil(rest.denom(), rest.numer());
        if next >= least && next > barred && next > BigUint::ONE {
            break;
        }
        next = next.max(least);
        while !constraints.admits(&next) {
            control.spend(cost::ALLOCATION)?;
            next += 1u8;
        }
        rest = difference(&rest, &unit(next.clone()), control)?;
        least = &next + 1u8;
        terms.push(next);
    }
    let (bits, s, r) = binary_split(&rest, control)?;
    control.spend_product(bits * bits, 1)?;
    for (part, factor) in [(s, &BigUint::ONE), (r, rest.denom())] {
        terms.extend((0..bits).filter(|&i| part.bit(i)).map(|i| factor << (bits - i)));
    }
    Ok(Some(problem.complete(terms)))
}
