# SPDX-License-Identifier: GPL-2.0-only
# Set-up that the scripts share. Source it from bash.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
build=$root/build

build_packages=(
    build-essential cmake libboost-dev rapidjson-dev zlib1g-dev libcsv-dev libicu-dev
    libns3-dev ns3 libgsl-dev libsqlite3-dev libxml2-dev python3-dev
    libcap-ng-dev libev-dev libjansson-dev libmnl-dev libnftnl-dev
)
study_packages=(
    python3-charset-normalizer python3-jinja2 python3-matplotlib python3-numpy python3-rich
    python3-scipy python3-tomli-w python3-tqdm
)
test_packages=(
    chromium chromium-driver fonts-droid-fallback libcmocka-dev ns2 python3-distributed python3-pytest
    python3-pytest-xdist python3-selenium python3-sklearn time tshark valgrind
    python3-ipykernel python3-pandas python3-pip python3-setuptools python3-venv python3-wheel
    faketime iproute2 iputils-ping mandoc nftables procps
)
# Others' daemons for the tests of hopcastd, and the libraries that they need.
peer_packages=(babeld bird2 gpsd)
peer_libraries=(libb2-1 libbluetooth3 libgps28 libreadline8 libssh-gcrypt-4 libusb-1.0-0)
fuzz_packages=(clang libclang-rt-dev libcmocka-dev)
lint_packages=(clang-format clang-tidy black flake8 mypy eslint node-css-tree tidy lua-check)
manual_packages=(doxygen python3-breathe python3-sphinx)

fail() {
    echo "$(basename "$0"): $*" >&2
    exit 1
}

has_apt() {
    command -v apt-get >/dev/null && command -v dpkg-query >/dev/null
}

as_root() {
    if [ "$(id -u)" -eq 0 ]; then
        "$@"
    elif command -v sudo >/dev/null; then
        sudo "$@"
    else
        fail "there is no sudo; as root, run: $*"
    fi
}

# Prints the first Python 3.11 or later that can import the given modules.
find_python() {
    python3 "$root/scripts/python/hopcast/interpreter.py" "$@"
}

# Without apt, says whether something like the Debian package $1 is present.
is_present() {
    case $1 in
    build-essential) command -v c++ && command -v cc ;;
    libboost-dev) c++ -E -x c++ - <<<'#include <boost/version.hpp>' ;;
    rapidjson-dev) c++ -E -x c++ - <<<'#include <rapidjson/rapidjson.h>' ;;
    libcmocka-dev) cc -E -x c - <<<'#include <cmocka.h>' ;;
    gcc-arm-none-eabi) command -v arm-none-eabi-gcc ;;
    fonts-*) true ;; # the test that needs it is skipped
    iproute2) command -v ip ;;
    iputils-ping) command -v ping ;;
    nftables) command -v nft ;;
    procps) command -v ps ;;
    ns2) command -v ns ;;
    python3-dev) command -v python3 ;;
    python3-pytest-xdist) find_python xdist ;;
    python3-charset-normalizer) find_python charset_normalizer ;;
    python3-typing-extensions) find_python typing_extensions ;;
    python3-tomli-w) find_python tomli_w ;;
    chromium-driver) command -v chromedriver ;;
    lua-check) command -v luacheck ;;
    node-css-tree) node -e 'require("css-tree")' ;;
    python3-*) find_python "${1#python3-}" ;;
    lib* | ns3 | zlib1g-dev) true ;; # ns-3 and what it links: CMake looks for them and names what it misses
    *) command -v "$1" ;;
    esac >/dev/null 2>&1
}

is_installed() {
    if has_apt; then
        [ "$(dpkg-query -W -f='${db:Status-Status}' "$1" 2>/dev/null)" = installed ]
    else
        is_present "$1"
    fi
}

# Installs those of the given Debian packages that are missing, or names them where it cannot.
require_packages() {
    local package missing=()
    for package in "$@"; do
        is_installed "$package" || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    has_apt || fail "install your system's equivalents of these Debian packages: ${missing[*]}"
    echo "Installing Debian packages: ${missing[*]}"
    as_root apt-get update -qq || echo "Some package lists were not updated; going on." >&2
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# Puts them into build/peers. To install them would start them, on this machine's own network.
unpack_peers() {
    local folder=$build/peers package
    has_apt && [ ! -e "$folder/unpacked" ] || return 0
    require_packages "${peer_libraries[@]}"
    mkdir -p "$folder"
    local download=(apt-get download -qq -o APT::Sandbox::User="$(id -un)" "${peer_packages[@]}")
    (cd "$folder" && "${download[@]}") || {
        as_root apt-get update -qq || echo "Some package lists were not updated; going on." >&2
        (cd "$folder" && "${download[@]}")
    }
    for package in "${peer_packages[@]}"; do
        dpkg-deb --extract "$folder/$package"_*.deb "$folder"
        rm "$folder/$package"_*.deb
    done
    touch "$folder/unpacked"
}

cores() {
    getconf _NPROCESSORS_ONLN
}

# Configures build/ with the given CMake options.
configure() {
    cmake -S "$root" -B "$build" --log-level=WARNING "$@"
}

# Configures build/fuzz, which has a compiler of its own.
configure_fuzzers() {
    CC=clang CXX=clang++ cmake -S "$root/test/fuzz" -B "$build/fuzz" --log-level=WARNING
}
