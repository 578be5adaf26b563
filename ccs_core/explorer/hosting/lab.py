"""`ccs lab`: the notebooks in JupyterLab."""

from pathlib import Path

from traitlets.config import Config

from .pages import START_PAGE, copy_notebooks, is_checkout, notebook_folder
from .settings import configure

COPY_FOLDER = "ccs-notebooks"


def lab_folder(folder: Path | None) -> Path:
    """A checkout's own notebooks, or else the user's copy, in which nothing is ever overwritten."""
    if folder is None and is_checkout():
        return notebook_folder()
    folder = (folder or Path.home() / COPY_FOLDER).expanduser().resolve()
    copied, differing = copy_notebooks(folder)
    print(
        f"Your notebooks are in {folder}." + (f" Copied {len(copied)} there." if copied else ""), flush=True
    )
    if differing:
        print(f"Kept your {', '.join(differing)}. Delete or rename one to get a fresh copy.", flush=True)
    return folder


def open_lab(folder: Path | None, port: int, *, open_browser: bool) -> None:
    from jupyterlab.labapp import LabApp

    config = configure(Config(), cull=False)
    arguments = [
        f"--ServerApp.root_dir={lab_folder(folder)}",
        f"--LabApp.default_url=/lab/tree/{START_PAGE}",
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
        "--ServerApp.allow_root=True",
        f"--port={port}",
        "-y",
        *([] if open_browser else ["--no-browser"]),
    ]
    server = LabApp.make_serverapp(
        jpserver_extensions={
            LabApp.get_extension_package(): True,
            **config.ServerApp.pop("jpserver_extensions"),
        }
    )
    server.update_config(config)
    server.aliases.update(LabApp.aliases)
    server.initialize(argv=arguments, starter_extension=LabApp.name)
    server.start()
