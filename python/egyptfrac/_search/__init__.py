"""The searches: representations, their number, proven optima, and counterexamples."""

# Iterators that release 0.1.0 pickled look for their class here.
from .representations import _Representations as _Representations
