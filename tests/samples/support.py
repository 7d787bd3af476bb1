"""Comparing a sample with what is read from it."""

import json
from pathlib import Path

from modmax.document.version import VERSION

SAMPLES = Path(__file__).parent


def first_line(path):
    return json.loads(path.read_bytes().partition(b"\n")[0])


def assert_holds(opened, written):
    """All that was written is there, beside the keys that later versions have added."""
    if isinstance(written, dict):
        for key, value in written.items():
            assert_holds(opened[key], VERSION if key == "version" else value)
    elif isinstance(written, list):
        for each in zip(opened, written, strict=True):
            assert_holds(*each)
    else:
        assert opened == written
