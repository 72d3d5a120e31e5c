#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace planner::reading {

/// Numbers different keys from 0, as they appear. It is looked up for each row of a long file, where
/// std::unordered_map's nodes and divisions would take most of the time; Boost has a flat map only from 1.81.
template <class Key, class Hash>
class numbering {
 public:
  numbering() = default;
  explicit numbering(std::size_t expected_keys)
      : bits_(static_cast<unsigned>(std::bit_width(expected_keys)) + 2) {
    keys_.reserve(expected_keys);
  }

  [[nodiscard]] const std::vector<Key>& keys() const { return keys_; }

  /// The key's number, and whether it is new. `Like` is `Key` or a view of one.
  template <class Like>
  [[gnu::always_inline]] std::pair<std::size_t, bool> add(const Like& key) {
    std::uint32_t& slot = slots_[slot_for(key)];
    if (slot != vacant) {
      return {slot, false};
    }
    slot = static_cast<std::uint32_t>(keys_.size());
    keys_.emplace_back(key);
    // A collision costs a mispredicted branch, so the table stays sparse while that takes little room.
    constexpr std::size_t few_keys = 65'536;
    if ((keys_.size() < few_keys ? 8 : 2) * keys_.size() > slots_.size()) {
      grow();
    }
    return {keys_.size() - 1, true};
  }

  template <class Like>
  [[nodiscard]] std::optional<std::size_t> find(const Like& key) const {
    const std::uint32_t number = slots_[slot_for(key)];
    return number == vacant ? std::nullopt : std::optional<std::size_t>(number);
  }

 private:
  static constexpr std::uint32_t vacant = 0xFFFF'FFFF;

  template <class Like>
  [[nodiscard]] std::size_t slot_for(const Like& key) const {
    constexpr std::uint64_t golden_ratio = 0x9E37'79B9'7F4A'7C15;  // Fibonacci hashing spreads a weak hash.
    auto at = static_cast<std::size_t>((Hash{}(key)*golden_ratio) >> (64 - bits_));
    while (slots_[at] != vacant && keys_[slots_[at]] != key) {
      at = (at + 1) & (slots_.size() - 1);
    }
    return at;
  }

  void grow() {
    slots_.assign(std::size_t{1} << ++bits_, vacant);
    for (std::uint32_t number = 0; number < keys_.size(); ++number) {
      slots_[slot_for(keys_[number])] = number;
    }
  }

  std::vector<Key> keys_;
  unsigned bits_ = 14;  // Roomy enough that a shop's days or products seldom collide.
  std::vector<std::uint32_t> slots_ = std::vector<std::uint32_t>(std::size_t{1} << bits_, vacant);
};

using text_numbering = numbering<std::string, std::hash<std::string_view>>;

}  // namespace planner::reading
