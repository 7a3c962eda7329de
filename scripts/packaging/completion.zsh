#compdef runnel runneld
# Commands and flags are read from --help, so they are never stale.

local program=${words[1]/#\~\//$HOME/} value
local -a command help offers

if [[ ${program:t} == runnel ]]; then
  if ((CURRENT == 2)); then
    offers=(${(f)"$($program --help 2>/dev/null | sed -nE 's/^  ([a-z]+)  +/\1:/p')"})
    _describe command offers
    return
  fi
  command=($words[2])
fi
help=(${(f)"$($program $command --help 2>/dev/null)"})

# What the flag before the cursor takes, such as FILE or f32|s24|s16.
if [[ $words[CURRENT-1] =~ '^-[a-z-]+$' ]]; then
  value=$(print -rl -- $help | sed -nE "s/^  (-[a-z],)?${words[CURRENT-1]}(,--[a-z-]+)? ([^ ]+).*/\3/p")
fi

case $value in
  *'|'*) compadd -- ${(s:|:)value} ;;
  DIR) _files -/ ;;
  FILE) _files ;;
  '')
    if [[ $PREFIX == -* ]]; then
      offers=(${(f)"$(print -rl -- $help | sed -nE 's/^  (-[a-z],)?(--[a-z0-9-]+)( [^ ]+)* */\2:/p')"})
      _describe flag offers
    else
      _files
    fi
    ;;
  *) _message $value ;;
esac
