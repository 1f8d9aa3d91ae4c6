//! Ways that try a problem again and again under a moving bound. What to do with each trial is
//! passed in.
//!
//! A search under a tight bound is far quicker than under a loose one, so bounds start at the least
//! that size allows. A trial with no solution raises what is proven.

use num_bigint::BigUint;
use num_traits::FromPrimitive;

use super::bounds::{Aim, Goal, Proof};
use super::meter::Meter;
use super::problem::{MAX_SEARCH_TERMS, Problem, Solution, float, too_deep};
use super::split::{largest_power, least_multiple};
use super::turns::{LAST_CHANCE, unless, within};
use super::{sweep, walk};
use crate::arith::decimal::grouped;
use crate::arith::fraction::describe;
use crate::control::cost;
use crate::error::{Error, Result};

/// With any number of terms and no bound, a least largest denominator past this is sought only briefly.
const MAX_LARGEST: u32 = 1 << 24;
/// The scout's first allowance for a trial, in units of a sweep's least work.
const FIRST_EFFORT: f64 = 4.0;

/// What a trial has shown.
pub enum Existence {
    None,
    Found(Solution),
    /// There is a solution, but it has not been built.
    Certain,
}

/// Trial bounds on the largest denominator.
struct Ladder<'a> {
    problem: &'a Problem,
    /// No solution keeps to a lower bound.
    floor: BigUint,
    /// Some term is a multiple of this, so a shorter step may change nothing.
    power: BigUint,
    /// A step, as a share of the bound. The more terms, the narrower the bounds under which a
    /// solution exists and is easy to find.
    share: f64,
}

impl<'a> Ladder<'a> {
    async fn new(problem: &'a Problem, meter: &Meter<'_>) -> Result<Self> {
        let known = largest_power(problem.rest.denom());
        let power = match known {
            None if problem.constraints.among.is_none() => {
                walk::largest_prime_power(problem, meter).await?
            }
            _ => known.map_or(1, |(_, power)| power).into(),
        };
        let times = known.filter(|_| problem.constraints.distinct);
        let times = times.map_or(1, |known| least_multiple(&problem.rest, known));
        let floor = problem.least_largest_by_size().max(&power * times);
        let share = f64::from(*problem.lengths().start()).powf(-0.5).max(1.0 / 32.0);
        Ok(Self { problem, floor: problem.constraints.raised(floor), power, share })
    }

    fn above(&self, bound: &BigUint, share: f64) -> BigUint {
        let step = BigUint::from_f64(float(bound) * share).unwrap_or_else(|| bound.clone());
        self.problem.constraints.raised(bound + step.max(self.power.clone()))
    }
}

/// The scout: a finder that tries bounds below the problem's own, each for a limited time.
///
/// The lowest bounds have no solution, the next have few and hard ones, and far higher ones are
/// slow. So it goes up past a few that it cannot decide, and then starts over with more effort.
/// `attempt` ends with `None` if a trial has nothing more to give.
pub async fn scout<T>(
    problem: &Problem,
    meter: &Meter<'_>,
    attempt: impl AsyncFn(&Problem) -> Result<Option<T>>,
) -> Result<Option<T>> {
    let ladder = Ladder::new(problem, meter).await?;
    let mut low = ladder.above(&ladder.floor, ladder.share);
    for round in 0.. {
        let (mut most, mut undecided) = (low.clone(), 0);
        while undecided < 4 + round {
            let trial = problem.up_to(&most);
            if trial.size() * (1.0 + ladder.share) >= problem.size() {
                break;
            }
            let effort = FIRST_EFFORT * 4f64.powi(round) * sweep::least_work(&trial);
            let outcome = within(effort, meter, attempt(&trial)).await?;
            most = ladder.above(&most, ladder.share * 1.3f64.powi(undecided));
            match outcome {
                Some(None) => (low, undecided) = (most.clone(), 0),
                Some(found) => return Ok(found),
                None => undecided += 1,
            }
        }
        if undecided == 0 {
            break;
        }
    }
    Ok(None)
}

/// The fewest or the most terms, by trying each length from the best that size allows.
pub async fn by_length(
    problem: &Problem,
    aim: &Aim<'_>,
    exists: impl AsyncFn(&Problem) -> Result<Existence>,
) -> Result<Proof> {
    let mut lengths = problem.lengths();
    let mut next =
        || if aim.goal == Goal::MostTerms { lengths.next_back() } else { lengths.next() };
    while let Some(terms) = next() {
        let figure = BigUint::from(terms) + problem.taken.len();
        if !aim.wants(&figure) {
            break;
        }
        if terms == u32::MAX || !problem.is_finite() && terms > MAX_SEARCH_TERMS {
            return Err(too_deep(&problem.rest));
        }
        aim.prove(&figure);
        match unless(|| !aim.wants(&figure), exists(&problem.with_terms(terms))).await? {
            Some(Existence::Found(solution)) => aim.bounds.offer(solution),
            Some(Existence::Certain) => return Ok(Proof::Figure(figure)),
            Some(Existence::None) | None => {}
        }
    }
    Ok(Proof::Optimal)
}

