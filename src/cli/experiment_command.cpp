#include <filesystem>

#include "cli/call_options.hpp"
#include "cli/commands.hpp"
#include "cli/invocation.hpp"
#include "cli/signals.hpp"
#include "wormpath/batch_input.hpp"

namespace wormpath::cli {
namespace {

/// This command takes lists where the others take one method and one core size.
std::string experiment_flag(std::string_view option) {
  return Error::as_flag(option) + (option == "core_size" || option == "method" ? "s" : "");
}

ExperimentCall experiment_call(Invocation& run) {
  const Settings& settings = run.settings;
  ExperimentCall call{.methods = settings.methods,
                      .core_sizes = settings.core_sizes,
                      .budgets = settings.budgets,
                      .pair_counts = settings.pair_counts,
                      .repeats = settings.repeats,
                      .truth_sample = settings.truth_sample,
                      .seed = settings.seed,
                      .node_count = settings.node_count};
  if (!settings.like.empty()) call.like = {settings.like, settings.edges, settings.page_size};
  if (!settings.pairs_file.empty()) {
    BatchInput input = read_pair_input(settings.pairs_file, file_layout(settings, run.console));
    call.pairs = std::move(input.pairs);
    call.recorded = std::move(input.recorded);
    if (call.pairs.empty()) throw Error(ErrorKind::usage, settings.pairs_file + " holds no pairs");
  }
  return call;
}

OutputFile file_in_folder(const Settings& settings, const std::string& name) {
  return {(std::filesystem::path(settings.out) / name).string(), "--out", settings};
}

/// Makes the folder of --out, and throws Error now if the results could not be written there.
void prepare_folder(const Settings& settings) {
  make_output_folder(settings.out);
  file_in_folder(settings, "results.csv");
}

}  // namespace

void experiment_command(Invocation& run) {
  const Settings& settings = run.settings;
  run.spell = experiment_flag;
  if (settings.out.empty())
    throw Error(ErrorKind::usage, "name a folder for the results with --out");
  ExperimentCall call = experiment_call(run);
  call.on_start = [&] {
    prepare_folder(settings);
    defer_interrupts();
  };

  const ExperimentResult result = run.start_session().experiment(call);

  if (!result.record) return;
  for (const auto& [name, content] : experiment_files(result))
    file_in_folder(settings, name).write_whole(content);
  run.console.print(format_experiment(result, settings.format));
  run.console.say("Wrote " + (std::filesystem::path(settings.out) / "report.html").string() +
                  ", with results.csv and results.json beside it.");
}

}  // namespace wormpath::cli
