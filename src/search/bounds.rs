//! The goals, and what is known of an optimum from both sides.

use std::cell::RefCell;
use std::cmp::Ordering;

use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};

use super::problem::{Problem, Solution};
use crate::arith::Fraction;
use crate::arith::decimal::abbreviate;
use crate::arith::fraction::describe;
use crate::control::Control;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    FewestTerms,
    MostTerms,
    LeastLargest,
    GreatestLargest,
    LeastSum,
}

impl Goal {
    /// The figure that the goal is about.
    pub fn figure(self, solution: &[BigUint]) -> BigUint {
        match self {
            Self::FewestTerms | Self::MostTerms => solution.len().into(),
            Self::LeastLargest | Self::GreatestLargest => {
                solution.last().cloned().unwrap_or_default()
            }
            Self::LeastSum => solution.iter().sum(),
        }
    }

    pub fn is_about_length(self) -> bool {
        matches!(self, Self::FewestTerms | Self::MostTerms)
    }

    pub fn is_about_largest(self) -> bool {
        matches!(self, Self::LeastLargest | Self::GreatestLargest)
    }

    fn wants_more(self) -> bool {
        matches!(self, Self::MostTerms | Self::GreatestLargest)
    }

    /// `Less` if the first figure is the better.
    pub fn compare(self, a: &BigUint, b: &BigUint) -> Ordering {
        if self.wants_more() { b.cmp(a) } else { a.cmp(b) }
    }
}

/// Keeps the better of two solutions: by each goal in turn, and then lexicographically. Says
/// whether that is the new one.
pub fn keep_better(goals: &[Goal], kept: &mut Option<Solution>, new: Solution) -> bool {
    let is_better = kept.as_ref().is_none_or(|old| {
        let by_goals = goals.iter().map(|goal| goal.compare(&goal.figure(&new), &goal.figure(old)));
        by_goals.chain([new.cmp(old)]).find(|order| order.is_ne()) == Some(Ordering::Less)
    });
    if is_better {
        *kept = Some(new);
    }
    is_better
}

/// What is known of an optimum. Finders improve `best`, provers move `proven` towards it, and a
/// search that is stopped reports both.
///
/// The goals are taken in turn. For those that are done, `settled` has the optimal figures. For the
/// next, no solution with those figures has a better figure than `proven`.
pub struct Bounds<'a> {
    value: &'a Fraction,
    pub goals: &'a [Goal],
    settled: RefCell<Vec<BigUint>>,
    proven: RefCell<Option<BigUint>>,
    best: RefCell<Option<Solution>>,
    /// If these are the bounds for one of several lengths, those for them all. They take each
    /// solution, but what is proven here does not hold there.
    whole: Option<&'a Bounds<'a>>,
    control: &'a Control,
}

impl<'a> Bounds<'a> {
    pub fn new(value: &'a Fraction, goals: &'a [Goal], control: &'a Control) -> Self {
        let (settled, proven, best) = Default::default();
        Self { value, goals, settled, proven, best, whole: None, control }
    }

    /// The bounds for one length, under these goals.
    pub fn part(&'a self, goals: &'a [Goal]) -> Self {
        Self { whole: Some(self), ..Self::new(self.value, goals, self.control) }
    }

    pub fn offer(&self, solution: Solution) {
        if keep_better(self.goals, &mut self.best.borrow_mut(), solution) {
            match self.whole {
                Some(whole) => self.best().into_iter().for_each(|best| whole.offer(best)),
                None => drop(self.control.with_news(|news| news.best = self.best())),
            }
            self.publish();
        }
    }

    /// Records the optimum of one goal, and turns to the next.
    pub fn settle(&self, figure: BigUint) {
        self.settled.borrow_mut().push(figure);
        self.proven.take();
        self.publish();
    }

    /// Whether the best solution has the settled figures. A figure can be proven without one.
    pub fn has_witness(&self) -> bool {
        let (best, settled) = (self.best.borrow(), self.settled.borrow());
        let mut figures = self.goals.iter().zip(&*settled);
        best.as_ref().is_some_and(|best| figures.all(|(goal, figure)| goal.figure(best) == *figure))
    }

    pub fn best(&self) -> Option<Solution> {
        self.best.borrow().clone()
    }

    fn goal(&self) -> Option<Goal> {
        self.goals.get(self.settled.borrow().len()).copied()
    }

    /// The best figure for the present goal that a solution is known to have.
    fn reached(&self) -> Option<BigUint> {
        let goal = self.goal().filter(|_| self.has_witness())?;
        self.best.borrow().as_ref().map(|best| goal.figure(best))
    }

    fn publish(&self) {
        if self.whole.is_none() {
            self.control.with_news(|news| news.proven = self.describe());
        }
    }

