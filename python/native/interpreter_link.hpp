// Lets a call of Session run without the GIL while it still reacts to Ctrl-C, and still passes
// progress and notices to Python.
#pragma once

#include <pybind11/pybind11.h>

#include <chrono>
#include <exception>
#include <functional>
#include <optional>
#include <string>

#include "gil.hpp"
#include "wormpath/session.hpp"

namespace wormpath::python {

namespace py = pybind11;

/// The Python functions that a session reports to. They are borrowed, not owned, because the
/// garbage collector could not see a cycle through C++. The Python Network keeps them alive.
struct Listeners {
  py::handle on_notice;
  py::handle on_warning;
  py::handle on_progress;  ///< May be None.
};

/// Links one call of a session to the interpreter. If a signal handler or a listener raises an
/// exception, the call is interrupted, and the exception is raised again after the session's call
/// has returned.
///
/// Several threads can be inside one session, waiting for their turn. The session runs its
/// callbacks on the calling thread, so they find their link through a thread-local pointer.
class InterpreterLink {
 public:
  /// Sets the session's callbacks, so that they use the link of whichever call is running.
  static void connect(SessionOptions& options);

  /// The caller must hold the GIL. This releases it, runs `work`, acquires it again, and reports
  /// the final progress. Raises SystemExit, which ends a thread silently, once another thread has
  /// begun Python's exit.
  static void run(const Listeners& listeners, const std::function<void()>& work);

  /// Runs `work` with the GIL, from inside the `work` of `run`. Its exceptions reach the caller.
  static void call_back(const std::function<void()>& work);
  /// Whether the `work` of `run` on this thread is to stop, as after Ctrl-C.
  static bool interrupted();

  InterpreterLink(const InterpreterLink&) = delete;
  InterpreterLink& operator=(const InterpreterLink&) = delete;

 private:
  explicit InterpreterLink(const Listeners& listeners);
  ~InterpreterLink();

  bool is_interrupted();
  void report_progress() const;
  /// Runs `work` with the GIL, and keeps the first exception that it raises.
  void with_gil(const std::function<void()>& work);

  const Listeners& listeners_;
  InterpreterLink*
      /// The link that was current on this thread before. It is null unless a Python callback of
      /// one session has called another session.
      outer_;
  std::optional<ReleasedGil> released_;
  std::exception_ptr raised_;
  std::chrono::steady_clock::time_point next_check_;
  Activity activity_;
};

}  // namespace wormpath::python
