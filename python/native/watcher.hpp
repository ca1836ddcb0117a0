#pragma once

#include <pybind11/pybind11.h>

#include <atomic>
#include <chrono>
#include <exception>
#include <mutex>
#include <string>
#include <utility>

#include "wormpath/sources.hpp"

namespace wormpath::python {

namespace py = pybind11;

/// Keeps Python in touch with work that runs without the GIL: signals, progress and notices. What a
/// handler or callback raises stops the work, and is raised again once that has wound down.
class Watcher {
 public:
  /// `on_progress` may be None. Both are borrowed: the garbage collector must see what holds them.
  Watcher(py::handle on_notice, py::handle on_progress)
      : on_notice_(on_notice), on_progress_(on_progress) {}

  // These three are for any thread.

  /// While it is set, work stops.
  void cancel(bool cancelled) { cancelled_ = cancelled; }
  Spend spend() const {
    const std::lock_guard lock(mutex_);
    return spend_;
  }
  void note(const Spend& spend) {
    const std::lock_guard lock(mutex_);
    spend_ = spend;
  }

  /// Sets the callbacks that the options have in common. The watcher must outlive their use.
  template <class Options>
  void attach(Options& options) {
    options.on_notice = [this](const std::string& text) { with_python([&] { on_notice_(text); }); };
    options.on_progress = [this](const Progress& progress) {
      note(progress);
      // Opening a source has no other way to stop.
      if (!std::is_same_v<Options, NetworkOptions> && interrupted()) rethrow();
    };
    if constexpr (!std::is_same_v<Options, GraphOptions>)
      options.interrupted = [this] { return interrupted(); };
    if constexpr (requires { options.on_activity; }) {
      options.on_activity = [this](const Spend& spend, std::chrono::milliseconds wait) {
        note(spend);
        wait_ = wait;
      };
    }
  }

  /// Reports the last progress, and then throws what has been raised, if anything.
  void end_of_work(bool completed) {
    if (completed && stage_ == "pairs") done_ = total_;
    if (!stage_.empty() && !raised_) with_python([&] { report(); });
    stage_.clear();
    rethrow();
  }

 private:
  void note(const Progress& progress) {
    if (stage_ != progress.stage) stage_ = progress.stage;
    done_ = progress.done;
    total_ = progress.total;
  }

  bool interrupted() {
    if (cancelled_ && !raised_)
      raised_ = std::make_exception_ptr(
          Error(ErrorKind::usage, "the network was closed during this call"));
    const auto now = std::chrono::steady_clock::now();
    if (now >= next_look_ && !raised_) {
      next_look_ = now + std::chrono::milliseconds(50);
      with_python([&] {
        if (PyErr_CheckSignals() != 0) throw py::error_already_set();
        if (!stage_.empty()) report();
      });
    }
    return raised_ != nullptr;
  }

  void report() const {
    if (!on_progress_.is_none())
      on_progress_(stage_, done_, total_, spend().requests,
                   std::chrono::duration<double>(wait_).count());
  }

  void rethrow() {
    if (raised_) std::rethrow_exception(std::exchange(raised_, nullptr));
  }

  template <class Work>
  void with_python(const Work& work) {
    const py::gil_scoped_acquire gil;
    try {
      work();
    } catch (...) {
      if (!raised_) raised_ = std::current_exception();
    }
  }

  py::handle on_notice_;
  py::handle on_progress_;
  std::exception_ptr raised_;
  std::chrono::steady_clock::time_point next_look_;
  std::string stage_;
  std::uint64_t done_ = 0;
  std::uint64_t total_ = 0;
  mutable std::mutex mutex_;
  Spend spend_;
  std::atomic<bool> cancelled_ = false;
  std::chrono::milliseconds wait_{0};
};

}  // namespace wormpath::python
