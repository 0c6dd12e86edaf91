"""Walks an XML document without building it."""

from collections.abc import Iterator, Mapping
from xml.etree.ElementTree import ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from forecasting.ingest import limits
from forecasting.ingest.sources.channels import unreadable

Element = tuple[tuple[str, ...], str, Mapping[str, str]]
"""The names from the root down to it, without their namespaces; its own text; and its attributes."""

_BLOCK = 2**18
_LONGEST_TEXT = 500


class _Collector:
    def __init__(self) -> None:
        self.closed: list[Element] = []
        self.events = 0
        self._open: list[tuple[tuple[str, ...], Mapping[str, str]]] = [((), {})]
        self._text = ""

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        limits.check(len(self._open), limits.MAX_XML_DEPTH, "levels of XML nesting")
        self._open.append(((*self._open[-1][0], tag.rpartition("}")[2]), attributes))
        self._text = ""
        self.events += 1

    def data(self, text: str) -> None:
        self._text = (self._text + text).lstrip()[:_LONGEST_TEXT]
        self.events += 1

    def end(self, tag: str) -> None:
        path, attributes = self._open.pop()
        self.closed.append((path, self._text.strip(), attributes))
        self._text = ""


def elements(text: str) -> Iterator[Element]:
    """Each element as it closes, so children come before their parent."""
    collector = _Collector()
    parser = DefusedXMLParser(target=collector, forbid_dtd=True)
    pending = 0
    try:
        for first in range(text.find("<"), len(text), _BLOCK):
            collector.events = 0
            parser.feed(text[first : first + _BLOCK])
            # The parser reads an unfinished tag again with each block.
            pending = 0 if collector.events else pending + _BLOCK
            limits.check(pending, limits.MAX_LINE, "characters in one tag")
            yield from collector.closed
            collector.closed.clear()
        parser.close()
        yield from collector.closed
    except DefusedXmlException as error:
        raise unreadable("The XML has a DOCTYPE or entities, which are not read. Remove them.") from error
    except (ParseError, UnicodeError) as error:
        raise unreadable(f"The XML is damaged or cut short ({error}). Export it again.") from error
