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

# Configures and builds a CMake preset. Warnings are errors only where CI is set.
build_preset() {
  local preset=$1
  shift
  cmake --preset "$preset" --log-level=WARNING "-DACETATE_WERROR=${CI:-OFF}" >/dev/null
  cmake --build --preset "$preset" --parallel "$(nproc)" "$@"
}
