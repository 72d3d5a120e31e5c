"""Builds the extension. `include` and `planner` link to the library and the planner, and an sdist holds copies.

    CMAKE_PREFIX_PATH            where else to look for the libraries below
    CMAKE_BUILD_PARALLEL_LEVEL   how many files to compile at once
    CXXFLAGS                     comes last, so -march=native or -O0 takes effect
"""

import os
import shlex
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from pybind11.setup_helpers import Pybind11Extension, build_ext
from setuptools import setup
from setuptools.errors import CompileError, SetupError

# A header of each library, with its packages in Debian and in conda-forge.
LIBRARIES = {
    "boost/math/distributions.hpp": ("libboost-math-dev", "libboost-headers"),
    "Eigen/Core": ("libeigen3-dev", "eigen"),
    "fmt/format.h": ("libfmt-dev", "fmt"),
    "fast_float/fast_float.h": ("libfast-float-dev", "fast_float"),
    "CLI/CLI.hpp": ("libcli11-dev", "cli11"),
    "nlohmann/json.hpp": ("nlohmann-json3-dev", "nlohmann_json"),
    "utf8proc.h": ("libutf8proc-dev", "libutf8proc"),
    "zip.h": ("libzip-dev", "libzip"),
    "expat.h": ("libexpat1-dev", "expat"),
    "iconv.h": ("libc6-dev", "libiconv"),
}

# The sources of a unit are compiled together, so that Boost and Eigen are parsed once for all of them. The most
# optimised come first, since of an inline function the linker keeps the first copy.
UNITS = {
    "solver": ("-O3", ["include/newsvendor/compiled.cpp"]),
    "bindings": ("-O3", ["extension/*.cpp"]),  # The loops of optimal_orders are compiled here.
    "input": ("-O2", ["planner/input/**/*.cpp"]),
    "commands": ("-O2", ["planner/core/**/*.cpp", "planner/commands/**/*.cpp"]),
    "output": ("-O1", ["planner/output/**/*.cpp", "planner/cli/**/*.cpp"]),
}

USER_FLAGS = shlex.split(os.environ.get("CXXFLAGS", ""))
# The compiler knows /usr, and naming its own folder would break its #include_next.
PREFIXES = [Path(prefix) for prefix in dict.fromkeys([*os.environ.get("CMAKE_PREFIX_PATH", "").split(os.pathsep),
                                                      sys.prefix, sys.base_prefix, "/usr/local", "/opt/homebrew"])
            if prefix not in ("", "/usr") and any(Path(prefix, "include", folder, header).exists()
                                                  for header in LIBRARIES for folder in ("", "eigen3"))]
FOLDERS = [*(prefix / "include" / folder for prefix in PREFIXES for folder in ("", "eigen3")), "/usr/include/eigen3"]


class BuildExtension(build_ext):
    def compiled(self, name: str, text: str, flags: list[str]) -> str:
        source = Path(self.build_temp, f"{name}.cpp")
        source.parent.mkdir(parents=True, exist_ok=True)
        source.write_text(text)
        flags = [*(f"-isystem{folder}" for folder in FOLDERS), *flags, *USER_FLAGS]
        return self.compiler.compile([str(source)], self.build_temp, extra_postargs=flags)[0]

    def has(self, header: str) -> bool:
        try:
            return bool(self.compiled("probe", f"#if !__has_include(<{header}>)\n#error no {header}\n#endif\n", []))
        except CompileError:
            return False

    def require_libraries(self) -> None:
        if missing := [header for header in LIBRARIES if not self.has(header)]:
            debian, conda = map(" ".join, zip(*map(LIBRARIES.get, missing)))
            raise SetupError(f"the C++ compiler cannot find {', '.join(missing)}.\n"
                             f"  On Debian or Ubuntu:  sudo apt-get install g++ {debian}\n"
                             f"  With conda:           conda install -c conda-forge cxx-compiler {conda}\n"
                             "  If they are installed elsewhere, set CMAKE_PREFIX_PATH to where.")

    def build_extension(self, extension: Pybind11Extension) -> None:
        self.require_libraries()
        threads = ["-fopenmp"] if self.has("omp.h") else []
        # Python's own flags include -fwrapv, which keeps loops from being vectorised.
        flags = [*extension.extra_compile_args, "-I.", "-Iinclude", *(f"-I{path}" for path in extension.include_dirs),
                 "-DNEWSVENDOR_COMPILED", "-DNDEBUG", f'-DNEWSVENDOR_VERSION="{self.distribution.get_version()}"',
                 "-fno-wrapv", *threads]

        def compiled_unit(name: str) -> str:
            level, patterns = UNITS[name]
            sources = sorted(path for pattern in patterns for path in Path().glob(pattern) if path.stem != "main")
            return self.compiled(name, "".join(f'#include "{path.as_posix()}"\n' for path in sources), [*flags, level])

        with ThreadPoolExecutor(int(os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or os.cpu_count() or 1)) as pool:
            extension.extra_objects = list(pool.map(compiled_unit, UNITS))
        # Only glibc has iconv built in, and a prefix's own header renames its functions.
        has_own_iconv = sys.platform != "linux" or any((prefix / "include/iconv.h").exists() for prefix in PREFIXES)
        extension.libraries += ["fmt", "utf8proc", "zip", "expat", *(["iconv"] if has_own_iconv else [])]
        extension.library_dirs = extension.runtime_library_dirs = [str(prefix / "lib") for prefix in PREFIXES]
        extension.extra_link_args += threads
        self.force = True
        super().build_extension(extension)


setup(cmdclass={"build_ext": BuildExtension}, ext_modules=[Pybind11Extension("newsvendor._core", [], cxx_std=20)])
