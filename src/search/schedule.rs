//! The scheduler: for each task, the flat list of the ways that take [turns](super::turns) at it.
//!
//! The first argument of a way is its *lead*: the work for which it is a favourite. Leads come from
//! estimates, and change only how long an answer takes. The walk's time can be foreseen and the
//! sweep's cannot, so as a rule the sweep leads for as long as the walk would take.

use std::ops::RangeInclusive;

use num_bigint::BigUint;

use super::bounds::{Aim, Goal, Proof};
use super::meter::{Meter, finished};
use super::multiples::{Split, WORK_A_PART};
use super::problem::{Batch, Constraints, MAX_SEARCH_TERMS, Problem, Solution};
use super::sweep::{self, Cost};
use super::trials::{Existence, by_bisection, by_caps, by_length, scout};
use super::turns::{Boxed, Way, race};
use super::{construct, small, walk};
use crate::arith::Fraction;
use crate::arith::decimal::grouped;
use crate::control::Control;
use crate::error::Result;

const ALWAYS: f64 = f64::INFINITY;
const NEVER: f64 = 0.0;

/// Past this many terms the walk's estimate may be far too low, perhaps by the next factor.
const FEW_TERMS: u32 = 12;
const UNDERESTIMATE: f64 = 30.0;
/// A finder leads for this share of the time that the walk would take.
const FINDER_SHARE: f64 = 1.0 / 16.0;
/// A split pays if it leaves few parts, or if there are so many members that a sweep is slow.
const FEW_PARTS: f64 = 16.0;
const MANY_MEMBERS: f64 = 4096.0;
/// A split that takes longer, a few seconds, leads only where a sweep would take longer still.
const SPLIT_WORK: f64 = 5e9;
/// The work for which a construction leads, and for each term that it must add.
const CONSTRUCTION_WORK: f64 = 2e5;

/// The leads of the three ways that can decide a finite problem.
#[derive(Clone, Copy)]
pub(super) struct Leads {
    split: f64,
    sweep: f64,
    /// The work that the walk is foreseen to take.
    walk_work: f64,
}

impl Leads {
    fn of(problem: &Problem, lengths: RangeInclusive<u32>, split: Option<&Split>) -> Self {
        let is_short = *lengths.end() <= FEW_TERMS;
        let walk_work = match problem.terms {
            _ if is_short => lengths.map(|terms| walk::estimate(problem, terms)).sum(),
            Some(terms) => UNDERESTIMATE * (walk::estimate(problem, terms) + 1e4),
            None => f64::INFINITY,
        };
        let split_pays = split.map(Split::forecast).is_some_and(|(work, parts)| {
            let patience = walk_work.min(SPLIT_WORK.max(100.0 * sweep::least_work(problem)));
            work + parts * WORK_A_PART <= patience
                && (parts <= FEW_PARTS || problem.size() > MANY_MEMBERS)
        });
        match split_pays {
            true => Self { split: ALWAYS, sweep: NEVER, walk_work },
            false => Self { split: NEVER, sweep: walk_work, walk_work },
        }
    }

    /// The lead of a way that is worth this much, unless the split makes it needless.
    fn unless_split(self, lead: f64) -> f64 {
        if self.split == NEVER { lead } else { NEVER }
    }
}

/// A way that always ends with the answer.
fn way<'a, T>(lead: f64, attempt: impl Future<Output = Result<T>> + 'a) -> Way<'a, T> {
    Way::complete(lead, async { attempt.await.map(Some) })
}

fn is_finite(problem: &Problem) -> bool {
    problem.constraints.most.is_some()
}

/// The number of solutions for each of these ascending lengths, which count the terms taken too.
/// With no lengths it is the one total.
pub fn count<'a>(
    problem: &'a Problem,
    lengths: Option<&'a [u32]>,
    meter: &'a Meter<'a>,
) -> Boxed<'a, Vec<BigUint>> {
    Box::pin(async move { race(ways_to_count(problem, lengths, meter), meter).await })
}

