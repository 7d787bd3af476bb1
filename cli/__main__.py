"""`python -m modmax_cli` is `modmax`."""

from .main import main

main()
