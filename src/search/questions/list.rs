//! All representations in lexicographic order, a batch at a time.
//!
//! The walk meets them in that order, and the sweep does not. So a sweep lists a whole problem and
//! sorts it, and a problem with too many solutions for that is split by its first term.

use num_bigint::BigUint;

use crate::arith::Fraction;
use crate::control::{Control, cost};
use crate::error::Result;
use crate::search::engine::{least_sweep_work, try_sweep};
use crate::search::problem::{Constraints, Problem, Solution};
use crate::search::sweep::{Means, Sweep};
use crate::search::walk;

/// A sweep's batch has about this many terms in all, but no fewer solutions than the next figure.
const TERMS_A_BATCH: f64 = 3e5;
const LEAST_BATCH: usize = 512;
/// The walk often meets solutions at once although it could never meet them all, so it may try for
/// this many times the least work of a sweep.
const HEAD_START: f64 = 4.0;

/// The next solutions in order.
#[derive(Default)]
pub struct Batch {
    pub solutions: Vec<Solution>,
    /// Whether it is known that no more follow. It is, if there are none.
    pub last: bool,
}

/// The representations that follow `after`, which is empty at first.
pub fn batch(
    value: &Fraction,
    terms: Option<u32>,
    constraints: &Constraints,
    after: &[BigUint],
    control: &Control,
) -> Result<Batch> {
    let end = Batch { solutions: Vec::new(), last: true };
    let Some(problem) = Problem::new(value, terms, constraints, control)? else { return Ok(end) };
    if after.is_empty() {
        return first_ones(&problem, control);
    }
    let mut after = after.to_vec();
    for x in &problem.taken {
        after.binary_search(x).map(|place| after.remove(place)).ok();
    }
    if problem.obvious().is_some() {
        return Ok(end);
    }
    if let Some(batch) = walked(&problem, &after, control)? {
        return Ok(batch);
    }
    // The next solution shares as long a start with the last as it can.
    for (shared, next) in after.iter().enumerate().rev() {
        let Some(left) = problem.taking(&after[..shared], control)? else { continue };
        let batch = first_ones(&left.starting_at(next + 1u8), control)?;
        if !batch.solutions.is_empty() {
            return Ok(Batch { last: batch.last && shared == 0, ..batch });
        }
    }
    Ok(end)
}

/// The walk's batch, if it has one before a sweep would be well under way.
fn walked(problem: &Problem, after: &[BigUint], control: &Control) -> Result<Option<Batch>> {
    if problem.terms.is_none_or(|terms| terms > walk::MAX_SEARCH_TERMS)
        && problem.constraints.most.is_some()
    {
        return Ok(None);
    }
    let large = problem
        .constraints
        .among
        .as_ref()
        .and_then(|set| set.last())
        .is_some_and(|x| x.bits() > 64);
    if large {
        return Ok(None);
    }
    let branches = HEAD_START * least_sweep_work(problem) / cost::FRACTION as f64;
    let found = walk::batch(problem, after, branches as u64, control)?;
    Ok(found.map(|solutions| Batch { last: solutions.is_empty(), solutions }))
}

/// The first solutions of a problem.
pub fn first_ones(problem: &Problem, control: &Control) -> Result<Batch> {
    if let Some(batch) = without_splitting(problem, control)? {
        return Ok(batch);
    }
    // The parts of the problem that are still to be looked at, the next one last.
    let mut open = vec![problem.clone()];
    let mut is_large = true;
    while let Some(part) = open.pop() {
        if !std::mem::take(&mut is_large)
            && let Some(batch) = without_splitting(&part, control)?
        {
            if batch.solutions.is_empty() {
                continue;
            }
            return Ok(Batch { last: false, ..batch });
        }
        let Some(x) = part.candidates().find(|x| part.constraints.admits(x)) else { continue };
        let with = part.taking(std::slice::from_ref(&x), control)?;
        let least = &x + u8::from(part.constraints.distinct);
        open.push(part.starting_at(x + 1u8));
        open.extend(with.map(|with| with.starting_at(least)));
    }
    Ok(Batch { solutions: Vec::new(), last: true })
}

/// The first solutions, or `None` if a sweep has found too many to sort.
fn without_splitting(problem: &Problem, control: &Control) -> Result<Option<Batch>> {
    if let Some(solution) = problem.obvious() {
        return Ok(Some(Batch { solutions: Vec::from_iter(solution), last: true }));
    }
    if let Some(batch) = walked(problem, &[], control)? {
        return Ok(Some(batch));
    }
    let length = problem.terms.map_or(problem.size(), f64::from) + problem.taken.len() as f64;
    let too_many = LEAST_BATCH.max((TERMS_A_BATCH / length.max(20.0)) as usize);
    let sweep = |means: &Means| match Sweep::new(problem, means)? {
        Some(sweep) => sweep.some(too_many, usize::MAX),
        None => Ok(Vec::new()),
    };
    let walk = problem
        .terms
        .map_or((f64::INFINITY, u32::MAX), |terms| (walk::estimate(problem, terms), terms));
    let Some(mut solutions) = try_sweep(problem, walk, control, sweep)? else {
        let solutions = walk::batch(problem, &[], u64::MAX, control)?.unwrap_or_default();
        return Ok(Some(Batch { last: solutions.is_empty(), solutions }));
    };
    solutions.sort_unstable();
    Ok((solutions.len() < too_many).then_some(Batch { solutions, last: true }))
}
