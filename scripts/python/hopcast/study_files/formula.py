# SPDX-License-Identifier: GPL-2.0-only
"""Metrics that a study defines by arithmetic on others."""

import ast
import math
import operator
from collections.abc import Callable, Mapping

OPERATORS: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}
LONGEST = 500


def walk(node: ast.expr, look_up: Callable[[str], float]) -> float:
    if isinstance(node, ast.BinOp) and type(node.op) in OPERATORS:
        left, right = walk(node.left, look_up), walk(node.right, look_up)
        is_undefined = isinstance(node.op, ast.Div) and right == 0
        return math.nan if is_undefined else OPERATORS[type(node.op)](left, right)
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
        return -walk(node.operand, look_up)
    if isinstance(node, ast.Constant) and type(node.value) in (int, float):
        return float(node.value)
    if isinstance(node, (ast.Name, ast.Attribute)):
        return look_up(ast.unparse(node))
    raise ValueError("it takes names, numbers, brackets and + - * /")


def names_in(formula: str) -> list[str]:
    """Raises ValueError if it is no formula."""
    names: list[str] = []

    def note(name: str) -> float:
        names.append(name)
        return 1

    if len(formula) > LONGEST:
        raise ValueError(f"it is longer than {LONGEST} characters")
    try:
        walk(ast.parse(formula, mode="eval").body, note)
    except (SyntaxError, OverflowError) as error:
        raise ValueError("it cannot be read") from error
    return names


def evaluate(formula: str, values: Mapping[str, object]) -> float | None:
    """Undefined if a part is, or a divisor is zero."""

    def look_up(name: str) -> float:
        value = values.get(name)
        return float(value) if isinstance(value, (int, float)) else math.nan

    result = walk(ast.parse(formula, mode="eval").body, look_up)
    return result if math.isfinite(result) else None
