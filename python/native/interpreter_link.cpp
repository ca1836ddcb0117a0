#include "interpreter_link.hpp"

#include <utility>

#include "conversions.hpp"

namespace wormpath::python {
namespace {

/// This is null while a session is destroyed by the garbage collector, outside any call.
thread_local InterpreterLink* current_link = nullptr;

}  // namespace

InterpreterLink::InterpreterLink(const Listeners& listeners)
    : listeners_(listeners), outer_(std::exchange(current_link, this)) {}

InterpreterLink::~InterpreterLink() {
  current_link = outer_;
}

void InterpreterLink::connect(SessionOptions& options) {
  const auto forward_to = [](py::handle Listeners::*listener) {
    return [listener](const std::string& text) {
      if (InterpreterLink* link = current_link)
        link->with_gil([&] { (link->listeners_.*listener)(text_of(text)); });
    };
  };
  options.on_notice = forward_to(&Listeners::on_notice);
  options.on_warning = forward_to(&Listeners::on_warning);
  options.on_activity = [](const Activity& activity) {
    InterpreterLink* link = current_link;
    if (link != nullptr && !link->listeners_.on_progress.is_none()) link->activity_ = activity;
  };
  options.interrupted = [] { return current_link != nullptr && current_link->is_interrupted(); };
}

void InterpreterLink::run(const Listeners& listeners, const std::function<void()>& work) {
  InterpreterLink link(listeners);
  try {
    const py::gil_scoped_release released;
    work();
  } catch (...) {
    if (!link.raised_) throw;
  }
  if (link.raised_) std::rethrow_exception(link.raised_);
  link.report_progress();
}

bool InterpreterLink::is_interrupted() {
  const auto now = std::chrono::steady_clock::now();
  if (now >= next_check_ && !raised_) {
    next_check_ = now + std::chrono::milliseconds(50);
    with_gil([&] {
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
      report_progress();
    });
  }
  return raised_ != nullptr;
}

void InterpreterLink::report_progress() const {
  if (activity_.stage.empty()) return;
  listeners_.on_progress(activity_.stage, activity_.done, activity_.total, activity_.spend.requests,
                         std::chrono::duration<double>(activity_.quota_wait).count());
}

void InterpreterLink::with_gil(const std::function<void()>& work) {
  const py::gil_scoped_acquire gil;
  try {
    work();
  } catch (...) {
    if (!raised_) raised_ = std::current_exception();
  }
}

}  // namespace wormpath::python
