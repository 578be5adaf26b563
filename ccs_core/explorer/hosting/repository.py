"""Reading the address of a git repository, as it is cloned or as a browser shows it."""

import re
from typing import NamedTuple
from urllib.parse import parse_qs, unquote, urlsplit

SCP_FORM = re.compile(r"(?:[^/]+@)?([\w.-]+\.[a-z]+):/?(?!/)(.+)", re.IGNORECASE)
# What GitHub, GitLab, Gitea, Bitbucket and SourceHut put between a repository and a branch, tag or commit.
VIEW = r"(?P<view>tree|blob|raw|commits?|branch|tags|releases/tag|src)(?:/(?:branch|tag|commit)(?=/))?"
PATH_FORMS = [
    re.compile(form)
    for form in (
        rf"(?P<project>[^@]+?)/-/(?:{VIEW}/(?P<rest>.+)|.*)",
        rf"(?P<project>[^/@]+/[^@]+?)(?<!\.git)/{VIEW}/(?P<rest>(?!.*\.git$).+)",
        # pip's form. A host's name after the @ would show that a password with a slash came before it.
        r"(?P<project>[^@]+?)(?:@(?![\w.-]+\.[A-Za-z]+[:/])(?P<ref>[^@]+))?",
    )
]
# Bitbucket and cgit may name the branch in the query.
REF_PARAMETERS = ("at", "h")
# In a web address a path may follow the branch, and both may have slashes. These tell them apart.
WHOLE_REF = re.compile(r"main|master|HEAD|[0-9a-f]{7,40}")
BRANCH_GROUPS = {"feature", "feat", "fix", "bugfix", "hotfix", "release", "chore"}
FOLDERS = {"notebooks", "docs", "binder", "ccs_core", "tests", "benchmarks", ".ci", ".github", "item"}


class Repository(NamedTuple):
    """`url` is one that anyone can clone, and `ref` is None if the address names no branch, tag or commit."""

    host: str
    project: str
    url: str
    ref: str | None


def read_address(address: str) -> Repository:
    """Credentials in the address are left out, of errors too."""
    if "://" not in address and (scp := SCP_FORM.fullmatch(address)):
        address = f"ssh://{scp[1]}/{scp[2]}"
    elif re.match(r"[\w-]+(\.[\w-]+)+/", address):
        address = f"https://{address}"
    try:
        parts = urlsplit(address.removeprefix("git+"))
        host, port = parts.hostname or "", parts.port
        found = next(filter(None, (form.fullmatch(parts.path.strip("/")) for form in PATH_FORMS)), None)
    except ValueError:
        found = None
    if not found or parts.scheme not in ("http", "https", "ssh", "git") or "." not in host:
        raise ValueError("Binder needs the public https or ssh address of a repository, not a local folder")
    web, named, query = parts.scheme.startswith("http"), found.groupdict(), parse_qs(parts.query)
    origin = f"{parts.scheme if web else 'https'}://{host}{f':{port}' if port and web else ''}"
    refs = [query[name][0].removeprefix("refs/heads/") for name in REF_PARAMETERS if name in query]
    if named.get("rest"):
        refs.append(_leading_ref(named["view"], named["rest"].removeprefix("refs/heads/").split("/")))
    elif named.get("ref"):
        refs.append(unquote(named["ref"]))
    project = named["project"]
    return Repository(host.removeprefix("www."), project, f"{origin}/{project}", refs[0] if refs else None)


def _leading_ref(view: str, parts: list[str]) -> str:
    """The branch at the start of a path, which ends where a folder or a file of this project begins."""
    if WHOLE_REF.fullmatch(parts[0]):
        return parts[0]
    first = 2 if parts[0] in BRANCH_GROUPS else 1
    ends = [k for k in range(first, len(parts)) if parts[k] in FOLDERS]
    if len(parts) > 1 and (view in ("blob", "raw") or re.search(r"\.(md|toml|yml|py)$", parts[-1])):
        ends.append(len(parts) - 1)
    return unquote("/".join(parts[: min(ends, default=None)]))
