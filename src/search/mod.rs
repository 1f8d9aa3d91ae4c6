//! Exact and complete searches: every representation, their number, and the best.
//!
//! There are three layers, and a module imports only from those listed before it.
//!
//! - A *question* says what is wanted of a [`problem`], and names no way.
//! - The scheduler lists the ways for each task, and lets them take [`turns`].
//! - A *way* tries a problem, and can stop and go on. The [`walk`] suits few terms of any size, and
//!   the [`sweep`] many terms from a finite set. The others bring a problem within their reach.
//!
//! What the ways prove of an optimum goes through [`bounds`], and each sum through [`check`].

mod memory;
mod meter;
mod turns;

mod constraints;

mod check;
mod problem;

mod forced;
mod goal;

mod record;

mod bounds;

mod nearest;
mod small;
mod small_optimum;
mod split;
mod sweep;
mod walk;

mod construct;
mod trials;

mod schedule;

mod questions;

#[cfg(test)]
mod tests;

pub use constraints::{Constraints, Set};
pub use goal::Goal;
pub use nearest::Side;
pub use problem::MAX_SEARCH_TERMS;
pub use questions::closest::closest;
pub use questions::count::{count, count_by_sum};
pub use questions::fewest::fewest_terms;
pub use questions::list::batch;
pub use questions::optimum::optimum;
pub use questions::ordered::count_ordered;
pub use turns::wins;
