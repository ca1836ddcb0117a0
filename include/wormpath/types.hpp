// The vocabulary shared by every part of the library. An "oracle" (oracle.hpp) supplies the
// neighbors of nodes, from an API, a function or a graph in memory. A "link" is one-way, as when
// one account follows another. An "edge" is what a path may use, and Edges says how links become
// edges.
#pragma once

#include <cstdint>
#include <functional>
#include <stdexcept>
#include <string>
#include <string_view>

namespace wormpath {

/// A node's number. An oracle hands these out densely, starting near zero; they mean nothing to
/// any other oracle. Outside the library a node is known by its id, which is opaque text.
using Node = std::uint32_t;

/// Which of a node's lists is meant. An undirected network has only `out`.
enum class Direction : std::uint8_t { out, in };

/// How one-way links become the edges that a path may use.
enum class Edges : std::uint8_t {
  mutual,    ///< Undirected: two nodes are joined when each links to the other.
  either,    ///< Undirected: two nodes are joined when one links to the other.
  directed,  ///< A path follows links forwards only.
};

/// How far a stage of long work has come. `total` is zero if it is not known.
struct Progress {
  std::string_view stage;  ///< A name such as "core" or "index".
  std::uint64_t done = 0;
  std::uint64_t total = 0;
};

enum class ErrorKind : std::uint8_t {
  other,
  usage,          ///< An option's value, or options that do not go together.
  configuration,  ///< An API's description is invalid, or does not match the server's replies.
  input_file,
  store,
  /// The node that a core was to grow from does not exist, or hides its list. Try another node.
  seed,
  index_limit,  ///< The index for Method::m would be too large. Other methods still work.
  /// A NodeOracle or CoreSolver that the caller implemented broke the rules of its interface.
  contract,
};

/// A bad argument, configuration, input file or store. The message names the cause and the fix.
/// Outcomes such as "no path" and "budget spent" are values, never exceptions.
class Error : public std::runtime_error {
 public:
  /// Returns an option's name, such as "core_size", as the user would write it.
  using Spelling = std::function<std::string(std::string_view)>;

  using std::runtime_error::runtime_error;
  /// `text` writes the names of options in the form $(core_size). The first option that it names is
  /// taken to be the one at fault.
  Error(ErrorKind kind, const std::string& text);
  Error(ErrorKind kind, std::string option, const std::string& text);

  ErrorKind kind() const { return kind_; }
  /// Returns the option to change, or "" if none would help.
  const std::string& option() const { return option_; }
  /// Returns the message with its options spelled by `spell`. `what()` spells them as flags.
  std::string worded(const Spelling& spell) const;
  static std::string as_flag(std::string_view option);

 private:
  ErrorKind kind_ = ErrorKind::other;
  std::string option_;
  std::string text_;
};

}  // namespace wormpath
