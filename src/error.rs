//! The ways a computation ends without an answer.

use num_rational::Ratio;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Error {
    /// The input has no answer.
    Value(String),
    /// The answer lies past a stated limit.
    Limit(String),
    /// Time ran out. Holds what is proven so far, which may be nothing.
    Timeout(String),
    /// The caller no longer wants the answer.
    Interrupted,
    /// A fault of ours, which must never become an answer. Holds what went wrong.
    Internal(&'static str),
}

pub type Result<T> = std::result::Result<T, Error>;

/// An assertion for the release build too.
pub fn ensure(holds: bool, fault: &'static str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::Internal(fault)) }
}

impl Error {
    /// Adds the way out for a value that is refused because it is large.
    pub fn for_value<T: Ord>(self, value: &Ratio<T>) -> Self {
        match self {
            Self::Limit(message) if value.numer() > value.denom() => {
                Self::Limit(format!("{message} Or split off the whole part, with whole=True."))
            }
            other => other,
        }
    }

    /// Records what is proven so far, if time or a limit has run out.
    pub fn with_proven(self, proven: impl FnOnce() -> String) -> Self {
        match self {
            Self::Timeout(_) => Self::Timeout(proven()),
            Self::Limit(message) => Self::Limit(format!("{message} Proven so far: {}.", proven())),
            other => other,
        }
    }
}
