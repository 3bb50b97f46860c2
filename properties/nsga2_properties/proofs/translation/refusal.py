"""The translator's only error."""

import ast


class Untranslatable(Exception):
    """The code uses Python whose meaning the translator does not vouch for."""


def refusal(node: ast.AST, reason: str = "the translator does not know this") -> Untranslatable:
    code = ast.unparse(node).partition("\n")[0]
    return Untranslatable(f"line {getattr(node, 'lineno', '?')}: {reason}: {code:.80}")
