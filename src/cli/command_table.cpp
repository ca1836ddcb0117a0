#include "cli/command_table.hpp"

#include "cli/commands.hpp"
#include "cli/help_text.hpp"

namespace wormpath::cli {

std::vector<Command> define_commands(Settings& s) {
  using Shape = GeneratedGraph::Shape;
  std::vector<Command> commands;
  const auto command = [&](const char* name, void (*run)(Invocation&), const char* purpose,
                           const char* examples) -> Flags& {
    return commands.emplace_back(Command{name, run, purpose, examples, Flags(s)}).flags;
  };
  command("path", path_command, "Find a short path between two nodes", help::path)
      .argument("SOURCE", s.node, "An id, a handle or a profile URL")
      .argument("TARGET", s.target, "An id, a handle or a profile URL")
      .questions()
      .text("--report", "FILE.html", s.report, "Draw the answer; FILE.svg is the picture alone")
      .source()
      .routing()
      .general();
  command("batch", batch_command, "Answer a file of pairs, in order", help::batch)
      .argument("PAIRS_FILE", s.pairs_file,
                "Two nodes a line, or one with --from, --to or --among; - for standard input")
      .questions()
      .text("--from", "ID", s.from,
            "Find paths from this node to each name in the file (at most 5 million)")
      .text("--to", "ID", s.to,
            "Find paths from each name in the file (at most 5 million) to this node")
      .flag("--among", s.among, "Find paths between every two names in the file (at most 2,000)")
      .flag("--keep-columns", s.keep_columns,
            "Carry the file's other columns through to the answers, in CSV or JSON Lines")
      .text("--matrix,--out", "FILE.csv", s.matrix, "With --among: write the distances as a table")
      .text("--report", "FILE.html", s.report,
            "Draw the degrees of separation, and who is most often on the paths")
      .source()
      .routing()
      .general();
  command("around", around_command, "Write everyone within some hops, and the edges among them",
          help::around)
      .argument("ID", s.node, "An id, a handle or a profile URL")
      .number("--hops", s.hops, 1, 1'000'000, "How many hops to go (default: 1)")
      .text("--out", "FILE", s.out, "The file to write, ending in .csv or .graphml")
      .text("--report", "FILE.html", s.report,
            "Draw the neighborhood; FILE.svg is the picture alone")
      .avoidance()
      .source()
      .general();
  command("separation", separation_command, "Estimate how far apart people are", help::separation)
      .group("Study")
      .decimal("--precision", "HOPS", s.precision,
               "Stop when the mean is known to within this (default: 0.1, or none with --pairs); 0 "
               "proves every pair")
      .study()
      .source()
      .general();
  command("brokers", brokers_command, "Estimate who lies on the shortest paths between people",
          help::brokers)
      .group("Study")
      .number("--top", s.top, 1, billion, "The most people to list (default: 20)")
      .decimal("--precision", "SHARE", s.precision,
               "Stop when each share is known to within this (default: 0.05, or none with "
               "--pairs); 0 proves every pair")
      .study()
      .source()
      .general();
  command("serve", serve_command, "Ask questions on a page in the browser", help::serve)
      .number("--port", s.port, 0, 65535, "The port on 127.0.0.1 (default: a free one)")
      .source()
      .general();
  command("core", core_command, "Grow, resume or drop the core, a set of well-connected nodes",
          help::core)
      .source()
      .core()
      .flag("--index", s.index, "Also build the label index for --method m")
      .flag("--drop", s.drop, "Discard the saved core and its index, and keep every list")
      .general();
  command("status", status_command, "Show what is cached, the requests spent and the quota left",
          help::status)
      .flag("--verify", s.verify, "Also check the whole store for damage")
      .flag("--count", s.count, "On a large store, count the nodes and edges instead of estimating")
      .source()
      .general();
  command("probe", probe_command, "Try a configuration on one node, and explain the replies",
          help::probe)
      .argument("ID", s.node, "A node that exists, preferably one with a long list")
      .source()
      .general();
  command("forget", forget_command, "Erase a node from the store, and keep it out", help::forget)
      .argument("ID", s.node, "An id, a handle or a profile URL")
      .source()
      .general();
  command("export", export_command, "Write the core or the known graph as CSV or GraphML",
          help::export_graph)
      .choice<GraphPart>("--what", s.what, {{"core", GraphPart::core}, {"known", GraphPart::known}},
                         "The part of the graph to write (default: known)")
      .text("--out", "FILE", s.out, "The file to write, ending in .csv or .graphml")
      .source()
      .core()
      .general();
  command("experiment", experiment_command,
          "Compare methods, core sizes and budgets, and write a report", help::experiment)
      .text("--out", "DIR", s.out, "The folder for results.csv, results.json and report.html")
      .list("--methods,--method", "LIST", s.methods,
            "Any of exact, balanced, e, h, m, auto, pll, mll (default: all but pll, mll)")
      .list("--core-sizes,--core-size", "LIST", s.core_sizes,
            "Each N or P% (default: 2%,4%,6%,10%; with --like: 100,500)")
      .list("--budgets", "LIST", s.budgets,
            "Budgets for auto; each N, or P% of what exact spent (default: 40%,55%,65%,80%)")
      .list("--pairs", "LIST", s.pair_counts,
            "How many random connected pairs (default: 5000; with --like: 200)")
      .text("--pairs-file", "FILE", s.pairs_file, "Use these pairs instead of random ones")
      .number("--repeats", s.repeats, 1, 1000,
              "Repeats, each with new pairs and a new seed (default: 3; with --api or --like: 1)")
      .number("--truth-sample", s.truth_sample, 1, billion,
              "With --api: pairs solved exactly to judge by (default: 100)")
      .number("--generate", s.generate, 10, billion, "Use a random graph of N nodes")
      .choice<Shape>(
          "--shape", s.shape,
          {{"chung-lu", Shape::chung_lu},
           {"follows", Shape::young},
           {"young", Shape::young},
           {"grown", Shape::grown}},
          "The shape of the random graph; follows is young (default: chung-lu; with --like: young)")
      .text("--like", "PRESET|FILE", s.like, "Count the graph's requests as this service would")
      .number("--mean-degree", s.mean_degree, 2, 1000,
              "The mean degree of a Chung-Lu graph (default: 10)")
      .text("--seed", "ID", s.seed, "The node that cores grow from (default: a random one)")
      .number("--random-seed", s.random_seed, 0, unlimited,
              "The same seed gives the same results (default: 1)")
      .index_memory()
      .source()
      .general();
  return commands;
}

}  // namespace wormpath::cli