    /// What is known, in words.
    pub fn describe(&self) -> String {
        let settled = self.settled.borrow();
        let mut figures =
            Vec::from_iter(settled.iter().map(|x| [Some(x.clone()), Some(x.clone())]));
        figures.extend(self.goal().map(|goal| match goal.wants_more() {
            true => [self.reached(), self.proven.borrow().clone()],
            false => [self.proven.borrow().clone(), self.reached()],
        }));
        let value = describe(self.value);
        let sentence = |(goal, figures): (&Goal, [Option<BigUint>; 2])| {
            let unit = if goal.is_about_length() { " terms" } else { "" };
            let range = match figures.map(|figure| figure.as_ref().map(abbreviate)) {
                [Some(low), Some(high)] if low == high => format!("exactly {low}{unit}"),
                [Some(low), Some(high)] => format!("at least {low}{unit} and at most {high}"),
                [Some(low), None] => format!("at least {low}{unit}"),
                [None, Some(high)] => format!("at most {high}{unit}"),
                [None, None] => return None,
            };
            Some(match goal {
                Goal::FewestTerms => format!("{value} needs {range}"),
                Goal::MostTerms => format!("the longest sum for {value} has {range}"),
                Goal::LeastLargest => {
                    format!("the least largest denominator of {value} is {range}")
                }
                Goal::GreatestLargest => {
                    format!("the greatest largest denominator of {value} is {range}")
                }
                Goal::LeastSum => format!("the least sum of denominators for {value} is {range}"),
            })
        };
        Vec::from_iter(self.goals.iter().zip(figures).filter_map(sentence)).join("; ")
    }
}

/// What one part of a search is after: solutions that are good for the present goal of the bounds.
#[derive(Clone)]
pub struct Aim<'a> {
    pub bounds: &'a Bounds<'a>,
    pub goal: Goal,
    /// No worse figure is of interest, whatever the best solution is.
    cap: Option<BigUint>,
    /// Whether what is proven here holds for the whole search.
    is_whole: bool,
}

impl<'a> Aim<'a> {
    /// The aim of the whole search, unless every goal is settled.
    pub fn of(bounds: &'a Bounds<'a>) -> Option<Self> {
        Some(Self { bounds, goal: bounds.goal()?, cap: None, is_whole: true })
    }

    /// The same aim in a problem that has only some of the solutions.
    pub fn in_part(&self) -> Self {
        Self { is_whole: false, ..self.clone() }
    }

    pub fn capped(&self, cap: BigUint) -> Self {
        Self { cap: Some(cap), ..self.clone() }
    }

    pub fn reached(&self) -> Option<BigUint> {
        self.bounds.reached()
    }

    /// Whether a solution is known to exist, or a cap on the denominators makes that of no interest.
    pub fn is_bounded(&self) -> bool {
        self.reached().is_some()
            || !self.bounds.settled.borrow().is_empty()
            || self.cap.is_some() && !self.goal.is_about_length()
    }

    /// The worst figure that is still wanted. Solutions of one length are too many to compare, so
    /// ties are wanted only under the other goals.
    pub fn worst(&self) -> Option<BigUint> {
        let by_best = self.reached().map(|figure| match self.goal {
            Goal::FewestTerms => figure - 1u8,
            Goal::MostTerms => figure + 1u8,
            _ => figure,
        });
        by_best.into_iter().chain(self.cap.clone()).min_by(|a, b| self.goal.compare(a, b))
    }

    pub fn wants(&self, figure: &BigUint) -> bool {
        self.worst().is_none_or(|worst| self.goal.compare(figure, &worst).is_le())
    }

    /// Records that no solution has a better figure.
    pub fn prove(&self, figure: &BigUint) {
        let is_news = |old: &BigUint| self.goal.compare(figure, old).is_gt();
        if self.is_whole && self.bounds.proven.borrow().as_ref().is_none_or(is_news) {
            let reached = self.reached().filter(is_news);
            self.bounds.proven.replace(reached.or_else(|| Some(figure.clone())));
            self.bounds.publish();
        }
    }

    /// What is proven, if that holds here.
    pub fn proven(&self) -> Option<BigUint> {
        self.bounds.proven.borrow().clone().filter(|_| self.is_whole)
    }

    /// What the denominators to come may sum to, if the aim bounds that.
    pub fn sum_left(&self, problem: &Problem) -> Option<BigUint> {
        let worst = (self.goal == Goal::LeastSum).then(|| self.worst())??;
        let taken = problem.taken.iter().sum::<BigUint>();
        Some(worst.max(taken.clone()) - taken)
    }

    /// The most terms to come that are of interest.
    pub fn most_terms(&self, problem: &Problem) -> u32 {
        let most = match (self.goal, self.sum_left(problem)) {
            (Goal::FewestTerms, _) => self.worst(),
            // The inverse of `Problem::least_sum_of`.
            (_, Some(sum)) => Some(
                (sum * problem.rest.numer() / problem.rest.denom()).sqrt() + problem.taken.len(),
            ),
            _ => None,
        };
        let most = most.and_then(|most| most.to_u32()).unwrap_or(u32::MAX);
        most.saturating_sub(problem.taken.len() as u32).min(problem.terms.unwrap_or(u32::MAX))
    }

    /// The problem without the members that are too large for a wanted solution.
    pub fn narrow(&self, problem: &Problem) -> Problem {
        let most = match (self.goal, self.sum_left(problem)) {
            _ if problem.rest.is_zero() => None,
            (Goal::LeastLargest, _) => {
                let wanted = problem.taken.last().is_none_or(|largest| self.wants(largest));
                if wanted { self.worst() } else { Some(BigUint::ZERO) }
            }
            (_, Some(sum)) => {
                let others = problem.least_sum_of(problem.lengths().start() - 1);
                Some(sum.max(others.clone()) - others)
            }
            _ => None,
        };
        most.map_or_else(|| problem.clone(), |most| problem.up_to(&most))
    }
}

/// How a search for one goal has ended. In each case no solution is better than the best.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Proof {
    /// A solution that only ties with the best may have been passed over.
    Optimal,
    /// None was, so the later goals and the ties are decided as well.
    WithTies,
    /// This is the optimal figure, but no solution with it has been built.
    Figure(BigUint),
}
