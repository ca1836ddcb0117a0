// The routes that ask, watch and stop questions. Only the one for scripts waits for an answer.
#pragma once

#include <cstdint>
#include <string>

#include "web/http/json.hpp"
#include "web/person_keys.hpp"
#include "web/questions/question_queue.hpp"
#include "web/uploads.hpp"
#include "wormpath/session.hpp"

namespace wormpath::web {

class QuestionRoutes {
 public:
  /// The arguments must outlive this object.
  QuestionRoutes(Session& session, const SourceAbilities& source, PersonKeys& keys,
                 Uploads& uploads, QuestionQueue& queue)
      : session_(session), source_(source), keys_(keys), uploads_(uploads), queue_(queue) {}

  Json ask(const Request& request);
  Json poll(const Request& request, const std::string& id);
  Json stop(const Request& request, const std::string& id);
  Json leave(const Request& request, const std::string& id);
  /// Waits for a path, and returns the line of JSON that the command line prints for it. The search
  /// stops if the client hangs up.
  Reply path_for_script(const Request& request);

 private:
  std::uint64_t read_cap(Fields& fields) const;
  Json state_json(const JobState& job, const Request& request);
  Json progress_json(const Activity& activity);
  Json avoided_json(const Question& question);

  Session& session_;
  const SourceAbilities& source_;
  PersonKeys& keys_;
  Uploads& uploads_;
  QuestionQueue& queue_;
};

}  // namespace wormpath::web
