#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "session/open_source.hpp"

namespace wormpath {

/// Collects the provenance of one call of a session, while the call does its work.
class ProvenanceRecorder {
 public:
  /// `options` must outlive the recorder. `call_command` is CallOptions::command.
  ProvenanceRecorder(const SessionOptions& options, std::string call_command);

  void set_method(std::string method) { recorded_.method = std::move(method); }
  void set_random_seed(std::uint64_t seed) { recorded_.random_seed = seed; }
  /// Overrides the source's edges, for a call that reads a graph as some service would.
  void set_edges(std::optional<Edges> edges) { recorded_.edges = edges; }
  void note_fact_date(std::optional<std::int64_t> date) { recorded_.facts.include(date); }
  /// Records the names of the nodes that the call leaves out.
  void set_avoided(std::vector<std::string> names);

  /// Records a person's name that the command may hold. An empty name is ignored.
  void note_name(const std::string& name);
  /// Records the address of a list, which names the list's owner.
  void note_list_address(const std::string& address);
  /// Finds out, without a request, who of the recorded people may be shown. Until this is called,
  /// none of them may be.
  void look_up_names(OpenSource& source);

  /// Returns what has been recorded. `source` is null unless the data source is open.
  Provenance provenance(OpenSource* source) const;

 private:
  const SessionOptions& options_;
  Provenance recorded_;
  std::vector<std::string> list_addresses_;
};

}  // namespace wormpath
