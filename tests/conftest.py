"""Fixtures for what a bare clone lacks. Each skips with a reason, and in CI a skip fails."""

import functools
import os
import shutil
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    report = yield
    if os.environ.get("JMA_NO_SKIPS") and report.skipped and not hasattr(report, "wasxfail"):
        report.outcome = "failed"
        report.longrepr = f"A skip fails when JMA_NO_SKIPS is set: {report.longrepr}"
    return report


@pytest.fixture(scope="session")
def corpora():
    folder = os.environ.get("JMA_DATA")
    if not folder:
        pytest.skip("needs the corpora: set JMA_DATA to their folder")
    return Path(folder)


@pytest.fixture(scope="session")
def program():
    """Finds a program on the PATH."""

    def find(name):
        return shutil.which(name) or pytest.skip(f"needs the program {name}")

    return find


@pytest.fixture(scope="session")
def analyzer_for():
    """Shares analyzers between tests, so do not add words to one."""
    import jma_core

    @functools.cache
    def open_analyzer(dictionary="unidic", mode="accurate", **more):
        return jma_core.Analyzer(dictionary=dictionary, mode=mode, **more)

    return open_analyzer


def pytest_sessionstart(session):
    """Converts the dictionaries first, so that no test's output depends on the cache's state."""
    if not hasattr(session.config, "workerinput"):
        import jma_core

        for dictionary in "unidic", "ipadic", "juman", "korean":
            for mode in "accurate", "mecab":
                jma_core.Analyzer(dictionary, mode)
