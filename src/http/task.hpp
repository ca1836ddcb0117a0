#pragma once

#include <coroutine>
#include <exception>
#include <optional>
#include <utility>

namespace wormpath {

/// A coroutine that returns one value. It lets a sequence of requests be written as a plain loop,
/// while many such sequences share one thread. It starts when it is awaited or `start` is called,
/// and destroying it abandons its work.
///
/// Put the arguments of a call in named variables before awaiting it, because GCC 12 destroys
/// aggregate temporaries inside a `co_await` expression twice. It also miscompiles `if (co_await
/// ...)` in a coroutine that has no local variable.
template <class Value>
class [[nodiscard]] Task {
 public:
  struct promise_type;
  using Handle = std::coroutine_handle<promise_type>;

  struct ResumeCaller : std::suspend_always {
    std::coroutine_handle<> await_suspend(Handle self) const noexcept {
      return self.promise().caller;
    }
  };

  struct promise_type {
    std::optional<Value> value;
    std::exception_ptr error;
    std::coroutine_handle<> caller = std::noop_coroutine();

    Task get_return_object() { return Task(Handle::from_promise(*this)); }
    std::suspend_always initial_suspend() const noexcept { return {}; }
    ResumeCaller final_suspend() const noexcept { return {}; }
    void return_value(Value result) { value = std::move(result); }
    void unhandled_exception() { error = std::current_exception(); }
  };

  Task(Task&& other) noexcept : handle_(std::exchange(other.handle_, {})) {}
  Task& operator=(Task&&) = delete;
  ~Task() {
    if (handle_) handle_.destroy();
  }

  void start() { handle_.resume(); }
  bool done() const { return handle_.done(); }
  /// Returns the coroutine's value, or rethrows its exception. The task must be done.
  Value result() {
    if (handle_.promise().error) std::rethrow_exception(handle_.promise().error);
    return std::move(*handle_.promise().value);
  }

  bool await_ready() const noexcept { return false; }
  std::coroutine_handle<> await_suspend(std::coroutine_handle<> caller) noexcept {
    handle_.promise().caller = caller;
    return handle_;
  }
  Value await_resume() { return result(); }

 private:
  explicit Task(Handle handle) : handle_(handle) {}

  Handle handle_;
};

}  // namespace wormpath
