# shellcheck shell=bash
# Sourced by the project's run scripts: installs missing packages and keeps a build folder up to date.
# It never reads standard input or writes to standard output.
#
#   source "$(dirname "${BASH_SOURCE[0]}")/../../examples/setup.sh"
#   need "${planner_packages[@]}" libbenchmark-dev
#   build .build-benchmarks TARGET -DNEWSVENDOR_BUILD_BENCHMARKS=ON
#   exec "$root/.build-benchmarks/bin/TARGET" "$@"
# shellcheck disable=SC2034  # The lists are for the scripts that source this one.

root=$(CDPATH='' cd -P -- "$(dirname -- "${BASH_SOURCE[0]}")/.." && pwd)
packages=$root/.build-packages
cores=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)}

library_packages=(g++ cmake ninja-build libboost-math-dev libeigen3-dev)
planner_packages=("${library_packages[@]}" libcli11-dev libfast-float-dev libfmt-dev libutf8proc-dev
  nlohmann-json3-dev libzip-dev libexpat1-dev tzdata)
solver_packages=(coinor-libclp-dev libglpk-dev)
test_packages=("${planner_packages[@]}" "${solver_packages[@]}" catch2 coinor-clp coinor-cbc glpk-utils
  chromium python3)
python_packages=(python3-dev python3-pybind11 pybind11-dev python3-pandas python3-scipy python3-matplotlib
  python3-distributed python3-pytest)
clang_packages=(clang-16 libclang-rt-16-dev)

# Debian's Python packages serve its own interpreter, which need not be the first on the PATH.
python=${PYTHON:-$([[ -e /etc/debian_version ]] && echo /usr/bin/python3 || echo python3)}

say() { printf 'newsvendor: %s\n' "$*" >&2; }

fail() {
  say "$@"
  exit 1
}

has_command() { command -v "$1" >/dev/null; }

has_header() {
  local prefixes prefix header
  IFS=: read -ra prefixes <<<"${CMAKE_PREFIX_PATH:+$CMAKE_PREFIX_PATH:}/usr:/usr/local:/opt/homebrew"
  for prefix in "${prefixes[@]}"; do
    for header; do
      [[ -e $prefix/include/$header ]] && return
    done
  done
  return 1
}

# Looks for what a Debian package provides, so that a copy from elsewhere, such as a newer Boost, is kept.
has_package() {
  case $1 in
    g++) has_command "${CXX:-c++}" ;;
    cmake | git | pkg-config | file | chromium | python3 | clang-format-16 | clang-tidy-16) has_command "$1" ;;
    clang-16) has_command clang++-16 ;;
    ninja-build) has_command ninja ;;
    coinor-clp) has_command clp ;;
    coinor-cbc) has_command cbc ;;
    libzip-dev) has_header zip.h ;;
    tzdata) [[ -e ${TZDIR:-/usr/share/zoneinfo}/Europe/London ]] ;;
    libexpat1-dev) has_header expat.h ;;
    glpk-utils) has_command glpsol ;;
    libboost-math-dev) has_header boost/math/distributions.hpp ;;
    libeigen3-dev) has_header eigen3/Eigen/Core ;;
    libcli11-dev) has_header CLI/CLI.hpp ;;
    libfast-float-dev) has_header fast_float/fast_float.h ;;
    libfmt-dev) has_header fmt/format.h ;;
    libutf8proc-dev) has_header utf8proc.h ;;
    nlohmann-json3-dev) has_header nlohmann/json.hpp ;;
    coinor-libclp-dev) has_header {coin,coin-or,clp/coin}/ClpSimplex.hpp ;;
    libglpk-dev) has_header glpk.h ;;
    libbenchmark-dev) has_header benchmark/benchmark.h ;;
    catch2) has_header catch2/catch.hpp catch2/catch_all.hpp ;;
    *) [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$1" 2>/dev/null) == installed ]] ;;
  esac
}

# Runs apt-get as root. The caller has made sure that it can.
apt_as_root() {
  local command=(env DEBIAN_FRONTEND=noninteractive apt-get -qq "$@")
  (($(id -u) == 0)) || command=(sudo "${command[@]}")
  "${command[@]}" </dev/null >&2
}

