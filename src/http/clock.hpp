#pragma once

#include <chrono>
#include <string>

namespace wormpath {

using Duration = std::chrono::microseconds;
using WallTime = std::chrono::sys_time<Duration>;

/// The source of time for rate limits, backoff and the dates of facts. Tests replace it.
class Clock {
 public:
  virtual ~Clock() = default;
  /// Returns the time since boot, which never jumps and is the same in every process.
  virtual Duration uptime() const = 0;
  /// Returns an id that changes whenever `uptime` restarts from zero.
  virtual std::string boot_id() const = 0;
  /// Returns the time of day, which may jump forwards or backwards.
  virtual WallTime wall() const = 0;
  virtual void sleep(Duration duration) = 0;
};

Clock& system_clock();

}  // namespace wormpath
