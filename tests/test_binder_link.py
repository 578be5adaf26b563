"""`ccs binder-link`."""

import subprocess
from urllib.parse import parse_qs, unquote, urlsplit

import pytest

from ccs_core.cli import main
from ccs_core.explorer.hosting.binder import binder_links

GITHUB = "https://github.com/owner/repo"


@pytest.mark.parametrize(
    "remote, spec",
    [
        ("https://github.com/owner/repo", "gh/owner/repo"),
        ("https://me:secret@github.com/owner/repo.git/", "gh/owner/repo"),
        ("git@github.com:owner/repo.git", "gh/owner/repo"),
        ("ssh://git@GitHub.com:22/owner/repo.git", "gh/owner/repo"),
        ("github.com/owner/repo/issues/3", "gh/owner/repo"),
        ("https://github.com/tree/src", "gh/tree/src"),
        ("https://gitlab.com/group/repo/-/issues", "gl/group%2Frepo"),
        ("git@gitlab.com:group/sub/src/repo.git", "gl/group%2Fsub%2Fsrc%2Frepo"),
        ("git@gitlab.com:group/sub/repo.git", "gl/group%2Fsub%2Frepo"),
        (
            "https://secret@git.example:8443/a/b.git?token=secret",
            "git/https%3A%2F%2Fgit.example%3A8443%2Fa%2Fb.git",
        ),
        ("ssh://git@git.example:2222/a/b", "git/https%3A%2F%2Fgit.example%2Fa%2Fb"),
    ],
)
def test_binder_links(remote, spec):
    links = binder_links(remote)
    assert (
        links.dashboard
        == f"https://mybinder.org/v2/{spec}/HEAD?urlpath=voila%2Frender%2Fnotebooks%2F00_start.ipynb"
    )
    assert "lab%2Ftree%2Fnotebooks" in links.lab and links.dashboard in links.badge


def test_binder_link_reads_the_git_remote(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    subprocess.run(
        "git init -q . && git remote add fork git@github.com:owner/repo.git", shell=True, check=True
    )
    assert main(["binder-link", "--ref", "v/1"]) == 0
    assert capsys.readouterr().out.count("/v2/gh/owner/repo/v%2F1?") == 3


@pytest.mark.parametrize(
    "address, repository, ref",
    [
        *(
            (GITHUB + end, "gh/owner/repo", ref)
            for end, ref in {
                "/tree/dev": "dev",
                "/tree/dev/?tab=readme-ov-file#readme": "dev",
                "/tree/ana/new-lesson": "ana/new-lesson",
                "/tree/ana%2Fr%C3%A9vision": "ana/révision",
                "/tree/release/v1.2/notebooks": "release/v1.2",
                "/tree/fix/docs": "fix/docs",
                "/tree/docs/typos": "docs/typos",
                "/tree/main/anything": "main",
                "/tree/refs/heads/dev": "dev",
                "/tree/v1@2": "v1@2",
                "/blob/feature/x/README.md": "feature/x",
                "/blob/dev/notebooks/00_start.ipynb": "dev",
                "/commit/fb05da0": "fb05da0",
                "/commits/dev": "dev",
                "/releases/tag/v1.0": "v1.0",
                "/releases/latest": "HEAD",
                ".git@feature/x": "feature/x",
            }.items()
        ),
        ("git+ssh://git@github.com/owner/repo@v1#egg=ccs", "gh/owner/repo", "v1"),
        ("https://gitlab.com/a/b/c/-/tree/feature/x?ref_type=heads", "gl/a/b/c", "feature/x"),
        ("https://gitlab.com/a/src/c/-/tags/v1", "gl/a/src/c", "v1"),
        ("https://gitlab.com/a/b/tree/dev", "gl/a/b", "dev"),
        ("https://git.example/a/b/-/blob/dev/docs/hosting.md", "git/https://git.example/a/b", "dev"),
        ("https://codeberg.org/a/b/src/branch/feature/x", "git/https://codeberg.org/a/b", "feature/x"),
        ("https://codeberg.org/a/b/src/tag/v1/README.md", "git/https://codeberg.org/a/b", "v1"),
        ("https://bitbucket.org/a/b/src/dev/", "git/https://bitbucket.org/a/b", "dev"),
        (
            "https://bitbucket.org/a/b/src/fb05da0/?at=feature%2Fx",
            "git/https://bitbucket.org/a/b",
            "feature/x",
        ),
        ("https://bitbucket.org/a/b/branch/feature/x", "git/https://bitbucket.org/a/b", "feature/x"),
        ("https://git.sr.ht/~a/b/tree/dev/item/docs", "git/https://git.sr.ht/~a/b", "dev"),
    ],
)
def test_the_branch_in_an_address_is_kept(address, repository, ref):
    spec, _, linked = urlsplit(binder_links(address).dashboard).path.rpartition("/")
    assert (unquote(spec), unquote(linked)) == (f"/v2/{repository}", ref)
    assert binder_links(address, "other").ref == "other"


def test_the_branch_that_was_read_is_named(capsys):
    assert main(["binder-link", f"{GITHUB}/tree/ana/x"]) == 0
    assert "These open ana/x" in capsys.readouterr().out


@pytest.mark.parametrize(
    "page",
    [
        "7#gcs.n=50&a.b=2+3%26",
        "07_gcs_vs_equal#gcs.n=50&a.b=2+3%26",
        "notebooks/07_gcs_vs_equal.ipynb#gcs.n=50&a.b=2+3%26",
        "http://127.0.0.1:8866/voila/render/07_gcs_vs_equal.ipynb?token=secret#gcs.n=50&a.b=2+3%26",
        "https://hub.example/hub/user-redirect/voila/render/07_gcs_vs_equal.ipynb?settings=gcs.n%3D50%26a.b%3D2%2B3%2526",
        binder_links("git@gitlab.com:a/b", page="7#gcs.n=50&a.b=2+3%26").dashboard,
    ],
)
def test_a_link_carries_a_page_and_its_settings(page, capsys):
    assert main(["binder-link", GITHUB, "--page", page]) == 0
    out = capsys.readouterr().out
    link = urlsplit(out.split()[1])
    target = "voila/render/notebooks/07_gcs_vs_equal.ipynb#gcs.n=50&a.b=2+3%26"
    assert (parse_qs(link.query), link.fragment) == ({"urlpath": [target]}, "")
    assert "lab%2Ftree%2Fnotebooks%2F07_gcs" in out and "secret" not in out


@pytest.mark.parametrize(
    "arguments, cause",
    [
        ([GITHUB, "--page", "99?token=secret"], "00_start"),
        (["https://github.com/owner"], "an owner and a repository"),
        (["https://me:secret/x@git.example/a/b"], "public"),
        (["https://first.last:12/secret@git.example/a/b"], "public"),
        (["https://first.last/secret@git.example/a/b.git"], "public"),
    ],
)
def test_a_bad_address_or_page_is_refused_without_its_secrets(arguments, cause, capsys):
    assert main(["binder-link", *arguments]) == 1
    error = capsys.readouterr().err
    assert cause in error and "secret" not in error
