"""The map of the (x, n) plane."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm, Normalize
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter
from numpy.typing import NDArray

from . import style

_WIDE = 50
"""Values that reach past this get a logarithmic colour scale."""
_INCHES = 5.6
"""The least side of the Axes in a new figure. Each cell is to get a pixel, or some are lost."""


def draw(
    grid: NDArray[Any], ns: NDArray[np.int64], method: str, column: str, ax: Axes | None
) -> Axes:
    """`grid` has a row for each n and a column for each x from 1 on, with NaN for a blank."""
    if ax is None:
        ax = style.axes(None, (8, 6.6))
        ax.figure.set_dpi(np.clip(max(grid.shape) / _INCHES, ax.figure.dpi, 300))
    ax = style.axes(ax)
    low, high = np.nanmin(grid), np.nanmax(grid)
    is_range = ns[-1] - ns[0] == len(ns) - 1
    first = ns[0] if is_range else 0
    image = ax.imshow(
        grid,
        # The rare, bad cases are far from the background's shade, and so stand out from the blanks.
        cmap="viridis" if style.is_dark() else "viridis_r",
        norm=LogNorm(low, high) if high > _WIDE else Normalize(low, high),
        origin="lower",
        extent=(0.5, grid.shape[1] + 0.5, first - 0.5, first + len(ns) - 0.5),
        aspect="auto",
        # A blend of cells would show a colour that no fraction has.
        interpolation="nearest",
    )
    steps = (1, 2, 5) if high < 1e4 * low else (1,)
    bar = ax.figure.colorbar(
        image,
        ax=ax,
        label=style.VALUE_LABELS[column],
        format=style.plain_numbers(),
        ticks=LogLocator(subs=steps) if high > max(_WIDE, 5 * low) else style.whole_ticks(),
    )
    bar.ax.yaxis.set_minor_formatter(NullFormatter())
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_locator(style.whole_ticks())
        axis.set_major_formatter(style.plain_numbers())
    if not is_range:
        ax.yaxis.set_major_formatter(
            FuncFormatter(lambda row, _: f"{ns[int(row)]:,}" if 0 <= row < len(ns) else "")
        )
    ax.set(xlabel="numerator x", ylabel="denominator n", title=style.literal(method))
    return ax
