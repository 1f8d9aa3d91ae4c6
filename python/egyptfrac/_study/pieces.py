"""A study cut into pieces, and the account of which are done."""

import time
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._driver.ledger import Ledger, Report
from .._expansions import batch
from .._expansions.given import OwnMethod
from .._expansions.methods import THESIS, AnyMethod
from .._input.arguments import Run
from .._input.arrays import distinct
from .._progress import finish
from .._watchdog import within
from . import own_rows
from .checkpoint import StoredRows
from .statistics import STORED, Columns, Settings

_PIECE_SECONDS = 1.0
_PIECE_ROWS = 20_000
"""Bounds the memory of one piece's rows."""
_FIRST_QUICK_COST = 2e8
"""The cost of the first piece: about a second of the vector kernels."""
_FIRST_COST = 2e3
"""The same for other methods, of which a search may need a millisecond a fraction."""
_GROWTH = 4
"""How many times as large a piece may be as the one before, whose time may have misled."""


class Piece(NamedTuple):
    """Some rows of some methods. A row costs in proportion to its n."""

    ns: NDArray[np.int64]
    methods: tuple[AnyMethod, ...]
    settings: Settings
    is_tallied: bool
    """Whether a distribution wants the counts of each value, and not the columns."""

    @property
    def cost(self) -> int:
        return int(self.ns.sum()) * len(self.methods)

    @property
    def calls_the_user(self) -> bool:
        return any(isinstance(method, OwnMethod) for method in self.methods)

    def compute(self, run: Run, report: Report) -> dict[str, Any]:
        """Each method's columns or tallies. An n with no fraction has a count of 0."""
        start, settings = time.perf_counter(), self.settings
        found: dict[str, Any] = {}
        if names := [method for method in self.methods if isinstance(method, str)]:
            begin: Any = _core.study_tallies if self.is_tallied else _core.study_rows
            study = names, settings.include_unit, settings.options, batch.vectors
            job = begin(self.ns.astype(np.uint32), study, run)
            results = finish(job, lambda job: report(job.done * len(names)))
            found.update(zip(names, results, strict=True))

        def report_own(done: int) -> None:
            report(done + len(found) * method_cost)

        method_cost = self.cost // len(self.methods)
        for method in self.methods:
            if isinstance(method, OwnMethod):
                work = own_rows.tallies if self.is_tallied else own_rows.rows
                left = run.timeout and run.timeout - (time.perf_counter() - start)
                found[method.name] = within(
                    left, partial(work, method, self.ns.tolist(), settings, report_own)
                )
        return found


class RowLedger(Ledger[Piece]):
    """The account of work that goes by rows: a study, or a distribution."""

    _is_tallied = False

    def __init__(
        self, ns: NDArray[np.int64], methods: Sequence[AnyMethod], settings: Settings
    ) -> None:
        self.ns, self.settings, self._methods = ns, settings, methods
        # Only the thesis's methods have a cost that is known in advance.
        quick = all(m in THESIS for m in methods) and settings.options.min_denominator is None
        self._piece_cost = _FIRST_QUICK_COST if quick else _FIRST_COST
        self._lacks = np.full(len(ns), -1, np.int64)
        """For each n, a bit for each method that the checkpoint lacks."""

    def _enter(self, method: str, found: Any, /) -> None:
        raise NotImplementedError

    def _take(self, piece: Piece, found: dict[str, Any], seconds: float, /) -> None:
        for method, result in found.items():
            self._enter(method, result)
        fitting = piece.cost * _PIECE_SECONDS / seconds
        self._piece_cost = min(fitting, _GROWTH * max(self._piece_cost, piece.cost))

    def _missing(self) -> Iterator[tuple[tuple[AnyMethod, ...], NDArray[np.int64]]]:
        """Sets of methods, each with the denominators that lack just those."""
        for pattern in distinct(self._lacks).tolist():
            if methods := tuple(m for i, m in enumerate(self._methods) if pattern >> i & 1):
                yield methods, self.ns[self._lacks == pattern]

    def cost(self) -> int:
        return sum(len(methods) * int(ns.sum()) for methods, ns in self._missing())

    def pieces(self, at_least: int = 1) -> Iterator[Piece]:
        """The work, in pieces of about a second, as far as `_take` has learnt."""
        largest = self.cost() / at_least
        for methods, ns in self._missing():
            while len(ns):
                costs = ns[:_PIECE_ROWS].cumsum() * len(methods)
                size = int(np.searchsorted(costs, min(self._piece_cost, largest))) + 1
                size = min(size, _PIECE_ROWS)
                yield Piece(ns[:size], methods, self.settings, self._is_tallied)
                ns = ns[size:]


class Rows(RowLedger):
    """The rows of a study under way. One that is not yet known has n = 0."""

    def __init__(
        self,
        ns: NDArray[np.int64],
        methods: Sequence[AnyMethod],
        settings: Settings,
        checkpoint: StoredRows | None,
    ) -> None:
        super().__init__(ns, methods, settings)
        self.checkpoint = checkpoint
        layouts = {str(m): own_rows.DTYPES if isinstance(m, OwnMethod) else STORED for m in methods}
        widths = [sum(t.itemsize for t in dtypes.values()) for dtypes in layouts.values()]
        # At the end, `statistics` copies the rows of one method at a time.
        _core.ensure_room(len(ns) * (sum(widths) + max(widths)), "this study")
        self.rows: dict[str, Columns] = {
            name: {c: np.zeros(len(ns), t) for c, t in dtypes.items()}
            for name, dtypes in layouts.items()
        }
        if checkpoint:
            for stored in checkpoint.stored():
                for name in stored.keys() & self.rows.keys():
                    self._enter(name, stored[name])
            for i, rows in enumerate(self.rows.values()):
                self._lacks[rows["n"] != 0] &= ~(1 << i)

    def _enter(self, method: str, columns: Columns, /) -> None:
        """Takes in those of the rows that belong to the study."""
        places = np.searchsorted(self.ns, columns["n"])
        wanted = places < len(self.ns)
        wanted[wanted] = self.ns[places[wanted]] == columns["n"][wanted]
        for name, column in self.rows[method].items():
            column[places[wanted]] = columns[name][wanted]
