"""Where the notebooks are, and which pages they make."""

import json
import re
import shutil
from pathlib import Path
from typing import Any

from nbformat import NotebookNode, ValidationError, v4

START_PAGE = "00_start.ipynb"
TEMPLATE_FOLDER = Path(__file__).parent / "jupyter/voila/templates/ccs"
PACKAGE = Path(__file__).parents[2]


def is_checkout() -> bool:
    return not (PACKAGE / "notebooks").is_dir() or (PACKAGE.parent / "notebooks" / START_PAGE).is_file()


def notebook_folder() -> Path:
    """The live folder of a checkout, or the copy that ships in the wheel."""
    return (PACKAGE.parent if is_checkout() else PACKAGE) / "notebooks"


def lesson_folder(folder: Path | None) -> Path:
    """The user's folder, which must have a notebook, or else ours."""
    folder = (folder or notebook_folder()).expanduser().resolve()
    try:
        next(folder.iterdir(), None)
    except OSError as error:
        raise ValueError(f"cannot read the folder {folder} ({error.strerror})") from None
    if not notebooks(folder):
        raise ValueError(f"{folder} has no notebooks. ccs lab --dir puts a copy of ours there")
    return folder


def notebooks(folder: Path) -> list[Path]:
    """By name, with 2 before 10. The first is the start page, which on the web is called index."""

    def order(path: Path) -> tuple[bool, list[str | int], str]:
        pieces = re.split("([0-9]+)", path.stem.casefold())
        return path.stem != "index", [int(p) if k % 2 else p for k, p in enumerate(pieces)], path.name

    return sorted((path for path in folder.glob("[!.]*.ipynb") if path.is_file()), key=order)


def pages(folder: Path) -> list[dict[str, str]]:
    """The file name of each notebook, its short title, and its group in the navigation, in order."""
    return [*map(_page, notebooks(folder))]


def _page(path: Path) -> dict[str, str]:
    try:
        about = dict(json.loads(path.read_bytes())["metadata"])
    except (OSError, ValueError, KeyError, TypeError):
        about = {}
    return {
        "file": path.name,
        "title": str(about.get("title") or path.stem),
        "group": str(about.get("group", "")),
    }


def runnable(stored: Any) -> NotebookNode:
    """Only what a page needs of a notebook. JupyterLab forgives flaws in the rest, but Voila hangs."""

    def bare(cell: Any) -> NotebookNode:
        source, tags = "".join(cell["source"]), sorted(set(cell.get("metadata", {}).get("tags", ())))
        if cell["cell_type"] == "markdown":
            return v4.new_markdown_cell(
                source, metadata={"tags": tags}, attachments=cell.get("attachments") or {}
            )
        return (v4.new_code_cell if cell["cell_type"] == "code" else v4.new_raw_cell)(
            source, metadata={"tags": tags}
        )

    try:
        return v4.new_notebook(cells=[*map(bare, stored["cells"])])
    except (KeyError, TypeError, AttributeError, ValidationError):
        raise ValueError("its cells cannot be read") from None


def copy_notebooks(folder: Path) -> tuple[list[str], list[str]]:
    """Give `folder` the students' notebooks that it lacks. Returns their names, and those that differ."""
    copied, differing, ours = [], [], notebook_folder()
    try:
        for source in sorted([*ours.glob("*.ipynb"), *ours.glob("problems/*.ipynb")]):
            target = folder / (name := source.relative_to(ours).as_posix())
            target.parent.mkdir(parents=True, exist_ok=True)
            if not target.exists() and not target.is_symlink():
                shutil.copyfile(source, target)
                copied.append(name)
            elif target.read_bytes() != source.read_bytes():
                differing.append(name)
    except OSError as error:
        raise ValueError(f"cannot copy the notebooks to {folder} ({error.strerror})") from None
    return copied, differing
