// Session: the application layer. It opens a data source (an API, a function or a graph) and
// answers every kind of question about the network in it. The command line and the Python package
// are built on it, and most programs need nothing lower. The "store" is the SQLite file that caches
// what was fetched. The "core" is a set of well-connected nodes that the approximate methods route
// through. A "batch" is many pairs of nodes answered in one call.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <stop_token>
#include <string>
#include <variant>
#include <vector>

#include "wormpath/results.hpp"
#include "wormpath/studies.hpp"

namespace wormpath {

/// A random graph that stands in for a real network.
struct GeneratedGraph {
  enum class Shape : std::uint8_t {
    chung_lu,  ///< Undirected, with degrees that follow a power law.
    young,     ///< One-way follows, as on a young service where most lists are short.
    grown,     ///< One-way follows, as on a grown service with much longer lists.
  };
  std::uint64_t nodes = 0;
  Shape shape = Shape::chung_lu;
  double mean_degree = 10;  ///< Used only for `chung_lu`.
};

/// A graph in memory, whose requests are counted as if an API served it.
struct GraphSource {
  /// The path of an edge list, where "-" is standard input, or else a graph to generate.
  std::variant<std::string, GeneratedGraph> graph{};
  GraphOptions options{};
  /// Limits such as "300/5m". They only convert forecasts into time, and never cause a wait.
  std::vector<std::string> rates{};
};

/// What the current call is doing, or else what the last one did.
struct Activity {
  std::string stage{};  ///< Such as "core" or "pairs". Empty if the work has no stages.
  std::uint64_t done = 0;
  std::uint64_t total = 0;  ///< Zero if it is not known.
  /// Whether the stage is upkeep of the store, such as indexing it, that the user did not ask for.
  bool is_maintenance = false;
  Spend spend{};                            ///< Since the session began.
  std::chrono::milliseconds quota_wait{0};  ///< The wait for quota that lies ahead.
  std::optional<double> seconds_left{};     ///< An estimate for the stage, once one can be made.
  /// During Session::path, no path is shorter than this. It is set once the search needs a request.
  std::optional<std::uint32_t> lower_bound{};
  /// The people on the best path so far. It is set together with `lower_bound`.
  std::vector<Person> best_path{};
  /// During a study, the mean distance or the largest broker's share so far, once there is one.
  std::optional<Estimate> estimate{};
};

/// Callbacks run on the thread that made the call. They may use Session::activity and
/// Session::release_store_locks, and any other use of the session throws Error.
struct SessionOptions {
  /// The session supplies the source's callbacks for notices, progress, activity and interruption,
  /// so any that are set here are not used. The source's `budget` covers the whole session.
  std::variant<ApiOptions, GraphSource, FunctionOptions> source{};
  /// Breaks ties, draws samples and generates graphs. If unset, it is the random seed of the saved
  /// core, or 1 if no core is saved.
  std::optional<std::uint64_t> random_seed{};
  /// The most bytes for the core's label index, which Method::m uses. A larger one is not built.
  std::size_t index_memory_limit = NetworkOptions{}.index_memory_limit;
  /// About how many bytes of a large store to keep in memory.
  std::size_t cache_memory = NetworkOptions{}.cache_memory;

