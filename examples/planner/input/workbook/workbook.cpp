#include "planner/input/workbook/workbook.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <functional>
#include <map>
#include <utility>

namespace planner::reading {
namespace {

// Excel allows 65,490 styles. The other lists are far shorter.
constexpr std::size_t most_listed_tags = 250'000;

/// Visits each opening tag of a part whose content is all kept in memory.
void for_each_tag(package& archive, const std::string& part, std::function<void(const xml_tag&)> visit) {
  struct tag_listener : xml_listener {
    std::function<void(const xml_tag&)> visit;
    void on_open(const xml_tag& tag) override { visit(tag); }
  } listener;
  listener.visit = std::move(visit);
  xml_part(archive, part, listener).parse_all();
}

template <class List>
void check_length(const List& list, const package& archive) {
  if (list.size() > most_listed_tags) {
    throw archive.damaged(fmt::format("it lists more than {} parts or styles", most_listed_tags));
  }
}

struct part_link {
  std::string kind{};  ///< The last word of its type, such as "worksheet".
  std::string part{};
};

using part_links = std::map<std::string, part_link, std::less<>>;

/// The parts that this one refers to, by their identifiers. The archive itself is the part "".
part_links links_of(package& archive, const std::filesystem::path& part) {
  const std::filesystem::path folder = part.parent_path();
  const std::string list = (folder / "_rels" / part.filename()).generic_string() + ".rels";
  part_links links;
  if (!archive.has_part(list)) {
    return links;
  }
  for_each_tag(archive, list, [&](const xml_tag& tag) {
    if (tag.name() == "Relationship") {
      const std::string_view type = tag["Type"];
      links[std::string(tag["Id"])] = {
          .kind = std::string(type.substr(type.rfind('/') + 1)),
          .part = (folder / tag["Target"]).lexically_normal().relative_path().generic_string()};
      check_length(links, archive);
    }
  });
  return links;
}

std::string linked_part(const part_links& links, std::string_view kind, const std::string& usual) {
  const auto found = std::ranges::find_if(links, [&](const auto& link) { return link.second.kind == kind; });
  return found == links.end() ? usual : found->second.part;
}

void read_sheet_list(package& archive, const std::string& part, const part_links& links, workbook& book) {
  for_each_tag(archive, part, [&](const xml_tag& tag) {
    if (tag.name() == "workbookPr" && tag.is_set("date1904")) {
      book.counts_from_1904 = true;
    }
    // Excel can ask for a calculation too, but keeps the order of its last one in a chain.
    if (tag.name() == "calcPr" && (tag.is_set("fullCalcOnLoad") || tag["calcOnSave"] == "0")) {
      book.is_uncalculated = linked_part(links, "calcChain", "").empty();
    }
    if (tag.name() != "sheet") {
      return;
    }
    const auto link = links.find(tag["id"]);
    if (link == links.end()) {
      throw archive.damaged("it lists a sheet that it does not hold");
    }
    if (link->second.kind == "worksheet") {
      book.sheets.push_back({.name = std::string(tag["name"]),
                             .part = link->second.part,
                             .is_hidden = tag["state"] == "hidden" || tag["state"] == "veryHidden"});
      check_length(book.sheets, archive);
    }
  });
}

std::vector<number_format> read_formats(package& archive, const std::string& part) {
  std::map<std::size_t, number_format> custom;
  std::vector<number_format> formats;
  std::string list;  // Conditional formats and named styles have elements of the same names.
  for_each_tag(archive, part, [&](const xml_tag& tag) {
    const std::string_view name = tag.name();
    const std::size_t number = parse_index(tag["numFmtId"]).value_or(0);
    if (name == "numFmts" || name == "cellStyleXfs" || name == "cellXfs" || name == "dxfs") {
      list = name;
    } else if (name == "numFmt" && list == "numFmts") {
      custom[number] = parse_number_format(tag["formatCode"]);
      check_length(custom, archive);
    } else if (name == "xf" && list == "cellXfs") {
      formats.push_back(custom.contains(number) ? custom[number] : built_in_format(number));
      check_length(formats, archive);
    }
  });
  return formats;
}

class shared_string_listener : public xml_listener {
 public:
  shared_string_listener(const package& archive, workbook& book)
      : archive_(archive), gathered_(archive), book_(book) {}

  void on_open(const xml_tag& tag) override { gathered_.on_open(tag.name()); }
  void on_text(std::string_view text) override { gathered_.on_text(text); }
  void on_close(std::string_view name) override {
    gathered_.on_close(name);
    if (name == "si") {
      append_string(gathered_.text(), book_.shared_text);
      book_.shared_ends.push_back(static_cast<std::uint32_t>(book_.shared_text.size()));
      archive_.check_size(book_.shared_text.size(), true);
      gathered_.clear();
    }
  }

 private:
  const package& archive_;
  text_gatherer gathered_;
  workbook& book_;
};

}  // namespace

std::optional<std::string_view> workbook::shared_string(std::size_t index) const {
  if (index >= shared_ends.size()) {
    return std::nullopt;
  }
  const std::size_t start = index == 0 ? 0 : shared_ends[index - 1];
  return std::string_view(shared_text).substr(start, shared_ends[index] - start);
}

workbook read_workbook(package& archive, const file_log& log) {
  const std::string main = linked_part(links_of(archive, ""), "officeDocument", "xl/workbook.xml");
  if (main.ends_with(".bin")) {
    throw log.error("found a binary Excel workbook (.xlsb); save it as .xlsx or as CSV UTF-8");
  }
  workbook book;
  const part_links links = links_of(archive, main);
  if (archive.has_part(main)) {
    read_sheet_list(archive, main, links, book);
  }
  if (book.sheets.empty()) {
    throw log.error(
        "found a zip archive without a worksheet, but expected a CSV file or an Excel workbook (.xlsx); "
        "unpack it, or export the table as one of those");
  }
  if (const std::string part = linked_part(links, "styles", "xl/styles.xml"); archive.has_part(part)) {
    book.formats = read_formats(archive, part);
  }
  if (const std::string part = linked_part(links, "sharedStrings", "xl/sharedStrings.xml");
      archive.has_part(part)) {
    shared_string_listener listener(archive, book);
    xml_part(archive, part, listener).parse_all();
  }
  return book;
}

void text_gatherer::on_open(std::string_view name) {
  is_in_guide_ = is_in_guide_ || name == "rPh";
  is_in_text_ = !is_in_guide_ && (name == "v" || name == "t");
}

void text_gatherer::on_close(std::string_view name) {
  is_in_guide_ = is_in_guide_ && name != "rPh";
  is_in_text_ = false;
}

void text_gatherer::on_text(std::string_view text) {
  constexpr std::size_t most_characters = 32'767;  // Excel's limit.
  if (is_in_text_ && text_.append(text).size() > 4 * most_characters) {
    throw archive_.damaged(fmt::format("a cell holds more than {} characters", most_characters));
  }
}

}  // namespace planner::reading
