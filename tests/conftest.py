from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    """The folder of reference cases and real data, which is not part of the project."""
    if not SHARED.is_dir():
        pytest.skip("the reference data is not at ../shared")
    return SHARED
