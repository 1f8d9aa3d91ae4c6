//! One problem under fixed bounds, solved by whichever way is quickest.
//!
//! A problem whose denominator has a large prime is first split by that prime's multiples. Each
//! part then goes to the walk or to the sweep, and what they find is offered to the best so far.

use std::cell::Cell;

use num_bigint::BigUint;
use num_traits::{FromPrimitive, ToPrimitive};

use super::bounds::Best;
use super::engine::{FORESEEN_TERMS, TOO_MANY, least_sweep_work, try_sweep};
use super::multiples::Multiples;
use super::problem::{Problem, Solution};
use super::questions::list::first_ones;
use super::sweep::{Cost, Means, Sweep};
use super::walk;
use crate::arith::fraction::to_float;
use crate::control::{Control, cost};
use crate::error::{Error, Result};

/// Splitting a problem by the multiples of a prime pays if it leaves no more parts than this.
const FEW_PARTS: f64 = 16.0;
/// With more members than this a sweep is slow, so splitting pays however many parts it leaves.
const MANY_MEMBERS: f64 = 4096.0;
/// The most work, a few seconds, that may go into a split when the number of terms is free.
const SPLIT_WORK: f64 = 5e9;
/// The share of a walk's work that may first go into looking for a solution with small terms.
const LOOKING_SHARE: f64 = 0.125;
/// The widest table when that look begins. It doubles each time that the bound grows by a half.
const FIRST_LOOK: usize = 256;
/// If the bound has grown by this factor in vain, the terms are barely enough, and the walk is better.
const FARTHEST_LOOK: u32 = 16;

/// What must be offered to the best, if the problem has a solution.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wish {
    /// Nothing: it is enough to know.
    Existence,
    /// Any solution, but the same on every run.
    Any,
    /// The same, but all of them if the walk does the work.
    AnyOrAll,
    /// The lexicographically first.
    First,
    /// For these the best must hold a solution already. One that is no better need not be offered.
    Fewest,
    Most,
    /// All those with the least sum.
    Sum,
}

pub struct Solver<'a> {
    pub best: Best<'a>,
    /// Set whenever a solution may have been passed over.
    pub skipped: Cell<bool>,
    pub control: &'a Control,
}

