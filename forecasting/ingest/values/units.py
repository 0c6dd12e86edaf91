"""Recognises units in names, and says how each converts."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache


@dataclass(frozen=True)
class Unit:
    name: str
    quantity: str
    factor: float = 1.0
    """To watts, watt-hours, °C, m/s, W/m², Wh/m² or per cent."""
    zero: float = 0.0
    """What it reads at 0 °C."""


_PREFIXES = {"": ("", 1.0), "k": ("kilo", 1e3), "M": ("mega", 1e6), "G": ("giga", 1e9), "T": ("tera", 1e12)}
_DEGREES = r"(?:°|deg(?:rees?)? ?|grad(?:en)? )"
# The first match wins, so a unit comes before any other that is a part of it.
_PATTERNS = [
    (r"kw ?/ ?m\^?2", Unit("kW/m²", "irradiance", 1e3)),
    (r"w ?(?:/| per )? ?m\^?-?2", Unit("W/m²", "irradiance")),
    (r"wh ?/? ?m\^?2", Unit("Wh/m²", "irradiation")),
    (r"kwh ?/? ?m\^?2", Unit("kWh/m²", "irradiation", 1e3)),
    (r"j ?/ ?cm\^?2", Unit("J/cm²", "irradiation", 1e4 / 3600)),
    (r"j ?/ ?m\^?2", Unit("J/m²", "irradiation", 1 / 3600)),
    (r"kj ?/ ?m\^?2", Unit("kJ/m²", "irradiation", 1e3 / 3600)),
    (r"mj ?/ ?m\^?2", Unit("MJ/m²", "irradiation", 1e6 / 3600)),
    (r"(?:[$€£]|eur|usd|gbp|ct|p) ?/ ?[km]wh?", Unit("price", "price")),
    (r"万 ?kwh", Unit("万kWh", "energy", 1e7)),
    (r"万 ?kw", Unit("万kW", "power", 1e7)),
    *(
        row
        for sign, (word, factor) in _PREFIXES.items()
        for row in (
            (rf"{sign}wh ?(?:/|per) ?h(?:r|our)?", Unit(f"{sign}W", "power", factor)),
            (rf"{sign}w[·.-]?hr?s?|{word}watt[ -]?hours?", Unit(f"{sign}Wh", "energy", factor)),
            (
                rf"{sign}w|{word}watts?" if sign else r"(?<=[(\[])w(?=[)\]])|(?<!\S)w$|watts?",
                Unit(f"{sign}W", "power", factor),
            ),
        )
    ),
    (r"квт[·*. ]?ч", Unit("kWh", "energy", 1e3)),
    (r"мвт[·*. ]?ч", Unit("MWh", "energy", 1e6)),
    (r"квт", Unit("kW", "power", 1e3)),
    (r"мвт", Unit("MW", "power", 1e6)),
    *((name, Unit(name, "other")) for name in ("kVA", "MVA", "kVAh", "kvar", "Mvar", "kvarh", "kV", "amps", "therms")),
    *((rf"(?<=[(\[]){name}(?=[)\]])", Unit(name, "other")) for name in ("A", "V", "Hz", "mm", "cm", "m", "km", "hPa")),
    (
        rf"{_DEGREES} ?f|{_DEGREES}?fahrenheit|tmpf|(?<=[(\[])\W?f(?=[)\]])|(?<!\S)f$",
        Unit("°F", "temperature", 5 / 9, 32.0),
    ),
    (rf"{_DEGREES} ?c|{_DEGREES}?celsius|tmpc|(?<=[(\[])\W?c(?=[)\]])|(?<!\S)c$", Unit("°C", "temperature")),
    (r"°k|kelvin|(?<=[(\[])k(?=[)\]])|(?<!\S)k$", Unit("K", "temperature", 1.0, 273.15)),
    (r"km ?/? ?h(?:r|-1)?|kph|kmph", Unit("km/h", "speed", 1 / 3.6)),
    (r"mph|mp/h|mi/h", Unit("mph", "speed", 0.44704)),
    (r"kn|kts?|knots?", Unit("kn", "speed", 1852 / 3600)),
    (r"m ?/ ?s|m ?s(?:-1)?|mps", Unit("m/s", "speed")),
    (r"o[kc]tas?|achtel|achtsten|eighths", Unit("okta", "share", 12.5)),
    (r"(?<=[(\[])tenths(?=[)\]])|^tenths$", Unit("tenths", "share", 10.0)),
    (r"fraction|(?<=[(\[])0-1(?=[)\]])", Unit("fraction", "share", 100.0)),
    (r"%|percent|pct", Unit("%", "share")),
]
_UNITS = [
    (re.compile(rf"(?:(?<![a-zа-я])|(?=[°万%]))(?:{pattern})(?![a-zа-я])", re.IGNORECASE), unit)  # noqa: RUF001
    for pattern, unit in _PATTERNS
]
_GLUED = re.compile(r"(?<=[a-z]{2})(?=[kKMG][Ww][Hh]?\b)|(?<=[A-Z]{3})(?=[KMG]WH?\b)|(?<=[a-z]{3})(?=[CF]$)")


_TENTHS = re.compile(
    r"""(?<![\d.,])(?:0[.,]1|1/10|tenths?(?:\ of)?(?:\ an?)?|zehntel|dixi[eè]mes?\ de|d[eé]cimas\ de)\ ?
    (?=°|deg|grad|celsius|[cf]\b|m\ ?/\ ?s|km/h|kn|mph)|(?:(?<=[°\ (\[][cf])|(?<=m/s))\ ?[x*×]\ ?10\b""",
    re.IGNORECASE | re.VERBOSE,
)
_PARTED = re.compile(r"\b(?:([kmg]) (?=wh\b)|(?-i:(k)) (?=w\b))", re.IGNORECASE)
"""As when kWh is written in snake case."""
_CODE_LIST = re.compile(r"^(wmo)?unit:", re.IGNORECASE)


def _plain(name: str) -> str:
    text = unicodedata.normalize("NFKC", _CODE_LIST.sub("", name[:200]).replace("º", "°").replace("˚", "°"))
    return _GLUED.sub(" ", _TENTHS.sub("", _PARTED.sub(r"\1\2", text.replace("_", " ")))).strip()


def in_tenths(name: str) -> bool:
    return _TENTHS.search(name[:200].replace("_", " ")) is not None


def tenth_of(unit: Unit) -> Unit:
    return Unit(f"0.1 {unit.name}", unit.quantity, unit.factor / 10, unit.zero * 10)


@lru_cache(maxsize=4096)
def unit_in(name: str) -> Unit | None:
    """The unit that a column's name or a title mentions."""
    text = _plain(name)
    unit = next((unit for pattern, unit in _UNITS if pattern.search(text)), None)
    return tenth_of(unit) if unit and unit.quantity in ("temperature", "speed") and in_tenths(name) else unit


@lru_cache(maxsize=4096)
def without_unit(name: str) -> str:
    text = _plain(name)
    return next((pattern.sub(" ", text) for pattern, _ in _UNITS if pattern.search(text)), text)


def is_unit(text: str) -> bool:
    """Whether it is a unit and nothing else."""
    return len(text) < 32 and unit_in(text) is not None and not any(map(str.isalnum, without_unit(text)))
