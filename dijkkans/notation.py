"""Numbers as engineers type them, in Dutch or English notation, with or without a unit."""

import re
import unicodedata
from decimal import Decimal, InvalidOperation

PER_YEAR = dict.fromkeys(("/year", "/jaar", "/yr", "/jr", "/j", "/a", "p.jaar", "p.j.", "jaar-1"), "1")
METRES = {"m": "1", "meter": "1", "metre": "1", "km": "1000", "dm": "0.1", "cm": "0.01", "mm": "0.001"}
_YEARS = ("year", "jaar", "yr", "jr", "j")

# Per unit of a key: the spellings that may follow a number, and what each is worth in that unit.
UNITS: dict[str, dict[str, str]] = {
    "": {"%": "0.01"},
    "%": {"%": "1"},
    "1/year": {**PER_YEAR, "%": "0.01"},
    "m": METRES,
    "m+NAP": {"m": "1", "meter": "1", "cm": "0.01"},
    "mm": {"mm": "1", "cm": "10", "m": "1000"},
    "µm": {"μm": "1", "um": "1", "mu": "1", "micron": "1", "mm": "1000", "m": "1000000"},
    "bar": {"bar": "1", "mbar": "0.001", "kpa": "0.01", "mpa": "10"},
    "kPa": {"kpa": "1", "kn/m2": "1", "mpa": "1000"},
    "kN/m³": {"kn/m3": "1"},
    "m/day": {"m/day": "1", "m/dag": "1", "m/d": "1", "m/etmaal": "1", "m/s": "86400"},
    "m/year": {f"{length}/{year}": METRES[length] for length in ("m", "cm", "mm") for year in _YEARS},
    "1/m/year": {f"/{per}/{year}": size for per, size in (("m", "1"), ("km", "0.001")) for year in _YEARS},
    "°": dict.fromkeys(("°", "deg", "degrees", "graden", "gr"), "1"),
    "s": {"s": "1", "sec": "1"},
    "year": dict.fromkeys((*_YEARS, "years"), "1"),
}

_DIGITS = r"[0-9.,](?:[0-9.,]|[ '’](?=[0-9]{3}(?![0-9])))*"
_NUMBER = re.compile(rf"([+-]?) ?({_DIGITS})(?:(?:e| ?[·⋅×x*] ?10\^)([+-]?[0-9]{{1,3}}))?")
_RATIO = re.compile(r" ?(?:/|:|op|in) ?(?=[0-9])")
_SUPERSCRIPT = re.compile("(?<=10)(?=[⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹])")
_DASHES = str.maketrans(dict.fromkeys("−–—‐‑‒", "-"))
_LONGEST = 100


class NotationError(ValueError):
    """The text is no number in the unit that was asked for."""


def readings(text: str, unit: str = "", *, slope: bool = False) -> list[Decimal]:
    """Every value that `text` can mean in `unit`: two for `46.700`, else one.

    A ratio is a quotient (`1/10.000`), but the slope `1:6` is its cotangent, 6.
    """
    if len(text) > _LONGEST:
        raise NotationError("it is too long for a number")
    rest = unicodedata.normalize("NFKC", _SUPERSCRIPT.sub("^", text)).translate(_DASHES).casefold()
    rest = " ".join(rest.split())
    sign = 1
    if unit == "m+NAP":
        rest, sign = _without_datum(rest)
    values, rest = _number(rest)
    if ratio := _RATIO.match(rest):
        below, rest = _number(rest[ratio.end() :])
        if slope:
            values, below = below, values[:1]
        elif unit in ("", "1/year", "1/m/year"):
            # The 10.000 of 1/10.000 is a return period, which nobody writes with three decimals.
            below = below[-1:]
        else:
            raise NotationError(f"a ratio is no value in {unit}")
        if 0 in below:
            raise NotationError("it divides by zero")
        values = [value / divisor for value in values for divisor in below]
    size = _unit_size(rest, unit)
    return [sign * (value if size == 1 else value * size) for value in values]


def _without_datum(text: str) -> tuple[str, int]:
    """A level without its `NAP`, and -1 where it is written as a depth below the datum."""
    if before := re.match(r"n\.?a\.?p\.? ?", text):
        return text[before.end() :], 1
    after = re.search(r" ?(\+|-|t\.?o\.?v\.?|boven|onder|above|below)? ?\(?n\.?a\.?p\.?\)?$", text)
    if not after:
        return text, 1
    below = after[1] in ("-", "onder", "below")
    if below and text.startswith(("-", "+")):
        raise NotationError("it has two signs")
    return text[: after.start()], -1 if below else 1


def _number(text: str) -> tuple[list[Decimal], str]:
    """The readings of the number that starts the text, and what follows it."""
    if power := re.match(r"10\^([+-]?[0-9]{1,3})", text):
        return [Decimal(f"1e{power[1]}")], text[power.end() :]
    match = _NUMBER.match(text)
    if not match:
        raise NotationError("it does not start with a number")
    sign, digits, exponent = match.groups()
    spellings = _plain_spellings(digits)
    if exponent:
        spellings = [f"{spellings[0]}e{exponent}"]
    try:
        return [Decimal(sign + spelling) for spelling in spellings], text[match.end() :]
    except InvalidOperation:
        raise NotationError("it has no digits") from None


def _plain_spellings(digits: str) -> list[str]:
    """The digits with a decimal point and without grouping; the decimal reading comes first."""
    spellings = [digits.replace(",", ".")] if re.fullmatch(r"[0-9]*[.,]?[0-9]*", digits) else []
    grouped = re.fullmatch(
        r"([1-9][0-9]{0,2}([., '’])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)[.,]([0-9]+))?", digits
    )
    if grouped:
        spellings.append(grouped[1].replace(grouped[2], "") + (f".{grouped[3]}" if grouped[3] else ""))
    if not spellings:
        raise NotationError("its points and commas are neither decimals nor thousands")
    return spellings


def _unit_size(suffix: str, unit: str) -> Decimal:
    spelling = re.sub(r"[\s\[\]()^]", "", re.sub(r"\bper\b", "/", suffix))
    if not spelling or spelling == unit.casefold():
        return Decimal(1)
    if spelling not in UNITS[unit]:
        wanted = f"a unit that converts to {unit}" if unit else "expected: this value has no unit"
        raise NotationError(f"'{suffix.strip()}' is not {wanted}")
    return Decimal(UNITS[unit][spelling])


def folded(text: str) -> str:
    """A word without case, accents, spaces and punctuation: `Uplift-Van` is `upliftvan`."""
    return "".join(letter for letter in unicodedata.normalize("NFKD", text).casefold() if letter.isalnum())
