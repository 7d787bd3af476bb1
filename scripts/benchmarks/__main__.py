"""Run the named benchmarks."""

import sys
import warnings
from importlib import import_module

from . import against
from .measure import MissingDataError

NAMES = ("paper", "peers", "proofs", "large", "cluster", "plot")

if sys.argv[1:2] == ["against"]:
    against.main(sys.argv[2:])
    sys.exit()
chosen = sys.argv[1:] or ["paper", "peers"]
if unknown := [name for name in chosen if name not in NAMES]:
    print(f"benchmark: no such benchmark: {unknown[0]}; use {', '.join(NAMES)}", file=sys.stderr)
    sys.exit(2)
warnings.simplefilter("ignore")
for name in chosen:
    for section in import_module(f".{name}", __package__).SECTIONS:
        print(f"\n### {section.__doc__}\n", flush=True)
        try:
            section()
        except MissingDataError as reason:
            print(f"Skipped: {reason}.")
