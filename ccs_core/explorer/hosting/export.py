"""`ccs export`: the whole course as files that work from a folder, or from any web host."""

import asyncio
import hashlib
import json
import os
import re
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path, PurePosixPath

from jinja2 import Environment, FileSystemLoader
from loky import cpu_count

from ...files.storage import write_whole
from ..assets import plotly_script, script, styles
from ..course.tours import FILE, load_tours, read_toml
from ..file_names import composed
from ..panels.stored import Stored
from .pages import TEMPLATE_FOLDER, pages
from .static_page import page_parts, read_notebook

DATA, MANIFEST = "ccs-data", "ccs-data/written.json"
# Only names of this shape are ever written, so no manifest can make us delete anything else.
IN_NO_NAME = r"/\\:" if os.name == "nt" else "/"
OUR_NAMES = re.compile(rf"[^{IN_NO_NAME}]+\.html|{DATA}/[\w-]+\.[0-9a-f]{{12}}\.\w+")
MAX_WORKERS = 4


def export(notebooks: Path, out: Path, progress: Callable[[int], object] = int) -> int:
    """Write a page for each notebook, and return the bytes written. `progress` hears of finished pages.

    Nothing is replaced until all is computed and written, and no file that an export did not write is.
    """
    # A stop that is at fault costs only itself, but a file that cannot be read would cost all her tours.
    read_toml(notebooks / FILE)
    load_tours(notebooks, lambda problem: print(f"Left out. {problem}", file=sys.stderr))
    listed = pages(notebooks)
    links = [{**page, "file": page["file"].removesuffix(".ipynb") + ".html"} for page in listed]
    earlier = _earlier_files(out)
    for name in {"index.html", *(page["file"] for page in links)} - earlier:
        if (out / name).exists() or (out / name).is_symlink():
            raise ValueError(f"{out / name} is not from an earlier export: move it, or choose another folder")
    # The usual loop of Windows cannot watch a kernel's sockets.
    with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner:
        parts = runner.run(_computed([notebooks.resolve() / page["file"] for page in listed], progress))
    files = _rendered(links, parts)
    try:
        (out / DATA).mkdir(exist_ok=True)
    except OSError as error:
        raise ValueError(f"cannot write to {out / DATA} ({error.strerror})") from None
    # Data comes first and is named by its content, so every page finds its own at every moment.
    write_whole(
        {out / name: text for name, text in {MANIFEST: _manifest(earlier | files.keys()), **files}.items()}
    )
    for name in earlier - files.keys():
        with suppress(OSError):
            (out / name).unlink()
    write_whole({out / MANIFEST: _manifest(set(files))})
    return sum(len(text.encode()) for text in files.values())


def _manifest(names: set[str]) -> str:
    return json.dumps(sorted(names), indent=0)


def _earlier_files(out: Path) -> set[str]:
    try:
        return set(filter(OUR_NAMES.fullmatch, json.loads((out / MANIFEST).read_bytes())))
    except (FileNotFoundError, NotADirectoryError):
        return set()
    except (OSError, ValueError, TypeError):
        raise ValueError(f"{out / MANIFEST} is not from an earlier export: choose another folder") from None


async def _computed(notebooks: list[Path], progress: Callable[[int], object]) -> list[list[str | Stored]]:
    read = {path: read_notebook(path) for path in notebooks}
    turn = asyncio.Semaphore(min(cpu_count(), MAX_WORKERS))

    async def in_turn(path: Path) -> list[str | Stored]:
        async with turn:
            return await page_parts(path, read[path])

    # The longest lessons take the longest, so they start first.
    longest_first = sorted(notebooks, key=lambda path: -path.stat().st_size)
    jobs = {path: asyncio.create_task(in_turn(path)) for path in longest_first}
    running = set(jobs.values())
    try:
        while running:
            done, running = await asyncio.wait(running, timeout=1, return_when=asyncio.FIRST_COMPLETED)
            progress(len([job.result() for job in done]))
        return [jobs[path].result() for path in notebooks]
    finally:
        for job in running:
            job.cancel()
        await asyncio.gather(*jobs.values(), return_exceptions=True)


def _rendered(links: list[dict[str, str]], parts: list[list[str | Stored]]) -> dict[str, str]:
    files: dict[str, str] = {}

    def named(name: str, text: str) -> str:
        path, digest = PurePosixPath(name), hashlib.sha256(text.encode()).hexdigest()[:12]
        return f"{DATA}/{re.sub(r'[^a-zA-Z0-9_-]', '', path.stem) or 'panel'}.{digest}{path.suffix}"

    def data_file(name: str, data: str) -> str:
        """A page that is opened from a folder may load scripts, but not fetch data."""
        address = named(f"{name}.js", data)
        files[address] = f"(window.ccsStates ??= {{}})[{json.dumps(address)}] = {data};"
        return address

    def placed(part: str | Stored) -> object:
        if isinstance(part, str):
            return part
        return {"spec": part.spec | {"data": data_file(part.spec["name"], part.data)}, "state": part.state}

    placed_parts = [[*map(placed, each)] for each in parts]
    # A tour takes another page's story and panels from these.
    lessons = {
        composed(page["file"]).removesuffix(".html") + ".ipynb": data_file(
            "lesson", json.dumps([part for part in each if not isinstance(part, str)])
        )
        for page, each in zip(links, placed_parts, strict=True)
    }
    shared = {
        name: (TEMPLATE_FOLDER / "static" / name).read_text("utf-8") for name in ("icon.svg", "page.css")
    }
    shared["page.css"] += styles()
    shared |= {
        "plotly.js": plotly_script().read_text("utf-8"),
        "panel.js": f"window.ccsLessons = {json.dumps(lessons)};\n(() => {{\n{script('exported.js')}}})();",
    }
    assets = {name: named(name, text) for name, text in shared.items()}
    files |= {assets[name]: text for name, text in shared.items()}
    environment = Environment(loader=FileSystemLoader(TEMPLATE_FOLDER), autoescape=True)
    # Jinja would sort the keys, and with them a panel's controls.
    environment.policies["json.dumps_kwargs"] = {"sort_keys": False}
    template = environment.get_template("export.html.j2")
    html = {
        page["file"]: template.render(pages=links, here=here, assets=assets, parts=each)
        for here, (page, each) in enumerate(zip(links, placed_parts, strict=True))
    }
    return files | html | {"index.html": html[links[0]["file"]]}
