//! The ways to improve on the best solution so far, until it is proven optimal for one goal.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::find::{any, exists, some};
use super::leads::{ALWAYS, FEW_TERMS, Leads, NEVER, three_terms};
use crate::arith::Fraction;
use crate::control::Control;
use crate::error::Result;
use crate::search::bounds::{Aim, Goal, Proof};
use crate::search::meter::Meter;
use crate::search::problem::{Problem, Solution};
use crate::search::split::Split;
use crate::search::sweep::{self, Cost};
use crate::search::trials::{by_bisection, by_caps, by_descent, by_length, scout};
use crate::search::turns::{Boxed, Way, race};
use crate::search::{small, small_optimum, walk};

/// The optimum with no constraint, or `None` unless the fraction is small and the goals are those of
/// `shortest` or `smallest`. It is asked of millions of fractions, so it gets no meter.
pub fn at_once(value: &Fraction, goals: &[Goal], control: &Control) -> Result<Option<Solution>> {
    let words = value.numer().to_u64().zip(value.denom().to_u64());
    let Some(words) = words.filter(|&(p, q)| 1 < p && p < q && q < small_optimum::MOST_DENOMINATOR)
    else {
        return Ok(None);
    };
    let found = match goals {
        [Goal::FewestTerms, Goal::LeastLargest] => {
            let mut terms = 2;
            loop {
                match small::has_sum(value, terms, control)? {
                    Some(true) => break small_optimum::shortest(words, terms as usize, control)?,
                    Some(false) => terms += 1,
                    None => break None,
                }
            }
        }
        [Goal::LeastLargest, Goal::FewestTerms] => small_optimum::smallest(words, control)?,
        _ => None,
    };
    Ok(found.map(|terms| terms.into_iter().map(BigUint::from).collect()))
}

/// Offers the best solution that the aim wants, if there is any.
pub fn improve<'a>(
    problem: &'a Problem,
    aim: &'a Aim<'a>,
    meter: &'a Meter<'a>,
) -> Boxed<'a, Proof> {
    Box::pin(async move {
        if let Some(only) = problem.obvious() {
            only.into_iter().for_each(|solution| aim.bounds.offer(solution));
            return Ok(Proof::WithTies);
        }
        race(ways(problem, aim, meter), meter).await
    })
}

pub fn ways<'a>(
    problem: &'a Problem,
    aim: &'a Aim<'a>,
    meter: &'a Meter<'a>,
) -> Vec<Way<'a, Proof>> {
    let (fewest, most) = problem.lengths().into_inner();
    let mut ways = Vec::with_capacity(4);
    if !aim.is_bounded() {
        // Caps would rise for ever if there were no solution. Elsewhere one is only something to show.
        let is_needed =
            aim.goal == Goal::LeastSum || aim.goal == Goal::LeastLargest && problem.terms.is_some();
        ways.push(Way::first_step(if is_needed { ALWAYS } else { NEVER }, async || {
            let found = any(problem, meter).await?.map(|solution| aim.bounds.offer(solution));
            Ok(found.is_none().then_some(Proof::WithTies))
        }));
    }
    if let Some((way, lead)) = three_terms(problem, fewest..=most) {
        // Where a cap can rise, that is nearly always quicker.
        ways.push(Way::complete(
            if aim.goal == Goal::GreatestLargest { lead } else { NEVER },
            async move || {
                way.all(meter).await?.into_iter().for_each(|solution| aim.bounds.offer(solution));
                Ok(Proof::WithTies)
            },
        ));
    }
    match aim.goal {
        Goal::FewestTerms | Goal::MostTerms => {
            let start = if aim.goal == Goal::FewestTerms { fewest } else { most };
            ways.push(Way::complete(if start <= FEW_TERMS { ALWAYS } else { NEVER }, async || {
                by_length(problem, aim, async |trial| exists(trial, meter).await).await
            }));
            if problem.is_finite() {
                ways.push(Way::complete(ALWAYS, async || directly(problem, aim, meter).await));
            }
            let lead = if fewest > FEW_TERMS {
                Leads::of(problem, fewest..=fewest, None, false).finder
            } else {
                NEVER
            };
            ways.push(Way::finder(
                if aim.goal == Goal::FewestTerms { lead } else { NEVER },
                async || {
                    let aim = aim.in_part();
                    scout(problem, meter, async |trial| {
                        directly(trial, &aim, meter).await.map(|_| None)
                    })
                    .await
                },
            ));
        }
        Goal::GreatestLargest => ways.extend(direct_ways(problem, aim, meter)),
        Goal::LeastLargest if problem.terms.is_none_or(|terms| terms > FEW_TERMS) => {
            ways.push(Way::complete(NEVER, async || bisected(problem, aim, meter).await));
        }
        Goal::LeastLargest | Goal::LeastSum => ways.push(Way::complete(NEVER, async || {
            by_caps(problem, aim, meter, async |trial, aim| directly(trial, aim, meter).await).await
        })),
    }
    ways
}

