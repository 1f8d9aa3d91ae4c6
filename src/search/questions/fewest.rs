//! The fewest terms with no constraint, for millions of small fractions as well as one hard one.
//!
//! Each number of terms is tried in turn, from the least that the value's size allows. `small` decides
//! it for small fractions, and the walk for all others.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use num_bigint::BigUint;

use crate::arith::Fraction;
use crate::arith::fraction::{describe, to_float};
use crate::arith::int::Int;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::search::problem::Constraints;
use crate::search::small::has_sum;
use crate::search::too_deep;
use crate::search::walk::{Ends, MAX_SEARCH_TERMS, Start, Visitor};

#[derive(Default)]
struct Exists(AtomicBool);

impl Visitor for Exists {
    fn take<I: Int>(&self, ends: Ends<I>) -> Result<()> {
        let outcome = ends.each(|_| {
            self.0.store(true, Relaxed);
            Err(Error::Interrupted)
        });
        if self.is_met() { Ok(()) } else { outcome }
    }

    fn is_met(&self) -> bool {
        self.0.load(Relaxed)
    }
}

/// The least k with 1/1 + … + 1/k ≥ value, or a little less.
fn harmonic_terms(value: &Fraction) -> f64 {
    let value = to_float(value);
    // That sum is below ln(k + ½) + 0.6.
    ((value * (1.0 - 1e-9) - 0.6).exp() - 0.5).ceil().max(1.0)
}

/// The least number of distinct unit fractions that sum to the value.
pub fn fewest_terms(value: &Fraction, control: &Control) -> Result<u32> {
    let (p, proper) = (value.numer(), value.numer() < value.denom());
    let first = if proper { 1.0 } else { harmonic_terms(value) };
    let first = first.max(if *p == BigUint::ONE { 1.0 } else { 2.0 });
    let (constraints, mut start) = (Constraints::default(), None);
    for terms in first as u32..=MAX_SEARCH_TERMS {
        // The greedy method needs at most p terms.
        if terms == 1 || proper && *p <= terms.into() {
            return Ok(terms);
        }
        let known = || format!("{} needs at least {terms} terms", describe(value));
        let proven = |error: Error| error.with_proven(known);
        control.with_news(|news| news.proven = known());
        match has_sum(value, terms, control).map_err(proven)? {
            Some(true) => return Ok(terms),
            Some(false) => continue,
            None => {}
        }
        let start = match &start {
            Some(start) => start,
            None => start.insert(Start::new(value, control).map_err(proven)?),
        };
        let exists = Exists::default();
        let outcome = start.walk(terms, &constraints, &[], &exists, control);
        if exists.is_met() {
            return Ok(terms);
        }
        outcome.map_err(proven)?;
    }
    Err(too_deep(value))
}
