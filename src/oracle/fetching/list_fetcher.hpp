#pragma once

#include <cstdint>
#include <limits>
#include <map>
#include <optional>
#include <span>

#include "oracle/edges/neighbor_reader.hpp"
#include "oracle/fetching/list_writer.hpp"

namespace wormpath {

/// Fetches one list at a time, with a request for each page, and stores it through ListWriter.
///
/// A list goes through up to four stages. Its pages are read. If pages are addressed by position,
/// those that may have shifted are read again. If they were asked for by name, the name is checked
/// to belong to the list's node still. Finally the list is judged complete or not, and stored.
///
/// The arguments of a task must outlive it. A task may be abandoned whenever it has no request in
/// flight, and a later one then resumes the list.
class ListFetcher {
 public:
  static constexpr std::uint32_t no_page_limit = std::numeric_limits<std::uint32_t>::max();

  ListFetcher(const Endpoint& endpoint, Cache& cache, NeighborReader& reader,
              RequestStack& requests, IdentityChecker& identity, ListWriter& writer);

  /// Fetches all the lists that a query from routing needs, unless the run stops first.
  Task<Done> complete(Query query, RequestTracker& tracker);
  /// Reads one of the API's lists until it has `page_limit` pages or has ended.
  Task<Done> read(Query list, std::uint32_t page_limit, RequestTracker& tracker);

 private:
  /// Pages are dropped, to be read again, if the name that they were asked for by was outdated.
  enum class Pages { kept, dropped };
  enum class Recheck { list_has_ended, list_restarted, request_failed };

  Task<Pages> fetch_list(Query query, std::uint32_t page_limit, RequestTracker& tracker);
  bool should_fetch_other_list(const LockedList& list, std::uint32_t page_limit) const;
  /// Reads the pages, and looks the owner up first or in between if its name is needed or stale.
  Task<Done> fetch_pages(LockedList& list, std::uint32_t page_limit, RequestTracker& tracker);
  Task<Done> read_pages(LockedList& list, std::uint32_t page_limit, Question& question,
                        RequestTracker& tracker);
  bool cursor_has_expired(const ListDraft& draft, const Reply& reply, bool resumed) const;
  Task<Recheck> recheck_pages(ListDraft& draft, Question& question, RequestTracker& tracker);
  Task<Pages> confirm_owner(std::span<LockedList> lists, RequestTracker& tracker);

  const Endpoint& endpoint_;
  const EndpointConfig& config_;
  Cache& cache_;
  NeighborReader& reader_;
  RequestStack& requests_;
  const ApiHealth& health_;
  IdentityChecker& identity_;
  ListWriter& writer_;
  /// How often each node's pages were dropped because the name in the request was outdated.
  std::map<Node, int> wrong_names_;
  bool by_name_only_ = false;  ///< The server has turned out not to serve lists by id.
  /// The number of pages after which the server has refused to go on with a list.
  std::optional<std::uint32_t> refused_after_;
};

}  // namespace wormpath
