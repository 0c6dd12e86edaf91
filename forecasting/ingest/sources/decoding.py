"""Turns bytes into text."""

import codecs
import re
from collections.abc import Iterator

from forecasting.errors import InvalidInput
from forecasting.ingest import names
from forecasting.ingest.options import ReadOptions, invalid_option
from forecasting.ingest.sources.containers import unsupported
from forecasting.ingest.wording import quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1253", "cp932", "gb18030", "cp949", "cp850", "mac-roman", "latin-1")
_NOT_CHARSETS = ("idna", "punycode", "unicode-escape", "raw-unicode-escape", "utf-7", "undefined")
_SIGNS = re.compile(r"°\s?[CF]|/m²|万kW|\d\xa0\d{3}")
_MEANINGS = (names.LOAD, names.FORECAST, names.TIME, *names.WEATHER.values())
_ZEROS = (0xFF10, 0x660, 0x6F0, 0x966, 0x9E6, 0xE50)
"""Of the full-width, Arabic, Persian, Devanagari, Bengali and Thai digits."""
_OTHER_DIGIT = re.compile("[" + "".join(f"{chr(zero)}-{chr(zero + 9)}" for zero in _ZEROS) + "]")
_TO_ASCII = {ord(sign) + 0xFEE0: sign for sign in "+-./:"} | {0x66B: ".", 0x66C: ","}
_TO_ASCII |= {zero + digit: str(digit) for zero in _ZEROS for digit in range(10)}
_BLOCK = 2**19
_HEAD = 2**13


def decode(content: bytes, options: ReadOptions) -> tuple[str, str]:
    """The text, with every line ending as a line feed, and the name of its encoding."""
    declared = _marked(content) or _named(options.encoding) or _wide(content)
    for encoding in [declared] if declared else _likely(content, options):
        try:
            text = content.decode(encoding)
        except UnicodeError as error:
            line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
            continue
        # DOS ends a file with Ctrl-Z, loggers pad with NUL, and joined files carry a mark each.
        text = text.rstrip("\x1a\0").replace("\ufeff", "")
        if "\0" in text:
            if 200 * text.count("\0") > len(text) + 1000:
                raise unsupported("binary data, or text in an encoding that must be named with encoding")
            text = text.replace("\0", "\ufffd")
        if not text.isascii() and _OTHER_DIGIT.search(text):
            text = text.translate(_TO_ASCII)
        return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace(
            "\r", "\n"
        ) if "\r" in text else text, encoding
    detail = f"Row {line} is not valid {encoding}. Pass the file's real encoding, such as encoding=cp1252."
    raise InvalidInput(detail, code="wrong_encoding")


def text_blocks(content: bytes, options: ReadOptions) -> Iterator[str]:
    """The text a block at a time, in the encoding that suits its start, and with any fault passed over."""
    declared = _marked(content) or _named(options.encoding) or _wide(content)
    choices = [declared] if declared else _likely(content, options)
    encoding = next((each for each in choices if _can_start(content, each)), "latin-1")
    decoder = codecs.getincrementaldecoder(encoding)("replace")
    # Loggers pad with NUL, and DOS ends a file with Ctrl-Z.
    for first in range(0, len(content), _BLOCK):
        yield decoder.decode(content[first : first + _BLOCK]).replace("\ufeff", "").rstrip("\x1a\0")


def _can_start(content: bytes, encoding: str) -> bool:
    try:
        codecs.getincrementaldecoder(encoding)().decode(content[:_HEAD])
    except UnicodeError:
        return False
    return True


def _marked(content: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS if content.startswith(mark)), None)


def _named(encoding: str | None) -> str | None:
    if encoding is None:
        return None
    try:
        name = codecs.lookup(encoding).name
        if name not in _NOT_CHARSETS and "0".encode(name):
            return name
    except (LookupError, ValueError):
        pass
    raise invalid_option(f"encoding {quoted(encoding)} is unknown. Use a name such as utf-8, cp1252 or shift_jis.")


def _wide(content: bytes) -> str | None:
    """UTF-16 with no byte-order mark has a zero in every other byte of its digits."""
    even, odd = content[:_HEAD:2], content[1:_HEAD:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    return "utf-16-be" if even.count(0) > len(even) / 2 > odd.count(0) else None


def _likely(content: bytes, options: ReadOptions) -> list[str]:
    """UTF-8, and then the code pages by how much sense they make of the header.

    Statistical detectors have too little to go on in a file of digits, where only a few names are not ASCII.
    """
    head = content[:_HEAD]
    if head.isascii():
        return ["utf-8", *_CODE_PAGES]
    given = [options.timestamp_column, *options.value_columns]
    given += [part for condition in options.filter for part in condition.split("=", 1)]

    def sense(encoding: str) -> int:
        text = head.decode(encoding, "replace")
        cells = {cell for cell in re.split(r"[,;\t|\n]", text) if not cell.isascii()}
        known = sum(meaning(cell) for cell in cells for meaning in _MEANINGS)
        return known + len(_SIGNS.findall(text)) + 10 * sum(name in text for name in given if name)

    return ["utf-8", *sorted(_CODE_PAGES, key=sense, reverse=True)]
