#include <algorithm>
#include <array>
#include <chrono>
#include <filesystem>
#include <functional>
#include <memory>
#include <mutex>
#include <string>
#include <thread>
#include <utility>
#include <variant>
#include <vector>

#include "cli/commands.hpp"
#include "cli/invocation.hpp"
#include "cli/signals.hpp"
#include "web/page_server.hpp"
#include "web/wording.hpp"

namespace wormpath::cli {
namespace {

/// Collects the messages of the server's threads for the main thread, since only that may print.
class MessageQueue {
 public:
  enum class Urgency { notice, warning };

  /// Returns a callback that any thread may use.
  std::function<void(const std::string&)> sink(Urgency urgency) {
    return [messages = messages_, urgency](const std::string& text) {
      const std::lock_guard lock(messages->mutex);
      messages->waiting.emplace_back(urgency, text);
    };
  }

  void print(Console& console) {
    const std::lock_guard lock(messages_->mutex);
    for (const auto& [urgency, text] : std::exchange(messages_->waiting, {}))
      urgency == Urgency::warning ? console.complain(text) : console.say(text);
    offer_output();
  }

 private:
  struct Messages {
    std::mutex mutex;
    std::vector<std::pair<Urgency, std::string>> waiting;
  };
  // The session keeps its callbacks until after the command has returned.
  std::shared_ptr<Messages> messages_ = std::make_shared<Messages>();
};

/// Returns a word of the command line with only the file's name in place of its path. The
/// page shows the command in its provenance, and must not learn the folders of this machine.
std::string without_folders(const std::string& word, const Settings& settings) {
  const std::size_t value = word.starts_with("--") ? word.find('=') + 1 : 0;
  const std::array files{settings.api, settings.graph, settings.nodes, settings.store,
                         settings.summary};
  if (word.find('/') == word.npos || std::ranges::count(files, word.substr(value)) == 0)
    return word;
  return word.substr(0, value) + word.substr(word.rfind('/') + 1);
}

void adapt_to_page(SessionOptions& options, const Settings& settings, MessageQueue& messages) {
  using Urgency = MessageQueue::Urgency;
  // A server runs for days, and its questions share few lists, so a large cache would gain little.
  constexpr std::size_t default_cache_memory = std::size_t{32} << 20;
  if (!settings.cache_memory_mb) options.cache_memory = default_cache_memory;
  for (std::string& word : options.command) word = without_folders(word, settings);
  options.spell = web::spell_for_page;
  options.on_notice = messages.sink(Urgency::notice);
  options.on_warning = messages.sink(Urgency::warning);
  if (auto* api = std::get_if<ApiOptions>(&options.source); api != nullptr && api->on_request)
    api->on_request = options.on_notice;
  // The terminal shows how the source is being opened. The page shows the progress of questions.
  options.on_activity = [show = options.on_activity,
                         main_thread = std::this_thread::get_id()](const Activity& activity) {
    if (std::this_thread::get_id() == main_thread) show(activity);
  };
}

std::string graph_name(const Settings& settings) {
  if (settings.graph == "-") return "standard input";
  return std::filesystem::path(settings.graph).filename().string();
}

}  // namespace

void serve_command(Invocation& run) {
  constexpr std::chrono::milliseconds poll_interval(50);
  MessageQueue messages;
  Session& session = run.start_session(Invocation::Access::fetch, [&](SessionOptions& options) {
    adapt_to_page(options, run.settings, messages);
  });
  {
    const web::PageServer server(session,
                                 {.port = run.settings.port.value_or(0),
                                  .graph_name = graph_name(run.settings),
                                  .on_failure = messages.sink(MessageQueue::Urgency::warning)});
    run.console.print(server.address() + "\n");
    drain_output();
    run.console.say("Open that address in a browser on this machine. Ctrl-C stops the server.");
    while (!interrupted()) {
      messages.print(run.console);
      std::this_thread::sleep_for(poll_interval);
    }
  }
  messages.print(run.console);
  run.end_as_server();
}

}  // namespace wormpath::cli
