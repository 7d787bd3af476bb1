"""Compile the kernels. MODMAX_CHECKED=1 turns their bounds checks on."""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup

if sys.platform == "win32":  # or the compiler would be the one to complain
    sys.exit("modmax needs Linux or macOS; on Windows, install it in WSL (wsl --install)")

# Cython's own code for memoryviews takes longer to compile than most kernels. It is generated once,
# as this module, and not into each of them.
SHARED = "modmax.base._cython"
# No -march or -ffast-math: wheels stay portable, and bounds rely on IEEE arithmetic.
FLAGS = ["-O3", "-g0", "-fno-math-errno", "-fno-trapping-math", "-fno-wrapv"]

checked = os.environ.get("MODMAX_CHECKED") == "1"
folder = "build/checked" if checked else "build/fast"
sources = {
    SHARED: SHARED.replace(".", "/") + ".c",
    **{".".join(pyx.with_suffix("").parts): pyx for pyx in sorted(Path("modmax").rglob("*.pyx"))},
}
setup(
    packages=[
        *find_packages(include=["modmax", "modmax.*"]),
        "modmax_cli",
        *(f"modmax_cli.{name}" for name in find_packages("cli")),
    ],
    ext_modules=cythonize(
        [Extension(name, [str(file)], extra_compile_args=FLAGS) for name, file in sources.items()],
        build_dir=folder,
        shared_utility_qualified_name=SHARED,
        compiler_directives={
            "language_level": 3,
            "boundscheck": checked,
            "initializedcheck": checked,
            "wraparound": False,
            "cdivision": True,
            # No kernel is inspected or pickled, and the code for that is slow to compile.
            "binding": False,
            "auto_pickle": False,
        },
    ),
    options={"build": {"build_base": folder}, "build_ext": {"parallel": True}},
)