pub(super) fn ways_to_count<'a>(
    problem: &'a Problem,
    lengths: Option<&'a [u32]>,
    meter: &'a Meter<'a>,
) -> Vec<Way<'a, Vec<BigUint>>> {
    let (taken, zeros) =
        (problem.taken.len() as u32, vec![BigUint::ZERO; lengths.map_or(1, <[_]>::len)]);
    // Where the count for so many terms to come belongs.
    let place = move |terms: u32| {
        lengths.map_or(Some(0), |all| all.binary_search(&terms.saturating_add(taken)).ok())
    };
    let tally = move |counts: Vec<(u32, BigUint)>| {
        let mut all = zeros.clone();
        for (terms, count) in counts {
            place(terms).inspect(|&i| all[i] += count);
        }
        all
    };
    if let Some(only) = problem.obvious() {
        let counts = tally(Vec::from_iter(only.map(|_| (0, BigUint::ONE))));
        return vec![way(ALWAYS, async { Ok(counts) })];
    }
    let (mut fewest, mut most) = problem.lengths().into_inner();
    if let Some(&[first, .., last] | &[first @ last]) = lengths {
        (fewest, most) =
            (fewest.max(first.saturating_sub(taken)), most.min(last.saturating_sub(taken)));
    }
    let split = Split::of(problem, most, None);
    let one_length = (fewest == most).then(|| problem.with_terms(most));
    let leads = Leads::of(one_length.as_ref().unwrap_or(problem), fewest..=most, split.as_ref());
    let mut ways = Vec::new();
    let (tally_parts, tally_sweep) = (tally.clone(), tally.clone());
    ways.extend(split.map(|split| {
        way(leads.split, async move {
            let (mut parts, mut all) = (split.parts(meter).await?, tally_parts(Vec::new()));
            while let Some(part) = parts.next().await? {
                let counts = count(&part, lengths, meter).await?;
                all.iter_mut().zip(counts).for_each(|(sum, count)| *sum += count);
            }
            Ok(all)
        })
    }));
    if is_finite(problem) && fewest <= most {
        ways.push(way(leads.sweep, async move {
            sweep::count(problem, lengths.map(|_| fewest..=most), meter).await.map(tally_sweep)
        }));
    }
    ways.push(way(NEVER, async move {
        let (mut counts, mut total) = (Vec::new(), 0);
        let asked = lengths.unwrap_or_default().iter().filter_map(|k| k.checked_sub(taken));
        for terms in asked.chain(lengths.is_none().then_some(fewest..=most).into_iter().flatten()) {
            let show = |count: u64| {
                meter.control.with_news(|news| {
                    if total + count > 0 {
                        let count = grouped(total + count);
                        news.proven = format!("there are at least {count} representations");
                    }
                });
            };
            let count = walk::count(problem, terms, show, meter).await?;
            total += count;
            counts.push((terms, count.into()));
        }
        Ok(tally(counts))
    }));
    ways
}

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

/// The complete ways to [`some`], the walk last. `answer` makes an answer of what they find.
pub(super) fn ways_to_some<'a, T: 'a>(
    problem: &'a Problem,
    count: usize,
    answer: impl Fn(Vec<Solution>) -> T + Copy + 'a,
    meter: &'a Meter<'a>,
) -> (Vec<Way<'a, T>>, Leads) {
    let split = Split::of(problem, u32::MAX, None);
    let leads = Leads::of(problem, problem.lengths(), split.as_ref());
    let mut ways = Vec::new();
    ways.extend(split.map(|split| {
        way(leads.split, async move {
            let (mut parts, mut found) = (split.parts(meter).await?, Vec::new());
            while found.len() < count
                && let Some(part) = parts.next().await?
            {
                match count - found.len() {
                    1 => found.extend(any(&part, meter).await?),
                    more => found.extend(some(&part, more, meter).await?),
                }
            }
            Ok(answer(found))
        })
    }));
    // The walk often meets a solution at once, although it could never meet them all.
    let mut head_start = NEVER;
    if is_finite(problem) {
        ways.push(way(
            leads.sweep,
            async move { sweep::some(problem, count, meter).await.map(answer) },
        ));
        head_start = leads.unless_split(sweep::least_work(problem));
    }
    if is_finite(problem) || *problem.lengths().start() <= MAX_SEARCH_TERMS {
        ways.push(way(
            head_start,
            async move { walk::some(problem, count, meter).await.map(answer) },
        ));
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

pub(super) fn ways_to_any<'a>(
    problem: &'a Problem,
    meter: &'a Meter<'a>,
) -> Vec<Way<'a, Option<Solution>>> {
    let (mut ways, leads) = ways_to_some(problem, 1, |mut found| found.pop(), meter);
    let (fewest, most) = problem.lengths().into_inner();
    let lead = leads.unless_split(FINDER_SHARE * leads.walk_work);
    let mut finder = |lead, attempt: Boxed<'a, Option<Solution>>| {
        ways.push(Way::finder(lead, async { Ok(attempt.await?.map(Some)) }));
    };
    let few = fewest.max(4)..=most.min(fewest.saturating_add(FEW_TERMS)).min(MAX_SEARCH_TERMS);
    let narrow_lead = if most <= FEW_TERMS { lead } else { NEVER };
    finder(narrow_lead, Box::pin(walk::narrowly(problem, few, meter)));
    finder(
        lead,
        Box::pin(scout(problem, meter, async |trial| Ok(some(trial, 1, meter).await?.pop()))),
    );
    if problem.constraints.among.is_none() {
        let lead = CONSTRUCTION_WORK * f64::from(problem.terms.unwrap_or(1));
        match problem.terms {
            None => {
                finder(lead, Box::pin(after_a_while(meter, construct::by_divisors(problem, meter))))
            }
            Some(terms) if terms > 4 => finder(lead, Box::pin(grown(problem, terms, meter))),
            Some(_) => {}
        }
    }
    ways
}

