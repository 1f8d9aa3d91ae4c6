//! A lower bound on the cost of finishing from an entry, which looks at one prime at a time.
//!
//! Every solution sums to the value and has the wanted length. So adding multiples of an item's
//! size and of its terms to its cost changes every solution's cost by one known amount. The price
//! that results is shared out among the item's primes. Each prime then solves a small problem of its
//! own: the cheapest choice of its multiples that cancels it, by a table over its residues. The sum
//! of those minima is a lower bound, whatever the multiples and the shares are (a Lagrangian bound).
//! [`super::tune`] only makes it a good one.
//!
//! A choice that is not the cheapest for some prime raises the bound, by its *regret*. A solution
//! costs exactly the first bound plus the regrets of its choices.

use std::collections::BTreeMap;

use super::items::divide_out;
use super::plan::Plan;
use super::table::Key;
use crate::arith::modular::{inverse, product, residue};
use crate::control::cost;
use crate::error::Result;
use crate::search::meter::Meter;

/// A prime is left out if its tables together would have more cells than this.
const MOST_CELLS: u64 = 1 << 20;
/// Floats only prune. Each item adds a few roundings of 10⁻¹⁶, relative to the sum of all prices.
const MARGIN_AN_ITEM: f64 = 1e-14;

/// One item in one prime's problem.
pub struct Link {
    pub chain: usize,
    /// The prime's power in the step's denominator, and what the step leaves of it.
    pub modulus: usize,
    pub after: usize,
    /// A rest times this is its residue: the rest's fraction times `modulus`, modulo `modulus`.
    factor: u64,
    /// The residue of the item itself.
    pub shift: usize,
}

/// The problems of all the primes, which are called chains.
pub struct Chains {
    /// For each item. One that has no prime worth a chain has a chain of its own, modulo 1.
    pub links: Vec<Vec<Link>>,
    /// For each chain, the prime's power in the value's denominator, and the value's residue.
    pub starts: Vec<(usize, usize)>,
    pub cells: u64,
}

impl Chains {
    pub fn new(plan: &Plan, meter: &Meter<'_>) -> Result<Self> {
        let mut by_prime = BTreeMap::<u64, Vec<usize>>::new();
        for (i, item) in plan.items.iter().enumerate() {
            item.primes.iter().for_each(|r| by_prime.entry(r.0).or_default().push(i));
        }
        let links = plan.items.iter().map(|_| Vec::new()).collect();
        let mut chains = Self { links, starts: Vec::new(), cells: 0 };
        'primes: for (prime, places) in by_prime {
            // The prime's power in a denominator, and the inverse of the other factor modulo that.
            let split = |denominator: &num_bigint::BigUint| -> Result<Option<(u64, u64)>> {
                let mut other = denominator.clone();
                let power = prime.checked_pow(divide_out(&mut other, prime, meter)?);
                let power = power.filter(|&power| power <= MOST_CELLS);
                Ok(power.map(|power| (power, inverse(residue(&other, power), power))))
            };
            let Some((power, factor)) = split(plan.value.denom())? else { continue };
            let start = product(residue(plan.value.numer(), power), factor, power);
            let (chain, mut cells, mut own) = (chains.starts.len(), 0, Vec::new());
            for step in places.iter().map(|&i| &plan.steps[i]) {
                let Some((modulus, factor)) = split(&step.denominator)? else { continue 'primes };
                cells += modulus;
                if cells > MOST_CELLS {
                    continue 'primes;
                }
                let after = modulus / prime.pow(divide_out(&mut step.down.clone(), prime, meter)?);
                let shift = product(residue(&step.unit, modulus), factor, modulus);
                let [modulus, after, shift] = [modulus, after, shift].map(|x| x as usize);
                own.push(Link { chain, modulus, after, factor, shift });
            }
            places.iter().zip(own).for_each(|(&i, link)| chains.links[i].push(link));
            chains.starts.push((power as usize, start as usize));
            chains.cells += cells;
        }
        for links in chains.links.iter_mut().filter(|links| links.is_empty()) {
            links.push(Link {
                chain: chains.starts.len(),
                modulus: 1,
                after: 1,
                factor: 0,
                shift: 0,
            });
            chains.starts.push((1, 0));
        }
        Ok(chains)
    }

    /// What the tuning and a bound hold at once.
    pub fn bytes(&self) -> f64 {
        2.0 * size_of::<f64>() as f64 * self.cells as f64
    }

