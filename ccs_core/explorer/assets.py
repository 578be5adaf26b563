"""The scripts and styles that pages load, all from installed files."""

import re
from importlib.util import find_spec
from pathlib import Path

PLOTLY_ROUTE = "ccs/plotly.min.js"
STATIC = Path(__file__).resolve().with_name("static")
STYLES = ("panel", "modes", "picture", "deck", "board", "chapters", "speaker", "paper", "../room/projector")
IMPORT = re.compile(r'^import (\{[\w\s,]+\}) from "(.+)";', re.MULTILINE)
EXPORT = re.compile(r"^export (?=(?:async )?(?:function\*?|class|const) (\w+))", re.MULTILINE)


def static(name: str) -> str:
    return (STATIC / name).read_text(encoding="utf-8")


def script(entry: str) -> str:
    """The `entry` and all that it imports, as one script, since a page opened from a file can import nothing.

    Each module runs once, in a scope of its own, after those that it imports.
    """
    modules: dict[str, str] = {}

    def linked(path: Path, importers: tuple[Path, ...]) -> str:
        if path in importers:
            raise ValueError(f"{path.name} imports itself, by way of {importers[-1].name}")

        def imported(found: re.Match[str]) -> str:
            other = (path.parent / found[2]).resolve()
            if (name := f"${other.stem}") not in modules:
                source = linked(other, (*importers, path))
                body = f"{EXPORT.sub('', source)}\nreturn {{ {', '.join(EXPORT.findall(source))} }};"
                modules[name] = f"const {name} = (() => {{\n{body}\n}})();\n"
            return f"const {found[1]} = {name};"

        return IMPORT.sub(imported, path.read_text(encoding="utf-8"))

    last = linked(STATIC / entry, ())
    return "".join(modules.values()) + last


def styles() -> str:
    return "".join(static(f"{name}.css") for name in STYLES)


def plotly_script() -> Path:
    """The copy of plotly.js in the plotly package, found without the cost of importing it."""
    spec = find_spec("plotly")
    if spec is None or spec.origin is None:
        raise ValueError("the plotly package is not installed")
    return Path(spec.origin).parent / "package_data" / "plotly.min.js"
