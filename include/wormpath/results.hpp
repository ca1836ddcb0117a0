// What the calls of a Session return. A result includes the names and other details that are needed
// to display it, so it stays valid after its session has closed, and any thread may read it. The
// "data source" is the API, function or graph that the session reads, and an "inquiry" asks for a
// path from a source node to a target node.
#pragma once

#include <array>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "wormpath/present.hpp"

namespace wormpath {

/// How a call ended. The command line has an exit code for each value.
enum class Outcome : std::uint8_t {
  done,
  /// Session::path proved that there is no path, or that the source node or the target node does
  /// not exist.
  no_path,
  /// The call threw, or a probe found that the API's configuration does not match the
  /// server's replies.
  bad_input,
  unfinished,   ///< The budget, being offline or a hidden list left some of the work undone.
  api_failed,   ///< The API refused the credentials, or kept failing.
  interrupted,  ///< The call was cancelled.
};

/// Returns the outcome's name, such as "api_failed".
std::string_view word_for(Outcome outcome);
/// Returns the name of the reason to stop, such as "budget". It is empty for Stop::none.
std::string_view word_for(Stop stop);
/// Returns the value as the option `edges` spells it, such as "mutual".
std::string_view word_for(Edges edges);

/// The outcome of a call, with its cause.
struct Ending {
  Outcome outcome = Outcome::done;
  /// Why fetching was cut short, if it was. The outcome can still be `done`, as when a batch has
  /// spread its budget over its pairs, used all of it, and found an answer for every pair.
  Stop stop = Stop::none;
  /// If `stop` kept the call from finishing, this tells the user why. It has no final period.
  std::string message{};
  /// Whether fetched lists were stored, so that the same call would go on from where this one
  /// ended.
  bool can_resume = false;
};

/// Counts the answers of a batch by their status and by the length of their path.
struct AnswerCounts {
  std::array<std::uint64_t, 4> by_status{};  ///< In the order of Status.
  std::uint64_t proven = 0;                  ///< Paths that are proven shortest.
  std::map<std::size_t, std::uint64_t> by_length{};
  std::map<std::size_t, std::uint64_t> proven_by_length{};

  void add(const Answer& answer);
  std::uint64_t with(Status status) const { return by_status[static_cast<std::size_t>(status)]; }
  std::uint64_t total() const;
  /// Returns the mean length of the paths that were found, or zero if there are none.
  double mean_length() const;
};

/// What one call, or a whole session, has spent and achieved. A member that does not apply is
/// empty.
struct Summary {
  struct NeighborhoodSize {
    std::size_t nodes = 0;
    std::size_t edges = 0;
    bool complete = false;
  };

  Ending ending{};
  Spend spend{};
  /// Whether the requests were only simulated, because the data source is a graph in memory.
  /// `spend` then counts what an API that served the graph would have needed.
  bool modelled = false;
  double core_seconds = 0;
  double route_seconds = 0;  ///< Time inside the router, without loading, indexing or waiting.
  double elapsed_seconds = 0;
  std::optional<CoreReport> core{};
  /// The age of the oldest fact behind the result, if that was stored before the session began.
  std::optional<double> oldest_fact_seconds{};
  std::optional<AuditReport> audit{};
  std::optional<AnswerCounts> answers{};
  std::optional<NeighborhoodSize> neighborhood{};
  Provenance provenance{};
  std::string methods{};  ///< For a study, the paragraph that `describe_methods` gives.
};

/// What is known about a node, for showing it to a user. The node need not be a human: it can also
/// be an organization or a wiki page.
struct Person {
  Node node = 0;
  std::string id{};
  std::string name{};  ///< The id, if the data source has no other name for the node.
  /// Whether the person asks not to be shown to the public. Empty if the API has not been asked.
  std::optional<bool> discreet{};
  std::string profile_url{};  ///< The node's web address. Empty if the data source gives none.
  /// The name that the person chose to be shown under, such as "Ann Lee". It need not be unique,
  /// and is empty if there is none or it is not known.
  std::string display_name{};
  /// The lengths of the node's out-list and in-list as the data source counts them, if it does.
  /// Where all links are mutual, `follows` is the number of neighbors and `followers` is empty.
  std::optional<std::uint64_t> follows{};
  std::optional<std::uint64_t> followers{};

  /// Whether a page or a report may show who this is. It may not if the person asks not to be shown
  /// to the public, or if their wish is not known.
  bool may_be_shown() const { return discreet == false; }
};

/// Describes the nodes that a result mentions, and perhaps others. It is cheap to copy, since
/// copies share one table that never changes.
class People {
 public:
  using Table = std::unordered_map<Node, Person>;

  People() = default;
  /// `origin` identifies the opening of the data source during which the nodes were numbered. Node
  /// numbers with different origins cannot be compared.
  People(Table table, std::uint64_t origin)
      : table_(std::make_shared<const Table>(std::move(table))), origin_(origin) {}

