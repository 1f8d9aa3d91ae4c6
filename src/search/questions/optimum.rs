//! The best representation, by one goal after another.
//!
//! Each goal's optimum becomes a constraint for the next: a number of terms, or a bound on the
//! denominators. Ties are a last step of their own.

use num_bigint::BigUint;

use super::list;
use crate::arith::Fraction;
use crate::control::{Control, cost};
use crate::error::Result;
use crate::search::bounds::{Aim, Bounds, Goal, Proof};
use crate::search::constraints::Constraints;
use crate::search::meter::{Meter, finished};
use crate::search::problem::{Problem, Solution};
use crate::search::schedule::find::any;
use crate::search::schedule::improve::{at_once, improve};

/// The best representation with one of these ascending lengths, or with any for `None`. With no goal
/// it is any, but always the same.
///
/// The lexicographically first wins a tie under the least sum, and where the goals hold both a
/// length and the largest denominator. The fewest terms are sought only up to `max_terms`.
pub fn optimum(
    value: &Fraction,
    goals: &[Goal],
    (lengths, max_terms): (Option<&[u32]>, u64),
    constraints: &Constraints,
    control: &Control,
) -> Result<Option<Solution>> {
    if lengths.is_none()
        && is_unconstrained(constraints)
        && let Some(best) = at_once(value, goals, control)?
        && best.len() as u64 <= max_terms
    {
        return Ok(Some(best));
    }
    let only = lengths.filter(|lengths| lengths.len() == 1).map(|lengths| lengths[0]);
    let Some(problem) = Problem::new(value, only, constraints, control)? else { return Ok(None) };
    let wants_first = goals.iter().any(|goal| goal.is_about_largest())
        && goals.iter().any(|goal| goal.is_about_length());
    let open = open_goals(goals, only.is_some());
    let (bounds, meter) =
        (Bounds::new(value, &open, control), Meter::new(control, constraints.max_memory));
    let found = match lengths.filter(|_| only.is_none()) {
        Some(lengths) => finished(each_length(problem, lengths, &bounds, wants_first, &meter)),
        None => finished(search(problem, &bounds, wants_first, max_terms, &meter)),
    };
    let found = found.map_err(|error| match bounds.describe() {
        text if text.is_empty() => error,
        text => error.with_proven(|| text),
    })?;
    Ok(bounds.best().filter(|_| found))
}

/// A figure that is fixed already is no goal.
fn open_goals(goals: &[Goal], mut has_length: bool) -> Vec<Goal> {
    let (mut has_largest, mut has_sum) = (false, false);
    let is_open = |goal: &Goal| {
        let is_fixed = match goal {
            Goal::FewestTerms | Goal::MostTerms => &mut has_length,
            Goal::LeastLargest | Goal::GreatestLargest => &mut has_largest,
            Goal::LeastSum => &mut has_sum,
        };
        !std::mem::replace(is_fixed, true)
    };
    goals.iter().copied().filter(is_open).collect()
}

/// [`search`] for one length after another.
async fn each_length(
    mut problem: Problem,
    lengths: &[u32],
    bounds: &Bounds<'_>,
    wants_first: bool,
    meter: &Meter<'_>,
) -> Result<bool> {
    let (mut lengths, first) = (lengths.to_vec(), bounds.goals.first().copied());
    if first == Some(Goal::MostTerms) {
        lengths.reverse();
    }
    let goals = open_goals(bounds.goals, true);
    for terms in
        lengths.iter().filter_map(|k| k.checked_sub(problem.taken.len() as u32)).collect::<Vec<_>>()
    {
        meter.spend(cost::FRACTION as f64).await?;
        search(problem.with_terms(terms), &bounds.part(&goals), wants_first, u64::MAX, meter)
            .await?;
        match (first, bounds.best()) {
            (_, None) | (Some(Goal::GreatestLargest), _) => {}
            (None | Some(Goal::FewestTerms | Goal::MostTerms), _) => break,
            (Some(goal), Some(best)) => problem = problem.up_to(&goal.figure(&best)),
        }
    }
    Ok(bounds.has_witness())
}

/// Leaves the optimum in the bounds, and says whether there is one.
async fn search(
    mut problem: Problem,
    bounds: &Bounds<'_>,
    wants_first: bool,
    max_terms: u64,
    meter: &Meter<'_>,
) -> Result<bool> {
    if let Some(only) = problem.obvious() {
        return Ok(only.map(|only| bounds.offer(only)).is_some());
    }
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
            Goal::GreatestLargest => problem.ending_in(&figure, meter.control)?.unwrap_or(problem),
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
    let Constraints { distinct, least, most, parity, include, sum, .. } = constraints;
    let has_every_number = *least == BigUint::ONE && most.is_none() && parity.step() == 1;
    has_every_number
        && constraints.has_no_gaps()
        && *distinct
        && include.is_empty()
        && sum.is_none()
}

fn to_come(terms: &BigUint, problem: &Problem) -> u32 {
    u32::try_from(terms - problem.taken.len()).unwrap_or(u32::MAX)
}
