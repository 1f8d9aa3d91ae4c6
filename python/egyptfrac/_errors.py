"""The package's own exceptions."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._expansions.expansion import Expansion


class LimitError(ValueError):
    """Raised past a stated limit. The message names the limit, and how to raise it.

    Notes
    -----
    Sizes are checked before the memory is taken, also against what is free: on the machine, and
    under the limit of a container or a JupyterHub. The default `max_digits` does not count
    denominators below 2**64, which `max_terms` already bounds. A limit that you give counts all.

    One call takes at most 10**9 fractions, and a study at most 5,000,000 denominators below 2**31.
    `count_representations` returns at most 10**7 counts. `among`, `exclude` and `include` each take
    at most 5,000,000 members, with 640,000,000 bits in all.

    In text, one number, or one fraction of two numbers, may have any length. These limits are
    checked before the value is computed:

    - an exponent of ±1,000,000;
    - 50 nested brackets and powers;
    - 100,000 signs and brackets;
    - 2,000,000 digits in all the numbers, powers and factorials of a calculation or an equation.

    Examples
    --------
    >>> try:
    ...     ef.expand("5/121", max_terms=3)
    ... except ef.LimitError as error:
    ...     print(error)
    the greedy expansion of 5/121 needs at least 4 terms, past max_terms=3. Raise max_terms.
    """


class TimeLimitError(LimitError):
    """The `LimitError` of every `timeout`. The message says what is proven so far.

    Attributes
    ----------
    best : Expansion or None
        The best solution that a search had found, which is not proven to be the best there is.

    Notes
    -----
    A `timeout` interrupts a method of your own as Ctrl-C would, and leaves it two seconds to tidy
    up before the next interruption. An import, a bar or a blocking call that is under way finishes
    first. An endless loop around a bare ``except:`` is stopped after about six seconds, except
    under a debugger or a coverage tool. Two such loops, one inside the other, may not be.

    Examples
    --------
    >>> try:
    ...     ef.count_representations(1, 9, timeout=0.1)
    ... except ef.TimeLimitError as error:
    ...     print(error.best)
    None
    """

    best: "Expansion | None" = None


def out_of_time(proven: str = "") -> TimeLimitError:
    known = f" Proven so far: {proven}." if proven else ""
    return TimeLimitError(f"the time given by timeout ran out.{known} Raise timeout.")


def wrong_kind(name: str, expected: str, value: object) -> TypeError:
    return TypeError(f"{name} must be {expected}, not {type(value).__name__}")
