#include "gil.hpp"

#include <pthread.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <memory>
#include <thread>

namespace wormpath::python {
namespace {

enum class ExitStage { not_begun, threads_are_leaving, threads_are_abandoned };

std::atomic<ExitStage> exit_stage{ExitStage::not_begun};
thread_local bool is_exiting_thread = false;

/// Returns the number of ReleasedGil objects in the process. A forked child starts from zero,
/// because it inherits none of the other threads.
std::atomic<int>& releases() {
  static std::atomic<int> count{0};
  [[maybe_unused]] static const int registered =
      pthread_atfork(nullptr, nullptr, [] { count = 0; });
  return count;
}

[[noreturn]] void sleep_for_ever() {
  for (;;) pause();
}

void sleep_if_abandoned() {
  if (exit_stage == ExitStage::threads_are_abandoned && !is_exiting_thread) sleep_for_ever();
}

/// Runs a call of Python's C API. If Python ends the thread during it, the unwinding stops here,
/// before it reaches a destructor that needs the GIL. The function must not be inlined, because a
/// `noexcept` caller may end the process without running its destructors.
[[gnu::noinline]] void stop_unwinding_in(const std::function<void()>& api_call) {
  struct Barrier {
    bool has_returned = false;
    ~Barrier() {
      if (!has_returned) sleep_for_ever();
    }
  } barrier;
  api_call();
  barrier.has_returned = true;
}

void take_gil(PyThreadState* state) {
  sleep_if_abandoned();
  stop_unwinding_in([state] { PyEval_RestoreThread(state); });
}

}  // namespace

ReleasedGil::ReleasedGil() {
  ++releases();
  state_ = PyEval_SaveThread();  // NOLINT(*-prefer-member-initializer): the count needs the GIL.
}

ReleasedGil::~ReleasedGil() {
  take_gil(state_);
  --releases();
}

void ReleasedGil::with_gil(const std::function<void()>& work) const {
  const auto release = [](PyThreadState*) {
    PyEval_SaveThread();
    sleep_if_abandoned();
  };
  take_gil(state_);
  const std::unique_ptr<PyThreadState, decltype(release)> held(state_, release);
  work();
}

py::object call_python(py::handle function, const py::tuple& arguments) {
  PyObject* result = nullptr;
  stop_unwinding_in([&] { result = PyObject_CallObject(function.ptr(), arguments.ptr()); });
  if (result == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(result);
}

void begin_exit() {
  using namespace std::chrono_literals;
  // This is long enough for an interrupted call to store the replies that are on their way.
  const auto deadline = std::chrono::steady_clock::now() + 2s;
  is_exiting_thread = true;
  exit_stage = ExitStage::threads_are_leaving;
  {
    const ReleasedGil released;
    while (releases() > 1 && std::chrono::steady_clock::now() < deadline)
      std::this_thread::sleep_for(2ms);
  }
  exit_stage = ExitStage::threads_are_abandoned;
}

bool must_leave() {
  return exit_stage != ExitStage::not_begun && !is_exiting_thread;
}

}  // namespace wormpath::python
