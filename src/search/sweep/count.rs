//! Counting by the sweep. Each rest in a table carries the number of ways to reach it, and when two
//! choices leave the same rest, their numbers are added. The answer is that of the rest 0.

use std::cell::Cell;
use std::marker::PhantomData;
use std::ops::RangeInclusive;

use num_bigint::BigUint;

use super::plan::Plan;
use super::table::{Carry, Entry, Key, Move, Table, first_table, with_key};
use crate::arith::decimal::grouped;
use crate::error::Result;
use crate::search::meter::Meter;
use crate::search::problem::Problem;

struct Ways<C> {
    overflowed: Cell<bool>,
    /// No count has more bits than there have been steps.
    bits: u64,
    count: PhantomData<C>,
}

impl<K, C: Key> Carry<K> for Ways<C> {
    type Payload = C;

    #[inline(always)]
    fn follow(&self, ways: &C, _: &K, _: bool) -> Option<C> {
        Some(ways.clone())
    }

    #[inline(always)]
    fn join(&self, a: C, b: C) -> C {
        a.checked_add(&b).unwrap_or_else(|| {
            self.overflowed.set(true);
            a
        })
    }

    fn outside(&self) -> u64 {
        C::outside(self.bits)
    }
}

/// The number of solutions for each number of terms in the range that has any. With no range, the
/// lengths are not told apart, and the one count comes under 0.
pub async fn count(
    problem: &Problem,
    terms: Option<RangeInclusive<u32>>,
    meter: &Meter<'_>,
) -> Result<Vec<(u32, BigUint)>> {
    let Some(plan) = Plan::new(problem, terms, meter).await? else { return Ok(Vec::new()) };
    with_key!(plan, in_widening_counts(&plan, meter))
}

/// The counts are words for as long as possible, which is past the largest tables as a rule.
async fn in_widening_counts<K: Key>(
    plan: &Plan<'_>,
    meter: &Meter<'_>,
) -> Result<Vec<(u32, BigUint)>> {
    let mut done = 0;
    let table = advance::<K, u64, u64>(plan, first_table(plan, 1), &mut done, meter).await?;
    let table = advance::<K, u64, u128>(plan, table, &mut done, meter).await?;
    let table = advance::<K, u128, BigUint>(plan, table, &mut done, meter).await?;
    Ok(table.into_iter().filter(|e| e.rest.is_zero()).map(|e| (e.terms, e.payload)).collect())
}

/// Widens the counts, and takes steps until the last or until one would overflow them.
async fn advance<K: Key, Narrow, C: Key + From<Narrow>>(
    plan: &Plan<'_>,
    narrow: Table<K, Narrow>,
    done: &mut usize,
    meter: &Meter<'_>,
) -> Result<Table<K, C>> {
    let each = size_of::<Entry<K, C>>() as u64 + C::outside(u128::BITS.into());
    let mut claim = meter.memory.claim(narrow.len() as f64 * each as f64)?;
    let widen =
        |e: Entry<K, Narrow>| Entry { rest: e.rest, terms: e.terms, payload: e.payload.into() };
    let (mut table, mut next) = (Vec::from_iter(narrow.into_iter().map(widen)), Vec::new());
    while *done < plan.steps.len() {
        meter.control.with_news(|news| {
            let (all, rests) = (plan.steps.len(), grouped(table.len() as u64));
            news.proven = format!("{done} of {all} steps leave {rests} rests");
        });
        let ways = Ways { overflowed: false.into(), bits: *done as u64, count: PhantomData::<C> };
        Move::new(plan, *done).apply(&table, &mut next, &ways, (meter, &mut claim)).await?;
        if ways.overflowed.get() {
            break;
        }
        std::mem::swap(&mut table, &mut next);
        *done += 1;
    }
    Ok(table)
}
