"""Fast, exact Egyptian fractions: sums of distinct unit fractions.

Examples
--------
>>> import egyptfrac as ef
>>> print(ef.expand("5/121", "binary"))
5/121 = 1/32 + 1/128 + 1/484 + 1/7744 + 1/15488
>>> ef.study(1000)["greedy"].max_terms.max().item()
13
"""

from typing import TYPE_CHECKING

from . import _core
from ._errors import LimitError, TimeLimitError
from ._expansions.approximate import approximate
from ._expansions.comparison import Comparison, compare
from ._expansions.expansion import Expansion, expand
from ._expansions.measure import Measures, measure
from ._expansions.methods import METHODS, Method
from ._modules import publish
from ._output.table import Table
from ._search.closest import closest
from ._search.counterexamples import counterexamples
from ._search.counts import count_representations
from ._search.optimum import fewest_terms, optimum
from ._search.representations import representations
from ._study.denominators import fractions
from ._study.distribution import Distribution, distribution
from ._study.plane import plot_map
from ._study.statistics import Statistics
from ._study.study import Study, load, study
from ._tracebacks import shorten_in_ipython

if TYPE_CHECKING:
    from . import classics, compat, farey, scribe, signed

__version__: str = _core.VERSION
__all__ = [
    "METHODS",
    "Comparison",
    "Distribution",
    "Expansion",
    "LimitError",
    "Measures",
    "Method",
    "Statistics",
    "Study",
    "Table",
    "TimeLimitError",
    "approximate",
    "classics",
    "closest",
    "compare",
    "compat",
    "count_representations",
    "counterexamples",
    "distribution",
    "expand",
    "farey",
    "fewest_terms",
    "fractions",
    "load",
    "measure",
    "optimum",
    "plot_map",
    "representations",
    "scribe",
    "signed",
    "study",
]
publish(globals())
shorten_in_ipython()
