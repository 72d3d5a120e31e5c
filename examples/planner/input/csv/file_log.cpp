#include "planner/input/csv/file_log.hpp"

#include <fmt/format.h>

#include "planner/core/wording.hpp"

namespace planner::reading {

file_log::file_log(std::string_view name) : name_(printable(name)) {}

input_error file_log::error(std::string_view what) const {
  return input_error{fmt::format("{}: {}", name(), what)};
}

input_error file_log::error(std::size_t line, std::string_view what) const {
  return input_error{fmt::format("{}, line {}: {}", name(), line, what)};
}

input_error file_log::error(const place& cell, std::string_view what) const {
  const std::string heading = cell.heading.empty() ? "" : " (" + in_quotes(cell.heading) + ')';
  return input_error{
      fmt::format("{}, line {}, column {}{}: {}", name(), cell.line, cell.column + 1, heading, what)};
}

void file_log::note(std::string_view what) { notes_.push_back(fmt::format("{}: {}.", name(), what)); }

void file_log::warn(std::string_view what) { warnings_.push_back(fmt::format("{}: {}.", name(), what)); }

void file_log::forget_notes() {
  notes_.clear();
  warnings_.clear();
}

std::string file_log::name() const {
  return sheet_ && sheet_->has_others ? name_ + ", sheet " + in_quotes(sheet_->name) : name_;
}

std::string lines_text(const std::vector<std::size_t>& lines) {
  std::vector<std::string> numbers;
  numbers.reserve(lines.size());
  for (const std::size_t line : lines) {
    numbers.push_back(std::to_string(line));
  }
  return (lines.size() == 1 ? "line " : "lines ") + listed(numbers);
}

}  // namespace planner::reading
