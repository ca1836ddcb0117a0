#!/usr/bin/env bash
# Crawls and studies generated networks through the mock API on loopback, and leaves nothing behind.
set -euo pipefail
export PATH="$PWD/build:$PATH"
work=$(mktemp -d)
mocks=()
trap '[ "${#mocks[@]}" -eq 0 ] || kill "${mocks[@]}"; rm -rf "$work"' EXIT
cp examples/study/members.csv "$work"
cd "$work"
exec 2>&1

nodes=30000
pairs=3000

step() { printf '\n== %s\n' "$*"; }
# Starts a mock with the given flags, and sets `url` to its address.
serve() {
  local address=address${#mocks[@]}
  mkfifo "$address"
  wormpath-mock "$@" >"$address" 2>/dev/null &
  mocks+=($!)
  read -r url <"$address"
  echo "$url"
}
# Runs a study on the mock of Bluesky, and shows its findings and its spend.
study() {
  echo "\$ wormpath $* --api bluesky --base-url $url --store study.sqlite"
  wormpath "$@" --api bluesky --base-url "$url" --store study.sqlite >answers.txt 2>messages.txt ||
    { cat messages.txt && exit 1; }
  grep -v '^Methods:' answers.txt
  grep '^Spent' messages.txt
}
# Runs wormpath on the mock, saves its answers in answers.txt, and shows the start of its output.
show() {
  echo "\$ wormpath $* --api mock --base-url $url"
  # A budget may leave a pair undecided (exit 3).
  wormpath "$@" --api mock --base-url "$url" >answers.txt 2>messages.txt || [ $? -eq 3 ] ||
    { cat messages.txt && exit 1; }
  head -n 3 answers.txt
  [ "$(wc -l <answers.txt)" -le 3 ] || echo ...
  grep -v ' hops  \|^Projected\|^For less' messages.txt || true
}
# field FILE NAME prints a number from a JSON summary.
field() { sed -E "s/.*\"$2\":([0-9]+).*/\1/" "$1"; }
requests() { sed -E 's/^\{"requests":([0-9]+).*/\1/' "$1"; }
# Prints the share of the paths in a file that are as short as those of exact search.
shortest() {
  grep -o '([0-9]* hop' exact.txt >lengths.txt
  grep -o '([0-9]* hop' "$1" | paste lengths.txt - |
    awk -F '\t' '$1 == $2 { n++ } END { printf "%.1f%%", 100 * n / NR }'
}

step "Serving a generated network of $nodes people on this machine"
serve --generate "$nodes"
awk -v nodes="$nodes" -v pairs="$pairs" 'BEGIN {
  for (i = 1; i <= pairs; i++) print (i * 7919) % nodes, (i * 104729 + 13) % nodes }' >pairs.txt

step "One path, proven shortest"
show path 12345 23456 --store first.sqlite

step "$pairs pairs by exact search"
show batch pairs.txt --method exact --store exact.sqlite --summary exact.json
cp answers.txt exact.txt

step "Growing a core, and routing the same pairs through it"
show core --seed 12345 --core-size 1200 --store core.sqlite --summary core.json
show batch pairs.txt --method e --store core.sqlite --summary e.json
cp answers.txt e.txt

budget=$(($(requests core.json) + $(requests e.json)))
step "Letting wormpath plan the same number of requests"
show batch pairs.txt --budget "$budget" --store planned.sqlite --summary planned.json
cp answers.txt planned.txt

step "Requests for $(field exact.json pairs) pairs, each method from an empty cache"
printf '%-26s %9s %9s\n' method requests shortest \
  "exact search" "$(requests exact.json)" "$(shortest exact.txt)" \
  "through the core (e)" "$budget" "$(shortest e.txt)" \
  "planned (auto --budget)" "$(requests planned.json)" "$(shortest planned.txt)"

step "A study: are people in different fields further apart than those in the same field?"
serve --generate 10000 --shape young --dialect bluesky
study separation members.csv --group-by field --precision 0.2

step "Who connects the fields?"
study brokers members.csv --group-by field --top 5 --pairs 60
printf '\nNext: docs/guide.md, or build/wormpath --help\n'
