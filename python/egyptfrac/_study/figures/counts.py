"""The figure of a distribution."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import LogFormatter
from numpy.typing import NDArray

from . import style

_WIDE = 50
"""Values that reach past this go on a logarithmic axis."""
_SPARSE = 40
"""A method with more values than this is a cloud of smaller markers."""


def draw(
    tallies: Mapping[str, tuple[NDArray[Any], NDArray[Any]]],
    column: str,
    ax: Axes | None,
    all_methods: Sequence[str],
) -> Axes:
    ax, colours = style.axes(ax), style.colours(all_methods)
    keys = []
    for (method, (values, counts)), marker in zip(tallies.items(), cycle("os^Dv")):
        look: dict[str, Any] = {"color": colours[method], "label": style.literal(method)}
        # Hollow markers of different shapes stay visible where they coincide.
        size = 5 if len(values) <= _SPARSE else 2.5
        ax.plot(values, counts, marker, ms=size, mfc="none", mew=0.9, **look)
        keys.append(Line2D([], [], marker=marker, ls="", mfc="none", **look))
        if len(values):
            ax.annotate(
                f"{values[-1]:,.10g}",
                (values[-1], counts[-1]),
                (3, 5),
                textcoords="offset points",
                color=colours[method],
                fontweight="bold",
            )
    if any(len(values) for values, _ in tallies.values()):
        ax.set_yscale("log")
        # Within one decade the minor ticks get labels, which would read 2×10⁰.
        ax.yaxis.set_minor_formatter(LogFormatter())
    if any(values.max(initial=0) > _WIDE for values, _ in tallies.values()):
        ax.set_xscale("log")
    else:
        ax.xaxis.set_major_locator(style.whole_ticks())
    ax.margins(x=0.15, y=0.08)
    ax.yaxis.set_major_formatter(style.plain_numbers())
    ax.set(xlabel=style.VALUE_LABELS[column], ylabel="number of fractions")
    ax.grid(alpha=0.25, linewidth=0.5)
    style.legend(ax, keys)
    return ax
