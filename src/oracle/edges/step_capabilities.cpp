#include "oracle/edges/step_capabilities.hpp"

namespace wormpath {

bool goes_by_name(const LinkTestConfig& test) {
  return test.url.find("name}") != std::string::npos;
}

StepCapabilities step_capabilities_of(const EndpointConfig& config, std::size_t batch_size) {
  constexpr std::uint32_t test_and_two_name_checks = 3;
  const LinkTestConfig& test = config.link_test;
  const bool can_count = !config.profiles.url.empty() && !config.lists[0].count.empty();
  StepCapabilities capabilities{
      .max_pages = config.max_pages,
      .counts_at_once = can_count ? config.profiles.most : 0,
      .tests_at_once = test.url.empty() ? 0 : test.most,
      .tests_both_ways = !test.url.empty() && test.followed_by,
      .requests_a_test = goes_by_name(test) ? test_and_two_name_checks : 1};
  if (batch_size == 0) return capabilities;
  capabilities.lists_at_once = batch_size;
  capabilities.lists_share_a_page = config.batch.shared_paging;
  capabilities.both_lists_at_once = config.batch.has_both_lists();
  if (!test.filter.empty()) capabilities.tests_at_once = capabilities.testers_at_once = batch_size;
  return capabilities;
}

}  // namespace wormpath
