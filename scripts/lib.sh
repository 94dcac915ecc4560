# shellcheck shell=bash
# Functions that the scripts share. Sourcing this file changes to the top of the repository.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

cache=${XDG_CACHE_HOME:-$HOME/.cache}/hopbridge

say() { echo "== $*" >&2; }

die() {
  echo "hopbridge: $*" >&2
  exit 1
}

as_root() {
  if [[ $(id -u) == 0 ]]; then
    "$@"
  elif command -v sudo >/dev/null; then
    sudo "$@"
  else
    die "there is no sudo: run this as root, then try again: $*"
  fi
}

apt_get() { as_root env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=300 "$@" >&2; }

update_package_lists() {
  # One broken source should not stop an installation from the others.
  [[ ${lists_are_fresh:-} ]] || apt_get update || true
  lists_are_fresh=yes
}

# Installs the given Debian packages if they are missing.
need_packages() {
  if ! command -v apt-get >/dev/null; then
    say "This is not Debian, so install the equivalents of these packages yourself: $*"
    return
  fi
  local package missing=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${Status}' "$package" 2>/dev/null) == *' installed' ]] || missing+=("$package")
  done
  if ((${#missing[@]})); then
    say "Installing ${missing[*]}"
    update_package_lists
    apt_get install -y --no-install-recommends "${missing[@]}"
  fi
}

# Puts a Go that is new enough for go.mod on the PATH, or fails.
find_go() {
  local go version
  for go in "$(command -v go)" /usr/local/go/bin/go /usr/lib/go-*/bin/go; do
    version=$(cd / && "$go" env GOVERSION 2>/dev/null) || continue
    if printf 'go%s\n%s\n' "$go_release" "$version" | sort -C -V; then
      PATH=$(dirname "$go"):$PATH
      return 0
    fi
  done
  return 1
}

need_go() {
  go_release=$(sed -n 's/^go \([0-9]*\.[0-9]*\).*/\1/p' go.mod)
  find_go && return
  command -v apt-get >/dev/null || die "install Go $go_release or newer, then try again"
  local package=golang-$go_release-go
  say "Installing Go $go_release"
  update_package_lists
  if apt-cache show "$package" >/dev/null 2>&1; then
    apt_get install -y --no-install-recommends "$package"
  else
    install_from_backports "$package"
  fi
  find_go || die "install Go $go_release or newer, then try again"
}

# Uses the backports of the machine's own Debian mirror, without changing apt's sources.
install_from_backports() {
  local codename mirror scratch
  codename=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
  # shellcheck disable=SC2016 # apt expands it
  mirror=$(apt-get indextargets --format '$(REPO_URI)' "Codename: $codename" 'Origin: Debian' | sed -n 1p)
  [[ $mirror ]] || die "there is no Debian mirror to get $1 from: install it yourself, then try again"
  scratch=$(mktemp -d)
  chmod 755 "$scratch"
  mkdir -p "$scratch/lists/partial"
  printf 'deb %s %s main\n' "$mirror" "$codename" "$mirror" "$codename-backports" >"$scratch/sources.list"
  local own=(-o "Dir::Etc::SourceList=$scratch/sources.list" -o Dir::Etc::SourceParts=- -o "Dir::State::Lists=$scratch/lists")
  apt_get "${own[@]}" update
  apt_get "${own[@]}" install -y --no-install-recommends "$1"
  as_root rm -rf "$scratch"
}

need_build_tools() {
  need_packages ca-certificates g++ make libns3-dev ns3 libgsl-dev libsqlite3-dev libxml2-dev
  command -v cmake >/dev/null || need_packages cmake
  command -v javac >/dev/null || need_packages default-jdk-headless
  need_go
}

# Configures ./build with the given CMake flags, and builds it.
build() {
  say "Building in $PWD/build"
  cmake -S . -B build -DHOPBRIDGE_NS3=ON "$@" --log-level=WARNING >&2
  cmake --build build --parallel "$(nproc)" >&2
}

# Prints the folder of ns-3's examples. Slim images of Debian install no /usr/share/doc.
find_ns3_examples() {
  local folder=/usr/share/doc/ns3/examples
  if [[ ! -f $folder/routing/manet-routing-compare.cc ]]; then
    folder=$cache/ns3-doc$folder
    if [[ ! -d $folder ]]; then
      update_package_lists
      mkdir -p "$cache"
      (cd "$cache" && apt-get -q download ns3-doc && dpkg-deb -x ns3-doc_*.deb ns3-doc && rm ns3-doc_*.deb) >&2
    fi
  fi
  echo "$folder"
}
