# shellcheck shell=bash
# Bash completion for wormpath. The commands, flags and choices come from its --help, so they cannot
# fall out of date.

_wormpath() {
  local program=${COMP_WORDS[0]/#\~/$HOME} command=${COMP_WORDS[1]} words=
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
  if [ "$COMP_CWORD" -eq 1 ] || [ "$command" = help ]; then
    words=$("$program" --help 2>/dev/null | sed -n 's/^  \([a-z]\+\)  .*/\1/p')
    [ "$COMP_CWORD" -gt 1 ] || words+=" help --help --version"
  elif [[ $current == -* ]]; then
    words=$("$program" "$command" --help 2>/dev/null | sed -n 's/^  \(-[^ ]*\).*/\1/p' | tr ',' ' ')
  elif [[ $previous == --api || $previous == --like ]]; then
    words="bluesky gitea github mastodon mediawiki mock steam"
  elif [[ $command == experiment && $previous == --method* ]]; then
    words="exact balanced e h m auto pll mll"
  elif [[ $previous == --* ]]; then
    words=$("$program" "$command" --help 2>/dev/null |
      awk -v flag="$previous" '$1 == flag && $2 ~ /^[a-z-]+\|/ { print $2 }' | tr '|' ' ')
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

# With -o default, Bash completes file names whenever the function has no suggestion.
complete -o default -F _wormpath wormpath
