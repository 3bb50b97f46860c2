"""Fingerprints of the oracle's Python that is not translated, and that the proofs trust.

They ignore comments, docstrings and layout, and are the same on every version of Python.
"""

import ast
from hashlib import sha256
from pathlib import Path

from nsga2_properties.proofs.model import TRANSLATED
from nsga2_properties.proofs.translation.known import PRINTER, PRINTER_FILE, PRINTER_METHODS
from nsga2_properties.proofs.translation.refusal import Untranslatable

# Prelude.v and Statements.v say in their own words what these do. The last one only prints.
TRUSTED_WHOLE = (
    "__init__.py", "algorithm.py", "choices.py", "matrix.py", "own_rule.py", "problem.py",
    "vocabulary.py", PRINTER_FILE,
)  # fmt: skip


def digest(text: str) -> str:
    return sha256(text.encode()).hexdigest()


def python_fingerprints(oracle: Path) -> dict[str, str]:
    fingerprints = {}
    for path in sorted(oracle.rglob("*.py")):
        file = path.relative_to(oracle).as_posix()
        try:
            tree = ast.parse(path.read_bytes())
        except (SyntaxError, OSError) as error:
            raise Untranslatable(f"{file}, {error}") from None
        if file == PRINTER_FILE:
            _check_printer(tree)
        fingerprints[file] = digest(_spelled_out(_trusted_part(file, tree)))
    return fingerprints


def _check_printer(tree: ast.Module) -> None:
    """The model leaves out the base class of `Step`, so a selection must inherit nothing."""
    mentions = [node for node in ast.walk(tree) if PRINTER in _names_in(node)]
    match mentions:
        case [ast.ClassDef(bases=[], keywords=[], decorator_list=[]) as printer]:
            if printer in tree.body and all(map(_only_prints, printer.body)):
                return
    raise Untranslatable(
        f"{PRINTER_FILE}, {PRINTER} must be a plain class, named once, with no members but "
        f"{' and '.join(PRINTER_METHODS)}"
    )


def _names_in(node: ast.AST) -> list[object]:
    return [getattr(node, field, None) for field in ("id", "name", "asname")]


def _only_prints(member: ast.stmt) -> bool:
    if isinstance(member, ast.FunctionDef):
        return member.name in PRINTER_METHODS and not member.decorator_list
    return _is_idle(member)


def _trusted_part(file: str, tree: ast.Module) -> list[ast.stmt]:
    if file in TRANSLATED:
        _, skipped = TRANSLATED[file]
        return [statement for statement in tree.body if _defined_name(statement) in skipped]
    if file not in TRUSTED_WHOLE:
        # No selection calls into this module, but importing it could rebind something.
        for node in ast.walk(tree):
            if isinstance(node, ast.FunctionDef):
                node.body = []
    return tree.body


def _defined_name(statement: ast.stmt) -> str | None:
    match statement:
        case ast.FunctionDef(name) | ast.Assign([ast.Name(name)]):
            return name
        case _:
            return None


def _spelled_out(node: object) -> str:
    """Like `ast.dump`, whose output changes with the version of Python."""
    match node:
        case list():
            return f"[{', '.join(_spelled_out(item) for item in node if not _is_idle(item))}]"
        case ast.Constant(value):
            return ascii(value)
        case ast.JoinedStr(parts):
            # Versions split an f-string's literal text in different places.
            return "f" + ascii("".join(map(_text_part, parts)))
        case ast.AST():
            fields = [
                f"{name}={_spelled_out(value)}"
                for name, value in sorted(ast.iter_fields(node))
                if value not in (None, [])  # a newer version has more fields, which are empty
            ]
            return f"{type(node).__name__}({', '.join(fields)})"
        case _:
            return ascii(node)


def _text_part(part: ast.expr) -> str:
    if isinstance(part, ast.Constant):
        return str(part.value).replace("{", "{{").replace("}", "}}")
    return f"{{{_spelled_out(part)}}}"


def _is_idle(node: object) -> bool:
    """A docstring, or any other constant that stands as a statement."""
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
