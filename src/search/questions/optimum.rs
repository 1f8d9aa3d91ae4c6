//! The best representation, by one goal after another.
//!
//! Each goal's optimum becomes a constraint for the next: a number of terms, or a bound on the
//! denominators. Solutions with the least sum are so few that the later goals just compare them.

use std::cell::RefCell;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{FromPrimitive, Zero};

use crate::arith::Fraction;
use crate::arith::decimal::{abbreviate, grouped};
use crate::arith::fraction::describe;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::search::bounds::{Best, Goal};
use crate::search::construct::by_halving;
use crate::search::engine::FORESEEN_TERMS;
use crate::search::multiples::largest_prime;
use crate::search::problem::{Constraints, Problem, Solution};
use crate::search::small::has_sum;
use crate::search::solve::{Solver, Wish};
use crate::search::too_deep;
use crate::search::walk::{MAX_SEARCH_TERMS, Start};

/// With any number of terms, only a sweep can show that a bound is too low. None goes past this.
const MAX_LARGEST: u32 = 1 << 24;
/// A value whose denominators must pass this gets any solution sooner by halving than by a search.
const SMALL_BOUND: u32 = 1 << 10;

/// The best representation, or `None` if there is none. With no goal it is any, but always the same.
///
/// Once both the number of terms and the largest denominator are optimal, or the sum is, remaining
/// ties go to the lexicographically first. The fewest terms are sought only up to `max_terms`.
pub fn optimum(
    value: &Fraction,
    goals: &[Goal],
    (terms, max_terms): (Option<u32>, u64),
    constraints: &Constraints,
    control: &Control,
) -> Result<Option<Solution>> {
    let Some(problem) = Problem::new(value, terms, constraints, control)? else { return Ok(None) };
    if let Some(solution) = problem.obvious() {
        return Ok(solution);
    }
    let solver = Solver { best: Best::new(goals, control), skipped: true.into(), control };
    let search = Search { value, solver, max_terms, proven: RefCell::default() };
    let found = search.run(problem, goals).map_err(|error| match search.describe() {
        text if text.is_empty() => error,
        text => error.with_proven(|| text),
    })?;
    Ok(search.solver.best.get().take().filter(|_| found))
}

struct Search<'a> {
    value: &'a Fraction,
    solver: Solver<'a>,
    max_terms: u64,
    /// For each goal begun, a bound on its figure from the side that solutions do not show.
    proven: RefCell<Vec<(Goal, Option<BigUint>)>>,
}

