//! Code that runs in machine words while they suffice, and in `BigUint` beyond, is generic in this.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{CheckedMul, NumAssignRef, NumRef, ToPrimitive};

/// The arithmetic that an [`Int`] and its wide type share.
pub trait Number:
    Integer + NumRef + NumAssignRef + Clone + From<u64> + Into<BigUint> + ToPrimitive + Send + Sync
{
}

impl Number for u64 {}
impl Number for u128 {}
impl Number for BigUint {}

pub trait Int: Number + Default + CheckedMul + TryFrom<BigUint> + TryFrom<Self::Wide> {
    /// Holds a·b + c + d for any four of these.
    type Wide: Number + From<Self>;
    /// About how many times as long as in words its arithmetic takes.
    const SLOWNESS: u64;

    fn wide(&self) -> Self::Wide {
        Self::Wide::from(self.clone())
    }

    fn big(&self) -> BigUint {
        self.clone().into()
    }

    fn narrow(wide: Self::Wide) -> Option<Self> {
        Self::try_from(wide).ok()
    }

    fn from_big(number: &BigUint) -> Option<Self> {
        Self::try_from(number.clone()).ok()
    }
}

impl Int for u64 {
    type Wide = u128;
    const SLOWNESS: u64 = 1;
}

impl Int for BigUint {
    type Wide = Self;
    const SLOWNESS: u64 = 12;
}
