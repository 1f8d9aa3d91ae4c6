import matplotlib.pyplot as plt
import pytest
from matplotlib.colors import to_rgb

import egyptfrac as ef


@pytest.mark.parametrize("column", ["mean_terms", "max_denominator"])
def test_a_panel_for_each_method_on_the_same_axes(column):
    study = ef.study(100, ["greedy", "farey", "binary", "engel", "pairing"])
    axes = study.plot_panels(column)
    axes[0].figure.canvas.draw()
    assert [[line.get_label() for line in ax.lines] for ax in axes] == [[m] for m in study]
    assert {(ax.get_yscale(), ax.get_ylim()) for ax in axes} == {
        (study.plot(column).get_yscale(), axes[0].get_ylim())
    }
    low, high = axes[0].get_ylim()
    assert all(low < y < high for ax in axes for y in ax.lines[0].get_ydata())


def test_bounds_show_over_the_points_in_the_letters_of_the_axes():
    ax = ef.study(50, ["farey", "even_greedy", "shortest"]).plot("max_terms", bounds=True)
    points, bounds = ax.lines[:3], ax.lines[3:]
    assert [line.get_label() for line in bounds] == [
        "farey ≤ n − 1",
        "even_greedy ≤ 2(n − 1)",
        "shortest ≤ min(n − 1, 2⌈log₂ n⌉)",
    ]
    assert min(line.zorder for line in bounds) > max(line.zorder for line in points)
    assert len({line.get_color() for line in ax.lines}) == 6


def test_every_method_shows_on_a_dark_background():
    with plt.style.context("dark_background"):
        ax = ef.study(5, ef.METHODS).plot("mean_terms")
    colours = {to_rgb(line.get_color()) for line in ax.lines}
    assert len(colours) == len(ef.METHODS)
    assert min(map(sum, colours)) > 0.7
    assert (1, 1, 1) in colours


@pytest.mark.parametrize("denominators", [20, 60, 150, [61]])
def test_a_colour_bar_reads_whole_numbers(denominators):
    figure = ef.plot_map(denominators, "farey").figure
    figure.canvas.draw()
    labels = [label.get_text() for label in figure.axes[1].get_yticklabels(which="both")]
    low, high = figure.axes[1].get_ylim()
    assert "$" not in "".join(labels)
    assert sum(low <= int(label) <= high for label in labels if label.isdecimal()) >= 3
