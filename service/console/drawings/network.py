"""Equations as a network, with this forecast's value at every node."""

from statistics import fmean

from forecasting.explanations.calculator import NAME, work_through
from forecasting.explanations.point import PointExplanation
from service.console.drawings.shapes import MARGIN, Box, Drawing, Link, box_height, wrapped
from service.console.wording import amount, plain

_INPUT_WIDTH, _NODE_WIDTH, _COLUMN_GAP, _ROW_GAP = 330, 96, 60, 8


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
        free = MARGIN + box_height(1) / 2
        for name in sorted(wanted, key=wanted.__getitem__):
            y, kind = max(wanted[name], free), "result" if name == equations[-1].name else ""
            boxes[name] = Box(x, y, _NODE_WIDTH, name, (amount(values[name]),), kind, f"{name} = {expressions[name]}")
            free = y + box_height(1) + _ROW_GAP
    links = [
        Link(boxes[source], boxes[name], "faint" if source in shared else "")
        for name, names in sources.items()
        for source in names
    ]
    return Drawing(tuple(boxes.values()), tuple(links))
