#include "planner/input/csv/record.hpp"

#if defined(__SSE2__)
#include <emmintrin.h>
#endif

#include <algorithm>
#include <bit>

namespace planner::reading {
namespace {

constexpr std::size_t block_size = 32;

/// A bit for each of the first `block_size` letters that equals the one wanted.
[[gnu::always_inline]] inline std::uint32_t positions_of(char wanted, std::string_view text) {
#if defined(__SSE2__)
  if (text.size() >= block_size) {
    const auto half = [&](std::size_t start) {
      const __m128i letters = _mm_loadu_si128(reinterpret_cast<const __m128i*>(text.data() + start));
      return static_cast<std::uint32_t>(_mm_movemask_epi8(_mm_cmpeq_epi8(letters, _mm_set1_epi8(wanted))));
    };
    return half(0) | (half(block_size / 2) << (block_size / 2));
  }
#endif
  std::uint32_t positions = 0;
  for (std::size_t at = 0; at < std::min(text.size(), block_size); ++at) {
    positions |= (text[at] == wanted ? 1U : 0U) << at;
  }
  return positions;
}

std::size_t skip_padding(std::string_view text, std::size_t at, char separator) {
  while (at < text.size() && text[at] != separator && (text[at] == ' ' || text[at] == '\t')) {
    ++at;
  }
  return at;
}

/// Appends the content of the quotes that open at `at`, and returns the position after them.
std::size_t unquote(std::string_view text, std::size_t at, std::string& content) {
  for (++at; at + 1 < text.size(); ++at) {
    if (text[at] == '"' && text[++at] != '"') {
      return at;
    }
    content += text[at];
  }
  return text.size();
}

/// Appends the cell that starts at `start`, and returns where it ends: the text's size if it is cut short.
std::size_t append_cell(std::string_view text, std::size_t start, char separator, std::string& cells) {
  const auto ends_cell = [&](std::size_t at) {
    return at == text.size() || text[at] == separator || text[at] == '\n';
  };
  if (const std::size_t first = skip_padding(text, start, separator);
      !ends_cell(first) && text[first] == '"') {
    const std::size_t earlier_cells = cells.size();
    const std::size_t end = skip_padding(text, unquote(text, first, cells), separator);
    if (ends_cell(end)) {
      return end;
    }
    cells.resize(earlier_cells);
  }
  for (; !ends_cell(start); ++start) {
    cells += text[start];
  }
  return start;
}

}  // namespace

std::size_t record::read(std::string_view text, char separator) {
  const std::size_t length = read_in_place(text, separator);
  return length > 0 ? length : read_into_copy(text, separator);
}

/// Splits at every separator up to the first line end. Returns 0 if there is none, or if a quote does more
/// than enclose one of those cells.
std::size_t record::read_in_place(std::string_view text, char separator) {
  std::size_t cells = 0;
  std::size_t quotes = 0;
  std::uint32_t line_end = 0;
  for (std::size_t start = 0; line_end == 0; start += block_size) {
    if (start >= text.size()) {
      return 0;
    }
    if (starts_.size() <= cells + block_size) {
      starts_.resize(2 * (cells + block_size));
    }
    const std::string_view block = text.substr(start);
    line_end = positions_of('\n', block);
    const std::uint32_t within_line = line_end ^ (line_end - 1);
    for (std::uint32_t ends = (positions_of(separator, block) | line_end) & within_line; ends != 0;
         ends &= ends - 1) {
      starts_[++cells] =
          static_cast<std::uint32_t>(start + 1) + static_cast<std::uint32_t>(std::countr_zero(ends));
    }
    if (const std::uint32_t found = positions_of('"', block) & within_line; found != 0) {
      quotes += static_cast<std::size_t>(std::popcount(found));
    }
  }
  cells_ = text;
  size_ = cells;
  lines_ = 1;
  has_quotes_ = quotes > 0;
  return !has_quotes_ || quotes == enclosing_quotes() ? starts_[cells] : 0;
}

std::size_t record::enclosing_quotes() const {
  std::size_t quotes = 0;
  for (std::size_t column = 0; column < size_; ++column) {
    const std::size_t start = starts_[column];
    const std::size_t end = starts_[column + 1] - 1;
    quotes += end >= start + 2 && cells_[start] == '"' && cells_[end - 1] == '"' ? 2U : 0U;
  }
  return quotes;
}

std::size_t record::read_into_copy(std::string_view text, char separator) {
  unquoted_.clear();
  starts_.assign(1, 0);
  has_quotes_ = false;
  std::size_t length = 0;
  do {
    length = append_cell(text, length, separator, unquoted_) + 1;
    unquoted_ += ' ';
    starts_.push_back(static_cast<std::uint32_t>(unquoted_.size()));
  } while (length <= text.size() && text[length - 1] != '\n');
  size_ = starts_.size() - 1;
  cells_ = unquoted_.append(short_number_bytes, ' ');
  lines_ = 1 + static_cast<std::size_t>(std::ranges::count(unquoted_, '\n'));
  return length <= text.size() ? length : 0;
}

}  // namespace planner::reading
