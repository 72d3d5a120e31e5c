#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "planner/input/sales/demand_layout.hpp"
#include "planner/input/text/spelling.hpp"

namespace planner::reading {

/// Numbers the shops and the items of all files, and matches each spelling once. The wanted products come
/// first, in their order, and the unlisted items after them. Reading a file twice changes nothing here.
class catalogue {
 public:
  static constexpr std::size_t no_shop = 0;
  static constexpr std::size_t subtotal = static_cast<std::size_t>(-1);
  static constexpr std::size_t nameless = static_cast<std::size_t>(-2);

  struct entry {
    std::string name{};
    std::string shop{};  ///< Set where a survey has put it before the name.
    std::string file{};  ///< Where an unlisted item first stood.
    place cell{};
  };

  explicit catalogue(const demand_query& query);

  std::size_t shop(std::string_view name) {
    const auto [number, is_new] = shop_spellings_.add(spelling(name));
    return is_new ? add_shop(name) : shop_meanings_[number];
  }
  /// False if --shop names another.
  [[nodiscard]] bool is_wanted_shop(std::size_t shop) const { return is_wanted_shop_[shop]; }
  void note_added_up(std::size_t shop) { shops_added_up_.insert(shop); }

  /// The number of this row's item, or one of the two constants.
  std::size_t item(const table& rows, const demand_layout& layout, std::size_t shop) {
    const spelling name(layout.name.size() == 1 ? rows[layout.name.front()] : joined_name(rows, layout));
    const auto [number, is_new] =
        shops_and_spellings_.add(std::uint64_t{shop} << 32 | spellings_.add(name).first);
    return is_new ? meanings_.emplace_back(match(rows, layout, shop)) : meanings_[number];
  }
  /// The product of each of a wide file's quantities.
  std::vector<std::size_t> products_of_columns(const table& rows, const demand_layout& layout);

  [[nodiscard]] std::size_t products() const {
    return query_.has_names() ? query_.products.size() : items_.size();
  }
  [[nodiscard]] const entry& operator[](std::size_t item) const { return items_[item]; }
  [[nodiscard]] bool has_one_shop() const { return shops_.size() <= 2; }

  /// Reports on shops, on unlisted items and their units, and on the products that no row names. Throws if
  /// one of those is likely to be in the files under another name.
  void report(const std::map<std::size_t, double>& unlisted, const std::vector<bool>& is_seen,
              file_log& log) const;

 private:
  std::size_t add_shop(std::string_view name);
  std::string_view joined_name(const table& rows, const demand_layout& layout);
  std::size_t match(const table& rows, const demand_layout& layout, std::size_t shop);
  std::optional<std::size_t> find_listed(std::string name);
  std::size_t add(entry item);
  void report_shops(file_log& log) const;
  void report_namesakes(const std::vector<std::size_t>& unlisted, const std::vector<bool>& is_seen,
                        file_log& log) const;

  const demand_query& query_;
  bool lists_shops_ = false;
  std::vector<entry> items_;
  std::unordered_map<std::string, std::size_t> by_folded_name_;  ///< Those that no list names.
  spelling_numbering spellings_;
  numbering<std::uint64_t, std::identity> shops_and_spellings_;
  std::vector<std::size_t> meanings_;  ///< Of each shop and spelling.
  std::string joined_name_;
  std::vector<std::string> shops_{""};
  std::vector<bool> is_wanted_shop_;
  std::unordered_map<std::string, std::size_t> shop_by_folded_name_{{"", no_shop}};
  spelling_numbering shop_spellings_;
  std::vector<std::size_t> shop_meanings_;
  std::set<std::size_t> shops_added_up_;
  std::vector<std::string> unaccented_;
};

}  // namespace planner::reading
