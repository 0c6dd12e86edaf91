"""An explanation's expression as typeset HTML, which wraps like text and needs no script or special font."""

import ast
import re

from markupsafe import Markup

from forecasting.explanations.calculator import parsed
from forecasting.formatting.equations import READ_DIGITS

_SUBSCRIPT = re.compile(r"([A-Za-z]+)_?(\d+(?:_\d+)?)|(E?T)(min|max|a)")
_SMALLEST_PLAIN = 1e-3


def typeset(expression: str) -> Markup:
    """Numbers are rounded to four digits."""
    return Markup('<span class="formula">{}</span>').format(_set(parsed(expression)))


def _set(node: ast.expr) -> Markup:
    match node:
        case ast.Constant(value=int() | float() as value):
            return _number(value)
        case ast.Name(id=name):
            return _name(name)
        case ast.UnaryOp(op=sign, operand=operand):
            return ("−" if isinstance(sign, ast.USub) else "") + _factor(operand)
        case ast.BinOp(op=ast.Add() | ast.Sub()):
            return _sum(node)
        case ast.BinOp(left=left, op=ast.Mult(), right=right):
            return Markup("{}\u202f·\u202f{}").format(_set(left) if _is_signed(left) else _factor(left), _factor(right))
        case ast.BinOp(left=left, op=ast.Div(), right=right):
            return Markup('<span class="fraction"><span>{}</span><span>{}</span></span>').format(
                _set(left), _set(right)
            )
        case ast.BinOp(left=left, op=ast.Pow(), right=right):
            base = _set(left) if isinstance(left, ast.Name | ast.Constant) else _bracketed(left)
            return Markup("{}<sup>{}</sup>").format(base, _set(right))
        case ast.Call(func=ast.Name(id="min"), args=[ast.Call(func=ast.Name(id="max"), args=[inner, low]), high]):
            bounded = Markup('<b>[</b>{}<b>]</b><span class="limits"><span>{}</span><span>{}</span></span>')
            return bounded.format(_set(inner), _set(high), _set(low))
        case ast.Call(func=ast.Name(id=name), args=arguments):
            return Markup("{}({})").format(name, Markup(", ").join(map(_set, arguments)))
    raise ValueError(f"{ast.unparse(node)} is not arithmetic.")


def _sum(node: ast.expr) -> Markup:
    """A line may break before a sign. A long sum is nested deeply, so this is a loop."""
    terms = []
    while isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub):
        terms.append(Markup(" {}\u00a0{}").format("+" if isinstance(node.op, ast.Add) else "−", _factor(node.right)))
        node = node.left
    return _set(node) + Markup().join(reversed(terms))


def _factor(node: ast.expr) -> Markup:
    is_sum = isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub)
    return _bracketed(node) if is_sum or _is_signed(node) else _set(node)


def _is_signed(node: ast.expr) -> bool:
    return isinstance(node, ast.UnaryOp)


def _bracketed(node: ast.expr) -> Markup:
    """Such as (x − 20), which stays on one line."""
    is_short = len(list(ast.walk(node))) <= 5
    return Markup('<span class="whole">({})</span>' if is_short else "({})").format(_set(node))


def _number(value: float) -> Markup:
    if value >= 10 ** (READ_DIGITS - 1):
        return Markup("{}").format(f"{value:,.0f}")
    if value and value < _SMALLEST_PLAIN:
        digits, power = f"{value:.{READ_DIGITS - 1}e}".split("e")
        return Markup("{}×10<sup>−{}</sup>").format(digits.rstrip("0").rstrip("."), -int(power))
    return Markup("{}").format(f"{value:.{READ_DIGITS}g}")


def _name(name: str) -> Markup:
    if found := _SUBSCRIPT.fullmatch(name):
        return Markup("<var>{}<sub>{}</sub></var>").format(found[1] or found[3], found[2] or found[4])
    return Markup("<var>{}</var>").format(name)
