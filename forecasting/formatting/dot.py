"""A model as a Graphviz drawing: rules as trees, equations as networks, and drivers as stars."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence

from forecasting.explanations.calculator import NAME
from forecasting.explanations.model import ModelExplanation, Part
from forecasting.explanations.point import Condition, Equation, Rule
from forecasting.formatting.rules import condition_text, rule_support
from forecasting.formatting.words import short_number

_INPUT = "shape=ellipse"
_RESULT = 'style=filled, fillcolor="#e3edf7"'
_LABEL_WIDTH = 44


def model_dot(explanation: ModelExplanation) -> str:
    """One cluster for each part."""
    lines = [
        "digraph model {",
        '  graph [rankdir=LR, fontname="Helvetica"];',
        '  node [shape=box, fontname="Helvetica"];',
        '  edge [fontname="Helvetica"];',
    ]
    for number, part in enumerate(explanation.parts):
        body = [
            f"label={_label(f'{part.name} ({part.unit})')};",
            *_network(part, part.equations or (), f"network{number}_"),
            *_tree(part, part.rules or (), f"tree{number}_"),
            *_star(part, part.drivers or {}, f"star{number}_"),
        ]
        lines += [f"  subgraph cluster_{number} {{", *(f"    {line}" for line in body), "  }"]
    return "\n".join([*lines, "}"]) + "\n"


def _network(part: Part, equations: Sequence[Equation], prefix: str) -> Iterator[str]:
    nodes: dict[str, str] = {}
    for equation in equations:
        sources = dict.fromkeys(NAME.findall(equation.expression))
        for name in sources:
            if name not in nodes:
                nodes[name] = f"{prefix}{len(nodes)}"
                yield _node(nodes[name], _INPUT, name, part.inputs.get(name, ""))
        node = nodes[equation.name] = f"{prefix}{len(nodes)}"
        yield _node(node, _RESULT if equation is equations[-1] else "", equation.name, f"= {equation.expression}")
        yield from (f"{nodes[name]} -> {node};" for name in sources)


def _tree(part: Part, rules: Sequence[Rule], prefix: str) -> Iterator[str]:
    """Rules that begin with the same conditions share those branches."""
    nodes: dict[tuple[Condition, ...], str] = {}
    for number, rule in enumerate(rules, 1):
        for depth in range(len(rule.conditions) + 1):
            path = rule.conditions[:depth]
            if path in nodes:
                continue
            node = nodes[path] = f"{prefix}{len(nodes)}"
            if depth < len(rule.conditions):
                asked = rule.conditions[depth].input
                yield _node(node, _INPUT, part.inputs.get(asked, asked))
            else:
                yield _node(node, _RESULT, f"Rule {number}: {short_number(rule.value)} {part.unit}", rule_support(rule))
            if path:
                yield f"{nodes[path[:-1]]} -> {node} [label={_label(condition_text(path[-1]))}];"


def _star(part: Part, drivers: Mapping[str, float], prefix: str) -> Iterator[str]:
    if drivers:
        yield _node(f"{prefix}centre", _RESULT, part.name)
    for number, (name, share) in enumerate(drivers.items()):
        yield _node(f"{prefix}{number}", _INPUT, name, part.inputs.get(name, ""))
        yield f'{prefix}{number} -> {prefix}centre [label="{share:.1%}", penwidth={1 + 7 * share:.2f}];'


def _node(node: str, style: str, *paragraphs: str) -> str:
    return f"{node} [label={_label(*paragraphs)}{', ' if style else ''}{style}];"


def _label(*paragraphs: str) -> str:
    """A quoted string in which every character stands for itself. Graphviz reads escapes and HTML entities."""
    lines = [
        line.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
        for paragraph in paragraphs
        for line in textwrap.wrap(paragraph, _LABEL_WIDTH, break_long_words=False, break_on_hyphens=False)
    ]
    return '"' + "\\n".join(lines) + '"'
