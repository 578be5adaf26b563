"""Links that open a public copy of this project on Binder."""

import re
import subprocess
from typing import NamedTuple
from urllib.parse import quote, urlsplit

from .pages import START_PAGE

BINDER = "https://mybinder.org"
SCP_FORM = re.compile(r"(?:[^/]+@)?([\w.-]+\.[a-z]+):/?(?!/)(.+)", re.IGNORECASE)


class BinderLinks(NamedTuple):
    dashboard: str
    lab: str
    badge: str


def binder_links(repository: str, ref: str = "HEAD") -> BinderLinks:
    """Links for an https or ssh address. Credentials in it are left out, of errors too."""
    host, path, url = _public(repository.strip())
    project, ref = path.removesuffix(".git"), quote(ref, safe="")
    if host == "github.com":
        owner_and_name = project.split("/")[:2]
        if len(owner_and_name) < 2:
            raise ValueError("a GitHub address needs an owner and a repository")
        spec = "gh/" + quote("/".join(owner_and_name).removesuffix(".git"))
    elif host == "gitlab.com":
        spec = "gl/" + quote(project.split("/-/")[0], safe="")
    else:
        spec = "git/" + quote(url, safe="")
    dashboard, lab = (
        f"{BINDER}/v2/{spec}/{ref}?urlpath={quote(f'{view}/notebooks/{START_PAGE}', safe='')}"
        for view in ("voila/render", "lab/tree")
    )
    return BinderLinks(dashboard, lab, f"[![Open in Binder]({BINDER}/badge_logo.svg)]({dashboard})")


def _public(repository: str) -> tuple[str, str, str]:
    """The host, the path, and a URL that anyone can clone."""
    if "://" not in repository and (scp := SCP_FORM.fullmatch(repository)):
        repository = f"ssh://{scp[1]}/{scp[2]}"
    elif re.match(r"[\w-]+(\.[\w-]+)+/", repository):
        repository = f"https://{repository}"
    try:
        parts = urlsplit(repository.removeprefix("git+"))
        host, port, path = parts.hostname or "", parts.port, parts.path.strip("/")
        usable = parts.scheme in ("http", "https", "ssh", "git") and "." in host and path and "@" not in path
    except ValueError:
        usable = False
    if not usable:
        raise ValueError("Binder needs the public https or ssh address of a repository, not a local folder")
    web = parts.scheme.startswith("http")
    origin = f"{parts.scheme if web else 'https'}://{host}{f':{port}' if port and web else ''}"
    return host.removeprefix("www."), path, f"{origin}/{path}"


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
