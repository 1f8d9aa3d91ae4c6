//! The engines against each other. The Python tests hold whichever is picked to brute force.

use std::sync::Mutex;

use num_bigint::BigUint;

use super::bounds::{Best, Goal};
use super::multiples::Multiples;
use super::problem::{Constraints, MAX_MEMORY, Problem, Solution};
use super::sweep::{self, Cost, Means, Sweep};
use super::walk;
use crate::arith::fraction::sum_of_units;
use crate::arith::residues::Parity;
use crate::control::Control;

/// Problems with two to six terms, most of which have a solution.
fn problems(seed: u64, distinct: bool) -> impl Iterator<Item = Problem> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let one = move |_| {
        let most = rng.u64(12..70);
        let scale = BigUint::from(*rng.choice(&[1, 1, 1, 1, 49, 1u128 << 40, 3 << 64])?);
        let pool = Vec::from_iter((1..=most).map(|x| &scale * x));
        let mut some =
            |count| Vec::from_iter((0..count).filter_map(|_| rng.choice(&pool).cloned()));
        let (terms, exclude, extra) = (some(6), some(2), some(1));
        let length = rng.usize(2..=6);
        let constraints = Constraints {
            distinct,
            most: pool.last().cloned(),
            parity: *rng.choice(&[Parity::Any, Parity::Any, Parity::Any, Parity::Even])?,
            among: (scale > BigUint::ONE || rng.bool()).then(|| pool.iter().cloned().collect()),
            exclude: exclude.into_iter().collect(),
            include: extra.into_iter().filter(|_| rng.u8(..8) == 0).collect(),
            ..Constraints::default()
        };
        let control = Control::default();
        let value = sum_of_units(&terms[..length], &control).unwrap();
        let terms = Some(rng.u32(length as u32..=6));
        Problem::new(&value, terms, &constraints, &control).unwrap()
    };
    (0..300).filter_map(one).filter(|problem| problem.obvious().is_none())
}

fn walked(problem: &Problem) -> Vec<Solution> {
    if let Some(solution) = problem.obvious() {
        return Vec::from_iter(solution);
    }
    let found = Mutex::new(Vec::new());
    walk::each(problem, |solution| found.lock().unwrap().push(solution), &Control::default())
        .unwrap();
    let mut found = found.into_inner().unwrap();
    found.sort();
    found
}

#[test]
fn the_sweep_counts_and_lists_what_the_walk_does() {
    let (control, mut total) = (Control::default(), 0);
    let means = Means::new(&control, MAX_MEMORY, f64::INFINITY);
    for problem in problems(1, true).chain(problems(2, false)) {
        let expected = walked(&problem);
        let counts = sweep::count(&problem, problem.terms.map(|k| k..=k), &means).unwrap();
        let count = counts.into_iter().map(|found| found.1).sum::<BigUint>();
        assert_eq!(count, expected.len().into(), "{problem:?}");
        let sweep = Sweep::new(&problem, &means).unwrap();
        let mut listed = sweep.map_or(Vec::new(), |s| s.some(usize::MAX, usize::MAX).unwrap());
        listed.sort();
        assert_eq!(listed, expected, "{problem:?}");
        total += expected.len();
    }
    assert!(total > 2000, "{total}");
}

#[test]
fn the_sweep_finds_the_least_sum_that_the_walk_does() {
    let (control, mut improved) = (Control::default(), 0);
    let means = Means::new(&control, MAX_MEMORY, f64::INFINITY);
    for problem in problems(3, true) {
        let mut all = walked(&problem);
        all.sort_by_key(|solution| Goal::LeastSum.figure(solution));
        let Some(worst) = all.last() else { continue };
        let best = Best::new(&[Goal::LeastSum], &control);
        best.offer(worst.clone());
        let (sweep, cost) =
            (Sweep::new(&problem, &means).unwrap().unwrap(), Cost::Sum(worst[1].clone()));
        sweep.cheapest(&cost, || best.get().clone().unwrap(), |found| best.offer(found)).unwrap();
        assert_eq!(best.get().as_ref(), all.first(), "{problem:?}");
        improved += usize::from(all.len() > 1);
    }
    assert!(improved > 30, "{improved}");
}

#[test]
fn deciding_the_multiples_first_loses_no_solution() {
    let mut total = 0;
    for problem in problems(4, true) {
        let Some(multiples) = Multiples::of(&problem).filter(|m| m.forecast().0 < 1e6) else {
            continue;
        };
        let mut found = Vec::new();
        let keep = |part: &Problem| {
            found.extend(walked(part));
            Ok(false)
        };
        multiples.any(&Control::default(), keep).unwrap();
        found.sort();
        assert_eq!(found, walked(&problem), "{problem:?}");
        total += found.len();
    }
    assert!(total > 200, "{total}");
}
