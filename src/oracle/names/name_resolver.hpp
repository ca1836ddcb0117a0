#pragma once

#include <set>

#include "oracle/fetching/list_fetcher.hpp"
#include "oracle/requests/batch_sender.hpp"

namespace wormpath {

/// Turns what people type into nodes: from the store if it can, else with a lookup, or with the
/// first page of the list that is needed anyway. A task's arguments must outlive it.
class NameResolver {
 public:
  NameResolver(const Endpoint& endpoint, Cache& cache, ListFetcher& fetcher, BatchSender& batches,
               Dispatcher& dispatcher, ApiHealth& health, CallbackQueue& callbacks, bool offline);

  /// What can be told without a request; empty if it takes one.
  std::optional<Resolved> recall(const TypedName& name);
  Task<bool> resolve(const TypedName& name, Direction needed, Bill& bill, Resolved& result);

  /// How many handles one request can look up; zero if the API has no such request.
  std::size_t handles_at_once() const;
  /// One request for the first few. Stores what the API knows of them, so that `recall` then finds
  /// most, and leaves only those that another such request could serve.
  Task<bool> look_up_many(std::vector<std::string>& handles, Direction needed, Bill& bill);
  /// Whether it is a batch of lists that looks them up, and so brings their first pages too.
  bool looks_up_by_lists() const;

  /// The node that the store has under a name or id, now or formerly, however old that word is.
  std::optional<Node> stored_as(const TypedName& name);

 private:
  std::optional<Resolved> recall_id(const std::string& id);
  std::optional<Resolved> recall_handle(const std::string& handle);
  std::optional<Resolved> recall_lookup(const std::string& typed);
  std::optional<Node> node_shown_as(const std::string& text);
  Resolved follow_redirects(const std::string& typed, Node node, std::optional<Timestamp> as_of);
  Task<Resolved> ask(const std::string& text, bool is_handle, Direction needed, Bill& bill);
  Task<bool> read_many(std::vector<std::string>& handles, Direction needed, Bill& bill);
  /// Empty if the node has been forgotten, under another name.
  std::optional<Node> record_subject(const std::string& text, const Reply& reply);
  Resolved record_absence(const std::string& text, const Reply& reply);

  const Endpoint& endpoint_;
  const EndpointConfig& config_;
  Cache& cache_;
  NodeTable& table_;
  ListFetcher& fetcher_;
  BatchSender& batches_;
  Dispatcher& dispatcher_;
  ApiHealth& health_;
  CallbackQueue& callbacks_;
  bool offline_;
  std::set<std::string> told_;  ///< Names that the user has been told lead elsewhere.
};

}  // namespace wormpath