    /// The work of going through every chain once.
    pub fn work(&self) -> u64 {
        2 * self.cells + 3 * cost::ALLOCATION * self.links.len() as u64
    }
}

/// Rewrites a table over the residues of one power of a prime as a table over those of another.
/// A residue that only the higher power has gets `filler`.
pub fn resize(table: &mut Vec<f64>, modulus: usize, filler: f64) {
    if modulus < table.len() {
        *table = table.iter().step_by(table.len() / modulus).copied().collect();
    } else if modulus > table.len() {
        let mut wider = vec![filler; modulus];
        wider
            .iter_mut()
            .step_by(modulus / table.len())
            .zip(&*table)
            .for_each(|(new, old)| *new = *old);
        *table = wider;
    }
}

/// `f(table[i], table[i − shift])` for each residue i.
pub fn paired(table: &[f64], shift: usize, f: impl Fn(f64, f64) -> f64) -> Vec<f64> {
    let (low, high) = table.split_at(table.len() - shift);
    let mut result = Vec::with_capacity(table.len());
    result.extend(table.iter().zip(high).map(|(&a, &b)| f(a, b)));
    result.extend(table[shift..].iter().zip(low).map(|(&a, &b)| f(a, b)));
    result
}

/// The multiples and the shares.
#[derive(Clone)]
pub struct Prices {
    /// What is taken off an item's cost for its size, and for each of its terms.
    pub rates: [f64; 2],
    /// For each link. Those of an item sum to its price.
    pub shares: Vec<Vec<f64>>,
}

pub struct Bound<'a> {
    chains: &'a Chains,
    /// For each link and residue, how much more it costs to take the item than to leave it.
    extra: Vec<Vec<Vec<f64>>>,
    /// No solution costs less than this, less the margin.
    pub least: f64,
    /// More than the rounding error of `least` and of any sum of regrets.
    pub margin: f64,
}

impl<'a> Bound<'a> {
    pub fn new(
        plan: &Plan,
        chains: &'a Chains,
        costs: &[f64],
        prices: &Prices,
        meter: &Meter<'_>,
    ) -> Result<Self> {
        let ([for_size, for_term], terms) = (prices.rates, plan.terms.as_ref());
        let refund = [for_size, for_term * terms.map_or(0.0, |terms| f64::from(*terms.end()))];
        let mut scale = refund[0].abs() + refund[1].abs();
        let mut cheapest = vec![vec![0.0]; chains.starts.len()];
        let mut extra = Vec::new();
        for (i, links) in chains.links.iter().enumerate().rev() {
            let item = &plan.items[i];
            let parts = [costs[i], -for_size * item.size, -for_term * f64::from(item.copies())];
            // The first share makes up the price, so that no fault in the tuning can break the bound.
            let mut shares = prices.shares[i].clone();
            shares[0] = parts.iter().sum::<f64>() - shares[1..].iter().sum::<f64>();
            scale += parts.iter().chain(&shares).map(|x| x.abs()).sum::<f64>();
            let mut own = Vec::new();
            for (link, share) in links.iter().zip(shares) {
                meter.book(cost::ALLOCATION + 2 * link.modulus as u64)?;
                let table = &mut cheapest[link.chain];
                resize(table, link.after, f64::INFINITY);
                resize(table, link.modulus, f64::INFINITY);
                own.push(paired(table, link.shift, |left, taken| share + taken - left));
                *table = paired(table, link.shift, |left, taken| left.min(share + taken));
            }
            extra.push(own);
        }
        extra.reverse();
        let minima = cheapest.iter_mut().zip(&chains.starts).map(|(table, &(power, start))| {
            resize(table, power, f64::INFINITY);
            table[start]
        });
        let least = refund[0] + refund[1] + minima.sum::<f64>();
        let margin = MARGIN_AN_ITEM * (plan.items.len() as f64 + 100.0) * (scale + 1.0);
        Ok(Self { chains, extra, least, margin })
    }

    /// The regret of taking or leaving an item. The rest is over the step's denominator.
    #[inline(always)]
    pub fn regret<K: Key>(&self, index: usize, rest: &K, take: bool) -> f64 {
        let mut regret = 0.0;
        for (link, extra) in self.chains.links[index].iter().zip(&self.extra[index]) {
            let modulus = link.modulus as u32;
            let extra =
                extra[(u64::from(rest.residue(modulus)) * link.factor).residue(modulus) as usize];
            regret += if take { extra } else { -extra }.max(0.0);
        }
        regret
    }
}
