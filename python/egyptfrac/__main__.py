"""The command line: `egyptfrac`, or `python -m egyptfrac`."""

import argparse
import io
import os
import re
import sys
import time
from collections.abc import Callable
from contextlib import nullcontext
from itertools import chain
from pathlib import Path
from typing import Any, NoReturn

import numpy as np

from . import (
    METHODS,
    TimeLimitError,
    __version__,
    _core,
    closest,
    count_representations,
    counterexamples,
    expand,
    optimum,
    representations,
    study,
)
from ._expansions.methods import THESIS
from ._input.arguments import MAX_TERMS
from ._input.values import positive
from ._output.digits import whole
from ._search.optimum import GOALS
from ._study.study import Study

_ARGUMENT = re.compile(
    r"""
    (?<!\w)'[^']*'                                  # What the user typed, which stays.
    | (?P<call>use\ \w+\(\)[^,.]*,\ )               # Advice that only Python can follow.
    | (?<![\w/\\.-])(?P<name>[a-z_]+)(?:=(?P<value>"\w+"|\w*))?(?![\w/\\])
    """,
    re.VERBOSE,
)
_BEFORE_A_NAME = re.compile(r"(\b(Raise|Lower|Give|given by)|_\w+ (or|and)) $")
_AFTER_A_NAME = re.compile(r" must | is |\[")


class _Parser(argparse.ArgumentParser):
    commands: dict[str, "_Parser"]

    def in_flags(self, message: str, command: str) -> str:
        """The library's message, with the flag for each argument that it names.

        A plain word such as "terms" is an argument only where it has a value, opens a complaint
        or is the object of advice. A flag that this command lacks comes with a command that has it.
        """

        def reworded(found: re.Match[str]) -> str:
            name, value = found["name"], found["value"]
            if not name:
                return "" if found["call"] else found[0]
            flag = "--" + name.replace("_", "-")
            owners = [c for c, p in self.commands.items() if flag in p._option_string_actions]
            is_argument = (
                "_" in name
                or value is not None
                or _BEFORE_A_NAME.search(message, 0, found.start())
                or (found.start() == 0 and _AFTER_A_NAME.match(message, found.end()))
            )
            if not (owners and is_argument):
                return found[0]
            words = [flag] if command in owners else [owners[0], flag]
            return " ".join([*words, value.strip('"')] if value and value != "True" else words)

        return _ARGUMENT.sub(reworded, message)

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"egyptfrac: {' '.join(message.split())}\n")


def _parser() -> _Parser:
    parser = _Parser(prog="egyptfrac", description="Egyptian fractions.")
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(
        dest="command", required=True, metavar="{expand,study,search,counterexamples}"
    )
    parser.commands = commands.choices
    one = commands.add_parser("expand", help="print the expansion of a value")
    one.add_argument("value", help='such as 5/121, 0.75 or "1 1/2"')
    one.add_argument("--method", default="greedy", help=f"one of {', '.join(METHODS)}")
    one.add_argument("--whole", action="store_true", help="split off the whole part")
    many = commands.add_parser("study", help="statistics for the denominators 3 to N")
    many.add_argument("N", type=int, nargs="?", default=10_000)
    many.add_argument("--methods", "--method", nargs="+", action="extend", metavar="METHOD")
    many.add_argument("--out", type=Path, metavar="DIR", help="where to write the data and figures")
    many.add_argument("--include-unit", action="store_true", help="take 1/n too")
    many.add_argument(
        "--checkpoint", metavar="DIR", help="store finished rows, and go on from them"
    )
    many.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler")
    for command in (one, many):
        command.add_argument("--max-terms", type=int, default=MAX_TERMS, metavar="N")
        command.add_argument("--max-digits", type=int, metavar="N")
    for command in (one, many, _search_parser(commands)):
        command.add_argument("--min-denominator", type=int, metavar="N")
        command.add_argument("--threads", type=int, metavar="N")
        command.add_argument("--timeout", type=float, metavar="SECONDS")
    _counterexamples_parser(commands)
    return parser


def _search_parser(commands: Any) -> Any:
    search = commands.add_parser("search", help="find, count or list sums under constraints")
    search.add_argument("value", help="such as 1 or 5/121")
    question = search.add_mutually_exclusive_group()
    question.add_argument(
        "--goals",
        "--goal",
        nargs="+",
        action="extend",
        default=[],
        metavar="GOAL",
        help=f"of {', '.join(GOALS)}; a later one breaks ties. With none, any sum will do",
    )
    question.add_argument("--count", action="store_true", help="print how many sums there are")
    question.add_argument("--list", action="store_true", help="print the denominators of each sum")
    text = "print the nearest sum below the value, above it, or on either side"
    question.add_argument("--closest", choices=("below", "above", "either"), help=text)
    search.add_argument("--repeats", action="store_true", help="allow a denominator more than once")
    search.add_argument("--terms", metavar="N", help="so many terms, such as 5 or 1..5")
    search.add_argument("--power", type=int, metavar="N", help="only squares for 2, cubes for 3")
    text = "what the denominators must add up to"
    search.add_argument("--denominator-sum", type=int, metavar="N", help=text)
    search.add_argument("--max-denominator", type=int, metavar="N")
    search.add_argument("--parity", choices=("odd", "even"))
    for name, which in ("among", "only"), ("exclude", "none of"), ("include", "each of"):
        text = f"{which} these denominators, such as 2 3 10..20"
        search.add_argument(f"--{name}", nargs="+", action="extend", metavar="N", help=text)
    search.add_argument("--max-memory", type=int, metavar="BYTES")
    return search