/// The least largest denominator, by asking for any solution: under a rising bound until there is
/// one, and then between the bounds.
pub async fn by_bisection(
    problem: &Problem,
    aim: &Aim<'_>,
    meter: &Meter<'_>,
    any: impl AsyncFn(&Problem) -> Result<Option<Solution>>,
) -> Result<Proof> {
    let (ladder, constraints) = (Ladder::new(problem, meter).await?, &problem.constraints);
    // Every bound below `low` is refuted.
    let mut low = ladder.floor.clone();
    // No trial reaches past this, so none can refute more.
    let last = constraints.most.iter().chain(problem.taken.last()).max();
    let last = last.filter(|_| problem.is_finite());
    let (mut is_first, mut descend, mut patience) = (true, false, LAST_CHANCE);
    loop {
        low = constraints.raised(aim.proven().map_or(low.clone(), |x| x.max(low)));
        aim.prove(&low);
        let high = aim.reached();
        if high.as_ref().is_some_and(|high| *high <= low) || last.is_some_and(|last| *last < low) {
            return Ok(Proof::Optimal);
        }
        let raised = match std::mem::take(&mut is_first) {
            true => low.clone(),
            false => ladder.above(&(&low - 1u8), ladder.share.min(1.0 / 8.0)),
        };
        // A solution is often the best already, so every other bound is just below it.
        let most = match high {
            Some(high) if descend => high - 1u8,
            Some(high) => raised.min((&low + high - 1u8) >> 1),
            None => raised,
        };
        let most = last.map_or(most.clone(), |last| most.min(last.clone()));
        let is_needless = || {
            aim.reached().is_some_and(|high| high <= most) || aim.proven().is_some_and(|x| x > most)
        };
        let (trial, before) = (problem.up_to(&most), meter.spent());
        let is_endless = problem.terms.is_none() && !problem.is_finite();
        let outcome = if is_endless && low > MAX_LARGEST.into() {
            let outcome = within(patience, meter, unless(is_needless, any(&trial))).await?;
            patience -= meter.spent() - before;
            outcome.ok_or_else(|| too_large(problem))?
        } else {
            unless(is_needless, any(&trial)).await?
        };
        descend = matches!(outcome, Some(Some(_))) && !descend;
        match outcome {
            Some(Some(solution)) => aim.bounds.offer(solution),
            Some(None) => low = most + 1u8,
            None => {}
        }
    }
}

/// The greatest largest denominator of a finite problem, by trying each member from the last.
pub async fn by_descent(
    problem: &Problem,
    aim: &Aim<'_>,
    meter: &Meter<'_>,
    any: impl AsyncFn(&Problem) -> Result<Option<Solution>>,
) -> Result<Proof> {
    let (constraints, taken) = (&problem.constraints, problem.taken.last());
    let last = constraints.most.clone().unwrap_or_default();
    for x in constraints.candidates_down_from(&last).take_while(|x| Some(x) > taken) {
        meter.spend(2.0 * cost::FRACTION as f64).await?;
        if aim.reached().is_some_and(|reached| reached >= x) {
            return Ok(Proof::Optimal);
        }
        aim.prove(&x);
        if let Some(trial) = problem.ending_in(&x, meter.control)?
            && let Some(solution) = any(&trial).await?
        {
            aim.bounds.offer(solution);
            return Ok(Proof::Optimal);
        }
    }
    if let Some(taken) = taken {
        any(&problem.up_to(taken)).await?.into_iter().for_each(|found| aim.bounds.offer(found));
    }
    Ok(Proof::Optimal)
}

fn too_large(problem: &Problem) -> Error {
    Error::Limit(format!(
        "{} needs a denominator past {}, which is the limit of this search. Ask for the fewest terms instead, as method=\"shortest\" does.",
        describe(&problem.rest),
        grouped(MAX_LARGEST.into())
    ))
}

/// The least largest denominator or the least sum, by finding the best under a rising cap on that
/// figure. The caps rise so fast that the last trial takes most of the time.
pub async fn by_caps(
    problem: &Problem,
    aim: &Aim<'_>,
    meter: &Meter<'_>,
    best: impl AsyncFn(&Problem, &Aim) -> Result<Proof>,
) -> Result<Proof> {
    let (ladder, constraints) = (Ladder::new(problem, meter).await?, &problem.constraints);
    let terms = *problem.lengths().start();
    // The figure of a solution is at least its largest term to come and this.
    let others = match aim.goal {
        Goal::LeastSum => problem.least_sum_of(terms - 1) + problem.taken.iter().sum::<BigUint>(),
        _ => BigUint::ZERO,
    };
    let mut most = match aim.goal {
        Goal::LeastSum => problem.first().max(ladder.power) + 2 * u64::from(terms),
        _ => ladder.floor,
    };
    if aim.goal == Goal::LeastLargest {
        aim.prove(&most);
    }
    loop {
        most = constraints.raised(most * if aim.goal == Goal::LeastSum { 2u8 } else { 3 });
        let cap = &most + &others;
        meter.spend(cost::FRACTION as f64).await?;
        // Until a solution is known, a cap on the sum cuts something even past the last member.
        let useful =
            if aim.is_bounded() || aim.goal != Goal::LeastSum { 1.0 } else { problem.size() };
        // The last two terms come all at once, from divisors, so there a cap would save nothing.
        let is_last = !aim.wants(&(&cap + 1u8))
            || problem.terms == Some(2)
            || constraints.most.as_ref().is_some_and(|last| float(last) * useful <= float(&most));
        let capped = if is_last { aim.clone() } else { aim.capped(cap.clone()) };
        let proof = best(&capped.narrow(problem), &capped).await?;
        if is_last || !aim.wants(&(&cap + 1u8)) {
            return Ok(proof);
        }
        aim.prove(&(cap + 1u8));
    }
}