# Installs those of the packages that are missing, and never removes one. Where it cannot, it names them and
# returns 1.
install_missing() {
  [[ -n ${NEWSVENDOR_NO_INSTALL:-} ]] && return
  local package missing=()
  for package; do
    has_package "$package" || missing+=("$package")
  done
  ((${#missing[@]})) || return 0

  if ! has_command apt-get; then
    say "missing, under their Debian names: ${missing[*]}"
    return 1
  fi
  if (($(id -u) != 0)) && ! has_command sudo; then
    say "missing packages. As root, run: apt-get install ${missing[*]}"
    return 1
  fi
  say "installing Debian packages: ${missing[*]}"
  apt_as_root update || say "apt-get update failed; trying with the lists at hand"
  apt_as_root install --yes --no-install-recommends --no-remove -o DPkg::Lock::Timeout=120 "${missing[@]}" && return
  say "could not install: ${missing[*]}"
  return 1
}

need() {
  install_missing "$@" ||
    fail "install them and run this again. If they are in a place of your own, set CMAKE_PREFIX_PATH to it," \
      "or NEWSVENDOR_NO_INSTALL=1 to leave the search to CMake."
}

# unpack PACKAGE... unpacks Debian packages under $packages/PACKAGE, named for the first. It is for
# those that could not be installed without removing another version.
unpack() (
  folder=$packages/$1
  [[ -d $folder ]] && exit
  has_command apt-get || fail "missing, under their Debian names: $*"
  say "unpacking Debian packages in $folder: $*"
  exec </dev/null >&2
  mkdir -p "$packages"
  downloads=$(mktemp -d "$folder.XXXXXX")
  trap 'rm -rf "$downloads"' EXIT
  cd "$downloads" || exit
  download=(apt-get -qq -o APT::Sandbox::User="$(id -un)" download "$@")
  "${download[@]}" || { apt_as_root update && "${download[@]}"; } || fail "could not download: $*"
  for file in *.deb; do
    dpkg-deb --extract "$file" tree || fail "could not unpack $file"
  done
  mv -T tree "$folder"
)

# unpack_foreign ARCHITECTURE PACKAGE... unpacks another architecture's packages, and all that they depend on,
# under $packages/ARCHITECTURE. It keeps package lists of its own, so the system's stay as they are.
unpack_foreign() (
  folder=$packages/$1
  [[ -d $folder ]] && exit
  say "unpacking Debian packages in $folder: ${*:2}"
  exec </dev/null >&2
  mkdir -p "$packages"
  state=$(mktemp -d "$folder.XXXXXX")
  trap 'rm -rf "$state"' EXIT
  mkdir -p "$state/lists/partial" "$state/archives/partial"
  touch "$state/status"
  apt=(apt-get -qq -o APT::Sandbox::User="$(id -un)" -o Debug::NoLocking=1 -o APT::Architecture="$1"
    -o APT::Architectures="$1" -o Dir::State="$state" -o Dir::State::status="$state/status" -o Dir::Cache="$state")
  { "${apt[@]}" update && "${apt[@]}" install --download-only --no-install-recommends "${@:2}"; } ||
    fail "could not download: ${*:2}"
  for file in "$state"/archives/*.deb; do
    dpkg-deb --extract "$file" "$state/tree" || fail "could not unpack $file"
  done
  mv -T "$state/tree" "$folder"
)

# Sets $llvm_openmp to the prefix of Clang 16's OpenMP. Debian allows one version of it at a time.
need_llvm_openmp() {
  llvm_openmp=/usr/lib/llvm-16
  if ! has_package libomp-16-dev && [[ -z ${NEWSVENDOR_NO_INSTALL:-} ]]; then
    unpack libomp-16-dev libomp5-16
    llvm_openmp=$packages/libomp-16-dev/usr/lib/llvm-16
  fi
}

# build FOLDER TARGETS [CMAKE_OPTION...] brings TARGETS up to date in $root/FOLDER, silently if they are.
# The folder starts afresh when the checkout has moved, or the CPU, the compiler or an option has changed.
build() (
  folder=$root/$1
  read -ra targets <<<"$2"
  shift 2
  exec </dev/null >&2
  mkdir -p "$folder" || fail "cannot build in $folder: copy the checkout to a place where you can write"
  if has_command flock; then
    exec 9<"$folder"
    flock 9
  fi

  cpu=$(grep -m1 -E '^(flags|Features)' /proc/cpuinfo 2>/dev/null || uname -m)
  settings=$(printf '%s\n' "$root" "$cpu" "${CXX:-}" "${CXXFLAGS:-}" "${LDFLAGS:-}" "${CMAKE_PREFIX_PATH:-}" "$@")
  if [[ ! -f $folder/settings || $(<"$folder/settings") != "$settings" ]]; then
    say "building in $folder; the first time takes a few minutes"
    find "$folder" -mindepth 1 -delete
    if ! cmake -S "$root" -B "$folder" -G Ninja "$@" >"$folder/configure.log" 2>&1; then
      cat "$folder/configure.log"
      fail "CMake could not configure the build"
    fi
    printf '%s\n' "$settings" >"$folder/settings"
  fi

  # What Ninja prints when it has nothing to do is dropped.
  set -o pipefail
  NINJA_STATUS='[%f/%t] ' cmake --build "$folder" --target "${targets[@]}" --parallel "$cores" 2>&1 |
    while IFS= read -r line; do
      [[ $line == *'Re-checking globbed directories'* || $line == 'ninja: no work to do.' ]] ||
        printf '%s\n' "$line"
    done || fail "the build failed"
)
