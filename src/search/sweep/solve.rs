//! Finding solutions by the sweep: each entry carries the least regret with which it is reached.
//!
//! A *pass* keeps only so many entries in a table, those with the least regret. Narrow passes find
//! good solutions early, whose cost then drops entries from the wider ones. A pass that had to cut
//! nothing of use is a proof. Solutions are read off by walking back through the tables, which has
//! no dead ends.

use std::cell::Cell;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::bound::{Bound, Chains};
use super::plan::Plan;
use super::table::{Carry, Entry, Key, Move, Table, first_table, with_key};
use super::tune::Tuner;
use crate::arith::fraction::quotient;
use crate::control::cost;
use crate::error::Result;
use crate::limits::BYTES_A_TERM;
use crate::search::memory::Claim;
use crate::search::meter::Meter;
use crate::search::problem::{Problem, Solution};

/// The entries in a table of the first pass, and the factor from each pass to the next.
const FIRST_WIDTH: usize = 64;
const WIDENING: usize = 4;
/// Tuning may take about as long as the pass that it is for, and has settled after so many rounds.
const WORK_AN_ENTRY: u64 = 20;
const MOST_ROUNDS: u64 = 200;
/// If all the tables of a pass may take more, only some are kept, and the others computed again.
const ALL_TABLES_BYTES: usize = 32 << 20;
/// The cost of a term, and of the mean denominator of a good solution, in the tuning's natural
/// logarithms of odds. Higher figures make it greedier. These were best on the benchmark's problems.
const COST_OF_A_TERM: f64 = 4.0;
const COST_OF_A_MEAN: f64 = 8.0;

/// What a sweep makes least.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cost {
    Terms,
    /// The terms, counted negative.
    Shortness,
    /// The sum of the denominators.
    Sum,
}

/// All the solutions in no order, or this many if there are no fewer.
pub async fn some(problem: &Problem, count: usize, meter: &Meter<'_>) -> Result<Vec<Solution>> {
    let Some(sweep) = Sweep::new(problem, meter).await? else { return Ok(Vec::new()) };
    let (costs, mut solutions) = (vec![0.0; sweep.plan.items.len()], Vec::new());
    let take = |found| {
        solutions = found;
        solutions.len() == count
    };
    sweep.passes(&costs, (count, false), || 0.0, take).await?;
    Ok(solutions)
}

/// Offers a cheapest of the wanted solutions, and with [`Cost::Sum`] all the cheapest. Dearer ones
/// may be offered on the way.
///
/// `worst` gives the worst number of terms, or sum, of a whole solution that is still wanted, or
/// `None` if any is. It may tighten at any time.
pub async fn cheapest(
    problem: &Problem,
    cost: Cost,
    worst: &dyn Fn() -> Option<BigUint>,
    offer: &dyn Fn(Solution),
    meter: &Meter<'_>,
) -> Result<()> {
    let Some(sweep) = Sweep::new(problem, meter).await? else { return Ok(()) };
    let terms = problem.terms.map_or(f64::from(*problem.lengths().start()) + 2.0, f64::from);
    let mean = problem.first() * 2u8
        + BigUint::from(terms as u64) * problem.rest.denom() / problem.rest.numer();
    let of = |figure: &BigUint| match cost {
        Cost::Terms => COST_OF_A_TERM * quotient(figure, &BigUint::ONE),
        Cost::Shortness => -COST_OF_A_TERM * quotient(figure, &BigUint::ONE),
        Cost::Sum => COST_OF_A_MEAN * quotient(figure, &mean),
    };
    let figure = |terms: &[BigUint]| match cost {
        Cost::Sum => terms.iter().sum(),
        _ => BigUint::from(terms.len()),
    };
    let items = sweep.plan.items.iter();
    let costs = Vec::from_iter(
        items.map(|item| of(&(figure(std::slice::from_ref(&item.member)) << item.doublings))),
    );
    let found = Cell::new(f64::INFINITY);
    let ceiling = || {
        let step = if cost == Cost::Sum { 0.0 } else { COST_OF_A_TERM };
        let whole = worst().map_or(f64::INFINITY, |worst| of(&worst)).min(found.get() - step);
        whole + whole.abs() * 1e-12 - of(&figure(&problem.taken))
    };
    let take = |solutions: Vec<Solution>| {
        for solution in solutions {
            found.set(found.get().min(of(&figure(&solution))));
            offer(solution);
        }
        false
    };
    let keep = if cost == Cost::Sum { usize::MAX } else { 1 };
    sweep.passes(&costs, (keep, true), ceiling, take).await
}

/// A finite problem, ready to be swept.
struct Sweep<'a> {
    problem: &'a Problem,
    plan: Plan<'a>,
    chains: Chains,
    meter: &'a Meter<'a>,
}

