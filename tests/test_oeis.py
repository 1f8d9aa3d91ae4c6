"""The sequences that the docs give as calls of the searches."""

import pytest

import egyptfrac as ef


def starting_at(n, goal):
    return ef.optimum(1, goal, min_denominator=n, include=[n])


# From the On-Line Encyclopedia of Integer Sequences: the first n, the rule, and the first terms.
OEIS = {
    "A092670": (
        1,
        lambda n: ef.count_representations(1, max_denominator=n),
        "1 1 1 1 1 2 2 2 2 2 2 3 3 3 6 6 6 11 11 22 22 22 22 41 41 41 41 114 114 200 200 200 363",
    ),
    "A020473": (
        1,
        lambda n: ef.count_representations(1, max_denominator=n, distinct=False),
        "1 2 3 5 6 13 14 24 34 60 61 168 169 252 627 1011 1012 2430 2431 7212 15024 16553 16554",
    ),
    "A030659": (
        3,
        lambda n: ef.optimum(1, "least_largest", terms=n).largest,
        "6 12 15 15 18 20 24 24 28 30 33 33 35 36 40 42 48 52 52 54 55 55 56 60 63 72",
    ),
    "A101877": (1, lambda n: ef.optimum(n, "least_largest").largest, "1 6 24 65 184"),
    "A294651": (
        1,
        lambda n: starting_at(n, "least_largest").largest,
        "1 6 15 20 24 28 33 40 48 52 65 65 75 76 85 88 91 100 105 115",
    ),
    "A192881": (1, lambda n: len(starting_at(n, "fewest_terms")), "1 3 5 8 10 11 13"),
    "A213062": (
        1,
        lambda n: sum(ef.optimum(1, "least_sum", terms=n) or ()),
        "1 0 11 24 38 50 71 87 106 127 151 185 211 249",
    ),
}


@pytest.mark.parametrize("name", OEIS)
def test_sequences_of_the_oeis(name):
    start, term, text = OEIS[name]
    expected = list(map(int, text.split()))
    assert [term(start + i) for i in range(len(expected))] == expected
