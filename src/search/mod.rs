//! Exact and complete searches: every representation, their number, and the best.
//!
//! There are two engines. The [`walk`] chooses terms in ascending order, and suits few terms of any
//! size. The [`sweep`] decides a finite set of denominators prime by prime, and suits many terms.
//! [`engine`] picks between them for [`count`], [`list`] and [`solve`]. [`optimum`] turns its goals
//! into a series of problems for the last of these.

mod best;
mod count;
mod engine;
mod fewest;
mod halving;
mod list;
mod memory;
mod meter;
mod multiples;
mod optimum;
mod problem;
mod small;
mod solve;
mod sweep;
#[cfg(test)]
mod tests;
mod walk;

pub use best::Goal;
pub use count::count;
pub use fewest::fewest_terms;
pub use list::batch;
pub use optimum::optimum;
pub use problem::{Constraints, Set};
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
