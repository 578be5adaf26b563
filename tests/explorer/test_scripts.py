"""The scripts as modules, and the one script that a page gets."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest

from ccs_core.explorer import assets

ENTRIES = "widget.js", "exported.js"
MODULES = [*assets.STATIC.glob("*.js"), assets.STATIC.parent / "room/projector.js"]


def node(*arguments, **options):
    if not shutil.which("node"):
        pytest.skip("this needs Node")
    done = subprocess.run(["node", *arguments], capture_output=True, encoding="utf-8", **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_the_keys_and_the_covers():
    assert re.search(r"pass [1-9]", node("--test", Path(__file__).with_name("clicker.test.mjs")))


def test_each_import_is_an_export_and_each_export_is_imported():
    texts = {path.resolve(): path.read_text(encoding="utf-8") for path in MODULES}
    imported = {
        ((path.parent / source).resolve(), name)
        for path, text in texts.items()
        for names, source in assets.IMPORT.findall(text)
        for name in re.findall(r"\w+", names)
    }
    offered = {(path, name) for path, text in texts.items() for name in assets.EXPORT.findall(text)}
    assert imported == {(path, name) for path, name in offered if path.name not in ENTRIES}


@pytest.mark.parametrize("entry", ENTRIES)
def test_a_page_gets_one_script_with_nothing_left_to_import(entry):
    script = assets.script(entry)
    assert not re.search(r"^import\b", script, re.MULTILINE) and script.count("class Deck") == 1
    node("--input-type=module", "--check", input=script)


def test_modules_run_once_in_order_and_apart_and_a_circle_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(assets, "STATIC", tmp_path.resolve())
    files = {
        "a.js": 'import { b } from "./b.js";\nimport { c } from "./c.js";\nconst own = 1;\nconsole.log(own, b, c);',
        "b.js": 'import { c } from "./c.js";\nconst own = 2;\nexport const b = own * c;',
        "c.js": 'console.log("c");\nexport const c = 3;',
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    assert node("-", input=assets.script("a.js")).split() == ["c", "1", "6", "3"]
    (tmp_path / "c.js").write_text('import { b } from "./b.js";')
    with pytest.raises(ValueError, match=r"b\.js imports itself, by way of c\.js"):
        assets.script("a.js")
