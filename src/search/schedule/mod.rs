//! The scheduler: for each task, the flat list of the ways that take [turns](super::turns) at it.
//!
//! There are four kinds of task: to [`count`], to [`find`] solutions, to [`improve`] on the best so
//! far, and to [`approach`] a value. A way that breaks a problem up hands its parts back to the same task, or to a simpler one.
//!
//! A way has a name and a *lead*: the work for which it is a favourite. The [`leads`]
//! come from estimates, and change only how long an answer takes.

pub mod approach;
pub mod count;
pub mod find;
pub mod improve;
mod leads;