def _counterexamples_parser(commands: Any) -> None:
    text = "list the n > M for which M/n is no sum of three terms or fewer"
    add = commands.add_parser("counterexamples", help=text, description=text).add_argument
    add("numerator", type=int, metavar="M", help="such as 4")
    add("denominators", metavar="N", help="the last n, such as 10^12, or a range: 10^12..10^13")
    add("--terms", type=int, default=3, metavar="K", help="allow so many terms, and not three")
    add("--checkpoint", metavar="DIR", help="store what is checked, and go on from it")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler")
    add("--threads", type=int, metavar="N", help="the default is all cores, or 1 for a Dask task")
    add("--timeout", type=float, metavar="SECONDS", help="stop, and say how far it is checked")


def _numbers(word: str) -> range:
    first, dots, last = word.partition("..")
    try:
        return range(int(first), int(last if dots else first) + 1)
    except ValueError:
        raise ValueError(f"{word!r} is no integer, and no range such as 10..20") from None


def _search(value: str, goals: list[str], repeats: bool, **given: Any) -> object:
    count, as_list, side = given.pop("count"), given.pop("list"), given.pop("closest")
    given = {name: entry for name, entry in given.items() if entry is not None}
    given["distinct"] = not repeats
    for name in given.keys() & {"among", "exclude", "include"}:
        given[name] = chain(*map(_numbers, " ".join(given[name]).replace(",", " ").split()))
    if "terms" in given:
        lengths = _numbers(given["terms"])
        given["terms"] = lengths if ".." in given["terms"] else lengths.start
    if count:
        return whole(sum(np.ravel(count_representations(value, **given)).tolist()))
    if as_list:
        given.pop("threads", None)
        terms = None
        for terms in representations(value, **given):
            print(*map(whole, terms))
        return None if terms else "no solution"
    found = closest(value, side=side, **given) if side else optimum(value, *goals, **given)
    return "no solution" if found is None else found


def _span(word: str) -> int | range:
    """The last denominator or a range, in the notation of values, since these are long numbers."""
    ends = []
    for end in word.split("..", 1):
        try:
            number, below = _core.reduce(positive(end))
        except ValueError:
            below = 0
        if below != 1:
            raise ValueError(f"{word!r} is no integer from 1 up, and no range such as 10^6..10^9")
        ends.append(number)
    if ends[0] > ends[-1]:
        raise ValueError(f"the range {word!r} is empty. Put its lower end first.")
    return ends[0] if len(ends) == 1 else range(ends[0], ends[1] + 1)


def _print_counterexamples(denominators: str, scheduler: str | None, **given: Any) -> None:
    span = _span(denominators)
    with _client(scheduler) as client:
        found = counterexamples(denominators=span, executor=client, **given)
    for n in found if len(found) else ["no counterexample"]:
        print(n)


def _print_answer(question: Callable[..., object], given: dict[str, Any]) -> None:
    try:
        if (answer := question(**given)) is not None:
            print(answer)
    except (TimeLimitError, KeyboardInterrupt) as stop:
        if (best := getattr(stop, "best", None)) is not None:
            print(f"Not proven best: {best}")
        raise


def _client(address: str | None) -> Any:
    if address is None:
        return nullcontext()
    try:
        import distributed
    except ImportError as error:
        raise ImportError("--scheduler needs Dask: pip install 'egyptfrac[dask]'") from error
    connect: Any = distributed.Client
    return connect(address, timeout=10)


def _write(result: Study, folder: Path) -> None:
    import matplotlib

    matplotlib.use("agg")
    from ._study.figures import rows

    result.to_csv(folder / "study.csv")
    result.save(folder / "study.npz")
    rows.save_all(list(result.values()), folder)
    print(f"Wrote study.csv, study.npz and the figures to {folder}")


def _main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A folder's name may have letters that the encoding of redirected output lacks.
        sys.stdout.reconfigure(errors="backslashreplace")
    parser = _parser()
    # argparse would take -1/2 for an option, and miss the cause.
    arguments = [f" {a}" if a[:1] == "-" and a[1:2].isdigit() else a for a in sys.argv[1:]]
    given = vars(parser.parse_args(arguments))
    command = given.pop("command")
    try:
        if command == "counterexamples":
            _print_counterexamples(**given)
            return
        if command != "study":
            _print_answer(expand if command == "expand" else _search, given)
            return
        last, folder = given.pop("N"), given.pop("out")
        methods = ",".join(given.pop("methods") or THESIS).split(",")
        if last < 3:
            parser.error(f"N must be at least 3, not {last}")
        if folder:
            folder.mkdir(parents=True, exist_ok=True)
        start = time.perf_counter()
        with _client(given.pop("scheduler")) as client:
            result = study(last, methods, executor=client, **given)
        print(f"{result}\nComputed in {time.perf_counter() - start:.2f} s")
        if folder:
            _write(result, folder)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (ValueError, OSError, ImportError) as error:
        parser.error(parser.in_flags(str(error), command))
    except KeyboardInterrupt as interrupt:
        proven = f". {interrupt}" if interrupt.args else ""
        parser.exit(130, f"egyptfrac: interrupted{proven}\n")


if __name__ == "__main__":
    _main()
