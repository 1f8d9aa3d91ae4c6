"""Text that a stream can encode. Windows redirects output in a code page such as cp1252."""

import sys

_PLAIN = {
    "✓": "*",
    "≤": "<=",
    "≥": ">=",
    "≈": "~",
    "−": "-",
    "×": "*",
    "·": "*",
    "÷": "/",
    "…": "...",
    "²": "^2",
    "₂": "2",
    "⌈": "ceil(",
    "⌉": ")",
    "ő": "o",
    "█": "#",
}


def printable(text: str, stream: object = None) -> str:
    """The text, with ASCII for each sign that the stream lacks. The default is standard output."""
    if text.isascii():
        return text
    encoding = getattr(stream or sys.stdout, "encoding", None) or "utf-8"
    lacking = (sign for sign in set(text) if not sign.encode(encoding, "ignore"))
    return text.translate({ord(sign): _PLAIN.get(sign, ascii(sign)[1:-1]) for sign in lacking})