async fn bisected(problem: &Problem, aim: &Aim<'_>, meter: &Meter<'_>) -> Result<Proof> {
    by_bisection(problem, aim, meter, async |trial| Ok(some(trial, 1, meter).await?.pop())).await
}

/// [`improve`] under the problem's own bounds: by the split, the sweep or the walk.
fn directly<'a>(problem: &'a Problem, aim: &'a Aim<'a>, meter: &'a Meter<'a>) -> Boxed<'a, Proof> {
    if problem.obvious().is_some() {
        return improve(problem, aim, meter);
    }
    Box::pin(race(direct_ways(problem, aim, meter), meter))
}

pub fn direct_ways<'a>(
    problem: &'a Problem,
    aim: &'a Aim<'a>,
    meter: &'a Meter<'a>,
) -> Vec<Way<'a, Proof>> {
    let (fewest, most) = problem.lengths().into_inner();
    let most = most.min(aim.most_terms(problem));
    let split = Split::of(problem, most, aim.sum_left(problem));
    let leads = Leads::of(problem, fewest..=most, split.as_ref(), false);
    // Sums of one length are too many for every tie to be offered.
    let proof = || if aim.goal.is_about_length() { Proof::Optimal } else { Proof::WithTies };
    let mut ways = Vec::with_capacity(3);
    if let Some(split) = split {
        ways.push(Way::complete(leads.split, async move || in_parts(split, aim, meter).await));
    }
    if problem.is_finite() {
        ways.push(Way::complete(leads.sweep, async move || {
            let cost = match aim.goal {
                Goal::FewestTerms => Cost::Terms,
                Goal::MostTerms => Cost::Shortness,
                Goal::LeastSum => Cost::Sum,
                Goal::LeastLargest => return bisected(problem, aim, meter).await,
                Goal::GreatestLargest => {
                    return by_descent(problem, aim, meter, async |trial| any(trial, meter).await)
                        .await;
                }
            };
            let (worst, offer) = (|| aim.worst(), |solution| aim.bounds.offer(solution));
            sweep::cheapest(problem, cost, &worst, &offer, meter).await.map(|()| proof())
        }));
    }
    ways.push(Way::complete(NEVER, async move || {
        walk::best(problem, aim, meter).await.map(|()| proof())
    }));
    ways
}

async fn in_parts(split: Split<'_>, aim: &Aim<'_>, meter: &Meter<'_>) -> Result<Proof> {
    let (aim, mut parts, mut proof) = (aim.in_part(), split.parts(meter).await?, Proof::WithTies);
    while let Some(part) = parts.next().await? {
        let part = aim.narrow(&part);
        // The bound on a part's terms is tight only if it is the goal.
        let found = match aim.goal {
            Goal::LeastLargest => directly(&part, &aim, meter).await?,
            _ => improve(&part, &aim, meter).await?,
        };
        if found != Proof::WithTies {
            proof = Proof::Optimal;
        }
    }
    Ok(proof)
}
