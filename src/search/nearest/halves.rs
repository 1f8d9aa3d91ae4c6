//! The nearest sum from a finite set, by meeting in the middle (Horowitz and Sahni, 1974).
//!
//! Over a common denominator the terms are integers. Each half of the members gets a sorted table of
//! its sums, and each sum of one half is completed by its neighbours in the other. So n members take
//! 2^(n/2) steps and as many entries.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::CheckedSub;

use super::{Nearest, order};
use crate::arith::Fraction;
use crate::arith::int::Int;
use crate::control::cost;
use crate::error::Result;
use crate::search::meter::Meter;
use crate::search::problem::Problem;

const WORK_AN_ENTRY: f64 = 40.0;

/// Some terms: how many, the sum of their denominators, and their own sum. The first two are 0
/// unless the problem asks about them.
type Entry<I> = (u32, I, I);

pub async fn search(problem: &Problem, nearest: &Nearest<'_>, meter: &Meter<'_>) -> Result<()> {
    let (constraints, value) = (&problem.constraints, nearest.value);
    let (mut members, mut common) = (Vec::new(), nearest.start.denom().clone());
    let mut claim = meter.memory.claim(0.0)?;
    for x in constraints.candidates_from(&constraints.least) {
        meter.spend(10.0 * cost::linear(common.bits()) as f64).await?;
        claim.set(members.len() as f64 * (100 + common.bits()) as f64)?;
        if constraints.admits(&x) {
            common *= &x / x.gcd(&(&common % &x));
            members.push(x);
        }
    }
    // A member with repeats has an item for each power of two, up to the most copies that can serve.
    let mut items = Vec::<Entry<BigUint>>::new();
    for x in &members {
        let most = match (&constraints.sum, nearest.lengths) {
            _ if constraints.distinct => BigUint::ONE,
            (_, Some(lengths)) => lengths.last().copied().unwrap_or(0).into(),
            (Some(sum), None) => sum / x,
            (None, None) => value.numer() * x / value.denom() + 1u8,
        };
        for doublings in 0..most.bits() {
            meter.spend(cost::linear(common.bits() + doublings) as f64).await?;
            claim.grow((100 + common.bits() + doublings) as f64)?;
            let terms = nearest.lengths.map_or(0, |_| 1 << doublings);
            let weight = constraints.sum.as_ref().map_or(BigUint::ZERO, |_| x << doublings);
            items.push((terms, weight, (&common / x) << doublings));
        }
    }
    let total = items.iter().map(|item| &item.1 + &item.2).sum::<BigUint>();
    let bits = (total + constraints.sum.iter().sum::<BigUint>()).bits();
    match bits < 128 {
        true => meet::<u128>(problem, nearest, (&items, &common), 0, meter).await,
        false => meet::<BigUint>(problem, nearest, (&items, &common), bits, meter).await,
    }
}

async fn meet<I: Int>(
    problem: &Problem,
    nearest: &Nearest<'_>,
    (items, common): (&[Entry<BigUint>], &BigUint),
    bits: u64,
    meter: &Meter<'_>,
) -> Result<()> {
    let narrow = |x: &BigUint| I::from_big(x).expect("the type holds the sum of all items");
    let longest = nearest.lengths.and_then(<[u32]>::last).copied().unwrap_or(0);
    let wanted = narrow(&problem.constraints.sum.clone().unwrap_or_default());
    let an_entry = (size_of::<Entry<I>>() as u64 + bits / 4) as f64;
    let mut claim = meter.memory.claim(0.0)?;
    let mut tables = [(); 2].map(|()| vec![(0u32, I::zero(), I::zero())]);
    for (terms, weight, size) in items {
        let held = tables[0].len() + tables[1].len();
        let table = &mut tables[usize::from(held > 2 * tables[1].len())];
        claim.set(an_entry * (held + 2 * table.len()) as f64)?;
        meter.spend(WORK_AN_ENTRY * (I::SLOWNESS * table.len() as u64) as f64).await?;
        let (weight, size) = (narrow(weight), narrow(size));
        table.reserve_exact(table.len());
        for i in 0..table.len() {
            let (a, b, c) = table[i].clone();
            let entry = (a.saturating_add(*terms), b + &weight, c + &size);
            table.extend((entry.0 <= longest && entry.1 <= wanted).then_some(entry));
        }
        // Two ascending runs, which this sort merges.
        table.sort();
        table.dedup();
    }
    let [left, right] = &tables;
    let start = nearest.start.numer() * common / nearest.start.denom();
    let floor = nearest.value.numer() * common / nearest.value.denom();
    let total = |size: &I| Fraction::new_raw(&start + size.big(), common.clone());
    // The sizes up to this give at most the value. It is cut to fit, which changes no comparison.
    let all = items.iter().map(|item| &item.2).sum::<BigUint>();
    let most = floor.checked_sub(&start).map(|most| narrow(&most.min(all)));
    let is_exact = most.as_ref().is_some_and(|most| order(&total(most), nearest.value).is_eq());
    // The best size below the value, the value's own, and the best above.
    let mut best = [None, None, None::<I>];
    for (terms, weight, size) in left {
        for length in nearest.lengths.unwrap_or(&[0]).iter().filter_map(|&k| k.checked_sub(*terms))
        {
            meter.spend(4.0 * WORK_AN_ENTRY * I::SLOWNESS as f64).await?;
            let key = (length, wanted.clone() - weight);
            let is_low =
                |other: &I| most.as_ref().is_some_and(|most| size.clone() + other <= *most);
            let place = right.partition_point(|(a, b, c)| match (a, b).cmp(&(&key.0, &key.1)) {
                by_key if by_key.is_eq() => is_low(c),
                by_key => by_key.is_lt(),
            });
            let near = &right[place.saturating_sub(2)..right.len().min(place + 1)];
            for (.., other) in near.iter().filter(|entry| (&entry.0, &entry.1) == (&key.0, &key.1))
            {
                let sum = Some(size.clone() + other);
                if !is_low(other) {
                    best[2] = sum.into_iter().chain(best[2].take()).min();
                } else {
                    let place = usize::from(is_exact && sum == most);
                    best[place] = sum.max(best[place].take());
                }
            }
        }
    }
    best.iter().flatten().for_each(|size| _ = nearest.offer(&total(size)));
    Ok(())
}
