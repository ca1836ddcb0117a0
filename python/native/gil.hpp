// Releases and takes the GIL in a way that is safe while Python exits. All native code uses this in
// place of pybind11's own classes.
//
// An exiting Python ends each daemon thread that asks for the GIL by unwinding its stack, which
// aborts the process if C++ frames are on it. So the package's exit hook asks such threads to leave
// the library, and one that cannot leave in time sleeps until the process has ended.
#pragma once

#include <pybind11/pybind11.h>

#include <functional>

namespace wormpath::python {

namespace py = pybind11;

/// Releases the GIL for its lifetime. The thread must hold the GIL when it creates one.
class ReleasedGil {
 public:
  ReleasedGil();
  ~ReleasedGil();
  ReleasedGil(const ReleasedGil&) = delete;
  ReleasedGil& operator=(const ReleasedGil&) = delete;

  /// Runs `work` with the GIL, and releases it again even if `work` throws.
  void with_gil(const std::function<void()>& work) const;

 private:
  PyThreadState* state_;
};

/// Calls a Python function from native code, and throws py::error_already_set if it raises. Python
/// code can lose the GIL at any point, so a plain call through pybind11 is not safe at exit.
py::object call_python(py::handle function, const py::tuple& arguments);

/// Makes `must_leave` true for all other threads, and gives them a short time to leave the library.
/// The exit hook calls it, with the GIL.
void begin_exit();

/// Whether another thread has begun Python's exit, so that this one must end its call.
bool must_leave();

}  // namespace wormpath::python
