"""Options of the test command."""

import os
import signal

import pytest
from hypothesis import HealthCheck, settings

from ccs_core.experiments.sweep import ONE_THREAD

# The workers inherit this. With a thread a core each, they would spend their time waiting for one another.
os.environ.update(ONE_THREAD)

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=60,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

# What --quick leaves out: browsers, servers and kernels, and the longest searches.
SLOW = (
    "notebooks",
    "tests/browser",
    "tests/test_server.py",
    "tests/room/test_server.py",
    "tests/explorer/test_edits.py",
    "tests/explorer/test_export.py",
    "tests/explorer/test_lessons.py",
    "tests/equilibrium/test_precision.py",
    "tests/equilibrium/test_search_by_value.py",
    "tests/experiments/test_claims_notice_faults.py",
    "tests/experiments/test_claims_page.py",
    "tests/files/test_fuzz.py",
    "tests/optimum/test_bounds.py",
    "tests/optimum/test_local_search.py",
    "tests/optimum/test_optimal.py",
)


def pytest_addoption(parser):
    parser.addoption("--install", action="store_true", help="also run the slow tests, and those that install")
    parser.addoption("--quick", action="store_true", help="run only the tests that take a minute in all")
    parser.addoption("--no-skips", action="store_true", help="count a skipped test as a failure")


def pytest_configure():
    """A background job ignores SIGINT, and would pass that on to the programs that tests interrupt."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
    if hasattr(signal, "pthread_sigmask"):
        signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGINT, signal.SIGTERM})


def pytest_ignore_collect(collection_path, config):
    """Some of these run every notebook merely to list their tests."""
    slow = any(collection_path.is_relative_to(config.rootpath / each) for each in SLOW)
    return (slow and config.getoption("--quick")) or None


def pytest_collection_modifyitems(config, items):
    def left_out(item):
        return item.get_closest_marker("install") and not config.getoption("--install")

    config.hook.pytest_deselected(items=[*filter(left_out, items)])
    items[:] = [item for item in items if not left_out(item)]


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and item.config.getoption("--no-skips"):
        report.outcome, report.longrepr = "failed", f"skipped under --no-skips: {report.longrepr}"
    return report
