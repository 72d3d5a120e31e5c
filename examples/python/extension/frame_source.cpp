// A frame reaches the planner's readers as CSV, which is written a piece at a time. The commas tell the
// readers that the text "1.125" has a decimal point, as it has in Python.

#include "frame_source.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "arrays.hpp"
#include "planner/cli/file_source.hpp"
#include "planner/input/csv/record.hpp"

namespace binding {
namespace {

/// The shortest text that reads back as the same double. NaN is an empty cell.
void append_number(double value, std::string& text) {
  constexpr double largest_exact_integer = 0x1p53;
  std::array<char, 32> digits{};
  if (std::abs(value) <= largest_exact_integer && value == std::trunc(value)) {
    text.append(digits.data(),
                std::to_chars(digits.begin(), digits.end(), static_cast<long long>(value)).ptr);
  } else if (!std::isnan(value)) {
    text.append(digits.data(), std::to_chars(digits.begin(), digits.end(), value).ptr);
    text += planner::reading::stored_number_tag;
  }
}

/// A line break becomes a space, so that each row is one line and a message can name it.
std::string quoted_cell(std::string text) {
  std::ranges::replace_if(
      text, [](char letter) { return letter == '\n' || letter == '\r'; }, ' ');
  if (text.find_first_of(",\"") == std::string::npos) {
    return text;
  }
  std::string cell = "\"";
  for (const char letter : text) {
    cell.append(letter == '"' ? 2 : 1, letter);
  }
  return cell + '"';
}

/// `as_text` spells whatever is neither a plain number nor text.
std::vector<std::string> texts_of(const py::handle& objects, const py::handle& as_text) {
  std::vector<std::string> texts;
  for (const py::handle& cell : objects) {
    if (py::isinstance<py::float_>(cell)) {
      append_number(cell.cast<double>(), texts.emplace_back());
    } else {
      texts.push_back(quoted_cell(
          py::str(py::isinstance<py::str>(cell) || PyLong_CheckExact(cell.ptr()) ? cell : as_text(cell))));
    }
  }
  return texts;
}

/// It has numbers alone, texts alone, or both: a number is then the position of a text, or -1 for none.
struct frame_column {
  std::optional<borrowed_array> array{};
  const double* numbers = nullptr;
  std::optional<std::vector<std::string>> texts{};

  void append_cell(std::size_t row, std::string& text) const {
    if (!texts) {
      append_number(numbers[row], text);
    } else if (!array || numbers[row] >= 0) {
      text += (*texts)[array ? static_cast<std::size_t>(numbers[row]) : row];
    }
  }
};

struct frame_cells {
  std::string header{};
  std::vector<frame_column> columns{};
  std::size_t rows = 0;
};

class frame_text : public planner::byte_source {
 public:
  explicit frame_text(std::shared_ptr<const frame_cells> frame) : frame_(std::move(frame)) {}

  bool append_to(std::string& bytes) override {
    constexpr std::size_t piece_bytes = std::size_t{1} << 18;  // It stays in the processor's cache.
    const std::size_t end = bytes.size() + piece_bytes;
    bytes += row_ == 0 ? frame_->header : "";
    while (row_ < frame_->rows && (row_ == 0 || bytes.size() < end)) {
      for (const frame_column& column : frame_->columns) {
        column.append_cell(row_, bytes);
        bytes += ',';
      }
      bytes.back() = '\n';
      ++row_;
    }
    return row_ < frame_->rows;
  }

  void rewind() override { row_ = 0; }

 private:
  std::shared_ptr<const frame_cells> frame_;
  std::size_t row_ = 0;
};

}  // namespace

planner::source source_of(const py::handle& table) {
  if (table.is_none() || py::isinstance<py::bytes>(table)) {
    return planner::file_at(table.is_none() ? "" : table.cast<std::string>());
  }
  const py::object as_text = table.attr("as_text");
  const auto frame = std::make_shared<frame_cells>();
  frame->rows = table.attr("rows").cast<std::size_t>();
  // The byte order mark and the first line leave neither the encoding nor the separator to be guessed.
  frame->header = "\xEF\xBB\xBFsep=,\n";
  for (const std::string& heading : texts_of(table.attr("headings"), as_text)) {
    frame->header += heading + ',';
  }
  frame->header.back() = '\n';
  for (const py::handle& pair : table.attr("columns")) {
    const auto [numbers, objects] = pair.cast<std::pair<py::object, py::object>>();
    frame_column& column = frame->columns.emplace_back();
    if (!numbers.is_none()) {
      column.numbers = column.array.emplace(numbers).contiguous().data();
    }
    if (!objects.is_none()) {
      column.texts = texts_of(objects, as_text);
    }
  }
  return {.name = py::str(table.attr("name")),
          .open = [frame] { return std::make_unique<frame_text>(frame); }};
}

planner::source_list sources_of(const py::handle& tables) {
  planner::source_list sources;
  for (const py::handle& table : tables) {
    sources.push_back(source_of(table));
  }
  return sources;
}

}  // namespace binding
