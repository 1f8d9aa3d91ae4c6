"""An interval around a SymPy expression.

SymPy's `evalf` has no error bound for most functions: it rounds their arguments and hopes. So the
expression is walked here with the interval arithmetic of `elementary.py`. A part for which that has
no rule is evaluated at two precisions, which must agree. That is evidence, and not a proof.
"""

import os
import threading
from collections.abc import Callable
from typing import Any

import sympy

from .elementary import Elementary, Undecided
from .intervals import MAX_BITS, Interval, between, out_of_range

_SLACK_BITS = 8
"""Two values of `evalf` agree if they differ only in this many last bits."""
_MAX_EXP = 2**64
"""The time for exp(x) grows with the digits of x, and the result here is far out of range."""
_BITS_PER_DIGIT = 3
"""Rounded down, so that a count of digits errs on the high side."""
_CANCELLED_DIGITS = 2000
"""How many digits `evalf` may add of its own accord, to make up for a cancellation."""

_sympy_turn = threading.RLock()
"""SymPy sets mpmath's global precision while it evaluates or prints, and then puts back what it
found. Two threads at once would put back each other's, and compute with it."""


def _forget_other_threads() -> None:
    global _sympy_turn
    _sympy_turn = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_other_threads)


class _NotReal(Exception):
    """A part of the expression is not a real number, though the whole may be."""


def enclosure(expression: Any, bits: int) -> Interval | None:
    """An interval from working with this many bits, or None if they are too few for one."""
    if not isinstance(expression, sympy.Basic):
        raise _not_real(expression)
    if expression.has(sympy.Float):
        raise ValueError("the expression holds a float, which is not exact. Use sympy.Rational.")
    for call in expression.atoms(sympy.Function):
        if hasattr(call, "_imp_"):
            raise ValueError(
                f"{call.func} is an implemented_function, whose precision is not known. "
                "Write it with SymPy's own functions, or give its value as a decimal."
            )
        if isinstance(call, sympy.core.function.AppliedUndef):
            raise ValueError(
                f"{call.func} is an undefined function, so the expression has no value. "
                "Substitute its definition."
            )
    try:
        if not isinstance(expression, sympy.Expr) or expression.free_symbols:
            raise _NotReal
        return between(_Evaluator(bits).enclose(expression))
    except Undecided:
        return None
    except _NotReal:
        raise _not_real(expression) from None
    except sympy.PrecisionExhausted:
        raise ValueError("SymPy cannot bound this expression's error: simplify it.") from None


def _not_real(expression: Any) -> ValueError:
    with _sympy_turn:
        return ValueError(f"the expression must be a real number, not {expression}")


