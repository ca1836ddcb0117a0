#pragma once

#include <string>
#include <string_view>

#include "wormpath/session.hpp"

namespace wormpath {

/// Sends notices and warnings to the front end, with options spelled as its users type them.
class Notifier {
 public:
  /// The options must outlive the notifier.
  explicit Notifier(const SessionOptions& options) : options_(options) {}

  /// Whether anybody receives notices. If not, the work of preparing one can be skipped.
  bool wants_notices() const { return static_cast<bool>(options_.on_notice); }
  void notice(const std::string& text) const {
    if (options_.on_notice) options_.on_notice(text);
  }
  void warn(const std::string& text) const {
    if (options_.on_warning) options_.on_warning(text);
  }

  /// Spells an option's name, such as "max_age", for the front end.
  std::string option(std::string_view name) const { return options_.spell(name); }

  /// Rewrites the flags in a text from a data source, such as "--base-url", for the front end.
  /// Data sources write flags in all of their messages. Text in double quotes came from a user or a
  /// server, and text in backticks is a whole command line, so both are left as they are.
  std::string respell(std::string_view text) const;

 private:
  const SessionOptions& options_;
};

}  // namespace wormpath
