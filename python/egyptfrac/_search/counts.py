"""The number of representations, of one value or of arrays of values and lengths."""

import math
from collections.abc import Iterable
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _core
from .._input.arguments import WORD
from .._input.arrays import broadcast_shape, check_size, integers, memory_for
from .._input.columns import warn_if_rows
from .._input.values import Pair, Value, positive
from .._progress import Progress
from .constraints import MAX_MEMORY, Constraints, constraints

_MAX_COUNTS = 10**7
_BYTES_A_COUNT = 300
"""Each entry of the result passes through Python objects."""


def count_representations(
    value: Value | tuple[ArrayLike, ArrayLike],
    terms: ArrayLike | None = None,
    *,
    distinct: bool = True,
    min_denominator: int | None = None,
    max_denominator: int | None = None,
    parity: str | None = None,
    among: Iterable[SupportsIndex] | None = None,
    exclude: Iterable[SupportsIndex] | None = None,
    include: Iterable[SupportsIndex] | None = None,
    max_memory: int = MAX_MEMORY,
    threads: int | None = None,
    timeout: float | None = None,
    progress: bool | None = None,
) -> Any:
    """The number of `representations`, counted without listing them.

    Parameters
    ----------
    value, terms
        As for `representations`. `terms`, and the two members of a (p, q) tuple, may also be
        lists, ranges or arrays, broadcast together to at most 10**7 entries. One call for all the
        lengths of a value is quicker than a call for each. A tuple of two pairs is read as
        (numerators, denominators), with a warning, since `measure` reads it as two values.
    distinct, min_denominator, max_denominator, parity, among, exclude, include, max_memory
        As for `representations`.
    threads, timeout, progress
        As for `expand`.

    Returns
    -------
    int or ndarray
        An int of any size. An array is int64 if all its counts fit, and otherwise holds ints.

    Examples
    --------
    >>> ef.count_representations(1, max_denominator=100)
    13015102928
    >>> ef.count_representations(1, range(1, 7)).tolist()
    [1, 0, 1, 6, 72, 2320]
    >>> ef.count_representations((4, [5, 6, 7]), 3, distinct=False)
    array([2, 8, 7])
    """
    rules = constraints(
        distinct=distinct,
        min_denominator=min_denominator,
        max_denominator=max_denominator,
        parity=parity,
        among=among,
        exclude=exclude,
        include=include,
        max_memory=max_memory,
    )
    with Progress("count_representations", progress, threads, timeout) as bar:
        if not (_is_array(terms) or _holds_arrays(value)):
            pair, length = positive(value), rules.length_or_any(terms)
            return _count([(pair, None if length is None else [length])], rules, bar)[0][0]
        warn_if_rows(value)
        with memory_for("these arrays"):
            return _count_arrays(value, terms, rules, bar)


def _is_array(given: object) -> bool:
    return isinstance(given, (list, tuple, range)) or bool(getattr(given, "ndim", 0))


def _holds_arrays(value: object) -> bool:
    return isinstance(value, tuple) and len(value) == 2 and any(map(_is_array, value))


def _count(
    questions: list[tuple[Pair, list[int] | None]], rules: Constraints, bar: Progress
) -> list[list[int]]:
    bar.total = len(questions)
    counts = bar.finish(_core.count_representations(questions, rules, bar.run()))
    bar.advance(len(questions))
    return counts


def _count_arrays(value: Any, terms: object, rules: Constraints, bar: Progress) -> NDArray[Any]:
    p, q = value if _holds_arrays(value) else positive(value)
    given = {"numerators": p, "denominators": q} | ({} if terms is None else {"terms": terms})
    arrays = {name: integers(name, entries, 1, _MAX_COUNTS) for name, entries in given.items()}
    rules.length_or_any(None if terms is None else arrays["terms"].max(initial=1))
    shape = broadcast_shape(arrays)
    check_size("the result", math.prod(shape), _MAX_COUNTS)
    _core.ensure_room(_BYTES_A_COUNT * math.prod(shape), "the result")
    ps, qs, *rest = (np.broadcast_to(array, shape).ravel().tolist() for array in arrays.values())
    pairs, lengths = list(zip(ps, qs, strict=True)), rest[0] if rest else [None] * len(ps)

    # One search serves all the lengths of a value. This gives each its place in that answer.
    places: dict[Pair, dict[Any, int]] = {pair: {} for pair in pairs}
    for pair, length in zip(pairs, lengths, strict=True):
        places[pair].setdefault(length, len(places[pair]))
    questions = [(pair, None if terms is None else list(asked)) for pair, asked in places.items()]
    answers = dict(zip(places, _count(questions, rules, bar), strict=True))
    counts = [answers[pair][places[pair][k]] for pair, k in zip(pairs, lengths, strict=True)]
    return np.array(counts, np.int64 if max(counts, default=0) <= WORD else object).reshape(shape)
