#include "interpreter_link.hpp"

#include <memory>
#include <utility>

#include "conversions.hpp"
#include "wormpath/text.hpp"

namespace wormpath::python {
namespace {

/// This is null while a session is destroyed by the garbage collector, outside any call.
thread_local InterpreterLink* current_link = nullptr;

void raise_if_python_is_exiting() {
  if (!must_leave()) return;
  PyErr_SetNone(PyExc_SystemExit);
  throw py::error_already_set();
}

}  // namespace

InterpreterLink::InterpreterLink(const Listeners& listeners)
    : listeners_(listeners), outer_(std::exchange(current_link, this)) {}

InterpreterLink::~InterpreterLink() {
  current_link = outer_;
}

void InterpreterLink::connect(SessionOptions& options) {
  const auto forward_to = [](py::handle Listeners::*listener) {
    return [listener](const std::string& text) {
      InterpreterLink* link = current_link;
      if (link == nullptr || must_leave()) return;
      link->with_gil([&] {
        call_python(link->listeners_.*listener, py::make_tuple(text_of(printable(text))));
      });
    };
  };
  options.on_notice = forward_to(&Listeners::on_notice);
  options.on_warning = forward_to(&Listeners::on_warning);
  options.on_activity = [](const Activity& activity) {
    InterpreterLink* link = current_link;
    if (link != nullptr && !link->listeners_.on_progress.is_none()) link->activity_ = activity;
  };
  options.interrupted = interrupted;
}

void InterpreterLink::run(const Listeners& listeners, const std::function<void()>& work) {
  raise_if_python_is_exiting();
  InterpreterLink link(listeners);
  std::exception_ptr thrown;
  link.released_.emplace();
  try {
    work();
  } catch (...) {
    thrown = std::current_exception();
  }
  link.released_.reset();
  current_link = nullptr;
  raise_if_python_is_exiting();
  if (link.raised_ || thrown) std::rethrow_exception(link.raised_ ? link.raised_ : thrown);
  link.report_progress();
}

void InterpreterLink::call_back(const std::function<void()>& work) {
  // While Python code runs, its garbage collector can destroy another session. That session's
  // callbacks must not find this link, because they would ask for the GIL a second time.
  const auto restore = [](InterpreterLink* link) { current_link = link; };
  const std::unique_ptr<InterpreterLink, decltype(restore)> link(
      std::exchange(current_link, nullptr), restore);
  link->released_.value().with_gil(work);
}

bool InterpreterLink::interrupted() {
  return current_link != nullptr && current_link->is_interrupted();
}

bool InterpreterLink::is_interrupted() {
  if (must_leave()) return true;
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
  py::object estimate = py::none();
  if (const auto& so_far = activity_.estimate)
    estimate = py::make_tuple(so_far->value, so_far->low, so_far->high);
  call_python(
      listeners_.on_progress,
      py::make_tuple(activity_.stage, activity_.done, activity_.total, activity_.spend.requests,
                     std::chrono::duration<double>(activity_.quota_wait).count(), estimate));
}

void InterpreterLink::with_gil(const std::function<void()>& work) {
  const auto keep_exception = [&] {
    try {
      work();
    } catch (...) {
      if (!raised_) raised_ = std::current_exception();
    }
  };
  call_back(keep_exception);
}

}  // namespace wormpath::python
