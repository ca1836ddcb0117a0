#pragma once

#include <map>

#include "experiment/experiment.hpp"

namespace wormpath {

/// Lets the methods of an experiment share one API, while each is measured as if the cache were
/// empty. A list that another method has fetched is not fetched again, but its pages are counted.
class Meter final : public NodeOracle {
 public:
  explicit Meter(const Subject& subject) : subject_(subject), api_(*subject.api) {}

  std::vector<Resolved> resolve(const Lookup& lookup) override;
  std::string id(Node node) override { return api_.id(node); }
  Stop fetch(const Demand& demand, const ListSink& sink) override;
  OracleTraits traits() const override { return api_.traits(); }

  /// Returns why the API itself stopped. Running out of the method's own allowance does not count.
  Stop api_stop() const { return api_stop_; }
  /// Returns the dates of the lists that the method has read.
  FactDates dates() const;

 private:
  void note_seen(Node node);

  const Subject& subject_;
  Source& api_;
  std::vector<bool> seen_;
  std::map<std::pair<Node, Direction>, std::uint32_t> pages_counted_;
  Stop api_stop_ = Stop::none;
};

}  // namespace wormpath