  /// Writes an option's name as the user would type it, in notices, explanations and
  /// Ending::message. Pass the same function to Error::worded.
  Error::Spelling spell = Error::as_flag;
  /// Receives sentences about choices made, forecasts and other things that are good to know.
  std::function<void(const std::string&)> on_notice{};
  /// Receives sentences that the user must see, because a result is not what was asked for.
  std::function<void(const std::string&)> on_warning{};
  /// Called as the work makes progress, and at least ten times a second while fetching.
  std::function<void(const Activity&)> on_activity{};
  /// Called each time that the source has been opened, before any request is made.
  std::function<void()> on_open{};
  /// Polled during every call, also while it waits for its turn. Returning true interrupts the
  /// call.
  std::function<bool()> interrupted{};
  /// A program that makes a new session for each question sets `one_run`, so that advice fits it.
  SourceLifetime lifetime = SourceLifetime::many_calls;
  /// The words of the command line that made the session, starting with the program's name, for
  /// Provenance::command. The session leaves out any credentials in them.
  std::vector<std::string> command{};
};

/// The options of every call that can make requests. They hold for that call alone.
struct CallOptions {
  /// The most requests for this call, lookups of names included. The source's budget holds too.
  std::optional<std::uint64_t> budget{};
  /// Any thread can interrupt the call through this token's std::stop_source.
  std::stop_token cancel{};
  /// How one-way links become edges, in place of the source's own choice. Every choice reads the
  /// same stored lists, and has a core of its own. A call throws Error for a value that is not in
  /// SourceAbilities::edges, unless that is empty, in which case the value is ignored.
  std::optional<Edges> edges{};
  /// Receives the activity of this call alone: first when the call gets its turn, and then as
  /// SessionOptions::on_activity does, under the same rules. Its `spend` counts from the start of
  /// this call.
  std::function<void(const Activity&)> on_activity{};
  /// The call as its user would write it, such as `network.brokers(top=5)`. If it is not empty, it
  /// replaces SessionOptions::command in the provenance. It must name nobody.
  std::string command{};
};

/// The ids that a list of names stood for when wormpath wrote it to a file; see BatchInput in
/// input.hpp. A call looks up each id in place of its name, and its answers still show the name.
struct RecordedIds {
  /// One entry for each name, and so two for each pair, or else none at all. An entry is empty if
  /// the name's id is not known.
  std::vector<std::string> ids{};
  /// The Circumstances::api that the ids belong to, if that is known. Other APIs ignore them.
  std::string api{};
};

/// Nodes that a call leaves out of the network. Paths, bounds and `no_path` are then about the
/// network without them. While any of the names cannot be looked up, every answer is undecided.
struct Avoidance {
  /// It is an error if one of these does not exist, or is the source or target of Session::path, or
  /// the center of Session::around.
  std::vector<std::string> names{};
  /// These are avoided too, but one that does not exist only causes a warning, which suits a long
  /// list from a file.
  std::vector<std::string> if_found{};
  RecordedIds recorded{};  ///< The ids of the names in `if_found`.

  bool empty() const { return names.empty() && if_found.empty(); }
};

/// A core to grow, or to grow further.
struct CoreRequest {
  std::string size{};  ///< A number of nodes, or a share such as "6%". If empty, nothing is grown.
  std::string seed{};  ///< The node to start from. If empty, the saved core is continued.
  /// The number of nodes behind an API, which a core size in percent needs.
  std::optional<std::uint64_t> node_count{};
};

struct PathCall {
  CallOptions limits{};
  Method method = Method::automatic;
  /// If set, the search goes on until the path is proven to be within this many hops of the
  /// shortest.
  std::optional<std::uint32_t> max_error{};
  bool all_paths = false;  ///< Whether to find every shortest path, which takes exact search.
  std::size_t max_paths = RouteOptions{}.max_paths;  ///< How many of those paths to list.
  Avoidance avoid{};
  /// This core is grown first. If it names no node to start from and no core is saved, it starts at
  /// the first pair's source node that is usable.
  CoreRequest core{};
  std::size_t audit = 0;  ///< How many random pairs to solve exactly, to measure the error.
};

struct BatchCall {
  /// Applies to every pair. With Method::automatic, no `max_error` and a budget on the call or the
  /// source, the budget is spread over all the pairs, and the answers come at the end.
  PathCall routing{};
  /// If set, it receives each answer as soon as that is ready, and the result keeps none of them.
  std::function<void(const InquiryResult&)> on_answer{};
  RecordedIds recorded{};  ///< The ids of the call's list of pairs or of names.
};

struct AroundCall {
  CallOptions limits{};
  std::uint32_t hops = 1;
  Avoidance avoid{};
};

/// The people of one group of a study.
struct StudyGroup {
  std::string label{};  ///< If it is empty, the group is called "group 1" or the like.
  std::vector<std::string> names{};
  /// The address of a list on the service, whose members are added to `names`.
  std::string address{};
  RecordedIds recorded{};  ///< The ids of `names`.
};

/// The options that Session::separation and Session::brokers share.
struct StudyCall {
  CallOptions limits{};
  /// Without groups, the people are the nodes of a graph, or accounts drawn from an API.
  std::vector<StudyGroup> groups{};
  GroupPairing pairing = GroupPairing::first_to_second;
  /// The study stops once its intervals reach no further than this to either side, on average: in
  /// hops for the mean distance, and as a share for brokers. Zero asks for every pair. If neither
  /// this nor `pairs` is set, a default applies, and the call is done even if it misses that.
  std::optional<double> precision{};
  /// The most pairs to draw for each line of figures.
  std::optional<std::uint64_t> pairs{};
  /// People with shorter lists than these are no ends of pairs. Paths still pass through them.
  std::uint64_t min_follows = 0;
  std::uint64_t min_followers = 0;
  Avoidance avoid{};
  std::optional<std::uint64_t> random_seed{};  ///< If unset, it is the session's, or else 1.
};

struct SeparationCall {
  StudyCall study{};
  /// Receives the figures so far as the sample grows, at most a few times a second.
  std::function<void(const SeparationResult&)> on_estimate{};
};

struct BrokersCall {
  StudyCall study{};
  std::size_t top = 20;  ///< The most people to list.
  /// Receives the figures so far as the sample grows, at most a few times a second.
  std::function<void(const BrokersResult&)> on_estimate{};
};

struct CoreCall {
  CallOptions limits{};
  CoreRequest core{};
  bool build_index = false;  ///< Whether to build the label index for Method::m as well.
};

enum class GraphPart : std::uint8_t { known, core };

struct GraphCall {
  CallOptions limits{};
  GraphPart part = GraphPart::known;
  CoreRequest core{};  ///< This core is grown first. Without one, the call makes no request.
};

struct StatusCall {
  bool count = false;   ///< Whether to count a large store's nodes and edges instead of estimating.
  bool verify = false;  ///< Whether to check the whole store. Damage throws Error.
};

struct ProbeCall {
  CallOptions limits{};
  std::function<void(const ProbeLine&)> on_line{};  ///< Receives each line as soon as it is known.
};

/// A member that is empty takes the default that docs/experiments.md gives. Sizes, budgets and
/// counts are each a number, or a share such as "6%".
struct ExperimentCall {
  /// Counts the requests for a graph in memory as if the given API served it. Unset members come
  /// from the configuration.
  struct ModelledApi {
    std::string api{};  ///< A preset's name, or the path of a TOML file.
    std::optional<Edges> edges{};
    std::optional<std::uint32_t> page_size{};
  };

