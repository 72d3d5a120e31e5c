"""Builds the extension. `include` links to the library's headers, and an sdist holds a copy of them.

    CMAKE_PREFIX_PATH            where else to look for Boost and Eigen
    CMAKE_BUILD_PARALLEL_LEVEL   how many files to compile at once
    CXXFLAGS                     comes last, so -march=native or -O0 takes effect
"""

import os
import shlex
import sys
import tempfile
from pathlib import Path

from pybind11.setup_helpers import ParallelCompile, Pybind11Extension, build_ext
from setuptools import setup
from setuptools.errors import CompileError, LinkError, SetupError


def include_flags(folder: str, header: str, package: str) -> list[str]:
    prefixes = [*os.environ.get("CMAKE_PREFIX_PATH", "").split(os.pathsep), sys.prefix, sys.base_prefix,
                "/usr/local", "/opt/homebrew", "/usr"]
    for prefix in filter(None, prefixes):
        path = Path(prefix, "include", folder)
        if (path / header).is_file():
            # Naming the compiler's own folder would break its #include_next.
            return [] if path == Path("/usr/include") else ["-isystem", str(path)]
    raise SetupError(f"cannot find {header}: install {package}, or set CMAKE_PREFIX_PATH to where it is")


class BuildExtension(build_ext):
    def has_openmp(self) -> bool:
        with tempfile.TemporaryDirectory() as folder:
            source = Path(folder, "probe.cpp")
            source.write_text("#include <omp.h>\nint main() { return omp_get_max_threads(); }\n")
            try:
                objects = self.compiler.compile([str(source)], folder, extra_postargs=["-fopenmp"])
                self.compiler.link_executable(objects, "probe", folder, extra_postargs=["-fopenmp"])
            except (CompileError, LinkError):
                return False
        return True

    def build_extension(self, extension: Pybind11Extension) -> None:
        # As one unit, the bindings parse pybind11, Boost and Eigen once, while another core compiles the solver.
        unit = Path(self.build_temp, "bindings.cpp")
        unit.parent.mkdir(parents=True, exist_ok=True)
        unit.write_text("".join(f'#include "{Path(source).name}"\n' for source in files("extension/*.cpp")))
        extension.sources.append(str(unit))
        threads = ["-fopenmp"] if self.has_openmp() else []
        extension.extra_link_args += threads
        extension.extra_compile_args += [
            *include_flags("", "boost/math/distributions.hpp", "Boost 1.74 or later (Debian: libboost-math-dev)"),
            *include_flags("eigen3", "Eigen/Core", "Eigen 3.4 or later (Debian: libeigen3-dev)"),
            # Python's own flags include -fwrapv, which keeps loops from being vectorised.
            "-O3", "-fno-wrapv", *threads, *shlex.split(os.environ.get("CXXFLAGS", ""))]
        super().build_extension(extension)


def files(pattern: str) -> list[str]:
    return sorted(path.as_posix() for path in Path().glob(pattern))


ParallelCompile("CMAKE_BUILD_PARALLEL_LEVEL").install()
setup(
    cmdclass={"build_ext": BuildExtension},
    ext_modules=[Pybind11Extension(
        "newsvendor._core", ["include/newsvendor/compiled.cpp"],
        depends=files("extension/*") + files("include/**/*.hpp"), include_dirs=["include", "extension"],
        define_macros=[("NEWSVENDOR_COMPILED", None), ("NDEBUG", None)], cxx_std=20)],
)
