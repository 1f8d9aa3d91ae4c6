"""Ranges of denominators on two threads, beside the times aimed for. Every answer is checked."""

from functools import partial

from timing import alone, best, report

import egyptfrac as ef

# The numerator, the power of ten, how many counterexamples there are, the last, and the target.
ROWS = [
    (4, 12, 0, None, 0.5),
    (5, 17, 0, None, 5),
    (8, 12, 4, 241, 3),
    (14, 10, 7, 841, 3),
    (12, 10, 19, 12241, 3),
    (16, 10, 38, 83449, 3),
    (18, 10, 45, 35281, 3),
]


def main() -> None:
    for numerator, power, count, last, target in ROWS:
        work = partial(ef.counterexamples, numerator, 10**power, threads=2, progress=False)
        seconds, found = best(work, runs=3)
        assert (len(found), max(found, default=None)) == (count, last)
        report(f"counterexamples({numerator}, 10**{power})", seconds, "target", target)

    code = "assert not len(ef.counterexamples(4, 10**15, threads=2, progress=False))"
    seconds, megabytes = alone(code)
    report(f"counterexamples(4, 10**15): {megabytes:.0f} MB, target 500", seconds, "target", 15)