/// Holds a construction back, because a search that ends at once has smaller terms.
async fn after_a_while<T>(
    meter: &Meter<'_>,
    attempt: impl Future<Output = Result<T>>,
) -> Result<T> {
    meter.spend(CONSTRUCTION_WORK / 2.0).await?;
    attempt.await
}

/// A solution with so many terms, grown from a shorter one.
async fn grown(problem: &Problem, terms: u32, meter: &Meter<'_>) -> Result<Option<Solution>> {
    let free = &problem.with_any_terms();
    let grow = async |seed: Option<Solution>| match seed {
        Some(seed) => Ok(construct::grown(problem, seed, meter).await?.map(Some)),
        None => Ok(None),
    };
    let fewest = *free.lengths().start();
    let shorter = fewest..terms.min(fewest.saturating_add(FEW_TERMS)).min(MAX_SEARCH_TERMS);
    let ways = vec![
        Way::finder(ALWAYS, async { grow(any(free, meter).await?).await }),
        Way::finder(NEVER, async { grow(walk::narrowly(free, shorter, meter).await?).await }),
    ];
    after_a_while(meter, race(ways, meter)).await
}

/// Whether there is a solution, given that there is none with fewer terms.
async fn exists(problem: &Problem, meter: &Meter<'_>) -> Result<Existence> {
    let (Constraints { least, most, parity, .. }, rest) = (&problem.constraints, &problem.rest);
    let is_free = problem.constraints.has_no_gaps() && most.is_none() && parity.step() == 1;
    if let Some(terms) = problem.terms.filter(|_| is_free && least * rest.numer() <= *rest.denom())
    {
        match meter.retry(|control| small::has_sum(rest, terms, control)).await? {
            Some(true) => return Ok(Existence::Certain),
            Some(false) => return Ok(Existence::None),
            None => {}
        }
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
pub async fn first(problem: &Problem, too_many: usize, meter: &Meter<'_>) -> Result<Option<Batch>> {
    match problem.obvious() {
        Some(only) => Ok(Some(Batch { solutions: Vec::from_iter(only), last: true })),
        None => race(ways_to_first(problem, too_many, meter), meter).await,
    }
}

pub(super) fn ways_to_first<'a>(
    problem: &'a Problem,
    too_many: usize,
    meter: &'a Meter<'a>,
) -> Vec<Way<'a, Option<Batch>>> {
    let sorted = move |mut solutions: Vec<Solution>| {
        solutions.sort_unstable();
        (solutions.len() < too_many).then_some(Batch { solutions, last: true })
    };
    let (mut ways, leads) = ways_to_some(problem, too_many, sorted, meter);
    if let Some(terms) = problem.terms {
        // With one length the walk meets the solutions in order, so it need not meet them all.
        let head_start = leads.unless_split(4.0 * sweep::least_work(problem));
        ways.pop();
        ways.push(way(head_start, async move {
            walk::first(problem, terms, too_many, meter).await.map(Some)
        }));
    }
    ways
}

/// Offers the best solution that the aim wants, if there is any.
pub fn best<'a>(problem: &'a Problem, aim: &'a Aim<'a>, meter: &'a Meter<'a>) -> Boxed<'a, Proof> {
    Box::pin(async move {
        if let Some(only) = problem.obvious() {
            only.into_iter().for_each(|solution| aim.bounds.offer(solution));
            return Ok(Proof::WithTies);
        }
        race(ways_to_best(problem, aim, meter), meter).await
    })
}

