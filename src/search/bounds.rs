//! The goals, and the best solution so far.

use std::cmp::Ordering;
use std::sync::{Mutex, MutexGuard, PoisonError};

use num_bigint::BigUint;

use super::problem::Solution;
use crate::control::Control;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    FewestTerms,
    MostTerms,
    LeastLargest,
    LeastSum,
}

impl Goal {
    /// The figure that the goal is about.
    pub fn figure(self, solution: &[BigUint]) -> BigUint {
        match self {
            Self::FewestTerms | Self::MostTerms => solution.len().into(),
            Self::LeastLargest => solution.last().cloned().unwrap_or_default(),
            Self::LeastSum => solution.iter().sum(),
        }
    }

    fn compare(self, a: &[BigUint], b: &[BigUint]) -> Ordering {
        let order = self.figure(a).cmp(&self.figure(b));
        if self == Self::MostTerms { order.reverse() } else { order }
    }
}

/// Keeps the best of the solutions offered: by each goal in turn, and then lexicographically.
pub struct Best<'a> {
    goals: &'a [Goal],
    solution: Mutex<Option<Solution>>,
    control: &'a Control,
}

impl<'a> Best<'a> {
    pub fn new(goals: &'a [Goal], control: &'a Control) -> Self {
        Self { goals, solution: Mutex::default(), control }
    }

    fn improve(&self, kept: &mut Option<Solution>, new: &Solution) -> bool {
        let better = kept.as_ref().is_none_or(|old| {
            let by_goals = self.goals.iter().map(|goal| goal.compare(new, old));
            by_goals.chain([new.cmp(old)]).find(|order| order.is_ne()) == Some(Ordering::Less)
        });
        if better {
            *kept = Some(new.clone());
        }
        better
    }

    pub fn offer(&self, new: Solution) {
        if self.improve(&mut self.get(), &new) {
            self.show(&new);
        }
    }

    /// Puts a solution in the news alone, so that it cannot steer the search.
    pub fn show(&self, new: &Solution) {
        self.control.with_news(|news| self.improve(&mut news.best, new));
    }

    pub fn get(&self) -> MutexGuard<'_, Option<Solution>> {
        self.solution.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
