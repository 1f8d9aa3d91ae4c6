//! Exact and complete searches: every representation, their number, and the best.
//!
//! There are two engines. The [`walk`] chooses terms in ascending order, and suits few terms of any
//! size. The [`sweep`] decides a finite set of denominators prime by prime, and suits many terms.
//! [`engine`] picks between them for [`count`], [`list`] and [`solve`]. [`optimum`] turns its goals
//! into a series of problems for the last of these.

mod bounds;
mod construct;
mod engine;
mod memory;
mod meter;
mod multiples;
mod problem;
mod questions;
mod small;
mod solve;
mod sweep;
#[cfg(test)]
mod tests;
mod walk;

pub use bounds::Goal;
pub use problem::{Constraints, Set};
pub use questions::count::count;
pub use questions::fewest::fewest_terms;
pub use questions::list::batch;
pub use questions::optimum::optimum;
pub use walk::MAX_SEARCH_TERMS;

use crate::arith::Fraction;
use crate::arith::decimal::grouped;
use crate::arith::fraction::describe;
use crate::error::Error;

fn too_deep(value: &Fraction) -> Error {
    let (value, most) = (describe(value), grouped(MAX_SEARCH_TERMS.into()));
    Error::Limit(format!(
        "the search for {value} needs more than {most} terms, which is its limit."
    ))
}
