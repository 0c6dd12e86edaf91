"""Equations as a network, with this forecast's value at every node."""

from statistics import fmean

from forecasting.explanations.calculator import NAME, work_through
from forecasting.explanations.point import PointExplanation
from service.console.drawings.shapes import MARGIN, Box, Drawing, Link, box_height, wrapped
from service.console.wording import amount, plain

_INPUT_WIDTH, _NODE_WIDTH, _COLUMN_GAP, _ROW_GAP = 330, 104, 70, 8
_HALF = box_height(1) / 2


def draw_network(explanation: PointExplanation) -> Drawing:
    equations = explanation.equations or ()
    values = work_through(equations, explanation.inputs)
    sources = {each.name: list(dict.fromkeys(NAME.findall(each.expression))) for each in equations}
    used = [name for names in sources.values() for name in names if name not in sources]
    # An input that many equations share, such as the growth factor, goes below those that have one to themselves.
    inputs = sorted(dict.fromkeys(used), key=lambda name: used.count(name) > 1)

    boxes, top = {}, float(MARGIN)
    for name in inputs:
        lines = wrapped(explanation.meanings.get(name, ""), _INPUT_WIDTH)
        height = box_height(len(lines))
        boxes[name] = Box(MARGIN, top + height / 2, _INPUT_WIDTH, f"{name} = {plain(values[name])}", lines, "input")
        top += height + _ROW_GAP

    depths = dict.fromkeys(inputs, 0)
    for name, names in sources.items():
        depths[name] = 1 + max((depths[source] for source in names), default=0)
    shared = {name for name in inputs if used.count(name) > 1}
    expressions = {each.name: each.expression for each in equations}
    for depth in range(1, max(depths.values()) + 1):
        x = MARGIN + _INPUT_WIDTH + depth * _COLUMN_GAP + (depth - 1) * _NODE_WIDTH
        wanted = {
            name: fmean([boxes[source].y for source in names if source not in shared] or [0.0])
            for name, names in sources.items()
            if depths[name] == depth
        }
        # A link that passes over this column runs straight through it, and must not seem to end in a box.
        passing = [source for name, names in sources.items() if depths[name] > depth for source in names]
        taken: list[tuple[float, float]] = [(boxes[each].y, _ROW_GAP) for each in passing if depths[each] < depth]
        for name in sorted(wanted, key=wanted.__getitem__):
            y, kind = _nearest_free(wanted[name], taken), "result" if name == equations[-1].name else ""
            boxes[name] = Box(x, y, _NODE_WIDTH, name, (amount(values[name]),), kind, f"{name} = {expressions[name]}")
            taken.append((y, _HALF + _ROW_GAP))
    links = [
        Link(boxes[source], boxes[name], _COLUMN_GAP, "faint" if source in shared else "")
        for name, names in sources.items()
        for source in names
    ]
    return Drawing(tuple(boxes.values()), tuple(links))


def _nearest_free(wanted: float, taken: list[tuple[float, float]]) -> float:
    """A place for a node's middle. Each of ``taken`` is a height, and the room that it needs on either side."""
    edges = [y + side * (room + _HALF) for y, room in taken for side in (1, -1)]
    free = [
        place
        for place in (max(wanted, MARGIN + _HALF), *edges)
        if place >= MARGIN + _HALF and all(abs(place - y) > room + _HALF - 0.01 for y, room in taken)
    ]
    return min(free, key=lambda place: abs(place - wanted))
