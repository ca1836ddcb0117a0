// The examples at the foot of each --help.
#pragma once

namespace wormpath::cli::help {

inline constexpr const char* program = R"(Examples:
  wormpath path ann.example bo.example --api bluesky
  wormpath batch pairs.csv --api github --budget 5000 --format csv > answers.csv
  wormpath separation members.csv --api bluesky --group-by party --report study.html
  wormpath serve --api bluesky
  wormpath experiment --graph edges.txt --out results

`wormpath COMMAND --help` lists a command's options. A token comes from WORMPATH_TOKEN, and the
contact for the User-Agent from WORMPATH_CONTACT. A token that belongs to one server is sent to
another only if WORMPATH_ALLOW_TOKEN_HOST names that host.

Exit codes: 0 done; 1 `path` found no path, or no such node; 2 bad usage, file or store;
3 unfinished; 4 the API refused us or kept failing; 130 interrupted.
What was fetched is always kept.)";

inline constexpr const char* core = R"(Examples:
  wormpath core --api bluesky --seed ann.example --core-size 2000
  wormpath core --api bluesky --core-size 5000        # grows the same core further
  wormpath core --api bluesky --drop                  # keeps its lists

It says first what the core can cost, and whether that is likely to pay. Paths that are routed
through a core can be too long. For a single batch, use `batch --budget N` instead.
With --edges directed, the core holds the follows of the most followed accounts.)";

inline constexpr const char* path = R"(Examples:
  wormpath path ann.example bo.example --api bluesky
  wormpath path "Alan Turing" "Jazz" --api mediawiki
  wormpath path ann bo --api github --all --avoid cy --report ways.html
  wormpath path 17 4242 --graph edges.txt --format jsonl)";

inline constexpr const char* batch = R"(Examples:
  wormpath batch pairs.csv --api github --budget 5000 --audit 30
  wormpath batch pairs.csv --api mastodon --max-error 1 --format csv > answers.csv
  wormpath batch following.csv --api mastodon --to ann
  wormpath batch names.txt --api bluesky --among --matrix distances.csv --report group.html
  wormpath batch pairs.txt --graph edges.txt --method e --core-size 6% --report degrees.html)";

inline constexpr const char* around = R"(Examples:
  wormpath around ann.example --api bluesky --out friends.csv --report friends.html
  wormpath around ann --api github --hops 2 --budget 2000 --out near.graphml
It fetches the lists of everyone that it finds, so each hop usually costs many times the one before.)";

inline constexpr const char* separation = R"(Examples:
  wormpath separation --api bluesky --min-follows 10 --precision 0.1 --budget 6500
  wormpath separation left.csv right.csv --api mastodon --report apart.html
  wormpath separation members.xlsx --group-by party --api bluesky --figures figures
  wormpath separation names.txt --graph edges.txt --precision 0 --format jsonl

Pairs are drawn within one group, from the first of two groups to the second, or with no group from
the whole network. Every estimate has a 95% interval. Running it again with a larger budget or a
smaller precision extends the same sample. The exit code is 3 if --precision is not reached.)";

inline constexpr const char* brokers = R"(Examples:
  wormpath brokers left.csv right.csv --api bluesky --report brokers.html
  wormpath brokers members.csv --group-by party --api github --top 10 --format csv
  wormpath brokers --graph edges.txt --pairs 2000 --report picture.svg

A person's share is the mean, over connected pairs, of the fraction of a pair's shortest paths that
pass through them. Pairs are drawn as for `separation`; with --group-by, they are those that cross
groups. The exit code is 3 if --precision is not reached.)";

inline constexpr const char* serve = R"(Examples:
  wormpath serve --api bluesky --budget 5000
  wormpath serve --graph edges.txt --port 8080

It prints the page's address, which works only on this machine and has a token that is new each run.
--budget caps all questions together, and --cache-memory is 32 by default. Ctrl-C stops it.)";

inline constexpr const char* status = R"(Examples:
  wormpath status --api bluesky
  wormpath status --api bluesky --verify --format jsonl
  wormpath status --store crawl.sqlite

With --store alone, it reads any store and changes nothing. The known nodes and edges and the quota
are then left out, because they depend on the source.)";

inline constexpr const char* probe = R"(Examples:
  wormpath probe alice --api my-api.toml

Makes a few requests. They count against the quota, but no list is stored.)";

inline constexpr const char* forget = R"(Examples:
  wormpath forget ann.example --api bluesky

This cannot be undone: the node stays out of all that is fetched into this store later.)";

inline constexpr const char* export_graph = R"(Examples:
  wormpath export --api bluesky --what core --out core.graphml
  wormpath export --api bluesky --what known --out edges.csv)";

inline constexpr const char* experiment = R"(Examples:
  wormpath experiment --graph edges.txt --out results
  wormpath experiment --generate 50000 --methods exact,e,auto --core-sizes 2%,6% --out results
  wormpath experiment --api github --pairs-file pairs.csv --core-sizes 300 --budget 4000 --out results)";

}  // namespace wormpath::cli::help
