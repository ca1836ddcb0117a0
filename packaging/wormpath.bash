# shellcheck shell=bash
# Bash completion for wormpath. The flags come from its --help, so they cannot fall out of date.

_wormpath() {
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} words=
  case $previous in
    --api) words="bluesky gitea github mastodon mediawiki mock steam" ;;
    --delimiter) words="comma semicolon tab space pipe" ;;
    --edges) words="mutual either directed" ;;
    --format) words="text jsonl csv" ;;
    --method) words="auto exact e h m" ;;
    --shape) words="chung-lu follows young grown" ;;
    --what) words="core known" ;;
  esac
  if [ "$COMP_CWORD" -eq 1 ]; then
    words="around batch brokers core experiment export forget path probe separation serve status --help --version"
  elif [[ $current == -* ]]; then
    words=$("${COMP_WORDS[0]}" "${COMP_WORDS[1]}" --help 2>/dev/null |
      sed -n 's/^  \(-[^ ]*\).*/\1/p' | tr ',' ' ')
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

# With -o default, Bash completes file names whenever the function has no suggestion.
complete -o default -F _wormpath wormpath
