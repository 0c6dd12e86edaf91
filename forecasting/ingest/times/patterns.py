"""The ways to write a date, a time or a range of them, as patterns over shapes (every digit is 0)."""

import re
from dataclasses import dataclass
from functools import lru_cache

from forecasting.ingest.names import words
from forecasting.ingest.shapes import shape_of
from forecasting.ingest.times.zones import ABBREVIATIONS

Span = tuple[int, int]
NOWHERE = (0, 0)

UNMARKED, FIRST, SECOND, FLAGGED = range(4)
"""How a time says which pass of a repeated hour it is. What FLAGGED means depends on the rest of the file."""
MARKS = {"": UNMARKED, "a": FIRST, "b": SECOND, "x": SECOND, "*": FLAGGED, '"': SECOND, "dst": FLAGGED}

_MONTH_NAMES = """
    january januar janner janvier enero gennaio januari janeiro stycznia styczen
    february februar fevrier febrero febbraio februari fevereiro lutego luty
    march marz maerz mrz mars marzo maart mrt marco marts marca marzec
    april avril abril aprile kwietnia kwiecien
    may mai mayo maggio mei maio maj maja
    june juni juin junio giugno junho czerwca czerwiec
    july juli juillet julio luglio julho lipca lipiec
    august aout agosto augustus augusti sierpnia sierpien
    september septembre septiembre settembre setembro wrzesnia wrzesien
    october oktober octobre octubre ottobre outubro pazdziernika pazdziernik
    november novembre noviembre novembro listopada listopad
    december dezember decembre diciembre dicembre dezembro desember grudnia grudzien
"""
_MONTHS = [line.split() for line in _MONTH_NAMES.strip().splitlines()]

_WORD = r"(?P<month>[^\W\d_]{3,12})\.?"
_DAY = r"(?P<c>00?)(?:st|nd|rd|th|er)?"
_YEAR = r"(?P<a>0000|00)"
_DATES = (
    ("ymd", r"(?P<a>0000)[-/._年 ] ?(?P<b>00?)[-/._月 ] ?(?P<c>00?)[日.]?"),
    ("any", r"(?P<a>00?)(?P<between>[-/. ]) ?(?P<b>00?)[-/. ] ?(?P<c>0000|00)\.?"),
    ("ymd", r"(?P<a>0000)(?P<b>00)(?P<c>00)"),
    ("ymd", rf"{_DAY}[-/. ]*(?:de |of )?{_WORD}[-/, ]*(?:de )?{_YEAR}"),
    ("ymd", rf"{_WORD}[-/ ]*{_DAY}[-/, ]+{_YEAR}"),
    ("ymd", rf"(?P<a>0000)[-/. ]*{_WORD}[-/ ]*{_DAY}"),
)
_WEEKDAY = r"(?:[^\W\d_]{2,10}\.?,? )??"
_CLOCK = r"""(?:he\ ?)?(?P<hour>00?)(?P<pass>[ab](?=:))?
    (?:(?:[:.h時]|(?<=00)(?=00))(?P<minute>00)分?(?:[:.]?(?P<second>00)(?:[.,](?P<tenth>0)0*)?)?)?
    (?:\ ?(?:h|uhr))?(?:\ ?(?P<half>[ap])\.?\ ?m\.?)?"""
_ZONE = r"""(?:\ ?\(?(?:(?:utc|gmt)?\ ?(?P<sign>[-+\u2212])(?P<east>00?)(?::?(?P<east_minutes>00))?)\)?)?
    (?:\ ?(?P<mark>[abx*"]|dst)|\ ?\(?(?P<zone>z|[a-z]{3,5})\)?)?(?:\ ?\[[\w/+-]+\])?"""
_FLAGS = re.IGNORECASE | re.VERBOSE
_MOMENTS = [
    (order, re.compile(rf"(?-x:{_WEEKDAY}{date})(?:(?:t|[,_:]?\ *|\ (?:-|at|um)\ ){_CLOCK}{_ZONE})?", _FLAGS))
    for order, date in _DATES
] + [("", re.compile(_CLOCK + _ZONE, _FLAGS))]
_DASH = re.compile(r"\s*(?:[-\u2013\u2014/~]|\b(?:to|bis|à|a)\b)\s*", re.IGNORECASE)
_TIGHT_RANGE = re.compile(r"(?<![:0t])00?:00-00?:00$", re.IGNORECASE)
_SPACES = str.maketrans("\u00a0\u202f\u2009\t", "    ")
_LONGEST_TIME_TEXT = 90


@dataclass(frozen=True)
class Pattern:
    """Where the fields of one moment lie in a shape."""

    order: str
    """ymd if a, b and c are the year, month and day; any if the file must tell; empty for a time with no date."""
    spans: dict[str, Span]
    month: int
    """From its name, or 0."""
    between: str
    half: str
    """a, p or empty."""
    sign: int
    """Of a written offset, or 0."""
    zone: str
    mark: int

    def has(self, field: str) -> bool:
        return field in self.spans


@lru_cache(maxsize=8192)
def parse(shape: str, tight_ranges: bool = False) -> tuple[Pattern, ...]:
    """One moment, the two ends of a range, or nothing.

    In "2024-01-05 03:00-04:00" the tail is an offset unless ``tight_ranges`` is set.
    """
    if len(shape) > _LONGEST_TIME_TEXT or "0" not in shape:
        return ()
    shape = shape.translate(_SPACES)
    whole = _moment(shape, 0, len(shape))
    is_range = whole and whole.sign < 0 and (" - " in shape or not whole.order or (tight_ranges and is_tight(shape)))
    if whole and not is_range:
        return (whole,)
    for dash in _DASH.finditer(shape):
        start, end = _moment(shape, 0, dash.start()), _moment(shape, dash.end(), len(shape))
        if start and end and start.has("hour") and end.has("hour") and start.has("second") <= end.has("second"):
            return start, end
    return (whole,) if whole else ()


def is_tight(shape: str) -> bool:
    return _TIGHT_RANGE.search(shape) is not None


def is_date(text: str) -> bool:
    """Bare digits are not counted, since only a column's name can tell them from a number."""
    found = (
        () if len(text) < 6 or text.replace(".", "", 1).isdigit() else parse(shape_of(text[: _LONGEST_TIME_TEXT + 1]))
    )
    return bool(found and found[0].order)


def _moment(shape: str, start: int, end: int) -> Pattern | None:
    start += shape.startswith("'", start)
    for order, pattern in _MOMENTS:
        if not (match := pattern.fullmatch(shape, start, end)):
            continue
        text = {name: found.lower() for name, found in match.groupdict().items() if found}
        month, zone = _month(text["month"]) if "month" in text else 0, text.get("zone", "").upper()
        if ("month" in text and not month) or (zone and zone not in ABBREVIATIONS):
            continue
        return Pattern(
            order,
            {name: match.span(name) for name in text},
            month,
            text.get("between", ""),
            text.get("half", ""),
            0 if "sign" not in text else 1 if text["sign"] == "+" else -1,
            zone,
            MARKS[text.get("pass") or text.get("mark", "")],
        )
    return None


def _month(name: str) -> int:
    start = words(name.lower())
    found = [number for number, names in enumerate(_MONTHS, 1) if any(each.startswith(start) for each in names)]
    return found[0] if len(found) == 1 else 0
