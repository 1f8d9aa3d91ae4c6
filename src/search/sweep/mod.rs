//! The sweep: a search of a finite set of denominators that goes by their prime factors.
//!
//! The members are decided one at a time, those with the largest primes first. A table holds each
//! rest that the choices so far can leave. A rest is kept only while the members to come can still
//! cancel its denominator, so once the last multiple of a prime r is decided, about one rest in r
//! survives. That keeps the tables small where the subsets are beyond counting.
//!
//! [`items`] orders the members, [`plan`] works out the arithmetic of each step, and [`table`]
//! takes a step. The question only decides what an entry carries: a number of ways in [`count`],
//! and a cost in [`solve`], which [`bound`] and [`tune`] use to drop hopeless entries early.

mod bound;
mod count;
mod items;
mod plan;
mod solve;
mod table;
mod tune;

pub use count::count;
pub use plan::least_work;
pub use solve::{Cost, cheapest, some};
