"""A search that is stopped after any amount of work must state bounds that hold the truth."""

import re

from twins import GOALS

from egyptfrac import _core
from egyptfrac._search.constraints import Constraints

from .examiner import expect

SUBJECTS = {
    "fewest_terms": r"[\d/]+ needs",
    "most_terms": "the longest sum for .+ has",
    "least_largest": "the least largest denominator of .+ is",
    "greatest_largest": "the greatest largest denominator of .+ is",
    "least_sum": "the least sum of denominators for .+ is",
}


def hold_the_truth(examiner, rng, problem, goals, best):
    """`best` is an optimum for the goals, or None if there is no sum."""
    work, rules = int(10 ** rng.uniform(3, 8)), _constraints(problem)
    question = problem.value.as_integer_ratio(), goals, problem.lengths
    text = f"{', '.join(map(repr, question))}, ef._search.constraints.{rules!r}, {work}"
    so_far, proven = examiner.call(
        "stopped_optimum",
        f"ef._core.stopped_optimum({text})",
        lambda: _core.stopped_optimum(*question, rules, work),
    )
    expect(so_far is None or problem.is_solved_by(so_far), "a sum that meets the constraints")
    expect(so_far is None or best is not None, "no sum, or else the optimum was not None")
    for sentence in filter(None, proven.split("; ")):
        goal, low, high = _read(sentence)
        expect(goal in goals, "bounds for the goals only")
        if best is None:
            # Where there is no sum, every bound holds but one that says that a sum reaches it.
            reached = low if goal in ("most_terms", "greatest_largest") else high
            expect(reached is None, "there is no sum")
        else:
            figure = abs(GOALS[goal](best))
            holds = (low is None or low <= figure) and (high is None or figure <= high)
            expect(holds, f"{figure} for {goal}, as in {best}")


def _constraints(problem):
    rules = problem.rules
    return Constraints(
        distinct=problem.distinct,
        min_denominator=rules.get("min_denominator", 1),
        max_denominator=rules.get("max_denominator"),
        odd=rules["parity"] == "odd" if "parity" in rules else None,
        power=rules.get("power", 1),
        denominator_sum=rules.get("denominator_sum"),
        **{name: tuple(rules[name]) for name in ("among", "exclude", "include") if name in rules},
    )


def _read(sentence):
    """The goal of a sentence, and its bounds. One that is missing or abbreviated is None."""
    goal = next((goal for goal, words in SUBJECTS.items() if re.match(words, sentence)), None)
    low, high = (
        re.search(rf"(?:exactly|{words}) (\d+)(?![\d…])", sentence)
        for words in ("at least", "at most")
    )
    expect(goal and (low or high or "…" in sentence), f"a known sentence, not {sentence!r}")
    return goal, low and int(low[1]), high and int(high[1])
