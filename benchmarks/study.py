"""`ccs reproduce` in full, against the literal pipeline: CPU time a trial, wall time and memory."""

import os
import subprocess
import tempfile
import time

import numpy as np
import psutil
from threadpoolctl import threadpool_limits

from ccs_core.experiments.study import STUDY
from tests.driver import CCS, megabytes

from .baselines import literal_pipeline

TRIALS, LITERAL_TRIALS = 1000, 4


def literal_cpu_seconds() -> float:
    rng, start = np.random.default_rng(0), time.process_time()
    with threadpool_limits(1):
        for point in STUDY * LITERAL_TRIALS:
            literal_pipeline(rng, *point)
    return (time.process_time() - start) / LITERAL_TRIALS


def main() -> None:
    literal = literal_cpu_seconds()
    with tempfile.TemporaryDirectory() as out:
        command = psutil.Popen(
            [*CCS, "reproduce", "--out", out, "--trials", str(TRIALS)], stderr=subprocess.DEVNULL
        )
        before, peak = os.times(), 0.0
        while command.poll() is None:
            peak = max(peak, megabytes([command, *command.children(recursive=True)]))
            time.sleep(0.2)
        assert command.returncode == 0
    after = os.times()
    ours = (
        after.children_user + after.children_system - before.children_user - before.children_system
    ) / TRIALS
    print(f"CPU a trial: {ours * 1e3:.1f} ms; literal {literal:.2f} s; 1/{literal / ours:.0f}")
    print(f"{TRIALS} trials: {after.elapsed - before.elapsed:.1f} s, {peak:.0f} MB in all")


if __name__ == "__main__":
    main()
