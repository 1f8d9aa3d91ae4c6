//! The ways to find solutions: some, any one, or the first in order.

use super::leads::{ALWAYS, FEW_TERMS, Leads, NEVER, three_terms};
use crate::arith::Fraction;
use crate::control::Control;
use crate::error::Result;
use crate::search::constraints::Constraints;
use crate::search::meter::{Meter, finished};
use crate::search::problem::{Batch, MAX_SEARCH_TERMS, Problem, Solution};
use crate::search::split::Split;
use crate::search::trials::{Existence, scout};
use crate::search::turns::{Boxed, Way, race};
use crate::search::{construct, small, sweep, walk};

/// A construction waits for this work, because a search that ends at once has smaller terms.
const CONSTRUCTION_WAITS: f64 = 1e5;
/// It leads for this work, times the terms that it must have.
const CONSTRUCTION_LEADS: f64 = 2e5;

/// All the solutions in no order, or this many if there are no fewer.
pub fn some<'a>(
    problem: &'a Problem,
    count: usize,
    meter: &'a Meter<'a>,
) -> Boxed<'a, Vec<Solution>> {
    Box::pin(async move {
        match problem.obvious() {
            Some(only) => Ok(Vec::from_iter(only)),
            None => race(ways_to_some(problem, count, |found| found, meter).0, meter).await,
        }
    })
}

/// The complete ways, with the walk last. `answer` makes an answer of what they find.
pub fn ways_to_some<'a, T: 'a>(
    problem: &'a Problem,
    count: usize,
    answer: impl Fn(Vec<Solution>) -> T + Copy + 'a,
    meter: &'a Meter<'a>,
) -> (Vec<Way<'a, T>>, Leads) {
    let (split, lengths) = (Split::of(problem, u32::MAX, None), problem.lengths());
    let leads = Leads::of(problem, lengths.clone(), split.as_ref(), count > 1);
    let mut ways = Vec::with_capacity(6);
    if let Some(split) = split {
        ways.push(Way::complete(leads.split, async move || {
            let (mut parts, mut found) = (split.parts(meter).await?, Vec::new());
            while found.len() < count
                && let Some(part) = parts.next().await?
            {
                match count {
                    1 => found.extend(any(&part, meter).await?),
                    _ => found.extend(some(&part, count - found.len(), meter).await?),
                }
            }
            Ok(answer(found))
        }));
    }
    if problem.is_finite() {
        let swept = async move || sweep::some(problem, count, meter).await.map(answer);
        ways.push(Way::complete(leads.sweep, swept));
    }
    if let Some((way, lead)) = three_terms(problem, lengths.clone()) {
        let first = move |all: Vec<Solution>| answer(all.into_iter().take(count).collect());
        ways.push(Way::complete(lead, async move || way.all(meter).await.map(first)));
    }
    if problem.is_finite() || *lengths.start() <= MAX_SEARCH_TERMS {
        let walked = async move || walk::some(problem, count, meter).await.map(answer);
        ways.push(Way::complete(leads.head_start, walked));
    }
    (ways, leads)
}

/// Any solution, but the same on every run.
pub fn any<'a>(problem: &'a Problem, meter: &'a Meter<'a>) -> Boxed<'a, Option<Solution>> {
    Box::pin(async move {
        match problem.obvious() {
            Some(only) => Ok(only),
            None => race(ways_to_any(problem, meter), meter).await,
        }
    })
}

/// The ways to [`some`], and after them the finders.
pub fn ways_to_any<'a>(
    problem: &'a Problem,
    meter: &'a Meter<'a>,
) -> Vec<Way<'a, Option<Solution>>> {
    let (mut ways, leads) = ways_to_some(problem, 1, |mut found| found.pop(), meter);
    let (fewest, most) = problem.lengths().into_inner();
    if most > 3 && problem.constraints.sum.is_none() {
        let lead = if most <= FEW_TERMS { leads.finder } else { NEVER };
        ways.push(Way::finder(lead, async move || {
            Ok(walk::narrowly(problem, the_shortest(fewest.max(4), most), meter).await?.map(Some))
        }));
    }
    ways.push(Way::finder(leads.finder, async || {
        let attempt = async |trial: &Problem| Ok(some(trial, 1, meter).await?.pop());
        Ok(scout(problem, meter, attempt).await?.map(Some))
    }));
    if !problem.constraints.is_sparse() && problem.constraints.sum.is_none() && most > 4 {
        let lead = CONSTRUCTION_LEADS * f64::from(problem.terms.unwrap_or(1));
        ways.push(Way::finder(lead, async || {
            meter.spend(CONSTRUCTION_WAITS).await?;
            Ok(constructed(problem, meter).await?.map(Some))
        }));
    }
    ways
}

