#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "planner/input/text/numbering.hpp"

namespace planner::reading {

/// The least that must be overlooked for two names to match. Each step includes those before it.
enum class difference { letter_case, spacing, accents };

/// What is left of a name when its case, spacing and accents are overlooked: "Crème Brûlée" is "cremebrulee".
std::string plain_name(std::string_view name);

/// The same, with the accents kept.
std::string spacing_key(std::string_view name);

/// Finds names as people retype them. Names that differ only in case, spacing or accents can be listed side
/// by side; each is then found by its own spelling alone.
class name_index {
 public:
  struct match {
    std::size_t index = 0;
    difference overlooked = difference::letter_case;
  };

  name_index() = default;
  explicit name_index(std::vector<std::string> names);

  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  [[nodiscard]] std::size_t size() const { return names_.size(); }
  [[nodiscard]] std::optional<match> find(std::string_view name) const;

 private:
  struct key_table {
    key_table() = default;
    explicit key_table(const std::vector<std::string>& key_of_each_name);
    [[nodiscard]] std::optional<std::size_t> owner_of(std::string_view key) const;

    text_numbering keys{0};
    std::vector<std::optional<std::size_t>> owners{};  ///< A key that several names share has none.
  };

  std::vector<std::string> names_;
  key_table as_spelt_;               ///< Empty unless some names differ only in case.
  std::array<key_table, 3> tables_;  ///< By `difference`. The last is empty if no name has an accent.
};

/// For a file in which no heading is a product.
inline const name_index& no_names() {
  static const name_index none;
  return none;
}

/// The letters to add, drop, change or swap to turn one name into the other, both made plain.
std::size_t typing_distance(std::string_view left, std::string_view right);

/// The candidate that the name is most likely a slip for, if any is near.
std::optional<std::size_t> nearest_name(std::string_view name, const std::vector<std::string>& candidates);

/// `; did you mean "rye"?`, or nothing if no candidate is near.
std::string suggestion(std::string_view name, const std::vector<std::string>& candidates);

}  // namespace planner::reading