/// What a pass is asked.
struct Pass<'a> {
    sweep: &'a Sweep<'a>,
    bound: Bound<'a>,
    /// The most regret that a wanted solution may have.
    gap: f64,
    width: usize,
    /// How many solutions to read off at most.
    keep: usize,
    /// Whether those must be as cheap as the cheapest.
    ties_only: bool,
}

/// What a pass has found.
struct Found {
    solutions: Vec<Solution>,
    /// The least regret of an entry that was cut for lack of width.
    cut: f64,
}

impl<'a> Sweep<'a> {
    /// `None` if it is already plain that there is no solution.
    async fn new(problem: &'a Problem, meter: &'a Meter<'a>) -> Result<Option<Self>> {
        let terms = problem.terms.map(|terms| terms..=terms);
        let Some(plan) = Plan::new(problem, terms, meter).await? else { return Ok(None) };
        Ok(Some(Self { problem, chains: Chains::new(&plan, meter)?, plan, meter }))
    }

    /// Runs ever wider passes, until one is a proof or `take` has had enough.
    async fn passes(
        &self,
        costs: &[f64],
        (keep, ties_only): (usize, bool),
        ceiling: impl Fn() -> f64,
        mut take: impl FnMut(Vec<Solution>) -> bool,
    ) -> Result<()> {
        let Self { plan, chains, meter, .. } = self;
        let _claim = meter.memory.claim(chains.bytes())?;
        let mut tuner = Tuner::new(plan, chains, costs, meter)?;
        let (mut width, mut rounds) = (FIRST_WIDTH, 0);
        loop {
            let work = (WORK_AN_ENTRY * plan.items.len() as u64).saturating_mul(width as u64);
            while rounds < MOST_ROUNDS.min(work / chains.work()) {
                meter.spend(0.0).await?;
                tuner.improve(meter)?;
                rounds += 1;
            }
            let bound = Bound::new(plan, chains, costs, &tuner.prices, meter)?;
            let gap = |bound: &Bound| ceiling() - bound.least + bound.margin;
            if gap(&bound) < 0.0 {
                return Ok(());
            }
            let pass = Pass { sweep: self, gap: gap(&bound), bound, width, keep, ties_only };
            let found = with_key!(plan, run(&pass))?;
            if take(found.solutions) || found.cut > gap(&pass.bound) {
                return Ok(());
            }
            width *= WIDENING;
        }
    }

    /// The solution that takes these items.
    fn solution(&self, taken: impl Iterator<Item = usize>, claim: &mut Claim) -> Result<Solution> {
        claim.grow((self.problem.taken.len() + 1) as f64 * BYTES_A_TERM)?;
        let mut terms = Vec::new();
        for item in taken.map(|i| &self.plan.items[i]) {
            let copies = (BigUint::ONE << item.doublings).to_f64().unwrap_or(f64::INFINITY);
            claim.grow(copies * BYTES_A_TERM)?;
            terms.extend(std::iter::repeat_n(&item.member, copies as usize).cloned());
        }
        self.meter.book(cost::WORDS * terms.len() as u64)?;
        Ok(self.problem.complete(terms))
    }
}

/// The regrets of one step.
struct Regrets<'a>(&'a Pass<'a>, usize);

impl<K: Key> Carry<K> for Regrets<'_> {
    type Payload = f64;

    #[inline(always)]
    fn follow(&self, regret: &f64, rest: &K, take: bool) -> Option<f64> {
        Some(regret + self.0.bound.regret(self.1, rest, take)).filter(|&sum| sum <= self.0.gap)
    }

    #[inline(always)]
    fn join(&self, a: f64, b: f64) -> f64 {
        a.min(b)
    }
}

/// The end of a solution, from some table on.
struct Tail<K> {
    /// Its entry in that table, with the least regret of a solution that ends so.
    entry: Entry<K, f64>,
    /// The regret of its own choices.
    own: f64,
    /// Its first item, as a place in the list of links.
    first: Option<usize>,
}

