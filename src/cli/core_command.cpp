#include "cli/commands.hpp"
#include "cli/findings.hpp"

namespace wormpath::cli {

Exit core_command(Run& run) {
  if (run.settings.core_size.empty())
    throw Error(ErrorKind::usage, "say how large the core is to be, as in --core-size 2000");
  run.check_core_flags();
  run.open();
  const CoreReport core = *run.grow_core("");
  Findings findings;
  const std::string inner = findings.number("inner_ring", core.inner);
  findings.line("Core", fmt::format("{} nodes, with {} more in the outer ring", inner,
                                    findings.number("outer_ring", core.outer)));
  findings.number("requests", core.requests);
  findings.flag("finished", core.stop == Stop::none);
  findings.flag("exhausted", core.exhausted);
  findings.flag("useful", core.useful);
  if (run.settings.index && core.stop == Stop::none) {
    const Stopwatch watch;
    const IndexReport index = run.network().build_index();
    run.note(index.stop);
    findings.number("index_bytes", index.bytes);
    findings.line("Index", megabytes(index.bytes) +
                               (index.reused ? ", up to date"
                                             : ", built in " + readable_time(watch.seconds())));
  }
  run.console.clear_bar();
  if (core.inner > 0) findings.print_as(run.settings.format);
  return core.stop == Stop::none ? Exit::done : Exit::unfinished;
}

}  // namespace wormpath::cli
