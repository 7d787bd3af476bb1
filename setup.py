"""Compile the kernels. MODMAX_CHECKED=1 turns their bounds checks on."""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup

if sys.platform == "win32":  # or the compiler would be the one to complain
    sys.exit("modmax needs Linux or macOS; on Windows, install it in WSL (wsl --install)")

checked = os.environ.get("MODMAX_CHECKED") == "1"
kernels = [
    Extension(
        ".".join(source.with_suffix("").parts),
        [str(source)],
        # No -march or -ffast-math: wheels stay portable, and bounds rely on IEEE arithmetic.
        extra_compile_args=["-O3", "-g0", "-fno-math-errno", "-fno-trapping-math", "-fno-wrapv"],
    )
    for source in sorted(Path("modmax").rglob("*.pyx"))
]
setup(
    packages=[
        *find_packages(include=["modmax", "modmax.*"]),
        "modmax_cli",
        *(f"modmax_cli.{name}" for name in find_packages("cli")),
    ],
    ext_modules=cythonize(
        kernels,
        build_dir="build/checked" if checked else "build/fast",
        compiler_directives={
            "language_level": 3,
            "boundscheck": checked,
            "initializedcheck": checked,
            "wraparound": False,
            "cdivision": True,
        },
    ),
    options={"build_ext": {"parallel": True}},
)
