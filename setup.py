"""Builds the Cython modules. Everything else is in pyproject.toml."""

import multiprocessing
import os
import platform
import shlex
import subprocess
import sys
import sysconfig
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

if sys.platform == "win32":
    sys.exit("gtp does not run on Windows itself. Install it in WSL, the Windows Subsystem for Linux.")
if sysconfig.get_config_var("Py_GIL_DISABLED"):
    sys.exit("gtp cannot be built for a free-threaded Python. Use an ordinary build of Python 3.11 or later.")

# No -march=native, no -ffast-math and no fused multiply-add: every machine must give the same digits.
# -O3 is slower here, since most loops are short.
FLAGS = [
    "-O2",
    "-ftree-vectorize",
    "-g0",
    "-ffp-contract=off",
    "-fno-math-errno",
    "-fno-wrapv",
    "-falign-loops=32",
]


def is_clang_for_x86() -> bool:
    compiler = shlex.split(os.environ.get("CC") or sysconfig.get_config_var("CC") or "cc")
    try:
        version = subprocess.run([*compiler, "--version"], capture_output=True, text=True).stdout
    except OSError:
        return False
    return "clang" in version and platform.machine() == "x86_64"


# Clang would turn the selections of the simple metrics into branches, which are mispredicted half the time.
if is_clang_for_x86():
    FLAGS += ["-mllvm", "-x86-cmov-converter=false"]

# Cython writes the code for memoryviews into this one module, and not into each. That halves the build.
SHARED = "gtp_cli.kernel.cython_shared"


def extension(name: str, source: str) -> Extension:
    return Extension(
        name,
        [source],
        include_dirs=["gtp_cli/kernel/include"],
        depends=[str(header) for header in Path("gtp_cli/kernel/include").glob("*.h")],
        extra_compile_args=FLAGS,
        # Python's stable interface, so that one wheel serves 3.11 and all later versions.
        define_macros=[("Py_LIMITED_API", "0x030B0000")],
        py_limited_api=True,
    )


extensions = [extension(SHARED, SHARED.replace(".", "/") + ".c")] + [
    extension(".".join(source.with_suffix("").parts), str(source))
    for source in sorted(Path("gtp_cli").rglob("*.pyx"))
]

setup(
    ext_modules=cythonize(
        extensions,
        shared_utility_qualified_name=SHARED,
        # A worker that is not forked would run this file again.
        nthreads=os.cpu_count() if multiprocessing.get_start_method() == "fork" else 0,
        build_dir="build/cython",
        compiler_directives={
            "language_level": 3,
            "boundscheck": False,
            "wraparound": False,
            "cdivision": True,
            "initializedcheck": False,
            "auto_pickle": False,
        },
    ),
    options={"build_ext": {"parallel": os.cpu_count()}, "bdist_wheel": {"py_limited_api": "cp311"}},
)
