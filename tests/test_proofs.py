"""Problems on which a bound is easily taken for more than it proves."""

import re

import pytest

import egyptfrac as ef

DIVISORS = [2, 3, 4, 6, 9, 10, 12, 15, 24, 36, 40, 60, 72, 120, 180, 360]


def test_a_trial_refutes_no_more_than_it_searched():
    assert ef.optimum("4/9", "least_largest", terms=12, parity="odd").largest == 115
    for more in (), ("least_sum",):
        e = ef.optimum("329/360", "least_largest", *more, terms=10, among=DIVISORS)
        assert e.largest == 120


def test_an_included_term_may_be_above_what_the_sum_leaves():
    e = ef.optimum(1, "least_largest", include=[6], denominator_sum=11)
    assert e.denominators == (2, 3, 6)


@pytest.mark.parametrize("value", [2**32 - 2, 2**32, 10**10, 10**10 + 1, 10**30])
def test_sums_that_are_longer_than_a_word_can_count(value):
    rules = {"max_denominator": 3, "distinct": False, "parity": "odd", "timeout": 0.3}
    try:
        assert ef.count_representations(value, **rules) == value + 1
    except ef.LimitError as error:
        assert "at least" not in str(error)
    for goals in (), ("fewest_terms",), ("least_largest",), ("least_sum",), ("most_terms",):
        with pytest.raises(ef.LimitError) as caught:
            ef.optimum(value, *goals, **rules)
        if most := re.search(r"longest sum.* at most ([\d,]+)", str(caught.value)):
            assert int(most[1].replace(",", "")) >= 3 * value
