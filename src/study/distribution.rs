//! How often each number of terms, and each length of the largest denominator, occurs in a study.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use super::columns::Columns;
use super::lasts::Lasts;
use super::numerators::Block;
use super::{Study, applies, over_slices};
use crate::control::Control;
use crate::error::Result;
use crate::kernels::{Isa, Kernel};
use crate::measure::{Gauge, InLanes, Measure, Operand};

/// Values below this, which are nearly all, are counted in an array.
const COMMON: usize = 256;

thread_local! {
    /// A thread's arrays are used again, as they are for rows.
    static SPARE: Cell<Option<Box<(Columns, Lasts)>>> = const { Cell::new(None) };
}

/// Counts by value. The values are whole floats, because odd greedy's digits pass any integer type.
pub struct Tally {
    common: [u64; COMMON],
    /// By the value's bits, which have the order of the values.
    rare: BTreeMap<u64, u64>,
}

impl Default for Tally {
    fn default() -> Self {
        Self { common: [0; _], rare: BTreeMap::new() }
    }
}

impl Tally {
    pub(super) fn add(&mut self, value: f64, count: u64) {
        match self.common.get_mut(value as u32 as usize) {
            Some(total) => *total += count,
            None => *self.rare.entry(value.to_bits()).or_default() += count,
        }
    }

    /// 0 stands for no value.
    #[inline(always)]
    pub(super) fn add_each(&mut self, values: &[u32]) {
        for &value in values {
            match self.common.get_mut(value as usize) {
                Some(total) => *total += 1,
                None => self.add(value.into(), 1),
            }
        }
        self.common[0] = 0;
    }

    /// The values that occur, ascending, with their counts.
    pub fn entries(&self) -> impl Iterator<Item = (f64, u64)> {
        let common = (0u32..).map(f64::from).zip(self.common).filter(|entry| entry.1 > 0);
        common.chain(self.rare.iter().map(|(&bits, &count)| (f64::from_bits(bits), count)))
    }
}

/// One method's tallies: of the terms, and of the digits of the largest denominator.
pub type Tallies = [Tally; 2];

impl Study {
    /// The tallies of each method. Progress is as for [`Study::rows`].
    pub fn distribution(&self, denominators: &[u32], control: &Control) -> Result<Vec<Tallies>> {
        let empty = || Vec::from_iter(self.methods.iter().map(|_| Tallies::default()));
        let totals = Mutex::new(empty());
        control.map(denominators.len(), |i| {
            let n = denominators[i];
            let tally_slice = |range| {
                let mut tallies = empty();
                let mut spare = SPARE.take().unwrap_or_default();
                self.over_blocks(n, range, control, |block| {
                    for (gauge, tallies) in self.gauges(control).zip(&mut tallies) {
                        if applies(gauge.method, n) {
                            let (columns, lasts) = &mut *spare;
                            self.vectors.run(Task { block, gauge, columns, lasts, tallies })?;
                        }
                    }
                    Ok(())
                })?;
                SPARE.set(Some(spare));
                let mut totals = totals.lock().unwrap_or_else(PoisonError::into_inner);
                for (total, part) in totals.iter_mut().flatten().zip(tallies.iter().flatten()) {
                    part.entries().for_each(|(value, count)| total.add(value, count));
                }
                Ok(())
            };
            over_slices(n, control, tally_slice).map(drop)
        })?;
        Ok(totals.into_inner().unwrap_or_else(PoisonError::into_inner))
    }
}

/// One block of numerators under one method.
struct Task<'a> {
    block: &'a Block,
    gauge: Gauge<'a>,
    columns: &'a mut Columns,
    lasts: &'a mut Lasts,
    tallies: &'a mut Tallies,
}

impl Kernel for Task<'_> {
    type Output = Result<()>;

    #[inline(always)]
    fn in_lanes<I: Isa>(self, isa: I) -> Result<()> {
        let Self { block, gauge, .. } = self;
        match gauge.in_lanes() {
            Some(InLanes::Greedy) => self.lasts.tally(isa, block, gauge, self.tallies)?,
            Some(InLanes::Farey) => self.columns.farey(block).tally(block, self.tallies),
            Some(InLanes::Binary) => self.columns.binary(block).tally(block, self.tallies),
            None => self.one_by_one()?,
        }
        Ok(())
    }

    fn one_by_one(self) -> Result<()> {
        let Self { block, gauge, tallies: [lengths, sizes], .. } = self;
        let xs = block.numerators();
        let fraction = |i: usize| Operand::Words(xs[i].into(), block.n.into());
        let measures = gauge.control.map(xs.len(), |i| gauge.measure(fraction(i)))?;
        for (i, Measure { terms, largest }) in measures.into_iter().enumerate() {
            lengths.add(terms as f64, 1);
            sizes.add(gauge.digits(fraction(i), largest.log10_in_lanes())?, 1);
        }
        Ok(())
    }
}
