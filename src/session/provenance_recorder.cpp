#include "session/provenance_recorder.hpp"

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <variant>

#include "session/public_command.hpp"
#include "text/strings.hpp"

namespace wormpath {
namespace {

/// Returns every token that the user has given, whether or not it was sent, and its password.
std::vector<std::string> given_tokens(const ApiOptions& options, const HttpOracle* api) {
  std::vector<std::string> tokens{options.token.value_or("")};
  const std::string own_variable = api != nullptr ? api->endpoint().config().auth.variable : "";
  for (const char* variable : {"WORMPATH_TOKEN", own_variable.c_str()}) {
    if (const char* value = std::getenv(variable)) tokens.emplace_back(trim(value));
  }
  for (const std::string& token : std::vector(tokens)) {
    if (const std::size_t colon = token.find(':'); colon != token.npos)
      tokens.push_back(token.substr(colon + 1));
  }
  return tokens;
}

std::vector<Provenance::TypedName> people_named(OpenSource& source,
                                                const std::vector<std::string>& names) {
  const std::vector<Resolved> found = source.oracle().resolve({.names = names, .allowance = 0});
  std::vector<Provenance::TypedName> people;
  people.reserve(names.size());
  for (std::size_t i = 0; i < names.size(); ++i) {
    const std::optional<Node> node = found[i].node;
    people.push_back({names[i], node, node ? source.oracle().is_discreet(*node) : std::nullopt});
  }
  return people;
}

/// Returns the wish of the person whom a segment of the address names, if the store knows one.
std::optional<bool> is_owner_discreet(OpenSource& source, const std::string& address) {
  std::vector<std::string> segments;
  for (const std::string_view segment : split(address, '/')) {
    if (!segment.empty()) segments.emplace_back(segment);
  }
  std::optional<bool> discreet;
  for (const Provenance::TypedName& each : people_named(source, segments)) {
    if (each.discreet && discreet != true) discreet = each.discreet;
  }
  return discreet;
}

}  // namespace

ProvenanceRecorder::ProvenanceRecorder(const SessionOptions& options, std::string call_command)
    : options_(options),
      recorded_{.command = std::move(call_command), .random_seed = options.random_seed} {
  const auto* graph = std::get_if<GraphSource>(&options.source);
  if (graph != nullptr && std::holds_alternative<GeneratedGraph>(graph->graph))
    recorded_.random_seed = options.random_seed.value_or(1);
}

void ProvenanceRecorder::set_avoided(std::vector<std::string> names) {
  for (std::size_t i = 0; i < std::min(names.size(), Provenance::max_avoided_shown); ++i)
    note_name(names[i]);
  recorded_.avoided = std::make_shared<const std::vector<std::string>>(std::move(names));
}

void ProvenanceRecorder::note_name(const std::string& name) {
  if (!name.empty() && std::ranges::count(recorded_.names, name, &Provenance::TypedName::text) == 0)
    recorded_.names.push_back({name});
}

void ProvenanceRecorder::note_list_address(const std::string& address) {
  note_name(address);
  list_addresses_.push_back(address);
}

void ProvenanceRecorder::look_up_names(OpenSource& source) {
  if (recorded_.names.empty()) return;
  const bool marks_discreet = source.circumstances().marks_discreet;
  for (Provenance::TypedName& name : recorded_.names) {
    if (!marks_discreet) {
      name.discreet = false;
    } else if (std::ranges::count(list_addresses_, name.text) > 0) {
      name.discreet = is_owner_discreet(source, name.text);
    } else {
      name = people_named(source, {name.text}).front();
    }
  }
}

Provenance ProvenanceRecorder::provenance(OpenSource* source) const {
  Provenance all = recorded_;
  std::vector<std::string> tokens;
  if (const auto* options = std::get_if<ApiOptions>(&options_.source)) {
    const HttpOracle* api = source != nullptr ? source->api() : nullptr;
    tokens = given_tokens(*options, api);
    all.api = api != nullptr ? api->endpoint().config().name : options->api;
    all.base_url =
        public_base_url(api != nullptr ? api->endpoint().base().text() : options->base_url, tokens);
  }
  if (all.command.empty()) all.command = public_command(options_.command, tokens);
  if (!all.edges && source != nullptr) all.edges = source->circumstances().reading;
  return all;
}

}  // namespace wormpath
