"""Tables as LaTeX: in ASCII, and with no command but LaTeX's own and the rules of booktabs."""

import re
import unicodedata
from collections.abc import Sequence

_MATH = {
    "✓": r"\surd",
    "≤": r"\leq",
    "≥": r"\geq",
    "≈": r"\approx",
    "−": "-",
    "×": r"\times",
    "·": r"\cdot",
    "÷": r"\div",
    "²": "^2",
    "³": "^3",
    "₂": "_2",
    "⌈": r"\lceil",
    "⌉": r"\rceil",
    "π": r"\pi",
}
_TEXT = {
    **{sign: f"${command}$" for sign, command in _MATH.items()},
    **{sign: "\\" + sign for sign in "&%$#_{}"},
    # The break or the rule before a row would take these for its own argument.
    **{sign: f"{{{sign}}}" for sign in "[]*"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    # The default fonts have other glyphs in the places of these five.
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "`": r"\`{}",
    "…": r"\ldots{}",
    "–": r"\textendash{}",
    "—": r"\textemdash{}",
    "’": "'",
    "ß": r"\ss{}",
    **dict(zip("æÆøØłŁ", (rf"\{x}{{}}" for x in ("ae", "AE", "o", "O", "l", "L")), strict=True)),
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)

_INTEGER = r"[0-9]+(?:…[0-9]+ \([0-9,]+ digits\))?"
"""As `brief` writes one."""
_NUMBER = re.compile(rf"(?<![\w/.^-])(-?{_INTEGER}(?:/{_INTEGER})?)(?![\w/!…]|\.[0-9])")
_POWER = re.compile(r"10\^([0-9.]+)")


def tabular(caption: str, cells: Sequence[Sequence[str]], sides: Sequence[str]) -> str:
    """`cells` begins with the headings, and `sides` has "left" or "right" for each column."""
    head, *body = cells
    # A user chooses a method's name, so nothing in it is read as a number.
    writers = [_text if heading == "method" else _with_numbers for heading in head]
    name, colon, rest = caption.rpartition(": ")
    title = rf"\multicolumn{{{len(head)}}}{{l}}{{{_text(name + colon)}{_with_numbers(rest)}}}"
    rows = [[write(cell) for write, cell in zip(writers, row, strict=True)] for row in body]
    # Fractions in neighbouring rows would touch.
    end = r" \\[4pt]" if any(r"\frac{" in cell for row in rows for cell in row) else r" \\"
    return "\n".join(
        [
            rf"\begin{{tabular}}{{{''.join(side[0] for side in sides)}}}",
            *([title + r" \\[2pt]"] if caption else []),
            r"\toprule",
            " & ".join(map(_text, head)) + r" \\",
            r"\midrule",
            *(" & ".join(row) + end for row in rows),
            r"\bottomrule",
            r"\end{tabular}",
        ]
    )


def stacked(tabulars: Sequence[str]) -> str:
    """One below the other, in one box."""
    if len(tabulars) == 1:
        return tabulars[0]
    body = " \\\\\n\\addlinespace[1em]\n".join(tabulars)
    return f"\\begin{{tabular}}{{@{{}}l@{{}}}}\n{body}\n\\end{{tabular}}"


def _with_numbers(text: str) -> str:
    if power := _POWER.fullmatch(text):
        return f"$10^{{{power[1]}}}$"
    pieces = _NUMBER.split(text)
    return "".join(_number(piece) if i % 2 else _text(piece) for i, piece in enumerate(pieces))


def _number(text: str) -> str:
    if text.isdigit():
        return text
    sign = "-" if text.startswith("-") else ""
    # \mathrm shrinks in a fraction, as \text does, and needs no amsmath.
    parts = [
        part.replace("…", r"{\ldots}")
        .replace(",", "{,}")
        .replace(" (", r"\;(")
        .replace(" digits", r"\ \mathrm{digits}")
        for part in text.removeprefix(sign).split("/")
    ]
    size = parts[0] if len(parts) == 1 else rf"\frac{{{parts[0]}}}{{{parts[1]}}}"
    return f"${sign}{size}$"


def _text(text: str) -> str:
    escaped = "".join(map(_character, unicodedata.normalize("NFC", text)))
    # Doubled, these would join into a dash or a quotation mark.
    return re.sub(r"([-'])(?=\1)", r"\1{}", escaped)


def _character(sign: str) -> str:
    if sign in _TEXT:
        return _TEXT[sign]
    if sign.isspace():
        return " "
    if " " < sign <= "~":
        return sign
    parts = unicodedata.normalize("NFD", sign)
    letter, mark = parts[0], parts[1:]
    if letter.isascii() and mark in _ACCENTS:
        return rf"\{_ACCENTS[mark]}{{{letter}}}"
    # pdflatex has no glyph for it, and would stop.
    return f"{{[}}U+{ord(sign):04X}{{]}}"
