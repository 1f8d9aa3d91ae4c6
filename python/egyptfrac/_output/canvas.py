"""What every figure starts from. Importing this imports matplotlib, so it waits for a plot."""

import matplotlib.pyplot as plt
from matplotlib.axes import Axes

from .._errors import wrong_kind


def axes(ax: Axes | None, size: tuple[float, float] = (7, 4.2)) -> Axes:
    if ax is None:
        return plt.subplots(figsize=size, layout="constrained")[1]
    if not isinstance(ax, Axes):
        raise wrong_kind("ax", "a matplotlib Axes", ax)
    return ax


def literal(name: str) -> str:
    """A method's name as matplotlib will show it: $ would start a formula, and _ hide a label."""
    return (" " if name.startswith("_") else "") + name.replace("$", r"\$")
