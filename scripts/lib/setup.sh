# shellcheck shell=bash
# What the entry points share: installing what is missing, building, and starting Python.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
BUILD=$ROOT/build
PACKAGES=${WT_PACKAGES:-$ROOT/scripts/lib/packages.txt}

say() { echo "wireless-transport: $*" >&2; }

is_debian_12() {
    local release=${WT_OS_RELEASE:-/etc/os-release}
    grep -qsx 'ID=debian' "$release" && grep -qsx 'VERSION_ID="12"' "$release"
}

# Debian's libraries belong to Debian's Python, which need not be the first on PATH.
python_command() {
    if [ -n "${WT_PYTHON:-}" ]; then
        echo "$WT_PYTHON"
    elif is_debian_12; then
        echo /usr/bin/python3
    else
        echo python3
    fi
}

is_present() { # package probe
    if is_debian_12; then
        [ "$(dpkg-query -W -f='${db:Status-Status}' "$1" 2>/dev/null)" = installed ]
        return
    fi
    case $2 in
    command:*) command -v "${2#*:}" >/dev/null ;;
    python:*) "$(python_command)" -c "import ${2#*:}" 2>/dev/null ;;
    header:*) # CMake will look in a prefix of the user's own, and report for itself.
        [ -n "${CMAKE_PREFIX_PATH:-}" ] ||
            echo "#include <${2#*:}>" | c++ -std=c++17 -E -x c++ - >/dev/null 2>&1
        ;;
    esac
}

install_packages() {
    local as_root=() answer
    say "will install these Debian packages: $*"
    if [ "$(id -u)" -ne 0 ]; then
        if ! command -v sudo >/dev/null; then
            say "there is no sudo. As root, run: apt-get install $*"
            exit 1
        fi
        as_root=(sudo)
        if [ -z "${CI:-}" ]; then
            printf 'Install them with sudo? [y/N] ' >&2
            read -r answer || true
            if [[ $answer != [yY]* ]]; then
                say "installed nothing. To do it yourself: sudo apt-get install $*"
                exit 1
            fi
        fi
    fi
    "${as_root[@]}" apt-get update -qq >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "$@" >&2
}

require() { # the uses in packages.txt
    local package use probe missing=()
    while read -r package use probe; do
        if [[ $package != \#* && " $* " == *" $use "* ]] && ! is_present "$package" "$probe"; then
            missing+=("$package")
        fi
    done <"$PACKAGES"
    if [ ${#missing[@]} -eq 0 ]; then
        return
    elif is_debian_12; then
        install_packages "${missing[@]}"
    else
        say "installs packages only on Debian 12. Missing here, by Debian's names: ${missing[*]}"
        exit 1
    fi
}

build() { # target [CMake options]
    local target=$1
    shift
    require compile link
    if [ $# -gt 0 ] || [ ! -f "$BUILD/cmake_install.cmake" ]; then
        cmake -S "$ROOT" -B "$BUILD" --log-level=WARNING "$@" >&2
    fi
    cmake --build "$BUILD" --target "$target" --parallel "$(getconf _NPROCESSORS_ONLN)" >&2
}

run_python() { # module [arguments]
    PYTHONPATH=$ROOT/scripts exec "$(python_command)" -P -m "wireless_transport.$1" "${@:2}"
}

run_tool() { # module [arguments]
    local module=$1
    shift
    if [[ " $* " == *" --scheduler"[\ =]* ]]; then
        require dask
    fi
    if [[ " $* " != *" --sim"[\ =]* && " $* " != *" --help "* && " $* " != *" -h "* ]]; then
        require compile link run
        build wt-sim
    fi
    require run
    run_python "$module" "$@"
}
