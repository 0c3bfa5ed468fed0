"""Lists the packages and the extensions: every .pyx file is one."""

import multiprocessing
import os
from pathlib import Path

import numpy
from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup
from setuptools.command.build_ext import build_ext

PACKAGES = ["jma_core", "spacy_jma"]
# Cython's own support code is built once, not once a module, which saves a third of the build.
SHARED = "jma_core._cyutility"
# JMA_DEBUG=1 builds with AddressSanitizer and Cython's bounds checks.
DEBUG = os.environ.get("JMA_DEBUG") == "1"
SANITIZER = ["-fsanitize=address", "-fno-omit-frame-pointer"] if DEBUG else []
OPTIMISE = ["-O1", "-g"] if DEBUG else ["-O2", "-g0"]
# On ARM, compilers would fuse multiplications with additions, and char would be unsigned.
SAME_RESULTS = ["-ffp-contract=off", "-fsigned-char"]


class BuildExtensions(build_ext):
    """Chooses flags by the compiler, since Windows has more than one."""

    def build_extension(self, ext: Extension) -> None:
        is_cpp = ext.language == "c++"
        if self.compiler.compiler_type == "msvc":
            ext.extra_compile_args = ["/O2", "/utf-8", *["/std:c++17"] * is_cpp]
        else:
            standard = "-std=c++17" if is_cpp else "-std=gnu11"
            ext.extra_compile_args = [standard, *OPTIMISE, *SAME_RESULTS, *SANITIZER]
            ext.extra_link_args = SANITIZER
        super().build_extension(ext)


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
            Extension(SHARED, [f"{SHARED.replace('.', '/')}.c"]),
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
    cmdclass={"build_ext": BuildExtensions},
    options={"build_ext": {"parallel": os.cpu_count()}},
)
