import gc
import os
from collections import Counter
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"
BROWSER_TESTS = Path(__file__).parent / "browser"
_BROWSER_SHARE = 0.7
"""All browser files have begun once this share of the others has, so that short files end a run."""


def pytest_configure():
    # The workers fill the cores already, and idle BLAS threads spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # At the usual threshold, a tenth of the run goes on looking for cycles.
    gc.set_threshold(50_000)


def pytest_collection_modifyitems(config, items):
    """Deals the browser's files, which often wait, evenly among those that only compute."""
    if not hasattr(config, "workerinput"):
        return
    sizes = Counter(item.path for item in items)
    largest_first = [path for path, _ in sizes.most_common()]
    waiting = [path for path in largest_first if path.parent == BROWSER_TESTS]
    computing = [path for path in largest_first if path not in waiting]
    turn = {path: place / len(computing) for place, path in enumerate(computing)}
    turn |= {path: _BROWSER_SHARE * place / len(waiting) for place, path in enumerate(waiting)}
    items.sort(key=lambda item: (turn[item.path], item.path))


def pytest_collection_finish():
    gc.freeze()


@pytest.fixture(scope="session")
def shared():
    """The folder of reference cases and real data, which is not part of the project."""
    if not SHARED.is_dir():
        pytest.skip("the reference data is not at ../shared")
    return SHARED