pub(super) fn ways_to_best<'a>(
    problem: &'a Problem,
    aim: &'a Aim<'a>,
    meter: &'a Meter<'a>,
) -> Vec<Way<'a, Proof>> {
    let (fewest, most) = problem.lengths().into_inner();
    let mut ways = Vec::new();
    if !aim.is_bounded() {
        // Caps rise for ever if there is no solution. Elsewhere one is only something to show.
        let is_needed =
            aim.goal == Goal::LeastSum || aim.goal == Goal::LeastLargest && problem.terms.is_some();
        ways.push(Way::complete(if is_needed { ALWAYS } else { NEVER }, async {
            let found = any(problem, meter).await?.map(|solution| aim.bounds.offer(solution));
            Ok(found.is_none().then_some(Proof::WithTies))
        }));
    }
    let in_one_go = async |problem: &Problem, aim: &Aim| best_in_one_go(problem, aim, meter).await;
    match aim.goal {
        Goal::FewestTerms | Goal::MostTerms => {
            let is_near = aim.goal == Goal::FewestTerms && fewest <= FEW_TERMS || most <= FEW_TERMS;
            if aim.goal == Goal::FewestTerms {
                let lead = FINDER_SHARE * Leads::of(problem, fewest..=fewest, None).walk_work;
                ways.push(Way::finder(lead, async move {
                    scout(problem, meter, async |trial| {
                        in_one_go(trial, &aim.in_part()).await.map(|_| None)
                    })
                    .await
                }));
            }
            let lead = if is_near { ALWAYS } else { NEVER };
            ways.push(way(lead, by_length(problem, aim, async |trial| exists(trial, meter).await)));
            if is_finite(problem) {
                ways.push(way(ALWAYS, best_in_one_go(problem, aim, meter)));
            }
        }
        Goal::LeastLargest if problem.terms.is_none_or(|terms| terms > FEW_TERMS) => {
            ways.push(way(NEVER, bisected(problem, aim, meter)));
        }
        Goal::LeastLargest | Goal::LeastSum => {
            ways.push(way(NEVER, by_caps(problem, aim, meter, in_one_go)))
        }
    }
    ways
}

async fn bisected(problem: &Problem, aim: &Aim<'_>, meter: &Meter<'_>) -> Result<Proof> {
    by_bisection(problem, aim, meter, async |trial| Ok(some(trial, 1, meter).await?.pop())).await
}

/// [`best`] with no trial bounds: by the split, the sweep or the walk.
fn best_in_one_go<'a>(
    problem: &'a Problem,
    aim: &'a Aim<'a>,
    meter: &'a Meter<'a>,
) -> Boxed<'a, Proof> {
    Box::pin(async move {
        if problem.obvious().is_some() {
            return best(problem, aim, meter).await;
        }
        let (fewest, most) = problem.lengths().into_inner();
        let most = most.min(aim.most_terms(problem));
        if fewest > most {
            return Ok(Proof::WithTies);
        }
        let split = Split::of(problem, most, aim.sum_left(problem));
        let leads = Leads::of(problem, fewest..=most, split.as_ref());
        let (worst, offer) = (|| aim.worst(), |solution| aim.bounds.offer(solution));
        let cheapest = async |cost, proof| {
            sweep::cheapest(problem, cost, &worst, &offer, meter).await.map(|()| proof)
        };
        let mut ways = Vec::new();
        ways.extend(split.map(|split| way(leads.split, best_of_parts(split, aim, meter))));
        if is_finite(problem) {
            ways.push(match aim.goal {
                Goal::FewestTerms => way(leads.sweep, cheapest(Cost::Terms, Proof::Optimal)),
                Goal::MostTerms => way(leads.sweep, cheapest(Cost::Shortness, Proof::Optimal)),
                Goal::LeastSum => way(leads.sweep, cheapest(Cost::Sum, Proof::WithTies)),
                Goal::LeastLargest => way(leads.sweep, async {
                    meter.spend(sweep::least_work(problem)).await?;
                    bisected(problem, aim, meter).await
                }),
            });
        }
        ways.push(way(NEVER, async {
            walk::best(problem, aim, meter).await?;
            Ok(if aim.goal.is_about_length() { Proof::Optimal } else { Proof::WithTies })
        }));
        race(ways, meter).await
    })
}

async fn best_of_parts(split: Split<'_>, aim: &Aim<'_>, meter: &Meter<'_>) -> Result<Proof> {
    let (aim, mut parts, mut proof) = (aim.in_part(), split.parts(meter).await?, Proof::WithTies);
    while let Some(part) = parts.next().await? {
        let part = aim.narrow(&part);
        // What is left for the sum of a part may be far more than it needs.
        let found = match aim.goal {
            Goal::LeastLargest => best_in_one_go(&part, &aim, meter).await?,
            _ => best(&part, &aim, meter).await?,
        };
        if found != Proof::WithTies {
            proof = Proof::Optimal;
        }
    }
    Ok(proof)
}
