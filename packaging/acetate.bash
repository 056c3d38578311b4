# shellcheck shell=bash
# Completes commands and options from the program's own help, and otherwise file names.

_acetate() {
  local current=${COMP_WORDS[COMP_CWORD]} words
  if ((COMP_CWORD == 1)); then
    words=$("$1" --help | sed -nE 's/^  ([a-z]+)  +[A-Z].*/\1/p')
  elif [[ ${COMP_WORDS[COMP_CWORD - 1]} == --rows ]]; then
    words='combinations faces'
  elif [[ $current == -* ]]; then
    words=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null | grep -E '^  -' | grep -oE -e '--[a-z-]+')
  else
    return
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _acetate acetate
