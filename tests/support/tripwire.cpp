#include "support/tripwire.hpp"

#include <chrono>
#include <csignal>
#include <stdexcept>

namespace wormpath::test {
namespace {

// A few more requests are answered, so that the signal can also arrive while a reply is stored.
constexpr int requests_let_past = 4;
constexpr std::chrono::seconds tripwire_timeout{60};

}  // namespace

std::unique_ptr<Process> Tripwire::start_until(const Launch& launch, int requests) {
  std::unique_lock lock(mutex_);
  countdown_ = requests;
  auto process = std::make_unique<Process>(launch);
  if (changed_.wait_for(lock, tripwire_timeout, [this] { return countdown_ <= 0; })) return process;
  lock.unlock();
  throw std::runtime_error("too few requests were made: " + signal(*process, SIGKILL).err);
}

Ended Tripwire::signal(Process& process, int number) {
  kill(process.id(), number);
  release();
  return process.wait();
}

void Tripwire::count_request() {
  std::unique_lock lock(mutex_);
  if (!countdown_) return;
  --*countdown_;
  changed_.notify_all();
  changed_.wait_for(lock, tripwire_timeout,
                    [this] { return countdown_.value_or(0) > -requests_let_past; });
}

void Tripwire::release() {
  const std::lock_guard lock(mutex_);
  countdown_.reset();
  changed_.notify_all();
}

}  // namespace wormpath::test
