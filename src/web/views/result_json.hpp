// A question's result as the page receives it. People who may not be shown are unnamed in it.
#pragma once

#include "web/http/json.hpp"
#include "web/person_keys.hpp"
#include "web/questions/findings.hpp"

namespace wormpath::web {

/// Returns the result's figures and sentences, with the parts of its report drawn for `use`.
Json result_json(const Findings& findings, FigureUse use, PersonKeys& keys);

}  // namespace wormpath::web