  std::stop_token cancel{};
  std::vector<std::string> methods{};
  std::vector<std::string> core_sizes{};
  std::vector<std::string> budgets{};
  std::vector<std::string> pair_counts{};
  std::vector<Inquiry> pairs{};  ///< If empty, random connected pairs are drawn from the graph.
  std::optional<std::uint32_t> repeats{};
  std::optional<std::uint32_t> truth_sample{};
  std::string seed{};
  std::optional<ModelledApi> like{};
  /// The number of nodes behind an API, which a core size in percent needs.
  std::optional<std::uint64_t> node_count{};
  /// Called after the options have been checked and before the first request. It may throw.
  std::function<void()> on_start{};
  RecordedIds recorded{};  ///< The ids of `pairs`.
};

/// Any number of threads may share a session. Their calls take turns in the order of their arrival.
/// Cancellation and `activity` never wait for a call, and nor do `abilities`, `complete_name` and
/// `remaining` once the source has been opened.
///
/// Bad options, files and stores throw Error. A spent budget, a failing API and an interruption are
/// not errors: the result's summary reports them, and what was fetched is kept.
class Session {
 public:
  /// Opens nothing yet. The first call checks its own options and then opens the source, so that a
  /// mistake in them creates no store and loads no graph.
  explicit Session(SessionOptions options);
  /// No call may be running. Call `close` first to learn how the session ended.
  ~Session();
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;

  /// Opens the source now, without a request, and returns its traits. Returns nothing if the
  /// opening was interrupted. An API that has failed is opened anew, so that later calls try it
  /// again. The spend and the budget carry over.
  std::optional<OracleTraits> open();
  /// Describes the source, which it opens if necessary.
  SourceAbilities abilities();

  /// Finds a path between two names or ids. Throws Error if either is text that the source cannot
  /// look up, such as the address of a profile on another service.
  PathResult path(const Inquiry& inquiry, const PathCall& call = {});
  /// Answers many inquiries in order. Those with a source or target in common share their search.
  BatchResult batch(std::span<const Inquiry> inquiries, const BatchCall& call = {});
  /// Answers a batch from one node to each of many.
  BatchResult paths_from(const std::string& source, std::span<const std::string> targets,
                         const BatchCall& call = {});
  /// Answers a batch from each of many nodes to one.
  BatchResult paths_to(const std::string& target, std::span<const std::string> sources,
                       const BatchCall& call = {});
  /// Answers a batch of every pair of different names, in both directions if edges are directed.
  /// Throws Error for more than `max_names_among` different names.
  BatchResult among(std::span<const std::string> names, const BatchCall& call = {});
  static constexpr std::size_t max_names_among = 2000;
  /// The most names in any list, such as the targets of `paths_from` or the nodes to avoid. A call
  /// with more throws Error.
  static constexpr std::size_t max_names = 5'000'000;
  /// The highest PathCall::max_paths. A call with more throws Error.
  static constexpr std::size_t max_listed_paths = 10'000'000;

