//! The best representation, by one goal after another.
//!
//! Each goal's optimum becomes a constraint for the next: a number of terms, or a bound on the
//! denominators. Ties are a last step of their own.

use num_bigint::BigUint;

use super::list;
use crate::arith::Fraction;
use crate::control::Control;
use crate::error::Result;
use crate::search::bounds::{Aim, Bounds, Goal, Proof};
use crate::search::meter::{Meter, finished};
use crate::search::problem::{Constraints, Problem, Solution};
use crate::search::schedule::find::any;
use crate::search::schedule::improve::{at_once, improve};

/// The best representation, or `None` if there is none. With no goal it is any, but always the same.
///
/// The lexicographically first wins a tie under the least sum, and where the goals hold both a
/// length and the largest denominator. The fewest terms are sought only up to `max_terms`.
pub fn optimum(
    value: &Fraction,
    goals: &[Goal],
    (terms, max_terms): (Option<u32>, u64),
    constraints: &Constraints,
    control: &Control,
) -> Result<Option<Solution>> {
    if terms.is_none()
        && is_unconstrained(constraints)
        && let Some(best) = at_once(value, goals, control)?
        && best.len() as u64 <= max_terms
    {
        return Ok(Some(best));
    }
    let Some(problem) = Problem::new(value, terms, constraints, control)? else { return Ok(None) };
    if let Some(only) = problem.obvious() {
        return Ok(only);
    }
    let wants_first =
        goals.contains(&Goal::LeastLargest) && goals.iter().any(|goal| goal.is_about_length());
    // A figure that is fixed already is no goal.
    let mut open = Vec::<Goal>::new();
    for &goal in goals {
        let has_length = terms.is_some() || open.iter().any(|goal| goal.is_about_length());
        if !(open.contains(&goal) || has_length && goal.is_about_length()) {
            open.push(goal);
        }
    }
    let (bounds, meter) =
        (Bounds::new(value, &open, control), Meter::new(control, constraints.max_memory));
    let found = finished(search(problem, &bounds, wants_first, max_terms, &meter));
    let found = found.map_err(|error| match bounds.describe() {
        text if text.is_empty() => error,
        text => error.with_proven(|| text),
    })?;
    Ok(bounds.into_best().filter(|_| found))
}

/// Leaves the optimum in the bounds, and says whether there is one.
async fn search(
    mut problem: Problem,
    bounds: &Bounds<'_>,
    wants_first: bool,
    max_terms: u64,
    meter: &Meter<'_>,
) -> Result<bool> {
    while let Some(mut aim) = Aim::of(bounds) {
        if aim.goal == Goal::FewestTerms && max_terms < u64::MAX {
            aim = aim.capped(max_terms.into());
        }
        let figure = match improve(&problem, &aim, meter).await? {
            Proof::WithTies if !aim.goal.is_about_length() => return Ok(aim.reached().is_some()),
            Proof::Figure(figure) => Some(figure),
            _ => aim.reached(),
        };
        let is_in_reach =
            |terms: &BigUint| aim.goal != Goal::FewestTerms || *terms <= max_terms.into();
        let Some(figure) = figure.filter(is_in_reach) else { return Ok(false) };
        problem = match aim.goal {
            Goal::LeastLargest => problem.up_to(&figure),
            _ => problem.with_terms(to_come(&figure, &problem)),
        };
        bounds.settle(figure);
    }
    let last = match (wants_first, bounds.has_witness()) {
        (true, _) => list::first(problem, meter).await?,
        (false, false) => any(&problem, meter).await?,
        (false, true) => None,
    };
    last.into_iter().for_each(|solution| bounds.offer(solution));
    Ok(bounds.has_witness())
}

fn is_unconstrained(constraints: &Constraints) -> bool {
    let Constraints { distinct, least, most, parity, include, .. } = constraints;
    let has_every_number = *least == BigUint::ONE && most.is_none() && parity.step() == 1;
    has_every_number && constraints.has_no_gaps() && *distinct && include.is_empty()
}

fn to_come(terms: &BigUint, problem: &Problem) -> u32 {
    u32::try_from(terms - problem.taken.len()).unwrap_or(u32::MAX)
}
