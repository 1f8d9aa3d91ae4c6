//! The number of representations, by whichever of the walk and the sweep is expected to be quicker.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use num_bigint::BigUint;

use crate::arith::Fraction;
use crate::arith::decimal::grouped;
use crate::control::Control;
use crate::error::Result;
use crate::search::engine::try_sweep;
use crate::search::problem::{Constraints, Problem};
use crate::search::{sweep, walk};

/// The walk is judged by the longest of so many of its lengths.
const SAMPLES: usize = 32;

/// The number of representations with each of these numbers of terms. `None` is any number.
pub fn count(
    value: &Fraction,
    lengths: Option<&[u32]>,
    constraints: &Constraints,
    control: &Control,
) -> Result<Vec<BigUint>> {
    let Some(problem) = Problem::new(value, None, constraints, control)? else {
        return Ok(vec![BigUint::ZERO; lengths.map_or(1, <[u32]>::len)]);
    };
    let Some(lengths) = lengths else {
        if let Some(solution) = problem.obvious() {
            return Ok(vec![u8::from(solution.is_some()).into()]);
        }
        let means = sweep::Means::new(control, constraints.max_memory, f64::INFINITY);
        return Ok(vec![
            sweep::count(&problem, None, &means)?.into_iter().map(|found| found.1).sum(),
        ]);
    };
    let to_come = |length: u32| length.checked_sub(problem.taken.len() as u32);
    let mut open = Vec::from_iter(lengths.iter().filter_map(|&length| to_come(length)));
    open.sort_unstable();
    open.dedup();
    let mut counts = Vec::new();
    open.retain(|&terms| {
        let solution = problem.with_terms(terms).obvious();
        counts.extend(solution.iter().flatten().map(|_| (terms, BigUint::ONE)));
        solution.is_none()
    });
    counts.extend(by_length(&problem, &open, control)?);
    let of = |length| counts.binary_search_by_key(&to_come(length), |found| Some(found.0)).ok();
    Ok(lengths
        .iter()
        .map(|&length| of(length).map_or(BigUint::ZERO, |i| counts[i].1.clone()))
        .collect())
}

/// The counts for ascending numbers of terms to come. A count of zero may be left out.
fn by_length(problem: &Problem, lengths: &[u32], control: &Control) -> Result<Vec<(u32, BigUint)>> {
    let (Some(&fewest), Some(&most)) = (lengths.first(), lengths.last()) else {
        return Ok(Vec::new());
    };
    let sample = lengths.iter().step_by(lengths.len().div_ceil(SAMPLES)).chain([&most]);
    let walk_work = sample.map(|&terms| walk::estimate(problem, terms)).fold(0.0, f64::max);
    let sweep = |means: &sweep::Means| sweep::count(problem, Some(fewest..=most), means);
    if let Some(counts) = try_sweep(problem, (walk_work, most), control, sweep)? {
        return Ok(counts);
    }
    lengths
        .iter()
        .map(|&terms| Ok((terms, walked(&problem.with_terms(terms), control)?.into())))
        .collect()
}

fn walked(problem: &Problem, control: &Control) -> Result<u64> {
    let proven = |count| format!("there are at least {} representations", grouped(count));
    let found = AtomicU64::new(0);
    let add = |more| {
        let before = found.fetch_add(more, Relaxed);
        // The news are renewed when the count has grown by a 64th or so.
        if before ^ (before + more) > before >> 6 {
            control.with_news(|news| news.proven = proven(before + more));
        }
    };
    let outcome = walk::count(problem, &add, control);
    match found.into_inner() {
        0 => outcome.map(|()| 0),
        count => outcome.map(|()| count).map_err(|error| error.with_proven(|| proven(count))),
    }
}
