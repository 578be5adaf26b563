"""What each `ccs` command does. Those that need the dashboard's libraries import them when run."""

import json
import tempfile
from argparse import Namespace
from pathlib import Path
from typing import Any

from .experiments.comparison import TITLES, Entry, allocation_csv, compare
from .experiments.study import STUDY
from .experiments.sweep import MAX_TRIALS, sweep_points
from .files.export import records_to_csv
from .files.games import game_to_json
from .files.networks import open_file
from .files.sources import open_source
from .files.storage import write_whole
from .model.game import Game
from .model.numbers import number, whole
from .reading_flags import as_flag, reading_options

DASHBOARD_PORT, LAB_PORT = 8866, 8888


def one_line(text: str) -> str:
    """Text from a file, without the line breaks and terminal codes that it may hold."""
    return "".join(character if character.isprintable() else " " for character in text)


def _port(arguments: Namespace, default: int) -> int:
    return default if arguments.port is None else whole("--port", arguments.port, 0, 65535)


def dashboard(arguments: Namespace) -> None:
    from .explorer.hosting.dashboard import serve

    serve(arguments.host, _port(arguments, DASHBOARD_PORT), open_browser=not arguments.no_browser)


def lab(arguments: Namespace) -> None:
    from .explorer.hosting.lab import open_lab

    open_lab(arguments.dir, _port(arguments, LAB_PORT), open_browser=not arguments.no_browser)


def binder_link(arguments: Namespace) -> None:
    from .explorer.hosting.binder import binder_links, git_remote

    links = binder_links(arguments.repository or git_remote(), arguments.ref)
    print(f"Dashboard:  {links.dashboard}\nJupyterLab: {links.lab}\nBadge:      {links.badge}")


def reproduce(arguments: Namespace) -> None:
    from tqdm import tqdm

    from .explorer.report import report

    trials, seed = whole("--trials", arguments.trials, 1, MAX_TRIALS), whole("--seed", arguments.seed)
    if arguments.workers is not None:
        whole("--workers", arguments.workers, 1)
    out: Path = arguments.out
    try:
        out.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=out).close()
    except OSError as error:
        raise ValueError(f"cannot write to {out} ({error.strerror})") from None
    with tqdm(total=trials, unit="trial", desc=f"{len(STUDY)} settings") as bar:
        rows = sweep_points(STUDY, trials, seed, workers=arguments.workers, progress=bar.update)
    files = {out / "results.csv": records_to_csv(rows), out / "report.html": report(rows, seed)}
    write_whole(files)
    print("Wrote", " and ".join(map(str, files)))


def solve(arguments: Namespace) -> None:
    epsilon = number("--epsilon", arguments.epsilon, 0, 1, above=True)
    time_limit = number("--time-limit", arguments.time_limit, above=True)
    options = reading_options(arguments)
    source = open_source(open_file(arguments.file), arguments.nodes and open_file(arguments.nodes), options)
    game = source.game(
        **{name: getattr(arguments, name) for name in ("seed", "direction", "strength", "cost_level")}
    )
    names = list(TITLES) if arguments.algorithm == "all" else [arguments.algorithm]
    entries = list(compare(game, names, epsilon=epsilon, time_limit=time_limit))
    solved = [entry.allocation for entry in entries if entry.allocation]
    if not solved:
        raise ValueError(entries[0].remark)

    files = {}
    if arguments.csv:
        files[arguments.csv] = "\ufeff" + allocation_csv(game, max(solved, key=lambda found: found.welfare))
    if arguments.save_game:
        files[arguments.save_game] = game_to_json(game)
    if {path.resolve() for path in files} & {
        Path(path).resolve() for path in (arguments.file, arguments.nodes) if path
    }:
        raise ValueError("an output would replace an input file: choose another name")
    write_whole(files)
    if arguments.json:
        print(json.dumps(_as_json(game, source.describe(spelling=as_flag), entries)))
    else:
        print(one_line(source.describe(spelling=as_flag)), "", *_as_table(entries), sep="\n")


def _as_json(game: Game, description: str, entries: list[Entry]) -> dict[str, Any]:
    results = {
        name: {
            "welfare": found.welfare,
            "active": found.equilibrium.active,
            "upper_bound": found.upper_bound,
            "shares": found.shares.tolist(),
            "efforts": found.equilibrium.efforts.tolist(),
        }
        for name, found, _ in entries
        if found
    }
    skipped = {name: remark for name, found, remark in entries if not found}
    players = [game.name(i) for i in range(game.n)]
    return {"report": description, "players": players, "results": results, "skipped": skipped}


def _as_table(entries: list[Entry]) -> list[str]:
    lines = [f"{'algorithm':<11}{'welfare':>12}{'working':>10}"]
    for name, found, remark in entries:
        results = f"{found.welfare:>12.6g}{found.equilibrium.active:>10,}" if found else f"{'-':>12}{'-':>10}"
        lines.append(f"{name:<11}{results}  {one_line(remark)}".rstrip())
    return lines
