import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def networks():
    """The folder of real networks, with reference.tsv."""
    folder = os.environ.get("MODMAX_NETWORKS")
    if not folder or not Path(folder, "reference.tsv").is_file():
        pytest.skip("MODMAX_NETWORKS does not name a folder of real networks")
    return Path(folder)
