"""`ccs lab`: the notebooks in JupyterLab."""

import logging
import os
import shlex
import subprocess
import warnings
from pathlib import Path
from typing import Any

from traitlets.config import Config

from .internals import NEWS_PLUGIN
from .pages import START_PAGE, copy_notebooks, is_checkout, notebook_folder
from .settings import configure, encrypt_kernels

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
    join = subprocess.list2cmdline if os.name == "nt" else shlex.join
    print(f"Your notebooks become a dashboard with: {join(['ccs', '--dir', str(folder)])}", flush=True)
    return folder


def open_lab(folder: Path | None, port: int, *, open_browser: bool) -> None:
    # Jupyter's notes and warnings are for its own developers. Errors still show.
    logging.disable(logging.WARNING)
    warnings.simplefilter("ignore", DeprecationWarning)
    from jupyterlab.labapp import LabApp

    config = configure(Config())
    encrypt_kernels(config)
    if folder is None and is_checkout():
        # problems/source has the solutions.
        config.ContentsManager.hide_globs.append("source")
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
    server = LabApp.make_serverapp(jpserver_extensions={LabApp.get_extension_package(): True})
    server.update_config(config)
    server.aliases.update(LabApp.aliases)
    server.initialize(argv=arguments, starter_extension=LabApp.name)
    server.web_app.settings["page_config_hook"] = _without_news
    print(f"JupyterLab is at {server.display_url.split()[-1]}\nPress Ctrl-C to stop.", flush=True)
    # Or else Jupyter would print the link three more times.
    server.identity_provider.token_generated = False
    server.start()


def _without_news(_: object, page: dict[str, Any]) -> dict[str, Any]:
    """With no feed to fetch, JupyterLab would still ask whether it may."""
    return {**page, "disabledExtensions": [*page["disabledExtensions"], NEWS_PLUGIN]}
