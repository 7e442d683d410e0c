"""Formulas as nested tuples: light enough to hold one for each edge of a city.

A tree is a Fraction, the string "x", or (operator, operand, ...). The operator is "+", "*", "^", the name of a
function, "slot" for a number that has been lifted out, or "sympy" for a piece that only sympy understands.
"""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

from ..errors import InputError
from ..grammar import SMOOTH
from ..lazy import sympy

Tree = Any
Terms = dict[Fraction, float]  # exponent → coefficient

MAX_EXPONENT = 100
MAX_BITS = 4000
MAX_ROOT = 500  # sympy factors the number under a higher root, which may never end
ZERO = Fraction(0)
ONE = Fraction(1)


def symbol() -> sympy.Symbol:
    """The load x, as sympy knows it."""
    return sympy.Symbol("x", positive=True)


def constant(tree: Tree) -> float | None:
    """The value of a tree without x, and None for a tree with x."""
    if isinstance(tree, Fraction):
        return float(tree)
    if tree == "x":
        return None
    operator, *operands = tree
    if operator == "sympy":
        return None if operands[0].free_symbols else float(operands[0])
    values: list[Any] = [constant(operand) for operand in operands]
    if None in values:
        return None
    if operator in "+*":
        return math.fsum(values) if operator == "+" else math.prod(values)
    return math.pow(*values) if operator == "^" else getattr(math, operator)(*values)


def _nested_exponent(tree: Tree) -> float:
    """The largest product of constant exponents that stand over one another."""
    if not isinstance(tree, tuple) or tree[0] == "sympy":
        return 1
    own = constant(tree[2]) if tree[0] == "^" else None
    return max(1, abs(own or 1)) * max(map(_nested_exponent, tree[1:]))


def node(operator: str, *operands: Tree) -> Tree:
    """Join trees. Rational arithmetic is done at once, and numbers out of all proportion are refused."""
    if len(operands) == 1 and operator in "+*":
        return operands[0]
    tree: Tree = (operator, *operands)
    try:
        if operator == "^" and _nested_exponent(tree) > MAX_EXPONENT:
            raise InputError(f"it has an exponent above {MAX_EXPONENT}")
        value = constant(tree)
        if value is not None and not math.isfinite(value):
            raise OverflowError
        if all(isinstance(operand, Fraction) for operand in operands):
            if operator in "+*":
                tree = sum(operands) if operator == "+" else math.prod(operands)
            elif operator == "^" and operands[1].denominator == 1:
                tree = operands[0] ** operands[1]
        if isinstance(tree, Fraction) and max(tree.numerator.bit_length(), tree.denominator.bit_length()) > MAX_BITS:
            raise OverflowError
    except InputError:
        raise
    except OverflowError:
        raise InputError("it holds a number that is too large or too long to compute with") from None
    except (ValueError, TypeError, ZeroDivisionError):
        raise InputError("a part of it is no real number, as 1/0, log(0) and sqrt(-1) are not") from None
    return tree


def from_sympy(expression: sympy.Expr) -> Tree:
    """The tree of an expression in one symbol. It is only walked, which is cheap."""
    if expression.is_Symbol:
        return "x"
    if expression.is_Rational or expression.is_Float:
        return Fraction(repr(float(expression))) if expression.is_Float else Fraction(expression.p, expression.q)
    name = type(expression).__name__
    operator = {"Add": "+", "Mul": "*", "Pow": "^"}.get(name, name)
    if operator in ("+", "*", "^", *SMOOTH):
        return node(operator, *map(from_sympy, expression.args))
    expression = expression.xreplace(dict.fromkeys(expression.free_symbols, symbol()))
    if expression.has(sympy.Abs, sympy.Max, sympy.Min, sympy.sign, sympy.Heaviside):
        expression = expression.rewrite(sympy.Piecewise)  # which can be differentiated, and says where it changes
    return node("sympy", expression)


def to_sympy(tree: Tree) -> sympy.Expr:
    if isinstance(tree, Fraction):
        return sympy.Rational(tree.numerator, tree.denominator)
    if tree == "x":
        return symbol()
    operator, *operands = tree
    if operator in ("sympy", "slot"):
        return operands[0] if operator == "sympy" else sympy.Symbol(f"c{operands[0]}")
    if operator == "^" and isinstance(operands[1], Fraction) and operands[1].denominator > MAX_ROOT:
        return to_sympy(operands[0]) ** float(operands[1])
    name = {"+": "Add", "*": "Mul", "^": "Pow"}.get(operator, operator)
    return getattr(sympy, name)(*map(to_sympy, operands))


def template(tree: Tree, numbers: list[float]) -> Tree:
    """The tree's shape. Its numbers, other than whole exponents, move into `numbers`."""
    value = constant(tree)
    if value is not None:
        numbers.append(value)
        return ("slot", len(numbers) - 1)
    if tree == "x" or tree[0] == "sympy":
        return tree
    if tree[0] == "^" and isinstance(tree[2], Fraction) and tree[2].denominator == 1:
        return ("^", template(tree[1], numbers), tree[2])
    return (tree[0], *(template(operand, numbers) for operand in tree[1:]))


def power_sum(tree: Tree) -> Terms | None:
    """The tree multiplied out as a sum of powers of x, or None if it is no short sum of that kind."""
    value = constant(tree)
    if value is not None:
        return {ZERO: value} if value else {}
    if tree == "x":
        return {ONE: 1.0}
    if tree[0] == "^" and isinstance(tree[2], Fraction):
        base = power_sum(tree[1])
        power = tree[2]
        if base and len(base) == 1 and min(base.values()) > 0:
            return {exponent * power: factor ** float(power) for exponent, factor in base.items()}
        return _product([base] * int(power)) if power.denominator == 1 and power >= 0 else None
    if tree[0] not in ("+", "*"):
        return None
    parts: list[Any] = [power_sum(operand) for operand in tree[1:]]
    if tree[0] == "*":
        return _product(parts)
    return None if None in parts else _collect([term for part in parts for term in part.items()])


def _product(factors: list[Terms | None]) -> Terms | None:
    """The factors multiplied out, or None if one is no sum of powers or the result is long."""
    product = {ZERO: 1.0}
    for factor in factors:
        if factor is None or len(product) * len(factor) > 4 * MAX_EXPONENT:
            return None
        product = _collect([(i + j, a * b) for i, a in product.items() for j, b in factor.items()])
    return product


def _collect(terms: list[tuple[Fraction, float]]) -> Terms:
    """Add up the terms that have the same exponent."""
    total: Terms = {}
    for exponent, factor in terms:
        total[exponent] = total.get(exponent, 0.0) + factor
    return {exponent: factor for exponent, factor in total.items() if factor}