impl Solver<'_> {
    /// Grants the wish. If that asks for any solution, says whether there is one.
    pub fn solve(&self, problem: &Problem, wish: Wish) -> Result<bool> {
        self.control.spend(4 * cost::FRACTION)?;
        if let Some(solution) = problem.obvious() {
            return Ok(self.offer(solution));
        }
        let walk_work = problem.terms.map_or(SPLIT_WORK, |terms| walk::estimate(problem, terms));
        if let Some(multiples) = Multiples::of(problem) {
            let (work, parts) = multiples.forecast();
            let many = problem.size() > MANY_MEMBERS;
            if work + parts * (4 * cost::FRACTION) as f64 <= walk_work
                && (parts <= FEW_PARTS || many)
            {
                let one_will_do = matches!(wish, Wish::Existence | Wish::Any)
                    || wish == Wish::AnyOrAll && problem.terms.is_none();
                let mut found = false;
                multiples.any(self.control, |part| {
                    found |= self.solve(part, wish)?;
                    Ok(found && one_will_do)
                })?;
                return Ok(found);
            }
        }
        match problem.terms {
            Some(terms) => self.with_terms(problem, (walk_work, terms), wish),
            None => self.with_any_terms(problem, wish),
        }
    }

    fn offer(&self, solution: Option<Solution>) -> bool {
        solution.map(|solution| self.best.offer(solution)).is_some()
    }

    fn with_terms(&self, problem: &Problem, walk: (f64, u32), wish: Wish) -> Result<bool> {
        let (control, least_work) = (self.control, least_sweep_work(problem));
        if matches!(wish, Wish::Existence | Wish::Any)
            && self.look(problem, LOOKING_SHARE * walk.0)?
        {
            return Ok(true);
        }
        if wish == Wish::First && walk.0 > least_work {
            return Ok(self.offer(first_ones(problem, control)?.solutions.into_iter().next()));
        }
        if let Some(found) =
            try_sweep(problem, walk, control, |means| self.sweep(problem, wish, means))?
        {
            return Ok(found);
        }
        match wish {
            Wish::Existence => {
                Ok(walk::any(problem, control)?.map(|found| self.best.show(&found)).is_some())
            }
            Wish::Any => Ok(self.offer(walk::first(problem, control)?)),
            _ => {
                let (found, best) = (std::sync::OnceLock::new(), &self.best);
                walk::each(
                    problem,
                    |solution| {
                        best.offer(solution);
                        found.get_or_init(|| ());
                    },
                    control,
                )?;
                Ok(found.get().is_some())
            }
        }
    }

    fn with_any_terms(&self, problem: &Problem, wish: Wish) -> Result<bool> {
        let fewest = problem.fewest_by_size().min(u32::MAX.into()) as u32;
        let swept = || {
            let means = Means::new(self.control, problem.constraints.max_memory, f64::INFINITY);
            self.sweep(problem, wish, &means)
        };
        let best = self.best.get().clone().unwrap_or_default();
        let most = match wish {
            Wish::Most | Wish::First => return swept(),
            Wish::Fewest => (best.len() - 1).saturating_sub(problem.taken.len()) as u32,
            // k terms that sum to v have denominators that sum to k²/v at least.
            Wish::Sum => {
                let sum = best.iter().sum::<BigUint>().to_f64().unwrap_or(f64::INFINITY);
                ((sum * to_float(&problem.rest)).sqrt() + 1.0).min(u32::MAX.into()) as u32
            }
            _ => {
                self.skipped.set(true);
                return Ok(self.with_few_terms(problem, fewest)?
                    || self.look(problem, f64::INFINITY)?
                    || swept()?);
            }
        };
        let short = if wish == Wish::Fewest { fewest } else { most } <= FORESEEN_TERMS;
        if !short && problem.size() <= TOO_MANY {
            return swept();
        }
        for terms in fewest..=most {
            if terms > FORESEEN_TERMS && problem.size() <= TOO_MANY {
                return swept();
            }
            let fixed = problem.with_terms(terms);
            if self.solve(&fixed, if wish == Wish::Sum { wish } else { Wish::Any })?
                && wish == Wish::Fewest
            {
                break;
            }
        }
        Ok(true)
    }

    /// Walks with ever more terms, for as long as that is quicker than starting a sweep.
    fn with_few_terms(&self, problem: &Problem, fewest: u32) -> Result<bool> {
        let first = problem.first().to_f64().unwrap_or(f64::INFINITY);
        let small = problem.up_to(&Self::first_bound(problem));
        let limit = if first > TOO_MANY { f64::INFINITY } else { least_sweep_work(&small) };
        for terms in fewest..=FORESEEN_TERMS.min(problem.size() as u32) {
            if walk::estimate(problem, terms) > limit
                || limit.is_infinite() && problem.size() <= TOO_MANY
            {
                break;
            }
            if self.solve(&problem.with_terms(terms), Wish::Any)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A bound on the denominators under which a solution is likely, if any is.
    fn first_bound(problem: &Problem) -> BigUint {
        let terms = problem.terms.map_or(0.0, f64::from);
        let by_size = BigUint::from_f64(problem.fewest_by_size().max(2.0 * terms).min(1e18))
            .unwrap_or_default();
        (problem.first() + by_size) * 2u8 * problem.constraints.parity.step()
    }

    /// Looks for a solution under ever higher bounds, which is far quicker than under a loose one.
    fn look(&self, problem: &Problem, work: f64) -> Result<bool> {
        let means = Means::new(self.control, problem.constraints.max_memory, work);
        let (mut most, mut widest, mut size) = (Self::first_bound(problem), FIRST_LOOK, 0.0);
        let last = problem.terms.map(|_| &most * FARTHEST_LOOK);
        while last.as_ref().is_none_or(|last| most <= *last) {
            let part = problem.up_to(&most);
            if 1.5 * part.size() >= problem.size()
                || part.size() > TOO_MANY
                || least_sweep_work(&part) > work
            {
                return Ok(false);
            }
            self.control.spend(cost::linear(most.bits()))?;
            most += &most >> 1;
            if std::mem::replace(&mut size, part.size()) == size {
                continue;
            }
            match Sweep::new(&part, &means)
                .and_then(|sweep| sweep.map(|sweep| sweep.some(1, widest)).transpose())
            {
                Ok(None) => {}
                Ok(Some(mut found)) if !found.is_empty() => return Ok(self.offer(found.pop())),
                Ok(Some(_)) => widest = widest.saturating_mul(2),
                Err(Error::Limit(_)) => return Ok(false),
                Err(error) => return Err(error),
            }
        }
        Ok(false)
    }

    fn sweep(&self, problem: &Problem, wish: Wish, means: &Means) -> Result<bool> {
        let Some(sweep) = Sweep::new(problem, means)? else { return Ok(false) };
        let best = || self.best.get().clone().unwrap_or_default();
        let cost = match wish {
            Wish::Fewest => Cost::Terms,
            Wish::Most => Cost::Shortness,
            Wish::Sum => Cost::Sum(best().iter().sum::<BigUint>() / best().len()),
            _ => {
                let found = self.offer(sweep.some(1, usize::MAX)?.pop());
                self.skipped.set(self.skipped.get() || found);
                return Ok(found);
            }
        };
        sweep.cheapest(&cost, best, |solution| self.best.offer(solution)).map(|()| true)
    }
}
