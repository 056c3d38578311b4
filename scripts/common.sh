# shellcheck shell=bash
# Sourced by the other scripts: goes to the top of the checkout and defines their shared steps.

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# Installs those Debian packages of the named lists, in scripts/packages/, that are missing.
install_packages() {
  local list package missing=() as_root=()
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian: install the equivalents of scripts/packages/{$*} yourself." >&2
    return
  fi
  for list in "$@"; do
    while read -r package; do
      if [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) != installed ]]; then
        missing+=("$package")
      fi
    done <"scripts/packages/$list"
  done
  ((${#missing[@]} > 0)) || return 0
  ((EUID == 0)) || as_root=(sudo)
  echo "Installing ${missing[*]}"
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" </dev/null
}

# Configures a CMake preset with any -D options, and builds it with the other arguments. Warnings are
# errors only where CI is set.
build_preset() {
  local preset=$1 settings=("-DACETATE_WERROR=${CI:-OFF}")
  shift
  while [[ ${1:-} == -D* ]]; do
    settings+=("$1")
    shift
  done
  cmake --preset "$preset" --log-level=WARNING "${settings[@]}" >/dev/null
  cmake --build --preset "$preset" --parallel "$(nproc)" "$@"
}