impl Pass<'_> {
    fn bytes<K: Key>(&self, tables: &[Table<K, f64>]) -> f64 {
        let each = size_of::<Entry<K, f64>>() as u64 + K::outside(self.sweep.plan.bits);
        tables.iter().map(Vec::len).sum::<usize>() as f64 * each as f64
    }

    /// Takes a step and cuts the table to its width. Returns the least regret that was cut.
    async fn step<K: Key>(
        &self,
        index: usize,
        table: &Table<K, f64>,
        next: &mut Table<K, f64>,
        claim: &mut Claim<'_>,
    ) -> Result<f64> {
        let Sweep { plan, meter, .. } = self.sweep;
        Move::new(plan, index).apply(table, next, &Regrets(self, index), (meter, claim)).await?;
        // Cutting takes as long as a step, so a table may grow for a while in between.
        if next.len() <= self.width + self.width / 2 {
            return Ok(f64::INFINITY);
        }
        let _regrets = meter.memory.claim(size_of::<f64>() as f64 * next.len() as f64)?;
        meter.book(cost::WORDS * next.len() as u64)?;
        let mut regrets = Vec::from_iter(next.iter().map(|entry| entry.payload));
        let (kept, &mut cut, _) = regrets.select_nth_unstable_by(self.width, f64::total_cmp);
        let mut ties = kept.iter().filter(|&&regret| regret == cut).count();
        next.retain(|entry| {
            let tied = entry.payload == cut && ties > 0;
            ties -= usize::from(tied);
            entry.payload < cut || tied
        });
        Ok(cut)
    }

    /// The ways to lengthen the tails by one step, given the table before it.
    fn step_back<K: Key>(
        &self,
        index: usize,
        table: &Table<K, f64>,
        tails: &[Tail<K>],
        gap: f64,
        links: &mut Vec<(usize, Option<usize>)>,
    ) -> Vec<Tail<K>> {
        let step = Move::<K>::new(&self.sweep.plan, index);
        let mut longer = Vec::new();
        for (tail, take) in tails.iter().flat_map(|tail| [(tail, false), (tail, true)]) {
            let (mut rest, mut terms) = (tail.entry.rest.clone() * &step.down, tail.entry.terms);
            if take {
                let (Some(more), Some(fewer)) =
                    (rest.checked_add(&step.unit), terms.checked_sub(step.terms))
                else {
                    continue;
                };
                (rest, terms) = (more, fewer);
            }
            let (key, remainder) = rest.div_rem(&step.up);
            let place = table.binary_search_by(|e| (&e.rest, e.terms).cmp(&(&key, terms)));
            let (true, Ok(place)) = (remainder.is_zero(), place) else { continue };
            let own = tail.own + self.bound.regret(index, &rest, take);
            let entry = Entry { rest: key, terms, payload: table[place].payload + own };
            if entry.payload <= gap {
                links.extend(take.then_some((index, tail.first)));
                longer.push(Tail {
                    entry,
                    own,
                    first: if take { Some(links.len() - 1) } else { tail.first },
                });
            }
        }
        if longer.len() > self.keep {
            longer.select_nth_unstable_by(self.keep, |a, b| {
                a.entry.payload.total_cmp(&b.entry.payload)
            });
            longer.truncate(self.keep);
        }
        longer
    }
}

async fn run<K: Key>(pass: &Pass<'_>) -> Result<Found> {
    let Sweep { plan, meter, .. } = pass.sweep;
    let steps = plan.steps.len();
    let all_fit = steps * pass.width * size_of::<Entry<K, f64>>() <= ALL_TABLES_BYTES;
    let stride = if all_fit { 1 } else { steps.isqrt() };
    let (mut table, mut next) = (first_table::<K, f64>(plan, 0.0), Vec::new());
    let (mut kept, mut cut) = (Vec::new(), f64::INFINITY);
    let (mut held, mut claim) = (meter.memory.claim(0.0)?, meter.memory.claim(0.0)?);
    for index in 0..steps {
        if index % stride == 0 {
            let bytes = pass.bytes(std::slice::from_ref(&table));
            held.grow(bytes)?;
            kept.push(table.clone());
        }
        cut = cut.min(pass.step(index, &table, &mut next, &mut claim).await?);
        std::mem::swap(&mut table, &mut next);
        if table.is_empty() {
            break;
        }
    }
    let Some(entry) = table.into_iter().find(|entry| entry.rest.is_zero()) else {
        return Ok(Found { solutions: Vec::new(), cut });
    };
    // The sums of regrets are now rounded in another order, hence the margin.
    let gap = if pass.ties_only { entry.payload + pass.bound.margin } else { pass.gap }
        + pass.bound.margin;
    let (mut tails, mut links) = (vec![Tail { entry, own: 0.0, first: None }], Vec::new());
    while let Some(first) = kept.pop() {
        let indices = kept.len() * stride..steps.min((kept.len() + 1) * stride);
        let (mut tables, mut again) = (vec![first], meter.memory.claim(0.0)?);
        for index in indices.clone().take(indices.len() - 1) {
            pass.step(index, &tables[tables.len() - 1], &mut next, &mut claim).await?;
            again.grow(pass.bytes(std::slice::from_ref(&next)))?;
            tables.push(next.clone());
        }
        for (index, table) in indices.zip(&tables).rev() {
            meter.spend((cost::ALLOCATION * tails.len() as u64) as f64).await?;
            claim.set(BYTES_A_TERM * (links.len() + 2 * tails.len()) as f64)?;
            tails = pass.step_back(index, table, &tails, gap, &mut links);
        }
    }
    let items =
        |tail: &Tail<K>| std::iter::successors(tail.first, |&i| links[i].1).map(|i| links[i].0);
    let mut solutions = Vec::new();
    for tail in &tails {
        meter.spend(0.0).await?;
        solutions.push(pass.sweep.solution(items(tail), &mut held)?);
    }
    Ok(Found { solutions, cut })
}