class _Evaluator:
    def __init__(self, bits: int) -> None:
        proven = self.proven = Elementary(bits)
        iv = self.iv = proven.iv
        self.bits = bits
        self.error = iv.mpf([-1, 1]) * iv.mpf(2) ** (_SLACK_BITS - bits)
        exp, log, sqrt, atan = self.exp, self.log, self.sqrt, proven.atan

        def cos(x: Any) -> Any:
            return proven.cos_sin(x)[0]

        def sin(x: Any) -> Any:
            return proven.cos_sin(x)[1]

        self.constants: dict[str, Callable[[], Any]] = {
            "Pi": proven.pi,
            "Exp1": lambda: exp(iv.mpf(1)),
            "GoldenRatio": lambda: (1 + iv.sqrt(5)) / 2,
            "EulerGamma": proven.euler,
            "Catalan": proven.catalan,
        }
        self.rules: dict[str, Callable[[Any], Any]] = {
            "Abs": abs,
            "exp": exp,
            "log": log,
            "sin": sin,
            "cos": cos,
            "tan": lambda x: sin(x) / cos(x),
            "cot": lambda x: cos(x) / sin(x),
            "sec": lambda x: 1 / cos(x),
            "csc": lambda x: 1 / sin(x),
            "asin": lambda x: 2 * atan(x / (1 + sqrt(1 - x**2))),
            "acos": lambda x: 2 * atan(sqrt((1 - x) / (1 + x))),
            "atan": atan,
            "acot": lambda x: atan(1 / x),
            "asec": lambda x: self.rules["acos"](1 / x),
            "acsc": lambda x: self.rules["asin"](1 / x),
            "sinh": lambda x: (exp(x) - exp(-x)) / 2,
            "cosh": lambda x: (exp(x) + exp(-x)) / 2,
            "tanh": lambda x: 1 - 2 / (exp(2 * x) + 1),
            "coth": lambda x: 1 + 2 / (exp(2 * x) - 1),
            "sech": lambda x: 2 / (exp(x) + exp(-x)),
            "csch": lambda x: 2 / (exp(x) - exp(-x)),
            "asinh": lambda x: log(x + sqrt(x**2 + 1)),
            "acosh": lambda x: log(x + sqrt(x**2 - 1)),
            "atanh": lambda x: log((1 + x) / (1 - x)) / 2,
            "acoth": lambda x: log((x + 1) / (x - 1)) / 2,
            "asech": lambda x: self.rules["acosh"](1 / x),
            "acsch": lambda x: self.rules["asinh"](1 / x),
        }

    def enclose(self, node: Any) -> Any:
        try:
            x = self.by_rule(node)
        except _NotReal:
            x = self.by_agreement(node)
        self.check_size(x, self.iv.mpf(2) ** MAX_BITS)
        return x

    def by_rule(self, node: Any) -> Any:
        iv = self.iv
        # A user's own function may have the name of one of SymPy's.
        name = type(node).__name__ if type(node).__module__.startswith("sympy.") else ""
        if node.is_Rational:
            return iv.mpf(node.p) / iv.mpf(node.q)
        if name in self.constants:
            return self.constants[name]()
        if node.is_Add:
            return sum(map(self.enclose, node.args))
        if node.is_Mul:
            return iv.fprod(map(self.enclose, node.args))
        if node.is_Pow:
            base = self.enclose(node.base)
            if node.exp.is_Integer and abs(node.exp.p) < _MAX_EXP:
                return base**node.exp.p
            if node.exp == sympy.S.Half:
                return self.sqrt(base)
            return self.exp(self.enclose(node.exp) * self.log(base))
        if name in self.rules and len(node.args) == 1:
            return self.rules[name](self.enclose(node.args[0]))
        if isinstance(node, sympy.Function) and all(isinstance(x, sympy.Expr) for x in node.args):
            # Trying both ends of the arguments shows how much the function magnifies their error.
            corners = zip(*map(self.ends, node.args), strict=True)
            with _sympy_turn:
                nodes = {node.func(*corner, evaluate=False) for corner in corners}
            return self.by_agreement(*nodes)
        return self.by_agreement(node)

    def ends(self, node: Any) -> tuple[Any, Any]:
        if node.is_Rational:
            return node, node
        low, high, q = between(self.enclose(node))
        return sympy.Rational(low, q), sympy.Rational(high, q)

    def by_agreement(self, *nodes: Any) -> Any:
        """An interval around values that agree with themselves at twice the precision."""
        values = []
        for node in nodes:
            # Both precisions must tell a rational such as 1 − 10⁻¹⁰⁰ from its neighbour 1.
            longest = max(
                (x.q.bit_length() + x.p.bit_length() for x in node.atoms(sympy.Rational)), default=0
            )
            digits = (self.bits + longest) // _BITS_PER_DIGIT
            coarse, fine = self.evalf(node, digits), self.evalf(node, 2 * digits)
            if coarse not in fine * (1 + self.error):
                raise Undecided
            # A computed zero says nothing of how small the value is.
            values.append(self.error if fine == 0 else fine * (1 + self.error))
        return self.iv.mpf([min(x.a for x in values), max(x.b for x in values)])

    def evalf(self, node: Any, digits: int) -> Any:
        with _sympy_turn:
            value = node.evalf(digits, strict=True, maxn=4 * digits + _CANCELLED_DIGITS)
        if value.is_Rational:
            return self.by_rule(value)
        if not value.is_Float:
            raise _NotReal
        return self.iv.make_mpf((value._mpf_, value._mpf_))

    def exp(self, x: Any) -> Any:
        self.check_size(x, _MAX_EXP)
        return self.proven.exp(x)

    def log(self, x: Any) -> Any:
        return self.proven.log(self.positive(x))

    def sqrt(self, x: Any) -> Any:
        return self.iv.sqrt(self.positive(x))

    def positive(self, x: Any) -> Any:
        if x.b < 0:
            raise _NotReal
        if not x.a > 0:
            raise Undecided
        return x

    def check_size(self, x: Any, most: Any) -> None:
        if abs(x).a > most:
            raise out_of_range()
        if not abs(x).b <= most:
            raise Undecided
