# shellcheck shell=bash
# Bash completion for runnel and runneld. Commands and flags are read from --help, so they are never stale.

_runnel() {
  local program=${1/#\~\//$HOME/} word=$2 previous=$3 help value
  local -a command=()
  if [[ ${program##*/} == runnel ]]; then
    if ((COMP_CWORD == 1)); then
      help=$("$program" --help 2>/dev/null | sed -nE 's/^  ([a-z]+)  .*/\1/p')
      mapfile -t COMPREPLY < <(compgen -W "$help --help --version" -- "$word")
      return
    fi
    command=("${COMP_WORDS[1]}")
  fi
  help=$("$program" "${command[@]}" --help 2>/dev/null)

  # What the flag before the cursor takes, such as FILE or f32|s24|s16.
  if [[ $previous =~ ^-[a-z-]+$ ]]; then
    value=$(sed -nE "s/^  (-[a-z],)?$previous(,--[a-z-]+)? ([^ ]+).*/\3/p" <<<"$help")
  fi
  COMPREPLY=()
  case ${value:-} in
    *'|'*) mapfile -t COMPREPLY < <(compgen -W "${value//|/ }" -- "$word") ;;
    DIR) compopt -o dirnames 2>/dev/null ;;
    FILE) compopt -o default 2>/dev/null ;;
    '')
      if [[ $word == -* ]]; then
        help=$(sed -nE 's/^  (-[a-z],)?(--[a-z0-9-]+).*/\2/p' <<<"$help")
        mapfile -t COMPREPLY < <(compgen -W "$help" -- "$word")
      else
        compopt -o default 2>/dev/null
      fi
      ;;
  esac
}

complete -F _runnel runnel runneld
