"""Works through an explanation's equations, as a person with a calculator would."""

import ast
import operator
import re
import threading
from collections.abc import Callable, Iterable, Mapping

from forecasting.explanations.point import Equation, InputValue

NAME = re.compile(r"(?<![\w.])[^\W\d]\w*\b(?!\()")
"""An input or an earlier equation in an expression: not a function, and not the exponent of a number."""

_PARSING = threading.Lock()
"""Before Python 3.11.8, two threads in ``ast.parse`` can fail each other (CPython issue 106905)."""

_OPERATORS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}


def work_through(equations: Iterable[Equation], inputs: Mapping[str, InputValue]) -> dict[str, float]:
    """The numeric inputs, and then the result of each equation."""
    known = {name: float(value) for name, value in inputs.items() if isinstance(value, int | float)}
    for equation in equations:
        known[equation.name] = _evaluate(parsed(equation.expression), known)
    return known


def parsed(expression: str) -> ast.expr:
    with _PARSING:
        return ast.parse(expression, mode="eval").body


def _evaluate(node: ast.expr, known: Mapping[str, float]) -> float:
    match node:
        case ast.Constant(value=int() | float() as number):
            return float(number)
        case ast.Name(id=name) if name in known:
            return known[name]
        case ast.UnaryOp(op=op, operand=operand) if type(op) in _OPERATORS:
            return _OPERATORS[type(op)](_evaluate(operand, known))
        case ast.BinOp(left=left, op=op, right=right) if type(op) in _OPERATORS:
            return _OPERATORS[type(op)](_evaluate(left, known), _evaluate(right, known))
        case ast.Call(func=ast.Name(id="min" | "max" as name), args=arguments):
            values = [_evaluate(argument, known) for argument in arguments]
            return min(values) if name == "min" else max(values)
    raise ValueError(f"{ast.unparse(node)} is neither arithmetic nor a known name.")