  bool contains(Node node) const { return table_ && table_->contains(node); }
  /// Returns the description of a node. Throws std::out_of_range if there is none.
  const Person& at(Node node) const;
  std::uint64_t origin() const { return origin_; }
  /// Returns a view for the functions of present.hpp. This object must outlive the view.
  Directory directory() const;

 private:
  std::shared_ptr<const Table> table_;
  std::uint64_t origin_ = 0;
};

/// One inquiry with its answer.
struct InquiryResult {
  Inquiry inquiry{};
  Answer answer{};
  /// The nodes that the source and the target stand for. Either is empty if it is not known.
  std::array<std::optional<Node>, 2> ends{};
  /// Describes the source and target nodes, the nodes of the listed paths, every waypoint,
  /// and the owner of Answer::obstacle_list.
  People people{};
  /// The options of the call and the traits of the data source, which decide the advice that goes
  /// with the answer.
  std::shared_ptr<const Circumstances> circumstances{};
};

struct PathResult {
  /// Empty only if the call was interrupted or the API failed; the summary says which.
  std::optional<InquiryResult> answered{};
  /// Describes the source and the options of the call. Null if the source was never opened.
  std::shared_ptr<const Circumstances> circumstances{};
  Summary summary{};
};

/// What is known about the distance between each pair of names in a list, as Session::among finds
/// it.
class DistanceTable {
 public:
  struct Cell {
    enum class Kind : std::uint8_t { unknown, proven, at_most, no_path };
    Kind kind = Kind::unknown;
    std::uint32_t hops = 0;  ///< Meaningful for `proven` and `at_most`.
  };

  /// Starts with every distance unknown, except that from each name to itself.
  explicit DistanceTable(std::vector<std::string> names);

  const std::vector<std::string>& names() const { return names_; }
  /// `from` and `to` are positions in `names`.
  const Cell& at(std::size_t from, std::size_t to) const {
    return cells_[from * names_.size() + to];
  }
  void set(std::size_t from, std::size_t to, const Answer& answer);
  /// Returns the table of only the names at the given positions.
  DistanceTable subset(const std::vector<std::size_t>& positions) const;

 private:
  std::vector<std::string> names_;
  std::vector<Cell> cells_;
};

struct BatchResult {
  /// The answers in input order, unless BatchCall::on_answer received them instead. If the call was
  /// interrupted or the API failed, the last pairs may have no answer here.
  std::vector<InquiryResult> answers{};
  std::size_t inquiries = 0;                 ///< How many pairs were asked about.
  std::optional<DistanceTable> distances{};  ///< Only Session::among gives these.
  /// Describes the data source and the options of the call. Null if the data source was never
  /// opened.
  std::shared_ptr<const Circumstances> circumstances{};
  Summary summary{};  ///< It holds the counts of the answers, and the error that an audit measured.
};

/// Part of the known graph.
struct Subgraph {
  struct Member {
    Person person{};
    Ring ring = Ring::periphery;
    std::optional<ListState> state{};     ///< Empty if the node's list was never fetched.
    std::optional<std::uint32_t> hops{};  ///< The distance from the center of a neighborhood.
  };
  std::vector<Member> members{};
  /// Each edge is two positions in `members`. An undirected edge appears once.
  std::vector<std::pair<std::size_t, std::size_t>> edges{};
  Circumstances circumstances{};
  std::uint64_t origin = 0;  ///< Identifies the opening of the data source that numbered the nodes.
  /// For each edge, when the source last showed it, in milliseconds since 1970, or zero if that is
  /// not known. A mutual edge has the older date of its two links. The vector may be empty.
  std::vector<std::int64_t> edge_dates{};
};

struct GraphResult {
  Subgraph graph{};
  Summary summary{};
};

struct NeighborhoodResult {
  /// The center comes first, and the others follow by their distance from it. There are no members
  /// if the center could not be looked up.
  Subgraph graph{};
  std::uint32_t hops = 0;  ///< The distance that was asked for.
  bool complete = false;
  /// The requests spent on looking up the center and fetching lists. It excludes those spent on
  /// fetching the members' display names.
  std::uint64_t crawl_requests = 0;
  std::vector<std::string> omissions{};  ///< Sentences that say what may be missing.
  Summary summary{};
};

struct ProfilesResult {
  People people{};
  Summary summary{};
};

struct PersonResult {
  /// Empty if there is no such node, which the outcome `no_path` says, or if the name could not be
  /// looked up.
  std::optional<Person> person{};
  Summary summary{};
};

struct NameSearchResult {
  /// What became of the search on the service.
  enum class Service : std::uint8_t {
    answered,      ///< The service has answered for this text, now or in a stored reply.
    not_offered,   ///< The data source has no search, or the text is too short for one.
    busy,          ///< Another call was running or waiting, and the search gave way to it.
    out_of_quota,  ///< The search would have had to wait for a rate limit.
    not_allowed,   ///< The budget is spent, or the data source is offline.
    failed,        ///< The service failed or refused. It is left alone for a while after that.
  };
  /// The likeliest come first. Whatever `service` says, these include the matches in the store.
  std::vector<Person> people{};
  Service service = Service::not_offered;
  std::uint64_t requests = 0;
};

/// What a data source offers, so that a front end can show only the choices that work.
struct SourceAbilities {
  Circumstances circumstances{};  ///< Its `reading` is the data source's own choice of edges.
  /// The values that CallOptions::edges may have. There are none if the data source has no one-way
  /// links, and only `directed` if it cannot list the links to a node.
  std::vector<Edges> edges{};
  bool searches_names = false;  ///< Whether Session::search_names can ask the service.
  /// Whether a study without groups can draw its people from the service.
  bool draws_accounts = false;
};

struct CoreResult {
  CoreReport core{};
  /// Set if a label index was asked for and the core was finished.
  std::optional<IndexReport> index{};
  double index_seconds = 0;
  Summary summary{};
};

struct DroppedCore {
  std::size_t inner = 0;  ///< How many members the core had. It is zero if there was none.
  Circumstances circumstances{};
  Summary summary{};
};

struct IndexResult {
  IndexReport index{};
  Summary summary{};
};

struct StatusResult {
  /// One rate limit, and what is left of it.
  struct Quota {
    std::uint64_t left = 0;
    std::string
        rate{};  ///< A configured limit, such as "300/5m". Empty if the server announced it.
    /// The requests that it covers, such as "later pages". It is empty if the limit covers every
    /// request.
    std::string scope{};
    std::chrono::milliseconds resets_in{0};  ///< Known only for a limit that the server announced.
  };
  struct Api {
    std::string name{};
    std::string base_url{};
    std::optional<std::uint64_t> store_bytes{};  ///< Empty if the store has not been created yet.
    std::uint64_t index_bytes = 0;               ///< The size of the index that Method::m uses.
    std::vector<Quota> quotas{};
    std::chrono::milliseconds wait{0};  ///< What is left of a pause that the server asked for.
    bool verified = false;              ///< Whether the whole store was checked, and found sound.
  };
  struct GraphSize {
    std::uint64_t nodes = 0;
    std::uint64_t edges = 0;
  };

