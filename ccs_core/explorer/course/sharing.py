"""Scenes that one visitor's kernel has computed, kept so that the next visitor need not wait for hers."""

import os
from contextlib import suppress
from pathlib import Path

SCENE_FOLDER, UNDER_VOILA = "CCS_SCENE_FOLDER", "VOILA_KERNEL_ID"


def stop_sharing() -> None:
    """Once a visitor has set or uploaded anything, a scene might show it."""
    os.environ.pop(SCENE_FOLDER, None)


def share(name: str, result: str) -> None:
    if folder := os.environ.get(SCENE_FOLDER):
        with suppress(OSError):
            draft = Path(folder, f"{os.environ.get(UNDER_VOILA)}.{name}.draft")
            draft.write_text(result, encoding="utf-8")
            draft.replace(draft.with_suffix(".scene"))


def shared_by(folder: Path, kernels: list[str]) -> dict[str, str]:
    paths = {path.stem.partition(".")[2]: path for each in kernels for path in folder.glob(f"{each}.*.scene")}
    return {name: path.read_text(encoding="utf-8") for name, path in paths.items()}
