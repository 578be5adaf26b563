"""A student's edits: change an open cell, and run again whatever depends on the change."""

import ast
import dis
import io
import traceback
from contextlib import redirect_stdout
from dataclasses import dataclass, field
from functools import cache
from types import CodeType

from ccs_core.explorer import Scene

from .lessons import cells


def is_open(cell):
    return not cell["metadata"].get("jupyter", {}).get("source_hidden")


def names(code, *operations):
    inner = (names(each, *operations) for each in code.co_consts if isinstance(each, CodeType))
    return {each.argval for each in dis.get_instructions(code) if each.opname in operations}.union(*inner)


@cache
def statements(source):
    """Each statement of a cell, with the notebook's names that it reads and those that it sets."""
    compiled = {
        ast.dump(node): compile(ast.Module([node], []), "cell", "exec") for node in ast.parse(source).body
    }
    return {
        text: (names(code, "LOAD_NAME", "LOAD_GLOBAL"), names(code, "STORE_NAME", "STORE_GLOBAL"))
        for text, code in compiled.items()
    }


@dataclass
class Shown:
    """What the cells printed, each scene that changed with its beats, and why an open cell was refused."""

    printed: str = ""
    scenes: dict = field(default_factory=dict)
    refusal: str = ""


class Notebook:
    """A notebook that has been run once. Each edit starts from that state."""

    def __init__(self, path):
        self.cells = [cell for cell in cells(path) if cell["cell_type"] == "code"]
        self.sources = [cell["source"] for cell in self.cells]
        self.scope, self.scopes, self.printed = {}, [{}], []
        for source in self.sources:
            self.printed.append(self._run(source))
            self.scopes.append(dict(self.scope))

    def _run(self, source):
        with redirect_stdout(io.StringIO()) as printed:
            exec(compile(source, "cell", "exec"), self.scope)
        return printed.getvalue()

    def replace(self, old, new):
        (at,) = (k for k, cell in enumerate(self.cells) if is_open(cell) and old in cell["source"])
        return self.edit(at, self.sources[at].replace(old, new))

    def edit(self, at, edited):
        shown, changed = Shown(), set()
        self.scope.clear()
        self.scope.update(self.scopes[at])
        for k, source in enumerate([edited, *self.sources[at + 1 :]], start=at):
            affected, written = False, set()
            for text, (reads, sets) in statements(source).items():
                differs = bool(reads & changed) or text not in statements(self.sources[k])
                changed = changed | sets if differs else changed - sets
                affected, written = affected or differs, written | sets
            if not affected:
                self.scope.update(
                    {name: self.scopes[k + 1][name] for name in written & {*self.scopes[k + 1]}}
                )
                continue
            try:
                shown.printed += self._run(source)
            except ValueError as error:
                if not (is_open(self.cells[k]) and is_a_refusal(error, "".join(self.sources))):
                    raise
                shown.refusal = str(error)
                break
            if (name := source.splitlines()[-1]) in changed and isinstance(self.scope[name], Scene):
                shown.scenes[name] = self.scope[name], self.scope[name].beats()
        return shown


def is_a_refusal(error, source):
    """Whether the library or the notebook raised the error on purpose, and not numpy or Python."""
    last = traceback.extract_tb(error.__traceback__)[-1]
    if last.filename == "cell":
        return str(error) in source
    return "ccs_core" in last.filename and last.line.startswith("raise")


def numbers(source):
    """Each number in a cell, and whether it is a setting. The rest are indices, or parts of a formula."""

    def walk(node, setting):
        if isinstance(node, ast.Constant) and type(node.value) in (int, float):
            yield node, setting
        for part, value in ast.iter_fields(node):
            inside = setting or (isinstance(node, ast.Call) and ast.unparse(node.func).startswith("ccs."))
            if part in ("body", "slice") and isinstance(node, ast.FunctionDef | ast.Lambda | ast.Subscript):
                inside = False
            for child in value if isinstance(value, list) else [value]:
                if isinstance(child, ast.AST):
                    yield from walk(child, inside)

    return walk(ast.parse(source), True)


def with_number(source, node, value):
    lines = source.encode().splitlines(keepends=True)
    line = lines[node.lineno - 1]
    lines[node.lineno - 1] = line[: node.col_offset] + str(value).encode() + line[node.end_col_offset :]
    return b"".join(lines).decode()
