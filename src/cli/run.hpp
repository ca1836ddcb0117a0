#pragma once

#include <memory>
#include <optional>

#include "base/stopwatch.hpp"
#include "cli/console.hpp"
#include "cli/output_file.hpp"
#include "cli/streams.hpp"
#include "oracle/api/http_oracle.hpp"
#include "report/record.hpp"
#include "wormpath/present.hpp"

namespace wormpath::cli {

/// What every command shares: the source, the network, the closing summary and the exit code.
class Run {
 public:
  /// Checks what can be checked without opening anything.
  explicit Run(const Settings& run_settings);

  /// For a command that only reads the store, `offline` overrides the flag. Does nothing a second
  /// time.
  void open(bool offline = false);
  Source& source() { return *source_; }
  /// Null with --graph.
  HttpOracle* api() { return api_; }
  /// Only with --graph or --generate. Loaded when first asked for.
  const std::shared_ptr<const Graph>& graph();
  /// The same under a given reading, loaded anew.
  Graph load_graph(Edges edges);
  bool generates_follows() const {
    return settings.generate &&
           (settings.shape.empty() ? !settings.like.empty() : settings.shape == "follows");
  }
  /// How one-way links are read; empty if the source has none.
  std::optional<Edges> reading() const;
  /// Whether people on this source can ask not to be shown.
  bool marks_discreet() const {
    return api_ != nullptr && !api_->endpoint().config().node.discreet.empty();
  }
  /// Only once the source is open.
  const Directory& directory() const { return directory_; }
  const Circumstances& circumstances();
  Network& network();
  NetworkOptions network_options();
  ReadOptions read_options();
  /// The limits in force or, with --graph, those given for projections.
  const std::vector<Rate>& rates() const { return rates_; }

  /// Throws Error now if --core-size or --seed cannot work, so that nothing is opened in vain.
  void check_core_flags() const;
  /// Grows the core if --core-size asks for it. `fallback_seed` serves if there is no other.
  std::optional<CoreReport> grow_core(const std::string& fallback_seed);

  /// Notes why work was cut short; the gravest reason decides the exit code.
  void note(Stop stop);
  /// Ends the run: prints the spend and how to go on, and writes --summary.
  Exit close(Exit outcome);
  /// The same, after an Error.
  Exit abandon(const Error& error);

  const Settings& settings;
  Console console;
  double route_seconds = 0;
  /// Further members of the summary.
  Record summary_fields = Record::object();
  bool show_spend = true;
  const std::int64_t started_ms = unix_ms_now();

 private:
  void open_api(bool offline);
  Exit explain_stop(Exit outcome);
  void write_summary(Exit exit);

  std::optional<OutputFile> summary_;
  std::vector<Rate> rates_;
  std::shared_ptr<const Graph> graph_;
  std::unique_ptr<Source> source_;
  HttpOracle* api_ = nullptr;
  Directory directory_;
  Circumstances circumstances_;
  std::optional<BeforeWaiting> before_waiting_;
  std::optional<Network> network_;
  Stop stop_ = Stop::none;
  double core_seconds_ = 0;
  Stopwatch elapsed_;
};

}  // namespace wormpath::cli