  Census known{};
  std::optional<StoreReport> store{};  ///< Empty if the data source is a graph in memory.
  std::optional<Api> api{};
  /// The size of the whole graph, if the data source is a graph in memory.
  std::optional<GraphSize> graph{};
  Circumstances circumstances{};
  Summary summary{};
};

/// How many more requests a session may make.
struct Remaining {
  std::uint64_t spent = 0;                ///< The session's requests so far.
  std::optional<std::uint64_t> budget{};  ///< What is left of the session's budget, if it has one.
  /// Every rate limit, less what any process has used of it through the same store.
  std::vector<StatusResult::Quota> quotas{};
  /// How many requests for lists the rate limits allow now. It is empty if there is no limit.
  std::optional<std::uint64_t> quota{};
  /// The time until the rate limits allow the next request for a list.
  std::chrono::milliseconds wait{0};
};

/// What `store_status` reads from a store's file. The known nodes and edges and the quota are not
/// here, because they depend on the source's configuration.
struct StoreFileStatus {
  enum class Origin : std::uint8_t { api, graph, function };

  StoreReport store{};  ///< Its `quota_left` is always empty.
  Origin filled_by = Origin::api;
  std::string base_url{};  ///< Empty unless an API has filled the store.
  std::uint64_t bytes = 0;
  std::size_t format = 0;
  /// The number of nodes in each core, by the way of reading links that it was grown for.
  std::map<std::string, std::uint64_t> cores{};
  std::uint64_t index_bytes = 0;  ///< The size of the label indexes of all cores.
  bool verified = false;          ///< Whether the whole file was checked, and found sound.
};

struct ForgetResult {
  std::string name{};  ///< The name or id as the store has it.
  bool is_id = true;   ///< Whether `name` was taken for an id, rather than a handle.
  bool was_stored = false;
  /// How many other nodes' lists named the node. Only an API's store counts them.
  std::uint64_t lists_changed = 0;
  Summary summary{};
};

/// One line of what a probe saw, such as a request, a header or a problem. It never holds the
/// token.
struct ProbeLine {
  std::string heading{};
  std::string text{};
};

/// The API's configuration matches the server's replies if the summary's outcome is `done`.
struct ProbeResult {
  std::vector<ProbeLine> lines{};
  Summary summary{};
};

struct ExperimentRecord;

struct ExperimentResult {
  /// The trials, which `experiment_files` and `format_experiment` in report.hpp turn into CSV, JSON
  /// and HTML. Null if the call was interrupted before the first trial could start.
  std::shared_ptr<const ExperimentRecord> record{};
  Summary summary{};
};

}  // namespace wormpath
