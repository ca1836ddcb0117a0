#include "cli/answering.hpp"
#include "cli/commands.hpp"

namespace wormpath::cli {

Exit path_command(Run& run) {
  const Inquiry inquiry{run.settings.node, run.settings.target};
  if (inquiry.source.empty() || inquiry.target.empty())
    throw Error(ErrorKind::usage, "SOURCE and TARGET must not be empty");
  Exit exit = Exit::unfinished;
  const Answering answering =
      answer_all(run, {&inquiry, 1}, false, [&](std::size_t, const Answer& answer) {
        if (answer.status == Status::undecided) {
          if (answer.stop == Stop::none &&
              answer.obstacle.value_or(ListState::failed) == ListState::failed)
            exit = Exit::api_failed;
        } else {
          exit = answer.status == Status::found ? Exit::done : Exit::no_path;
        }
      });
  return answering.core_unfinished && exit == Exit::done ? Exit::unfinished : exit;
}

}  // namespace wormpath::cli