/// The first few of these lengths.
fn the_shortest(fewest: u32, most: u32) -> std::ops::RangeInclusive<u32> {
    fewest..=most.min(fewest.saturating_add(FEW_TERMS)).min(MAX_SEARCH_TERMS)
}

/// A solution that is built. One with a given number of terms grows from a shorter one.
async fn constructed(problem: &Problem, meter: &Meter<'_>) -> Result<Option<Solution>> {
    let Some(terms) = problem.terms else { return construct::by_divisors(problem, meter).await };
    let free = &problem.with_any_terms();
    let grown = async |seed: Option<Solution>| match seed {
        Some(seed) => construct::grown(problem, seed, meter).await,
        None => Ok(None),
    };
    // The first seed is quickly had, but may be too long.
    let shorter = the_shortest(*free.lengths().start(), terms - 1);
    let ways = vec![
        Way::finder(ALWAYS, async || grown(any(free, meter).await?).await),
        Way::finder(NEVER, async || grown(walk::narrowly(free, shorter, meter).await?).await),
    ];
    race(ways, meter).await.map(Some)
}

/// Whether there is a solution, given that there is none with fewer terms.
pub async fn exists(problem: &Problem, meter: &Meter<'_>) -> Result<Existence> {
    let (Constraints { least, most, parity, .. }, rest) = (&problem.constraints, &problem.rest);
    let is_free = problem.constraints.has_no_gaps() && most.is_none() && parity.step() == 1;
    if let Some(terms) = problem.terms.filter(|_| is_free && least * rest.numer() <= *rest.denom())
        && let Some(known) = meter.retry(|control| small::has_sum(rest, terms, control)).await?
    {
        return Ok(if known { Existence::Certain } else { Existence::None });
    }
    Ok(any(problem, meter).await?.map_or(Existence::None, Existence::Found))
}

/// The same with no constraint. It is asked of millions of fractions, so a small one gets no meter.
pub fn is_a_sum(value: &Fraction, terms: u32, control: &Control) -> Result<bool> {
    if let Some(known) = small::has_sum(value, terms, control)? {
        return Ok(known);
    }
    let (constraints, taken) = (Constraints::default(), Vec::new());
    let meter = Meter::new(control, constraints.max_memory);
    let problem = Problem { rest: value.clone(), terms: Some(terms), constraints, taken };
    Ok(finished(any(&problem, &meter))?.is_some())
}

/// The first solutions in order, or `None` if there are at least `too_many` and they came in no order.
/// A way that has some goes on for more only for as long as its patience lasts.
pub async fn first(
    problem: &Problem,
    too_many: usize,
    patience: f64,
    meter: &Meter<'_>,
) -> Result<Option<Batch>> {
    match problem.obvious() {
        Some(only) => Ok(Some(Batch { solutions: Vec::from_iter(only), last: true })),
        None => race(ways_to_first(problem, too_many, patience, meter), meter).await,
    }
}

fn ways_to_first<'a>(
    problem: &'a Problem,
    too_many: usize,
    patience: f64,
    meter: &'a Meter<'a>,
) -> Vec<Way<'a, Option<Batch>>> {
    let sorted = move |mut solutions: Vec<Solution>| {
        solutions.sort_unstable();
        (solutions.len() < too_many).then_some(Batch { solutions, last: true })
    };
    let (mut ways, leads) = ways_to_some(problem, too_many, sorted, meter);
    if let Some(terms) = problem.terms {
        // With one length the walk meets the solutions in order, so it need not meet them all.
        let in_order =
            async move || walk::first(problem, terms, (too_many, patience), meter).await.map(Some);
        ways.pop();
        ways.push(Way::complete(16.0 * leads.head_start, in_order));
    }
    ways
}
