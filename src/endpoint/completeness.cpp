#include "endpoint/completeness.hpp"

namespace wormpath {
namespace {

using Counts = EndedList::Counts;

Completeness assess_by_counts(const NodeConfig& config, const EndedList& list) {
  const auto& counts = list.owner.counts;
  const auto count = counts[static_cast<std::size_t>(list.direction)];
  const bool is_below_count = !config.counts_include_outsiders && list.entries < count.value_or(0);
  if (list.entries == 0 && !list.total) {
    const bool may_be_private = may_hide_lists(config, list.owner);
    const bool unconfirmed = !count && (config.empty_means == EmptyMeans::hidden ||
                                        config.empty_means == EmptyMeans::check);
    if (is_below_count || may_be_private || unconfirmed || list.owner.bystander)
      return Completeness::hidden;
  }
  if (is_below_count) return Completeness::partial;
  // A refreshed count explains a short list only if it matches exactly, and no entry could have
  // shifted between pages. An exact match is also needed where a token can hide entries that the
  // public sees.
  const bool must_match_count = (list.counts == Counts::refreshed && !list.total && count) ||
                                (list.with_token && config.token_filters_lists);
  if (must_match_count && count != list.entries) return Completeness::partial;
  return list.counts == Counts::refreshed && list.may_have_shifted ? Completeness::partial
                                                                   : Completeness::complete;
}

}  // namespace

bool may_hide_lists(const NodeConfig& config, const Profile& node) {
  return node.hides_lists.value_or(config.zero_counts_hide && node.counts[0] == 0U &&
                                   node.counts[1] == 0U);
}

Completeness assess_completeness(const NodeConfig& config, const EndedList& list) {
  if (list.known_in_part) return Completeness::partial;
  if (!config.counts_include_outsiders && list.entries < list.total.value_or(0))
    return list.entries == 0 ? Completeness::hidden : Completeness::partial;
  const Completeness verdict = assess_by_counts(config, list);
  const bool depends_on_counts =
      verdict != Completeness::complete ||
      (list.entries == 0 && !list.total && config.empty_means == EmptyMeans::check);
  return depends_on_counts && list.counts == Counts::old ? Completeness::needs_counts : verdict;
}

}  // namespace wormpath
