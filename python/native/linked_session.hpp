// The object behind a Python Network, through which every binding of this module calls the library.
#pragma once

#include <pybind11/pybind11.h>

#include <atomic>
#include <functional>
#include <memory>
#include <optional>
#include <utility>
#include <variant>

#include "conversions.hpp"
#include "interpreter_link.hpp"
#include "wormpath/session.hpp"

namespace wormpath::python {

/// A Session together with the Python functions that it reports to.
class LinkedSession {
 public:
  LinkedSession(SessionOptions options, const py::dict& settings)
      : listeners_{settings["on_notice"], settings["on_warning"], settings["on_progress"]},
        session_(connected(std::move(options), settings)) {}

  /// Returns `work(session)`, which runs without the GIL.
  template <class Work>
  auto run(const Work& work) {
    std::optional<decltype(work(session_))> result;
    const auto leave = [](std::atomic<int>* calls) { --*calls; };
    InterpreterLink::run(listeners_, [&] {
      const std::unique_ptr<std::atomic<int>, decltype(leave)> counted(&running_calls_, leave);
      ++running_calls_;
      result = work(session_);
    });
    return std::move(result).value();
  }

  /// Runs a call whose result has a summary, and raises an exception if it has failed.
  template <class Work>
  auto ask(const Work& work) {
    auto result = run(work);
    raise_if_failed(result.summary.ending);
    return result;
  }

  /// Closes the session, and stops any call or report that is running.
  Ending close() {
    return run([this](Session& session) {
      ++closings_;
      return session.close();
    });
  }
  /// Counts the calls of `close`. A report stops when this changes.
  int closings() const { return closings_; }
  bool is_busy() const { return running_calls_ > 0; }

  /// Gives access to the members that never wait, and so need not release the GIL.
  const Session& session() const { return session_; }

 private:
  static SessionOptions connected(SessionOptions options, const py::dict& settings) {
    InterpreterLink::connect(options);
    auto* api = std::get_if<ApiOptions>(&options.source);
    if (api != nullptr && py::bool_(settings["verbose"])) api->on_request = options.on_notice;
    return options;
  }

  Listeners listeners_;
  Session session_;
  std::atomic<int> running_calls_{0};
  std::atomic<int> closings_{0};
};

using SessionClass = py::class_<LinkedSession>;

/// Runs work that needs no session without the GIL. It can still be stopped by Ctrl-C.
inline void run_unlinked(const std::function<void()>& work) {
  const py::none nobody;
  InterpreterLink::run({nobody, nobody, nobody}, work);
}

}  // namespace wormpath::python
