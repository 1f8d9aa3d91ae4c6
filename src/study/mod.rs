//! Rows of statistics over all reduced fractions with a given denominator, and their driver.
//!
//! A row is cut into slices, so that one huge denominator still uses every thread. Slices are
//! merged exactly, so the result depends neither on the cut nor on the threads.

mod columns;
mod distribution;
mod greedy;
mod lasts;
pub mod numerators;
mod row;
mod tally;

use std::cell::Cell;
use std::ops::Range;

use crate::arith::Fraction;
use crate::arith::residues::Parity;
use crate::control::{Control, cost};
use crate::error::Result;
use crate::kernels::greedy::{Outcome, expand};
use crate::kernels::{Isa, Kernel, Vectors};
use crate::measure::{Gauge, InLanes, Operand};
use crate::methods::{Kind, Method, Options};
use columns::Columns;
use greedy::{Candidates, add_upper_half, by_halves, is_odd};
use numerators::{BLOCK, Block};

pub use row::{Extreme, Row};
pub use tally::Tallies;

/// How many numerators below n/2 one task covers, with their mirror images.
const SLICE: u32 = 1 << 16;

thread_local! {
    /// A thread's columns are used again: clearing them would be a good part of a short row's time.
    static SPARE: Cell<Option<Box<Columns>>> = const { Cell::new(None) };
}

pub struct Study {
    pub methods: Vec<&'static Method>,
    pub options: Options,
    pub include_unit: bool,
    pub vectors: Vectors,
}

impl Study {
    /// For each denominator, the row of each method. Progress is the sum of the finished n.
    pub fn rows(&self, denominators: &[u32], control: &Control) -> Result<Vec<Vec<Row>>> {
        control.map(denominators.len(), |i| {
            let n = denominators[i];
            let slices = over_slices(n, control, |range| self.slice(n, range, control))?;
            let mut rows = vec![Row::new(n); self.methods.len()];
            for slice in slices {
                for ((row, part), gauge) in rows.iter_mut().zip(slice).zip(self.gauges(control)) {
                    row.merge(&part, gauge)?;
                }
            }
            Ok(rows)
        })
    }

    fn gauges<'a>(&'a self, control: &'a Control) -> impl Iterator<Item = Gauge<'a>> {
        self.methods.iter().map(move |&method| Gauge { method, options: &self.options, control })
    }

    /// Calls `work` with each block of x and n − x, for the x of a range within 1..=n/2.
    fn over_blocks(
        &self,
        n: u32,
        range: Range<u32>,
        control: &Control,
        mut work: impl FnMut(&Block) -> Result<()>,
    ) -> Result<()> {
        let mut block = Block::new(n, self.include_unit);
        for start in range.clone().step_by(BLOCK as usize) {
            let end = range.end.min(start + BLOCK);
            control.spend(cost::FRACTION + 2 * cost::WORDS * u64::from(end - start))?;
            self.vectors.plainly(
                #[inline(always)]
                || block.fill(start..end),
            );
            work(&block)?;
            control.advance(2 * u64::from(end - start));
        }
        Ok(())
    }

