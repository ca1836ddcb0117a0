#pragma once

#include <vector>

#include "session/studies/study.hpp"
#include "studies/broker_estimator.hpp"

namespace wormpath {

/// One pass over the study of Session::brokers. It has a single stratum.
class BrokerStudy final : public Study {
 public:
  static constexpr StudyKind kind = StudyKind::brokers;

  BrokerStudy(StudyContext& context, const BrokersCall& options, StudyCost& cost)
      : Study(context, kind, cost), options_(options) {}

  SampleAccuracy accuracy_of(const Stratum& stratum) override { return rank(stratum).accuracy; }
  /// Fills in all of the result but its summary, and returns whether it has any estimate. It may
  /// make requests for the names of the brokers.
  bool finish(BrokersResult& result);

 private:
  void take(const Stratum& stratum, const Answer& answer) override;
  void publish() override;
  BrokerRanking rank(const Stratum& stratum) const;
  /// Returns the brokers' nodes.
  std::vector<Node> compute_figures(BrokersResult& result) const;
  std::vector<std::vector<Node>> paths_through(const std::vector<Broker>& brokers) const;

  const BrokersCall& options_;
  BrokerEstimator estimator_;
};

}  // namespace wormpath