impl Search<'_> {
    /// Leaves the optimum in the solver, and says whether there is one.
    fn run(&self, mut problem: Problem, goals: &[Goal]) -> Result<bool> {
        let solver = &self.solver;
        if goals.is_empty() {
            return self.find_any(&problem);
        }
        if solver.control.keeps_news() {
            by_halving(&problem, solver.control)?.inspect(|found| solver.best.show(found));
        }
        // Whether a solution is known to exist, and which figures the goals have fixed.
        let (mut exists, mut by_terms, mut by_largest) = (false, false, false);
        for &goal in goals {
            let settled = if goal == Goal::LeastLargest {
                by_largest
            } else {
                goal != Goal::LeastSum && problem.terms.is_some()
            };
            if settled {
                continue;
            }
            self.prove(goal, None);
            let figure = match goal {
                Goal::LeastSum => return self.least_sum(&problem),
                Goal::LeastLargest => self.least_largest(&problem, exists)?,
                Goal::FewestTerms if problem.constraints.most.is_none() => {
                    self.fewest_unbounded(&problem)?
                }
                _ => self.extreme_terms(&problem, goal)?,
            };
            let Some(figure) = figure else { return Ok(false) };
            self.prove(goal, Some(figure.clone()));
            if goal == Goal::LeastLargest {
                (problem, by_largest) = (problem.up_to(&figure), true);
            } else {
                let terms = u32::try_from(figure).unwrap_or(u32::MAX) - problem.taken.len() as u32;
                (problem, by_terms) = (problem.with_terms(terms), true);
                solver.skipped.set(true);
            }
            exists = true;
        }
        if by_terms && by_largest && solver.skipped.get() {
            solver.solve(&problem, Wish::First)?;
        }
        self.find_any(&problem)
    }

    /// Makes sure that the solver holds a solution, if there is any.
    fn find_any(&self, problem: &Problem) -> Result<bool> {
        let Solver { best, control, .. } = &self.solver;
        if best.get().is_some() {
            return Ok(true);
        }
        if problem.rest.denom().max(&problem.first()) > &SMALL_BOUND.into()
            && let Some(solution) = by_halving(problem, control)?
        {
            best.offer(solution);
            return Ok(true);
        }
        if problem.terms.is_none() && problem.constraints.most.is_none() {
            return Ok(self.least_largest_or_any(problem, None, false)?.is_some());
        }
        self.solver.solve(problem, Wish::Any)
    }

    fn figure(&self, goal: Goal) -> Option<BigUint> {
        self.solver.best.get().as_ref().map(|best| goal.figure(best))
    }

    fn extreme_terms(&self, problem: &Problem, goal: Goal) -> Result<Option<BigUint>> {
        if goal == Goal::FewestTerms && !problem.rest.is_zero() {
            let fewest = problem.fewest_by_size() + problem.taken.len() as f64;
            self.prove(goal, BigUint::from_f64(fewest));
        }
        if !self.find_any(problem)? {
            return Ok(None);
        }
        self.solver
            .solve(problem, if goal == Goal::MostTerms { Wish::Most } else { Wish::Fewest })?;
        Ok(self.figure(goal))
    }

    fn fewest_unbounded(&self, problem: &Problem) -> Result<Option<BigUint>> {
        let (p, q, taken) =
            (problem.rest.numer(), problem.rest.denom(), problem.taken.len() as u32);
        let Constraints { least, parity, .. } = &problem.constraints;
        let is_free =
            problem.constraints.has_no_gaps() && parity.step() == 1 && p < q && least * p <= *q;
        for terms in problem.fewest_by_size().min(u32::MAX.into()) as u32..=MAX_SEARCH_TERMS {
            if u64::from(terms + taken) > self.max_terms {
                return Ok(None);
            }
            self.prove(Goal::FewestTerms, Some((terms + taken).into()));
            // The greedy method needs at most p terms.
            let known = match is_free {
                true if *p <= terms.into() => Some(true),
                true => has_sum(&problem.rest, terms, self.solver.control)?,
                false => None,
            };
            let search = || self.solver.solve(&problem.with_terms(terms), Wish::Existence);
            if known.map_or_else(search, Ok)? {
                return Ok(Some((terms + taken).into()));
            }
        }
        Err(too_deep(self.value))
    }

    fn least_largest(&self, problem: &Problem, exists: bool) -> Result<Option<BigUint>> {
        // With a fixed number of terms and no bound, raising the bound might never end.
        let may_not_end = !exists && problem.terms.is_some();
        self.prove(
            Goal::LeastLargest,
            problem.terms.filter(|&terms| terms > 0).map(|terms| problem.first() + terms - 1u8),
        );
        if may_not_end && !self.solver.solve(problem, Wish::Existence)? {
            return Ok(None);
        }
        self.least_largest_or_any(problem, self.figure(Goal::LeastLargest), true)
    }

    /// Raises a bound until there is a solution, and then lowers it if the least is wanted.
    fn least_largest_or_any(
        &self,
        problem: &Problem,
        mut high: Option<BigUint>,
        least: bool,
    ) -> Result<Option<BigUint>> {
        let (solver, constraints) = (&self.solver, &problem.constraints);
        if let Some(solution) = problem.obvious() {
            solution.into_iter().for_each(|solution| solver.best.offer(solution));
            return Ok(self.figure(Goal::LeastLargest));
        }
        let (p, q) = (problem.rest.numer(), problem.rest.denom());
        // Some term is a multiple of each prime power in q, and the last is no more than the mean.
        let power = match largest_prime(q) {
            None if constraints.among.is_none() => {
                Start::new(&problem.rest, solver.control)?.largest_prime_power()
            }
            known => known.map_or(1, |(_, power)| power).into(),
        };
        let by_size = BigUint::from_f64(problem.fewest_by_size().min(1e18)).unwrap_or_default();
        let by_mean = Integer::div_ceil(&(q * problem.terms.unwrap_or(1)), p);
        let floors = [power.clone(), problem.first() + by_size - 1u8, by_mean];
        // The least bound that is not yet excluded.
        let mut low =
            floors.into_iter().chain(problem.taken.last().cloned()).max().unwrap_or_default();
        let few = problem.terms.is_some_and(|terms| terms <= FORESEEN_TERMS);
        let (mut descend, mut first) = (false, true);
        loop {
            low = constraints.raised_into_among(low);
            if least {
                self.prove(Goal::LeastLargest, Some(low.clone()));
            }
            if high.as_ref().is_some_and(|high| !least || *high <= low) {
                return Ok(high);
            }
            if constraints.most.as_ref().is_some_and(|most| *most < low) {
                return Ok(None);
            }
            if problem.terms.is_none() && constraints.most.is_none() && low > MAX_LARGEST.into() {
                return Err(Error::Limit(format!(
                    "{} needs a denominator past {}, which is the limit of this search. Ask for the fewest terms instead, as method=\"shortest\" does.",
                    describe(self.value),
                    grouped(MAX_LARGEST.into())
                )));
            }
            // The walk finds the least under a loose bound as soon as any. The sweep is slow there.
            let raised = match (few, std::mem::take(&mut first)) {
                (true, _) => &low * 3u8,
                (false, true) => low.clone(),
                (false, false) => &low + (&low >> 3u8).max(&power - 1u8),
            };
            // A solution is often the best already, so every other bound is just below it.
            let most = match &high {
                Some(high) if descend => high - 1u8,
                Some(high) => raised.min((&low + high - 1u8) >> 1),
                None => raised,
            };
            let part = if problem.is_a_pair() { problem.clone() } else { problem.up_to(&most) };
            solver.skipped.set(problem.terms.is_none());
            let found = solver.solve(&part, Wish::AnyOrAll)?;
            if found {
                high = self.figure(Goal::LeastLargest);
                if !solver.skipped.get() {
                    return Ok(high);
                }
            } else {
                low = most + 1u8;
            }
            solver.skipped.set(true);
            descend = found && !descend;
        }
    }

    fn least_sum(&self, problem: &Problem) -> Result<bool> {
        if !self.find_any(problem)? {
            return Ok(false);
        }
        if problem.obvious().is_some() {
            return Ok(true);
        }
        let (p, q) = (problem.rest.numer(), problem.rest.denom());
        // Beside its largest, a solution has terms whose denominators sum to this at least.
        let others = u64::from(problem.terms.map_or(0, |terms| terms - 1)).pow(2);
        let others = q * others / p + problem.taken.iter().sum::<BigUint>();
        let mut most = problem.first() + 3 * u64::from(problem.terms.unwrap_or(1));
        loop {
            let enough = self.figure(Goal::LeastSum).unwrap_or_default() - &others;
            let enough = problem.constraints.most.iter().fold(enough, |a, b| a.min(b.clone()));
            let part = if problem.is_a_pair() {
                problem.clone()
            } else {
                problem.up_to((&most).min(&enough))
            };
            self.solver.solve(&part, Wish::Sum)?;
            if most >= enough || problem.is_a_pair() {
                return Ok(true);
            }
            self.prove(
                Goal::LeastSum,
                self.figure(Goal::LeastSum).min(Some(&most + &others + 1u8)),
            );
            most = problem.constraints.raised_into_among(most * 2u8);
        }
    }

    fn prove(&self, goal: Goal, bound: Option<BigUint>) {
        let mut proven = self.proven.borrow_mut();
        proven.pop_if(|last| last.0 == goal);
        proven.push((goal, bound));
        drop(proven);
        if self.solver.control.keeps_news() {
            let text = self.describe();
            self.solver.control.with_news(|news| news.proven = text);
        }
    }

    /// What is proven so far, in words.
    fn describe(&self) -> String {
        let shown = self.solver.control.with_news(|news| news.best.clone());
        let (best, value) =
            (shown.unwrap_or_else(|| self.solver.best.get().clone()), describe(self.value));
        let proven = self.proven.borrow();
        let mut parts = Vec::new();
        // The best solution bounds a goal only if it is optimal for the earlier ones.
        let mut best = best.as_ref();
        for (i, (goal, bound)) in proven.iter().enumerate() {
            let reached = best.map(|best| goal.figure(best));
            best = best.filter(|_| reached == *bound);
            let figures = match (bound.as_ref().map(abbreviate), reached.as_ref().map(abbreviate)) {
                (Some(bound), _) if i + 1 < proven.len() => format!("exactly {bound}"),
                (Some(bound), Some(reached)) => format!("at least {bound} and at most {reached}"),
                (Some(bound), None) => format!("at least {bound}"),
                (None, Some(reached)) if *goal == Goal::MostTerms => format!("at least {reached}"),
                (None, Some(reached)) => format!("at most {reached}"),
                (None, None) => continue,
            };
            parts.push(match goal {
                Goal::FewestTerms => {
                    format!("{value} needs {}", figures.replacen(" and", " terms and", 1))
                        + if figures.contains(" and") { "" } else { " terms" }
                }
                Goal::MostTerms => format!("the longest sum for {value} has {figures} terms"),
                Goal::LeastLargest => {
                    format!("the least largest denominator of {value} is {figures}")
                }
                Goal::LeastSum => format!("the least sum of denominators for {value} is {figures}"),
            });
        }
        parts.join("; ")
    }
}
