//! A table of rests, and the step from one table to the next.
//!
//! A table is sorted, and taking an item lowers every rest alike. So a step is one merge of the
//! table with its shifted self.

use std::cmp::Ordering;

use num_bigint::BigUint;
use num_traits::{CheckedAdd, ToPrimitive};

use super::plan::{Plan, Step};
use crate::arith::int::Number;
use crate::control::cost;
use crate::error::Result;
use crate::search::memory::Claim;
use crate::search::meter::Meter;

/// A long merge looks up from its work after this many entries, which is about a millisecond.
const STRETCH: usize = 1 << 16;

/// The integer type of a table's rests.
pub trait Key: Number + Default + CheckedAdd + TryFrom<BigUint> {
    /// The number must fit.
    fn of(number: &BigUint) -> Self {
        Self::try_from(number.clone()).unwrap_or_default()
    }

    fn residue(&self, modulus: u32) -> u32 {
        (self.clone() % Self::from(modulus.into())).to_u32().unwrap_or(0)
    }

    fn float(&self, _shift: u64) -> f64 {
        self.to_f64().unwrap_or(0.0)
    }

    /// The bytes that a number with this many bits holds outside its entry.
    fn outside(_bits: u64) -> u64 {
        0
    }
}

impl Key for u64 {}
impl Key for u128 {}
impl Key for BigUint {
    fn float(&self, shift: u64) -> f64 {
        (self >> shift).to_f64().unwrap_or(0.0)
    }

    fn outside(bits: u64) -> u64 {
        32 + bits / 4
    }
}

/// Awaits a generic function with the narrowest key that holds the rests of a plan.
macro_rules! with_key {
    ($plan:expr, $function:ident($($argument:expr),*)) => {
        match $plan.bits {
            ..=64 => $function::<u64>($($argument),*).await,
            65..=128 => $function::<u128>($($argument),*).await,
            _ => $function::<num_bigint::BigUint>($($argument),*).await,
        }
    };
}
pub(super) use with_key;

#[derive(Clone)]
pub struct Entry<K, P> {
    pub rest: K,
    /// The terms taken so far, or 0 if the plan does not tell lengths apart.
    pub terms: u32,
    pub payload: P,
}

/// Sorted by the rest and then the terms, each pair once.
pub type Table<K, P> = Vec<Entry<K, P>>;

pub fn first_table<K: Key, P>(plan: &Plan, payload: P) -> Table<K, P> {
    vec![Entry { rest: K::of(plan.value.numer()), terms: 0, payload }]
}

/// What a question does with the entries' payloads.
pub trait Carry<K> {
    type Payload;

    /// The payload after an item is taken or left, or `None` to drop the entry. The rest is that
    /// before the item, over the step's denominator.
    fn follow(&self, payload: &Self::Payload, rest: &K, take: bool) -> Option<Self::Payload>;

    /// The payload of an entry that both choices reach.
    fn join(&self, a: Self::Payload, b: Self::Payload) -> Self::Payload;

    /// The bytes that a payload holds outside its entry.
    fn outside(&self) -> u64 {
        0
    }
}

/// A step of the plan, in the type of the keys.
pub struct Move<'a, K> {
    step: &'a Step,
    pub up: K,
    pub unit: K,
    pub down: K,
    /// The terms that taking the item adds to an entry.
    pub terms: u32,
    key_bytes: u64,
}

impl<'a, K: Key> Move<'a, K> {
    pub fn new(plan: &'a Plan, index: usize) -> Self {
        let step = &plan.steps[index];
        let [up, unit, down] = [&step.up, &step.unit, &step.down].map(K::of);
        let terms = if plan.terms.is_some() { plan.items[index].copies() } else { 0 };
        Self { step, up, unit, down, terms, key_bytes: K::outside(plan.bits) }
    }

    #[inline(always)]
    fn follow<C: Carry<K>>(
        &self,
        entry: &Entry<K, C::Payload>,
        take: bool,
        carry: &C,
    ) -> Option<Entry<K, C::Payload>> {
        let before = entry.rest.clone() * &self.up;
        let (mut rest, mut terms) = (before.clone(), entry.terms);
        if take {
            rest -= &self.unit;
            terms = terms.checked_add(self.terms)?;
        }
        if !self.step.reach.get(terms as usize)?.contains(&rest.float(self.step.shift)) {
            return None;
        }
        if !self.down.is_one() {
            let (quotient, remainder) = rest.div_rem(&self.down);
            rest = remainder.is_zero().then_some(quotient)?;
        }
        Some(Entry { rest, terms, payload: carry.follow(&entry.payload, &before, take)? })
    }

    /// Fills `next` with the table that follows `table`. The claim is for both.
    pub async fn apply<C: Carry<K>>(
        &self,
        table: &Table<K, C::Payload>,
        next: &mut Table<K, C::Payload>,
        carry: &C,
        (meter, claim): (&Meter<'_>, &mut Claim<'_>),
    ) -> Result<()> {
        let takers = &table[table.partition_point(|e| e.rest.clone() * &self.up < self.unit)..];
        let outside = self.key_bytes + carry.outside();
        let each = (size_of::<Entry<K, C::Payload>>() as u64 + outside) as f64;
        meter
            .spend((cost::ALLOCATION + (cost::WORDS + 4 * outside) * table.len() as u64) as f64)
            .await?;
        claim.set(each * (2 * table.len() + takers.len()) as f64)?;
        next.clear();
        if next.capacity() < table.len() + takers.len()
            || next.capacity() > STRETCH.max(8 * table.len())
        {
            *next = Vec::new();
            next.reserve_exact(table.len() + takers.len());
        }
        let mut left = table.iter().filter_map(|entry| self.follow(entry, false, carry));
        let mut taken = takers.iter().filter_map(|entry| self.follow(entry, true, carry));
        let mut push = |entry| {
            next.push(entry);
            if next.len().is_multiple_of(STRETCH) { meter.book(0) } else { Ok(()) }
        };
        let mut waiting = taken.next();
        'merge: for mut entry in &mut left {
            while let Some(other) = waiting.take() {
                match (&other.rest, other.terms).cmp(&(&entry.rest, entry.terms)) {
                    Ordering::Less => push(other)?,
                    Ordering::Equal => {
                        entry.payload = carry.join(entry.payload, other.payload);
                        waiting = taken.next();
                        push(entry)?;
                        continue 'merge;
                    }
                    Ordering::Greater => {
                        waiting = Some(other);
                        break;
                    }
                }
                waiting = taken.next();
            }
            push(entry)?;
        }
        waiting.into_iter().chain(taken).try_for_each(push)
    }
}
