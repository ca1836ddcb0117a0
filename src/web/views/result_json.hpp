// A question's result as the page receives it. People who may not be shown are unnamed in it.
#pragma once

#include <string>
#include <vector>

#include "web/http/json.hpp"
#include "web/person_keys.hpp"
#include "web/questions/findings.hpp"

namespace wormpath::web {

// The linter wrongly takes Json's constructor from null for one that can throw.
// NOLINTNEXTLINE(bugprone-exception-escape)
struct ResultView {
  Json result = nullptr;  ///< The figures and sentences, and the parts of the report.
  std::vector<std::string> notices{};
};

/// The report's pictures are drawn for `use`.
ResultView result_view(const Findings& findings, FigureUse use, PersonKeys& keys);

}  // namespace wormpath::web
