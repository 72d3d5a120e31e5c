#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <functional>
#include <string>
#include <string_view>

#include "planner/input/text/numbering.hpp"

namespace planner::reading {

/// A text with its first and last bytes as integers. They hold all of most dates and names, which can then be
/// hashed and compared without a call or a loop.
template <class Text>
struct basic_spelling {
  static constexpr std::size_t bytes_in_ends = 2 * sizeof(std::uint64_t);

  std::uint64_t head = 0;
  std::uint64_t tail = 0;
  Text text{};

  explicit basic_spelling(std::string_view whole) : text(whole) {
    if (whole.size() >= sizeof(std::uint64_t)) {
      load_ends<std::uint64_t>(whole);
    } else if (whole.size() >= sizeof(std::uint32_t)) {
      load_ends<std::uint32_t>(whole);
    } else if (whole.size() >= sizeof(std::uint16_t)) {
      load_ends<std::uint16_t>(whole);
    } else if (!whole.empty()) {
      load_ends<std::uint8_t>(whole);
    }
  }

  template <class Other>
  explicit basic_spelling(const basic_spelling<Other>& other)
      : head(other.head), tail(other.tail), text(other.text) {}

  template <class Other>
  bool operator==(const basic_spelling<Other>& other) const {
    return head == other.head && tail == other.tail && text.size() == other.text.size() &&
           (text.size() <= bytes_in_ends || text == other.text);
  }

 private:
  template <class Word>
  void load_ends(std::string_view whole) {
    Word word = 0;
    std::memcpy(&word, whole.data(), sizeof word);
    head = word;
    std::memcpy(&word, whole.data() + whole.size() - sizeof word, sizeof word);
    tail = word;
  }
};

using spelling = basic_spelling<std::string_view>;

struct spelling_hash {
  template <class Text>
  std::uint64_t operator()(const basic_spelling<Text>& key) const {
    if (key.text.size() > spelling::bytes_in_ends) {
      return std::hash<std::string_view>()(key.text);
    }
    const auto mixed = [](std::uint64_t word) {  // A step of MurmurHash3's finaliser.
      word *= 0xFF51'AFD7'ED55'8CCD;
      return word ^ (word >> 33);
    };
    return mixed(mixed(key.head) + key.tail);
  }
};

using spelling_numbering = numbering<basic_spelling<std::string>, spelling_hash>;

}  // namespace planner::reading
