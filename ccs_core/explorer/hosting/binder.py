"""Links that open a public copy of this project on Binder."""

import subprocess
from pathlib import Path
from typing import NamedTuple
from urllib.parse import parse_qs, quote, unquote, urlsplit

from .pages import START_PAGE, notebook_folder
from .repository import read_address

BINDER = "https://mybinder.org"


class BinderLinks(NamedTuple):
    dashboard: str
    lab: str
    badge: str
    ref: str


def binder_links(repository: str, ref: str | None = None, page: str = START_PAGE) -> BinderLinks:
    """Links for an https or ssh address, at `ref` or else at the branch that the address names."""
    host, path, url, named = read_address(repository.strip())
    project, ref = path.removesuffix(".git"), ref or named or "HEAD"
    if host == "github.com":
        owner_and_name = project.split("/")[:2]
        if len(owner_and_name) < 2:
            raise ValueError("a GitHub address needs an owner and a repository")
        spec = "gh/" + quote("/".join(owner_and_name).removesuffix(".git"))
    elif host == "gitlab.com":
        spec = "gl/" + quote(project, safe="")
    else:
        spec = "git/" + quote(url, safe="")
    notebook, settings = _read_page(page.strip())
    # Binder drops a fragment that follows its link, but keeps one that is inside `urlpath`.
    dashboard, lab = (
        f"{BINDER}/v2/{spec}/{quote(ref, safe='')}?urlpath={quote(target, safe='')}"
        for target in (
            f"voila/render/notebooks/{quote(notebook)}{settings and f'#{settings}'}",
            f"lab/tree/notebooks/{quote(notebook)}",
        )
    )
    return BinderLinks(dashboard, lab, f"[![Open in Binder]({BINDER}/badge_logo.svg)]({dashboard})", ref)


def _read_page(page: str) -> tuple[str, str]:
    """The notebook and its settings, from a link on any host, NAME#SETTINGS or NUMBER#SETTINGS."""
    link = urlsplit(page)
    query = parse_qs(link.query)
    if "urlpath" in query:
        return _read_page(query["urlpath"][0])
    name = Path(unquote(link.path).replace("\\", "/")).stem or Path(START_PAGE).stem
    known = sorted(
        {path.stem for folder in (notebook_folder(), Path("notebooks")) for path in folder.glob("*.ipynb")}
    )
    for stem in known:
        if stem == name or stem.startswith(f"{name.zfill(2)}_"):
            return f"{stem}.ipynb", link.fragment or query.get("settings", [""])[0]
    raise ValueError(f"--page names no notebook: give a page's link, or one of {', '.join(known)}")


def git_remote() -> str:
    """The address of `origin`, or else of the first remote, of the repository in the working folder."""

    def git(*arguments: str) -> list[str]:
        return subprocess.run(
            ["git", *arguments], capture_output=True, text=True, check=True
        ).stdout.splitlines()

    try:
        remotes = git("remote")
        return git("remote", "get-url", "origin" if "origin" in remotes else remotes[0])[0]
    except (OSError, subprocess.CalledProcessError, IndexError):
        raise ValueError(
            "this folder has no git remote: give the address, as in ccs binder-link REPO_URL"
        ) from None
