// Finds a path in edges.txt that avoids one node, and prints it as the command line would.
#include <iostream>
#include <wormpath/report.hpp>
#include <wormpath/session.hpp>

int main() {
  wormpath::Session session({.source = wormpath::GraphSource{.graph = "edges.txt"}});
  wormpath::PathCall call;
  call.limits.budget = 500;
  call.avoid.names = {"bo"};
  const wormpath::PathResult result = session.path({"ann", "di"}, call);
  if (result.answered) std::cout << format_answer(*result.answered, wormpath::Format::text);
  std::cout << describe_spend(result.summary) << '\n';
  return exit_code_for(result.summary.ending.outcome);
}
