#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "results.hpp"
#include "watcher.hpp"

namespace wormpath::python {

struct Question {
  Method method = Method::automatic;
  std::optional<std::uint32_t> max_error;
  bool all_paths = false;
  std::size_t max_paths = 100;

  bool operator==(const Question&) const = default;
};

/// Part of the known graph.
struct Subgraph {
  struct Member {
    Person person;
    Ring ring = Ring::periphery;
    std::optional<ListState> state;
    std::optional<std::uint32_t> hops;
  };
  std::vector<Member> members;
  std::vector<std::pair<std::size_t, std::size_t>> edges;
};

/// An open source with its Network. Every member is called with the GIL, by one thread at a time,
/// and lets go of it while it works.
class Session {
 public:
  using Opener = std::function<std::unique_ptr<Source>(Watcher&)>;

  /// `keeps_lists` is whether the source has a store that outlives it.
  Session(py::handle on_notice, py::handle on_progress, const Opener& open, NetworkOptions options,
          std::optional<Edges> reading, bool keeps_lists);

  /// Replaces those of the last call. Returns what each stands for.
  std::vector<Resolved> avoid(const std::vector<std::string>& names);
  /// For free, and so perhaps not at all.
  std::optional<Node> known_as(const std::string& name);
  Results route(std::vector<Inquiry> inquiries, const Question& question,
                const BatchOptions& options);
  CoreReport grow_core(const CoreOptions& options);
  IndexReport build_index();
  std::pair<Neighborhood, Subgraph> around(const AroundOptions& options);
  Subgraph known(bool core_only);
  std::pair<Census, std::optional<StoreReport>> status(bool exact);
  bool forget(const std::string& name);
  Stop finish();
  /// Lets go of the store, even if something still refers to the session. Nothing may follow it.
  void close() {
    router_.reset();
    network_.reset();
    source_.reset();
  }

  Source& source() { return *source_; }
  Watcher& watcher() { return watcher_; }

 private:
  template <class Work>
  auto run(const Work& work);
  Person person(Node node);
  void look_up_people(Results& results);

  Watcher watcher_;
  std::unique_ptr<Source> source_;
  std::unique_ptr<Network> network_;
  std::optional<std::pair<Question, Router>> router_;  ///< The last, since making one takes time.
  Circumstances circumstances_;
  std::shared_ptr<People> people_;  ///< Only grows, until a request may have renamed somebody.
  std::uint64_t people_as_of_ = unlimited;  ///< In requests.
};

/// An option as Python's messages write it.
inline std::string as_keyword(std::string_view option) {
  return "`" +
         std::string(option == "core_size"   ? "grow_core"
                     : option == "all"       ? "all_paths"
                     : option == "no_header" ? "header=False"
                                             : option) +
         "`";
}

}  // namespace wormpath::python
