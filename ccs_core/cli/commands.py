"""What each `ccs` command does. Those that need the dashboard's libraries import them when run."""

import tempfile
from argparse import Namespace
from pathlib import Path

from ..experiments.study import STUDY
from ..experiments.sweep import MAX_TRIALS, sweep_points
from ..files.export import records_to_csv
from ..files.storage import write_whole
from ..model.numbers import whole
from .solve import one_line

DASHBOARD_PORT, LAB_PORT = 8866, 8888
# Pages differ too much in size for an estimate of the time left.
PAGES_BAR = "{bar} {n} of {total} pages, {elapsed}"


def _port(arguments: Namespace, default: int) -> int:
    return default if arguments.port is None else whole("--port", arguments.port, 0, 65535)


def dashboard(arguments: Namespace) -> None:
    from ..explorer.hosting.dashboard import serve
    from ..explorer.hosting.pages import lesson_folder

    port = _port(arguments, DASHBOARD_PORT)
    room = None
    if arguments.room is not None:
        from ..explorer.hosting.open_room import OpenRoom

        room = OpenRoom(arguments.room, arguments.room_url)
    folder = lesson_folder(arguments.dir)
    serve(folder, arguments.host, port, open_browser=not arguments.no_browser, room=room)


def lab(arguments: Namespace) -> None:
    from ..explorer.hosting.lab import open_lab

    open_lab(arguments.dir, _port(arguments, LAB_PORT), open_browser=not arguments.no_browser)


def binder_link(arguments: Namespace) -> None:
    from ..explorer.hosting.binder import binder_links, git_remote

    links = binder_links(arguments.repository or git_remote(), arguments.ref, arguments.page)
    print(f"Dashboard:  {links.dashboard}\nJupyterLab: {links.lab}\nBadge:      {links.badge}")
    if links.ref not in ("HEAD", arguments.ref):
        print(f"These open {one_line(links.ref)}, as read from the address. --ref chooses another.")


def _writable(out: Path) -> Path:
    """Checked before minutes of work, and not after."""
    try:
        out.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=out).close()
    except OSError as error:
        raise ValueError(f"cannot write to {out} ({error.strerror})") from None
    return out


def export(arguments: Namespace) -> None:
    from tqdm import tqdm

    from ..explorer.hosting import export, pages

    notebooks, out = pages.lesson_folder(arguments.dir), _writable(arguments.out)
    with tqdm(total=len(pages.pages(notebooks)), miniters=0, bar_format=PAGES_BAR, disable=None) as bar:
        size = export.export(notebooks, out, bar.update)
    print(f"Wrote {size / 1e6:.0f} MB. Open {out / 'index.html'}, or put the folder on any web host.")


def reproduce(arguments: Namespace) -> None:
    from tqdm import tqdm

    from ..explorer.hosting.report import report

    trials, seed = whole("--trials", arguments.trials, 1, MAX_TRIALS), whole("--seed", arguments.seed)
    if arguments.workers is not None:
        whole("--workers", arguments.workers, 1)
    out = _writable(arguments.out)
    with tqdm(total=trials, unit="trial", desc=f"{len(STUDY)} settings", disable=None) as bar:
        rows = sweep_points(STUDY, trials, seed, workers=arguments.workers, progress=bar.update)
    files = {out / "results.csv": records_to_csv(rows), out / "report.html": report(rows, seed)}
    write_whole(files)
    print("Wrote", " and ".join(map(str, files)))
