"""How times, numbers and lists are written in messages, the window and reports."""

from collections.abc import Iterable


def clock(seconds: float, decimals: int = 0) -> str:
    """A time on the recording's clock, as h:mm:ss."""
    ticks = round(abs(seconds) * 10**decimals)
    whole, fraction = divmod(ticks, 10**decimals)
    sign = "−" if seconds < 0 and ticks else ""
    text = f"{sign}{whole // 3600}:{whole // 60 % 60:02d}:{whole % 60:02d}"
    return f"{text}.{fraction:0{decimals}d}" if decimals else text


def duration(seconds: float) -> str:
    """A length of time in the unit that suits it."""
    if seconds < 1:
        return f"{seconds:.2g} s"
    for limit, size, unit in ((120, 1, "s"), (7200, 60, "min")):
        if seconds < limit:
            return f"{round(seconds / size, 1):g} {unit}"
    return f"{round(seconds / 3600, 1):g} h"


def index(value: float | None) -> str:
    """A c or M index, to three decimals."""
    if value is None or value != value:
        return "–"
    return f"{round(value, 3) + 0.0:.3f}".replace("-", "−")


def p_value(p: float | None) -> str:
    if p is None or p != p:
        return "–"
    if p < 0.001:
        return "< 0.001"
    return f"{p:.2f}" if abs(p - round(p, 2)) < 1e-12 else f"{p:.3f}"


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count} {noun if count == 1 else plural or noun + 's'}"


def quoted_list(names: Iterable[str]) -> str:
    return ", ".join(f"“{name}”" for name in names)


def capitalised(sentence: str) -> str:
    """With its first letter in upper case, and the rest as it is."""
    return sentence[:1].upper() + sentence[1:]


def shortened(name: str, letters: int = 24) -> str:
    """Cut a long name in the middle, since names often differ only in how they end."""
    name = " ".join(name.split())
    if len(name) <= letters:
        return name
    ending = (letters - 1) // 2
    return f"{name[: letters - 1 - ending]}…{name[len(name) - ending :]}"
