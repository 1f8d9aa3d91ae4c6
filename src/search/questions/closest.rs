//! The sum that is nearest to a value: first its value, and then its lexicographically first terms.

use super::list;
use crate::arith::Fraction;
use crate::arith::fraction::{reduced, sum, sum_of_units};
use crate::control::{Control, cost};
use crate::error::{Error, Result};
use crate::search::check::Asked;
use crate::search::constraints::Constraints;
use crate::search::meter::{Meter, finished};
use crate::search::nearest::{Nearest, Side};
use crate::search::problem::{Problem, Solution};
use crate::search::schedule::approach::approach;

/// The nearest sum with one of these ascending lengths, or with any for `None`. The problem must be
/// finite, unless it has lengths and the side is below.
pub fn closest(
    value: &Fraction,
    lengths: Option<&[u32]>,
    side: Side,
    constraints: &Constraints,
    control: &Control,
) -> Result<Option<Solution>> {
    // The terms to include may pass the value, so this problem is for one that leaves them room.
    let start = sum_of_units(&constraints.include, control)?;
    let Some(problem) = Problem::new(&sum(value, &start, control)?, None, constraints, control)?
    else {
        return Ok(None);
    };
    let to_come = |k: &u32| k.checked_sub(problem.taken.len() as u32);
    let to_come = lengths.map(|lengths| Vec::from_iter(lengths.iter().filter_map(to_come)));
    let nearest = Nearest { value, side, lengths: to_come.as_deref(), start, best: None.into() };
    let each_length = |problem: Option<Problem>| {
        let lengths =
            nearest.lengths.map_or(vec![None], |all| all.iter().copied().map(Some).collect());
        lengths.into_iter().filter_map(move |terms| Some(Problem { terms, ..problem.clone()? }))
    };
    let meter = Meter::new(control, constraints.max_memory);
    let exact = Problem::new(value, None, constraints, control)?.filter(|_| side == Side::Either);
    finished(approach(&problem, &nearest, each_length(exact), &meter))?;
    let Some(best) = nearest.best.take() else { return Ok(None) };
    let (best, mut first) = (reduced(best.numer(), best.denom(), control)?, None::<Solution>);
    for problem in each_length(Problem::new(&best, None, constraints, control)?) {
        control.spend(cost::FRACTION)?;
        first = first.into_iter().chain(finished(list::first(problem, &meter))?).min();
    }
    let first = first.ok_or(Error::Internal("the nearest value has no sum"))?;
    Asked { value: &best, lengths, constraints }.check(&first).map(|()| Some(first))
}
