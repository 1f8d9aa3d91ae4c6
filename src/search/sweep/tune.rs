//! Finding prices that make the [bound](super::bound) a good one. Nothing here affects an answer.
//!
//! Let each prime take its multiples at random, with odds of e^(−share), on condition that it
//! cancels. The shares are moved until an item's primes agree on how likely it is. The rates are
//! moved until the expected sum is the value and the expected length is the one wanted. A low regret
//! then marks the entries that most solutions pass through.

use super::bound::{Chains, Link, Prices, paired, resize};
use super::plan::Plan;
use crate::error::Result;
use crate::search::meter::Meter;

/// The chance given to what is impossible, so that no product of two is zero.
const FLOOR: f64 = 1e-100;
/// Newton's method starts far from the rates, and later only has to follow them.
const FIRST_NEWTON_STEPS: usize = 40;
/// No step of Newton's method moves a rate by more than this, plus its own size.
const LONGEST_STEP: f64 = 100.0;

pub struct Tuner<'a> {
    plan: &'a Plan<'a>,
    chains: &'a Chains,
    costs: &'a [f64],
    pub prices: Prices,
}

fn chance(log_odds: f64) -> f64 {
    1.0 / (1.0 + (-log_odds).exp())
}

impl<'a> Tuner<'a> {
    /// Starts with the rates that would be right without the primes, and with equal shares.
    pub fn new(
        plan: &'a Plan<'a>,
        chains: &'a Chains,
        costs: &'a [f64],
        meter: &Meter<'_>,
    ) -> Result<Self> {
        let prices = Prices { rates: [0.0; 2], shares: Vec::new() };
        let mut tuner = Self { plan, chains, costs, prices };
        for _ in 0..FIRST_NEWTON_STEPS {
            meter.book(crate::control::cost::ALLOCATION * costs.len() as u64)?;
            let log_odds = Vec::from_iter((0..costs.len()).map(|i| -tuner.price(i)));
            if !tuner.move_rates(&log_odds) {
                break;
            }
        }
        let equal = |(i, links): (usize, &Vec<Link>)| {
            vec![tuner.price(i) / links.len() as f64; links.len()]
        };
        tuner.prices.shares = chains.links.iter().enumerate().map(equal).collect();
        Ok(tuner)
    }

    /// What the rates are multiplied by.
    fn amounts(&self, index: usize) -> [f64; 2] {
        let item = &self.plan.items[index];
        [item.size, if self.plan.terms.is_some() { item.copies().into() } else { 0.0 }]
    }

    fn price(&self, index: usize) -> f64 {
        self.costs[index] - dot(self.prices.rates, self.amounts(index))
    }

    /// Goes through all the items once.
    pub fn improve(&mut self, meter: &Meter<'_>) -> Result<()> {
        let chains = self.chains;
        // For each link, the chance that the later items cancel each residue.
        let mut tables = vec![vec![1.0]; chains.starts.len()];
        let mut later = Vec::new();
        for (links, shares) in chains.links.iter().zip(&self.prices.shares).rev() {
            for (link, share) in links.iter().zip(shares).rev() {
                meter.book(crate::control::cost::ALLOCATION + 2 * link.modulus as u64)?;
                let table = &mut tables[link.chain];
                pass_through(table, link.after, link.modulus);
                let before = mixed(table, link.shift, *share);
                later.push(std::mem::replace(table, before));
            }
        }
        // For each chain, the chance that the earlier items leave each residue.
        for (table, &(power, start)) in tables.iter_mut().zip(&chains.starts) {
            *table = (0..power).map(|i| if i == start { 1.0 } else { FLOOR }).collect();
        }
        let mut log_odds = Vec::new();
        for (i, links) in chains.links.iter().enumerate() {
            let price = self.price(i);
            let shares = &mut self.prices.shares[i];
            for (link, opinion) in links.iter().zip(shares.iter_mut()) {
                let (earlier, later) = (&mut tables[link.chain], later.pop().unwrap_or_default());
                resize(earlier, link.modulus, FLOOR);
                let (low, high) = later.split_at(link.modulus - link.shift);
                let taken = inner(earlier, high) + inner(&earlier[link.shift..], low);
                *opinion = (taken / inner(earlier, &later)).ln();
            }
            let agreed = (shares.iter().sum::<f64>() - price) / links.len() as f64;
            for (link, share) in links.iter().zip(shares) {
                *share -= agreed;
                let table = &mut tables[link.chain];
                *table = mixed(table, (link.modulus - link.shift) % link.modulus, *share);
                pass_through(table, link.after, link.after);
            }
            log_odds.push(agreed);
        }
        self.move_rates(&log_odds);
        Ok(())
    }

