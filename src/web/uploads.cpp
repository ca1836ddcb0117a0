#include "web/uploads.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <string_view>
#include <utility>

#include "web/wording.hpp"
#include "wormpath/group_input.hpp"
#include "wormpath/text.hpp"

namespace wormpath::web {
namespace {

/// Sets the id, which is a 64-bit FNV-1a hash of all that a study uses, and the size.
void identify(Upload& upload) {
  std::uint64_t hash = 0xcbf29ce484222325;
  const auto add = [&](std::string_view text) {
    for (const char byte : fmt::format("{}:{}", text.size(), text))
      hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
    upload.bytes += sizeof(std::string) + text.size();
  };
  add(upload.is_roster ? "roster" : "group");
  for (const StudyGroup& group : upload.groups) {
    for (const std::string& text :
         {group.label, group.address, group.recorded.api, std::to_string(group.names.size())})
      add(text);
    std::ranges::for_each(group.names, add);
    std::ranges::for_each(group.recorded.ids, add);
  }
  upload.id = fmt::format("{:016x}", hash);
}

/// Words a message about a file for the page, which has controls for only some of the flags that
/// describe a file's layout.
std::string about_file(std::string message) {
  message = replaced(std::move(message), "--columns", "“Column”");
  message = replaced(std::move(message), "--sheet", "“Sheet”");
  message = replaced(std::move(message), "--group-by", "“Group by”");
  if (!message.ends_with('.')) message += '.';
  if (message.find(" --") != message.npos)
    message += " The page takes no flags, so save the names as plain UTF-8 text, one on each line.";
  return message;
}

/// Returns the label of the input in messages. It has no folder, and is never opened.
std::string label_of_input(const std::string& given) {
  constexpr std::size_t max_label_bytes = 100;
  const std::string name = given.substr(given.find_last_of("/\\") + 1, max_label_bytes);
  return name.empty() || name == "-" ? "the pasted names" : printable(name);
}

Upload read_upload(const Request& request, const std::string& label, const FileLayout& layout) {
  if (const std::string column = request.parameter("group_by"); !column.empty())
    return {.groups = read_roster(label, column, layout), .is_roster = true};
  if (!request.parameter("name").empty()) return {.groups = {read_group(label, layout)}};
  std::string_view text = layout.bytes->content;
  constexpr std::string_view blanks = " \t\r\n";
  text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
  text = text.substr(0, text.find_last_not_of(blanks) + 1);
  if (looks_like_address(text)) return {.groups = {{.address = std::string(text)}}};
  Upload pasted{.groups = {read_group(label, layout)}};
  pasted.groups.front().label.clear();
  return pasted;
}

void check_name_count(const Upload& upload) {
  std::size_t names = 0;
  for (const StudyGroup& group : upload.groups) names += group.names.size();
  if (names <= max_uploaded_names) return;
  throw Refusal(Ground::too_large,
                fmt::format("The file has {}, and the page takes at most {}. The command line "
                            "takes more.",
                            counted(names, "name"), with_commas(max_uploaded_names)));
}

/// Returns the headings for the page's menus, or none if the file cannot be read that far.
std::vector<std::string> headings_of(const std::string& label, const FileLayout& layout) {
  try {
    std::vector<std::string> headings =
        read_headings(label, {.sheet = layout.sheet, .bytes = layout.bytes});
    if (std::ranges::all_of(headings, &std::string::empty)) headings.clear();
    return headings;
  } catch (const Error&) {
    return {};
  }
}

}  // namespace

Reply Uploads::add(const Request& request) {
  std::vector<std::string> notices;
  FileLayout layout{.sheet = request.parameter("sheet"),
                    .bytes = std::make_shared<const FileBytes>(
                        FileBytes{request.read_body(max_upload_bytes), max_unpacked_bytes})};
  layout.on_notice = [&](const std::string& text) { notices.push_back(about_file(text)); };
  if (const std::string column = request.parameter("column"); !column.empty())
    layout.columns = {column};
  const std::string label = label_of_input(request.parameter("name"));

  const std::lock_guard lock(reading_mutex_);
  Json described{{"columns", headings_of(label, layout)}};
  Upload upload;
  try {
    upload = read_upload(request, label, layout);
  } catch (const Error& error) {
    Reply refusal = Refusal(Ground::bad_request, about_file(error.what())).reply();
    described.update(Json::parse(refusal.body));
    refusal.body = json_reply(described).body;
    return refusal;
  }
  check_name_count(upload);
  identify(upload);
  described.update({{"id", upload.id}, {"groups", Json::array()}, {"notices", notices}});
  for (const StudyGroup& group : upload.groups) {
    described["groups"].push_back({{"label", group.label},
                                   {"names", group.names.size()},
                                   {"address", null_if_empty(group.address)}});
  }
  keep(std::move(upload));
  return json_reply(described);
}

void Uploads::keep(Upload upload) {
  constexpr std::size_t max_kept = 200;
  constexpr std::size_t max_kept_bytes = 128 << 20;
  const std::lock_guard lock(kept_mutex_);
  std::erase_if(kept_, [&](const auto& other) { return other->id == upload.id; });
  kept_.push_back(std::make_shared<const Upload>(std::move(upload)));
  std::size_t bytes = 0;
  for (const auto& each : kept_) bytes += each->bytes;
  while (kept_.size() > max_kept || (bytes > max_kept_bytes && kept_.size() > 1)) {
    bytes -= kept_.front()->bytes;
    kept_.pop_front();
  }
}

std::shared_ptr<const Upload> Uploads::at(const std::string& id) {
  const std::lock_guard lock(kept_mutex_);
  const auto found = std::ranges::find_if(kept_, [&](const auto& each) { return each->id == id; });
  if (found == kept_.end()) {
    throw Refusal(Ground::group_gone,
                  "The server no longer has the names of this study, as after a restart. Paste or "
                  "upload them again; what was fetched for them is kept.");
  }
  std::rotate(found, found + 1, kept_.end());
  return kept_.back();
}

}  // namespace wormpath::web
