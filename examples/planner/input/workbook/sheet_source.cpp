#include "planner/input/workbook/sheet_source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <string>

#include "planner/core/wording.hpp"
#include "planner/input/csv/record.hpp"
#include "planner/input/text/names.hpp"
#include "planner/input/workbook/sheet_text.hpp"

namespace planner::reading {
namespace {

bool has_required_headings(std::string_view opening, const sheet_search& search) {
  constexpr std::size_t most_rows_to_header = 50;
  record row;
  for (std::size_t length = 0, rows = 0;
       rows < most_rows_to_header && (length = row.read(opening, sheet_separator)) > 0;
       opening.remove_prefix(length)) {
    const auto is_met = [&](const auto& test) {
      for (std::size_t column = 0; column < row.size(); ++column) {
        if (!row[column].empty() && test(row[column])) {
          return true;
        }
      }
      return false;
    };
    if (std::ranges::all_of(search.required, is_met)) {
      return true;
    }
    rows += row.filled_size() > 0 ? 1U : 0U;
  }
  return false;
}

class sheet_source : public byte_source {
 public:
  sheet_source(package& archive, const workbook& book, const sheet_entry& sheet,
               std::vector<std::string> passed_over, file_log& log)
      : log_(log), archive_(archive), book_(book), sheet_(sheet), passed_over_(std::move(passed_over)) {}

  bool append_to(std::string& bytes) override {
    if (!text_) {
      text_.emplace(archive_, book_, sheet_);
      bytes += "\xEF\xBB\xBF";  // So that --encoding does not apply.
      if (!passed_over_.empty()) {
        log_.note(fmt::format("read this sheet, and not {}; --sheet chooses another",
                              listed_in_quotes(passed_over_)));
      }
    }
    const bool has_more = text_->append_to(bytes);
    if (!has_more && text_->hidden_rows() > 0) {
      log_.note(fmt::format("also read {} that the sheet hides", counted(text_->hidden_rows(), "row")));
    }
    return has_more;
  }

  void rewind() override {
    text_.reset();
    archive_.restart_count();
  }

 private:
  file_log& log_;
  package& archive_;
  const workbook& book_;
  const sheet_entry& sheet_;
  std::vector<std::string> passed_over_;
  std::optional<sheet_text> text_;
};

}  // namespace

workbook_sheets::workbook_sheets(byte_source& file, const std::string& name, const sheet_search& search,
                                 const read_options& options)
    : log_(name), archive_(file, log_, options.limits.unpacked_bytes), book_(read_workbook(archive_, log_)) {
  if (const sheet_entry* const asked = find_sheet(options.sheet, search)) {
    was_asked_for_ = true;
    candidates_ = {asked};
  } else if (book_.sheets.size() > 1) {
    find_candidates(search);
  }
  if (candidates_.empty()) {
    candidates_ = {&book_.sheets.front()};
  }
}

std::unique_ptr<byte_source> workbook_sheets::open(std::size_t index, const std::vector<std::size_t>& chosen,
                                                   file_log& log) {
  log.set_sheet(sheet_facts{.name = name_of(index),
                            .has_others = book_.sheets.size() > 1,
                            .was_asked_for = was_asked_for_,
                            .counts_from_1904 = book_.counts_from_1904});
  std::vector<std::string> passed_over;
  for (const sheet_entry* const sheet : filled_) {
    if (std::ranges::none_of(chosen, [&](std::size_t each) { return candidates_[each] == sheet; })) {
      passed_over.push_back(sheet->name);
    }
  }
  return std::make_unique<sheet_source>(archive_, book_, *candidates_[index], std::move(passed_over), log);
}

std::string workbook_sheets::opening_of(const sheet_entry& sheet) {
  constexpr std::size_t least_bytes = std::size_t{64} * 1024;
  std::string opening;
  sheet_text text(archive_, book_, sheet);
  while (text.append_to(opening) && opening.find('\n', least_bytes) == std::string::npos) {
  }
  return opening;
}

const sheet_entry* workbook_sheets::find_sheet(const std::string& name, const sheet_search& search) {
  if (name.empty()) {
    return nullptr;
  }
  std::vector<std::string> names;
  for (const sheet_entry& sheet : book_.sheets) {
    names.push_back(sheet.name);
  }
  if (const std::optional<name_index::match> found = name_index(names).find(name)) {
    const sheet_entry& sheet = book_.sheets[found->index];
    return search.is_binding || has_required_headings(opening_of(sheet), search) ? &sheet : nullptr;
  }
  if (search.is_binding) {
    throw log_.error(fmt::format("has no sheet {} for --sheet, but only {}{}", in_quotes(name),
                                 listed_in_quotes(names), suggestion(name, names)));
  }
  return nullptr;
}

void workbook_sheets::find_candidates(const sheet_search& search) {
  std::vector<const sheet_entry*> visible;
  for (const sheet_entry& sheet : book_.sheets) {
    const std::string opening = opening_of(sheet);
    if (trimmed(opening).empty()) {
      continue;
    }
    filled_.push_back(&sheet);
    if (!sheet.is_hidden) {
      visible.push_back(&sheet);
      if (has_required_headings(opening, search)) {
        candidates_.push_back(&sheet);
      }
    }
  }
  candidates_ = !candidates_.empty() ? candidates_ : !visible.empty() ? visible : filled_;
}

}  // namespace planner::reading