    /// The rows over x and n − x, for each x of a range within 1..=n/2. Where 4 divides n, greedy
    /// has x + n/2 in place of n − x.
    pub fn slice(&self, n: u32, range: Range<u32>, control: &Control) -> Result<Vec<Row>> {
        let mut rows = vec![Row::new(n); self.methods.len()];
        let mut spare = SPARE.take().unwrap_or_default();
        let (columns, candidates) = (&mut *spare, &mut <[Candidates; 2]>::default());
        let lacks_unit = range.start == 1 && !self.include_unit;
        self.over_blocks(n, range, control, |block| {
            for (row, gauge) in rows.iter_mut().zip(self.gauges(control)) {
                if applies(gauge.method, n) {
                    let xs =
                        if by_halves(gauge, n) { block.lower_half() } else { block.numerators() };
                    let candidates = &mut candidates[usize::from(is_odd(gauge))];
                    let task = Task { block, xs, gauge, columns, candidates };
                    row.merge(&self.vectors.run(task)?, gauge)?;
                }
            }
            Ok(())
        })?;
        SPARE.set(Some(spare));
        for (row, gauge) in rows.iter_mut().zip(self.gauges(control)) {
            if gauge.in_lanes() == Some(InLanes::Greedy) || is_odd(gauge) {
                candidates[usize::from(is_odd(gauge))].settle(row, gauge)?;
            }
            if gauge.in_lanes().is_none() && matches!(gauge.method.kind, Kind::Greedy(_)) {
                for end in row.largest.iter_mut().flatten() {
                    let fraction = Operand::Words(end.at.into(), n.into());
                    end.value = gauge.measure_closely(fraction)?.largest;
                }
            }
            if by_halves(gauge, n) {
                add_upper_half(row, gauge)?;
                if lacks_unit {
                    let x = n / 2 + 1;
                    let measure = gauge.measure(Operand::Words(x.into(), n.into()))?;
                    row.add(x, measure, gauge)?;
                }
            }
        }
        Ok(rows)
    }
}

/// Applies `work` to each slice of 1..=n/2, in parallel.
fn over_slices<T: Send>(
    n: u32,
    control: &Control,
    work: impl Fn(Range<u32>) -> Result<T> + Send + Sync,
) -> Result<Vec<T>> {
    let end = n / 2 + 1;
    control.map(end.div_ceil(SLICE) as usize, |slice| {
        let start = slice as u32 * SLICE;
        work(start.max(1)..end.min(start + SLICE))
    })
}

/// Whether the method can expand the reduced fractions over n.
fn applies(method: &Method, n: u32) -> bool {
    method.kind != Kind::Greedy(Parity::Odd) || n % 2 == 1
}

/// One block of numerators under one method.
struct Task<'a> {
    block: &'a Block,
    xs: &'a [u32],
    gauge: Gauge<'a>,
    columns: &'a mut Columns,
    candidates: &'a mut Candidates,
}

impl Task<'_> {
    /// The extremes among the fractions that the kernel ends are left with the candidates.
    #[inline(always)]
    fn greedy<I: Isa, const ODD: bool>(self, isa: I) -> Result<Row> {
        let (n, xs, gauge) = (self.block.n, self.xs, self.gauge);
        let fractions = [xs, self.block.denominators(), xs];
        let Outcome { terms, left } = expand::<I, ODD>(isa, fractions, self.candidates);
        let count = (xs.len() - left.len()) as u64;
        let mut row = Row { count, total_terms: terms, ..Row::new(n) };
        for x in left {
            row.add(x, gauge.measure(Operand::Words(x.into(), n.into()))?, gauge)?;
        }
        Ok(row)
    }
}

impl Kernel for Task<'_> {
    type Output = Result<Row>;

    #[inline(always)]
    fn in_lanes<I: Isa>(self, isa: I) -> Result<Row> {
        match self.gauge.in_lanes() {
            Some(InLanes::Greedy) => self.greedy::<I, false>(isa),
            None if is_odd(self.gauge) => self.greedy::<I, true>(isa),
            Some(InLanes::Farey) => Ok(self.columns.farey(self.block).row(self.block)),
            Some(InLanes::Binary) => Ok(self.columns.binary(self.block).row(self.block)),
            None => self.one_by_one(),
        }
    }

    fn one_by_one(self) -> Result<Row> {
        let (n, xs, gauge) = (self.block.n, self.xs, self.gauge);
        let measure =
            |i: usize| gauge.measure(Operand::Wide(&Fraction::new_raw(xs[i].into(), n.into())));
        let mut row = Row::new(n);
        // A search may be so slow that the last row of a study should not be left to one thread.
        if gauge.method.kind == Kind::Search || gauge.control.should_share() {
            for (&x, measure) in xs.iter().zip(gauge.control.map(xs.len(), measure)?) {
                row.add(x, measure, gauge)?;
            }
        } else {
            (0..xs.len()).try_for_each(|i| row.add(xs[i], measure(i)?, gauge))?;
        }
        Ok(row)
    }
}
