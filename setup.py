"""Lists the packages and the extensions: every .pyx file is one."""

import multiprocessing
import os
import sys
from pathlib import Path

import numpy
from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup

PACKAGES = ["jma_core", "spacy_jma"]
# Cython's own support code is built once, not once a module, which saves a third of the build.
SHARED = "jma_core._cyutility"
# JMA_DEBUG=1 builds with AddressSanitizer and Cython's bounds checks.
DEBUG = os.environ.get("JMA_DEBUG") == "1"
SANITIZER = ["-fsanitize=address", "-fno-omit-frame-pointer"] if DEBUG else []
OPTIMISE = ["/O2"] if sys.platform == "win32" else ["-O1", "-g"] if DEBUG else ["-O2", "-g0"]


def extension(source: Path) -> Extension:
    return Extension(
        ".".join(source.with_suffix("").parts),
        [source.as_posix()],
        include_dirs=[
            numpy.get_include(),
            source.parent.as_posix(),
            "jma_core/base",
            "jma_core/lattice",
        ],
        depends=[header.as_posix() for header in source.parent.glob("*.h")],
        define_macros=[("NPY_NO_DEPRECATED_API", "NPY_1_7_API_VERSION")],
        extra_compile_args=OPTIMISE + SANITIZER,
        extra_link_args=SANITIZER,
    )


setup(
    packages=[*find_packages(include=[f"{name}*" for name in PACKAGES]), "jma_core.dicts"],
    package_dir={"jma_core.dicts": "dicts"},
    package_data={
        "": ["py.typed", "*.pyi", "*.pxd", "*.h", "data/*", "static/*"],
        "jma_core.dicts": ["*/*"],
    },
    ext_modules=cythonize(
        [
            Extension(SHARED, [f"{SHARED.replace('.', '/')}.c"], extra_compile_args=OPTIMISE),
            *(extension(path) for name in PACKAGES for path in sorted(Path(name).rglob("*.pyx"))),
        ],
        shared_utility_qualified_name=SHARED,
        # Elsewhere a worker process would run this file again.
        nthreads=os.cpu_count() if multiprocessing.get_start_method() == "fork" else 0,
        build_dir="build/cython",
        compiler_directives={
            "language_level": 3,
            "boundscheck": DEBUG,
            "initializedcheck": DEBUG,
            "wraparound": False,
            "cdivision": True,
            "auto_pickle": False,
        },
    ),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
