"""The commands that take a value: `compare`, `--steps` and standard input."""

import io
import sys

import pytest

import egyptfrac as ef
from egyptfrac.__main__ import _main, _parser


@pytest.fixture
def run(monkeypatch, capsys):
    def run(words, lines="", is_terminal=False):
        monkeypatch.setattr(sys, "argv", ["egyptfrac", *words.split()])
        monkeypatch.setattr(sys, "stdin", io.StringIO(lines))
        sys.stdin.isatty = lambda: is_terminal
        try:
            _main()
        except SystemExit as stop:
            return stop.code, *capsys.readouterr()
        return 0, *capsys.readouterr()

    return run


def test_compare(run):
    assert run("compare 24/31") == (0, f"{ef.compare('24/31')}\n", "")
    found = ef.compare("7/4", ["engel", "odd_greedy"], whole=True, errors="show")
    assert run("compare 7/4 --whole --methods engel,odd_greedy")[1] == f"{found}\n"


def test_steps(run):
    e = ef.expand("4/7", "pairing")
    assert run("expand --steps --method pairing 4/7")[1] == f"{e}\n\n{e.steps()}\n"
    assert run("compare 4/7 --steps --methods greedy pairing")[1].endswith(f"{e.steps()}\n")
    assert "remainder" in run("search 1 --terms 2 --repeats --steps")[1]
    assert run("search 1 --terms 2 --steps")[1] == "no solution\n"
    assert run("search 1 --terms 2 --count --steps")[0] == 2


@pytest.mark.parametrize(
    ("words", "output"),
    [
        ("expand", "3/4 = 1/2 + 1/4\n3/2 = 1/1 + 1/2\n"),
        ("expand - --whole", "3/4 = 1/2 + 1/4\n3/2 = 1 + 1/2\n"),
        ("search --count --among 1 2 4", "1\n1\n"),
        ("search --list --terms 2", "2 4\n\n1 2\n"),
    ],
)
def test_each_line_is_a_value(run, words, output):
    assert run(words, "3/4\r\n\n1 1/2") == (0, output, "")


def test_a_bad_line_is_named_and_ends_the_run(run):
    error = "egyptfrac: line 3: 1/0 has a zero denominator\n"
    assert run("expand", "1/2\n\n1/0\n1/3\n") == (2, "1/2 = 1/2\n", error)


def test_a_missing_value(run):
    assert "required" in run("expand")[2]
    assert "required" in run("expand", "1/2", is_terminal=True)[2]
    assert run("expand -", "1/2", is_terminal=True)[1] == "1/2 = 1/2\n"
    assert run("expand -") == (0, "", "")


@pytest.mark.parametrize("command", _parser().commands)
def test_every_flag_has_help(run, command):
    assert [a.dest for a in _parser().commands[command]._actions if not a.help] == []
    assert run(f"{command} --help")[0] == 0
