"""Small phrases shared by notes, answers and errors."""

from collections.abc import Iterable

_LONGEST_QUOTE = 60


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """`1 node`, `1,200 nodes`."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def quoted(value: object) -> str:
    """A user's text in quotation marks: shortened, with control characters made visible."""
    text = str(value)
    if len(text) > _LONGEST_QUOTE:
        text = text[: _LONGEST_QUOTE - 1] + "…"
    return f"“{printable(text)}”"


def printable(text: str) -> str:
    """Text that cannot move a terminal's cursor or break a line."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() or c in "\u00a0\u200c\u200d\u3000" else ascii(c)[1:-1] for c in text)


def listed(items: Iterable[str], *, most: int = 8, joiner: str = "and", total: int | None = None) -> str:
    """`a, b and c`, or `a, b and 7 more`. `total` counts the whole when `items` is only its start."""
    shown = list(items)
    hidden = (len(shown) if total is None else total) - min(len(shown), most)
    shown = shown[:most] + ([f"{hidden:,} more"] if hidden else [])
    return f"{', '.join(shown[:-1])} {joiner} {shown[-1]}" if len(shown) > 1 else "".join(shown)
