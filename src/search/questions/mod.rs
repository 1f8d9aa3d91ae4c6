//! What users ask. A question says what is wanted, and leaves the ways to the scheduler.

pub mod closest;
pub mod count;
pub mod fewest;
pub mod list;
pub mod optimum;
