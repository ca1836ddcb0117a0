#pragma once

#include <memory>
#include <string>
#include <unordered_map>
#include <vector>

#include "wormpath/present.hpp"

namespace wormpath::python {

struct Person {
  std::string id;
  std::string name;
  std::optional<bool> discreet;
  std::string profile_url;
};

using People = std::unordered_map<Node, Person>;

/// A batch's answers with all that it takes to show them, so that they outlive their source. They
/// are put into words only when asked for.
struct Results {
  std::vector<Inquiry> inquiries;
  std::vector<Answer> answers;
  BatchReport report;
  Circumstances circumstances;
  std::shared_ptr<const People> people;

  std::string json(std::size_t index) const {
    return to_json(inquiries.at(index), answers.at(index), circumstances, directory());
  }
  std::string svg(std::size_t index) const {
    return to_svg(answers.at(index), circumstances, directory());
  }

  Directory directory() const {
    const auto field = [this](auto member) {
      return [this, member](Node node) { return people->at(node).*member; };
    };
    return {field(&Person::id), field(&Person::name), field(&Person::discreet),
            field(&Person::profile_url)};
  }
};

}  // namespace wormpath::python
