#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "cli/distances.hpp"
#include "cli/output_file.hpp"
#include "cli/run.hpp"
#include "report/batch_tally.hpp"
#include "report/path_picture.hpp"

namespace wormpath::cli {

/// The file that --report names. Make it before the work starts. Whoever asks not to be shown to
/// the public is unnamed in all of it, and so is anybody of whom that cannot be found out.
class ReportFile {
 public:
  explicit ReportFile(Run& run);

  void write_path(const Inquiry& inquiry, const Answer& answer);
  void write_around(const Neighborhood& found, const std::string& missing);
  void write_batch(const BatchTally& tally, const std::optional<AuditReport>& audit);
  /// `paths` are some of the batch's, each with whether it is proven shortest.
  void write_among(const Distances& distances,
                   std::span<const std::pair<std::vector<Node>, bool>> paths,
                   const BatchTally& tally, const std::optional<AuditReport>& audit);

 private:
  std::string label(Node node) { return names_.label(node); }
  /// For a name as it was typed.
  std::string label(const std::string& typed);
  std::string figure(Picture picture, std::string caption);
  std::string batch_body(const BatchTally& tally, const std::optional<AuditReport>& audit);
  void commit(const std::string& title, const std::string& subtitle, const std::string& body);

  Run& run_;
  OutputFile file_;
  bool only_svg_;
  std::string svg_;
  PublicNames names_;
};

}  // namespace wormpath::cli
