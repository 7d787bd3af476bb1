import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def _data_folder(variable, table):
    folder = os.environ.get(variable)
    if not folder or not Path(folder, table).is_file():
        pytest.skip(f"{variable} does not name a folder that holds {table}")
    return Path(folder)


@pytest.fixture(scope="session")
def networks():
    """The folder of real networks with known optima."""
    return _data_folder("MODMAX_NETWORKS", "reference.tsv")


@pytest.fixture(scope="session")
def benchmarks():
    """The folder of public benchmarks."""
    return _data_folder("MODMAX_BENCHMARKS", "networks.tsv")