    /// One damped step of Newton's method, as if the items were independent. Says if it gained.
    fn move_rates(&mut self, log_odds: &[f64]) -> bool {
        let wanted = [1.0, self.plan.terms.as_ref().map_or(0.0, |terms| (*terms.end()).into())];
        let (mut slope, mut curve) = (wanted, [0.0; 3]);
        for (i, &z) in log_odds.iter().enumerate() {
            let ([size, terms], p) = (self.amounts(i), chance(z));
            let spread = p * (1.0 - p) + 1e-12;
            slope = [slope[0] - p * size, slope[1] - p * terms];
            curve = [
                curve[0] + spread * size * size,
                curve[1] + spread * size * terms,
                curve[2] + spread * terms * terms,
            ];
        }
        let [a, b, c] =
            [curve[0] * (1.0 + 1e-6) + FLOOR, curve[1], curve[2] * (1.0 + 1e-6) + FLOOR];
        let mut step =
            [c * slope[0] - b * slope[1], a * slope[1] - b * slope[0]].map(|x| x / (a * c - b * b));
        let rates = self.prices.rates;
        let excess =
            (0..2).map(|j| step[j].abs() / (LONGEST_STEP + rates[j].abs())).fold(1.0, f64::max);
        step = step.map(|x| x / excess);
        // The concave function whose maximum the right rates are.
        let height = |step: [f64; 2]| {
            let soft = |z: f64| z.max(0.0) + (-z.abs()).exp().ln_1p();
            let each =
                log_odds.iter().enumerate().map(|(i, z)| soft(z + dot(step, self.amounts(i))));
            dot(step, wanted) - each.sum::<f64>()
        };
        let here = height([0.0; 2]);
        while dot(step, slope) > 1e-4 {
            if height(step) > here + 0.1 * dot(step, slope) {
                self.prices.rates = [rates[0] + step[0], rates[1] + step[1]];
                return true;
            }
            step = step.map(|x| x / 4.0);
        }
        false
    }
}

fn dot(a: [f64; 2], b: [f64; 2]) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

/// The sum of the products, as far as the shorter goes. Four sums run side by side, for speed.
fn inner(a: &[f64], b: &[f64]) -> f64 {
    let length = a.len().min(b.len());
    let ((a, a_end), (b, b_end)) = (a[..length].as_chunks::<4>(), b[..length].as_chunks::<4>());
    let sums =
        a.iter().zip(b).fold([0.0; 4], |s, (a, b)| std::array::from_fn(|i| s[i] + a[i] * b[i]));
    sums.iter().sum::<f64>() + a_end.iter().zip(b_end).map(|(a, b)| a * b).sum::<f64>()
}

/// The chances after an item with this share has or has not moved the residue.
fn mixed(table: &[f64], shift: usize, share: f64) -> Vec<f64> {
    let (leave, take) = (chance(share).max(FLOOR), chance(-share).max(FLOOR));
    paired(table, shift, |left, taken| leave * left + take * taken)
}

/// Keeps the residues of the power `narrow`, scaled to sum to 1, as residues of the power `wide`.
fn pass_through(table: &mut Vec<f64>, narrow: usize, wide: usize) {
    if table.len() > narrow {
        resize(table, narrow, FLOOR);
        let sum = table.iter().sum::<f64>();
        table.iter_mut().for_each(|p| *p = (*p / sum).max(FLOOR));
    }
    resize(table, wide, FLOOR);
}