  /// Fetches everyone within some hops of a node, and the edges among them. Throws Error if the
  /// node does not exist.
  NeighborhoodResult around(const std::string& center, const AroundCall& call = {});

  /// Estimates how far apart people are. With the same seed, the same call draws the same pairs in
  /// the same order, so a repeat resumes from the store and a larger budget extends the sample.
  /// Throws Error if there are no groups and the source cannot draw accounts, or there is no pair.
  SeparationResult separation(const SeparationCall& call = {});
  /// Estimates who lies on the shortest paths between people. It draws pairs as `separation` does.
  BrokersResult brokers(const BrokersCall& call = {});

  /// Grows the core that the approximate methods `e`, `h` and `m` (see Method) route through.
  CoreResult grow_core(const CoreCall& call);
  /// Discards the core and its label index, also from the store, and keeps every fetched list. It
  /// makes no request. Another session that is using the core keeps it until it is closed. Throws
  /// Error if the store is read-only.
  DroppedCore drop_core();
  /// Builds the label index of the core now, which Method::m would otherwise do at its first use.
  IndexResult build_index(const CallOptions& limits = {});

  /// Returns the known nodes and edges, or only those of the core.
  GraphResult known_graph(const GraphCall& call = {});
  /// Tells what is known, what has been spent and what quota is left. It makes no request.
  StatusResult status(const StatusCall& call = {});

  /// Asks the API for the names and privacy wishes that `people` lack for the given nodes, and
  /// returns new descriptions of those nodes. Reports use it. It returns `people` unchanged if they
  /// come from another session or from before a `forget`, and if the session is closed.
  ProfilesResult complete_profiles(const People& people, std::span<const Node> nodes,
                                   const CallOptions& limits = {});

  /// Returns at most `limit` people of the store or the graph whose names begin with `text`, the
  /// likeliest first. It makes no request, and returns only people who may be shown.
  std::vector<Person> complete_name(const std::string& text, std::size_t limit = 10);
  /// Completes a name with the help of the service's own search, at one request unless the reply
  /// for that text is stored. It never waits for quota, gives way to every other call, and has no
  /// effect on how the session ends. It returns only people who may be shown.
  NameSearchResult search_names(const std::string& text, std::size_t limit = 10,
                                const CallOptions& limits = {});
  /// Describes the node with that name or id, and fetches only the details that the store lacks. If
  /// it lacks none, or `limits.budget` is zero, this does not wait for a running call. Check
  /// Person::may_be_shown before showing the result to the public.
  PersonResult person(const std::string& name, const CallOptions& limits = {});

  /// Erases a node from the store and keeps it out of all that is fetched later. Throws Error if
  /// there is no writable store, or another session is fetching into it.
  ForgetResult forget(const std::string& name);
  /// Tries an API's configuration on one node and explains each reply. It stores no list.
  ProbeResult probe(const std::string& name, const ProbeCall& call = {});
  /// Compares methods, core sizes and budgets on the same pairs. On an API, the source must have a
  /// budget, which all trials share.
  ExperimentResult experiment(const ExperimentCall& call);

  /// Returns the current activity at once, on any thread.
  Activity activity() const;
  /// Returns what is left of the budget and the rate limits at this moment. It makes no request.
  Remaining remaining();
  /// Returns the totals of all calls so far, with the ending and the other results of the latest
  /// call. It does not wait for a call that is running, and does not include that call.
  Summary summary() const;

  /// Lets other processes fetch the lists that this session has locked. Every call does this when
  /// it ends. Call it yourself in BatchCall::on_answer before blocking for long, as on a full pipe.
  void release_store_locks();

  /// Interrupts any running call, stores the last replies and closes the source. Later calls throw
  /// Error. The ending is `api_failed` if the API, taken over the whole session, refused the
  /// credentials or kept failing. Closing again does nothing. If SessionOptions::interrupted ends
  /// the wait for a running call, the ending is `interrupted`, and `close` can be called again.
  Ending close();

 private:
  class Runner;

  template <class Result, class Work, class... Arguments>
  Result run(const CallOptions& limits, Work work, const Arguments&... arguments);

  std::unique_ptr<Runner> runner_;
};

/// Describes the store of any API, graph or function, of any format, from its file alone. It
/// changes nothing and makes no request, so `verify` repairs nothing, and `count` only recounts the
/// lists. Throws Error if the file is missing, damaged or not a store.
StoreFileStatus store_status(const std::string& path, const StatusCall& call = {});

}  // namespace wormpath
