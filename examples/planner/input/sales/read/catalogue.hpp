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

#include "planner/input/sales/assign/layout.hpp"
#include "planner/input/sales/assign/vocabulary.hpp"
#include "planner/input/sales/raw_history.hpp"
#include "planner/input/sales/read/standing.hpp"
#include "planner/input/text/spelling.hpp"

namespace planner::reading {

/// What only all rows together can show, and a second reading then applies.
struct corrections {
  std::map<std::string, std::string> renamed{};  ///< By each earlier or later name, the one to read it as.
  std::set<std::string> converted{};             ///< The products that are sold in several units of measure.
  std::vector<std::string> notes{};
};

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
    std::string spelt{};  ///< Its name in the files, without a shop.
    // Kept where the files have codes or units of measure.
    day_set days{};
    std::string last_code{};
    std::size_t last_shop = no_shop;
    std::optional<std::string> last_unit{};
    std::string named_unit{};         ///< The last label that was not blank.
    unit_of_measure unit{"", "", 1};  ///< Of `last_unit`.
    bool has_several_units = false;
  };

  struct meaning {
    std::size_t item;  ///< Its number, or one of the two constants.
    standing mark;     ///< What the name says of the sale.
  };

  catalogue(const sales_query& query, const corrections& known);

  std::size_t shop(std::string_view name) {
    const auto [number, is_new] = shop_spellings_.add(spelling(name));
    return is_new ? add_shop(name) : shop_meanings_[number];
  }
  /// False if --shop names another.
  [[nodiscard]] bool is_wanted_shop(std::size_t shop) const { return is_wanted_shop_[shop]; }
  void note_added_up(std::size_t shop) { shops_added_up_.insert(shop); }

  /// Line breaks stand between the parts of a name that several columns make.
  std::string_view name_in(const table& rows, const sales_layout& layout) {
    return layout.name.size() == 1 ? rows[layout.name.front()] : joined_name(rows, layout);
  }

  [[gnu::always_inline]] meaning item(const table& rows, const sales_layout& layout, std::size_t shop,
                                      std::string_view name) {
    const auto [number, is_new] =
        shops_and_spellings_.add(std::uint64_t{shop} << 32 | spellings_.add(spelling(name)).first);
    return is_new ? meanings_.emplace_back(meaning_of(rows, layout, shop, name)) : meanings_[number];
  }

  void note_code(std::size_t item, std::size_t shop, std::string_view code, std::size_t day) {
    entry& sold = items_[item];
    add_day(sold.days, day);
    if (!code.empty() && (code != sold.last_code || shop != sold.last_shop)) {
      items_of_codes_[{shop, sold.last_code = code}].insert(item);
      sold.last_shop = shop;
    }
  }

  /// How many of the product's units this row's unit of measure is. Throws if it has two that cannot be
  /// added.
  double unit_size(std::size_t item, const table& rows, const sales_layout& layout) {
    entry& sold = items_[item];
    const std::string_view label =
        layout.unit && !rows[*layout.unit].empty() ? rows[*layout.unit] : layout.stated_unit;
    if (label != sold.last_unit) {
      change_unit(sold, label, rows,
                  layout.unit.value_or(layout.quantities.empty() ? 0 : layout.quantities.front()));
    }
    return sold.has_several_units ? sold.unit.size : 1;
  }

  /// Empty, or what a second reading must know. `dates` has the date of each day's number, or is empty.
  [[nodiscard]] corrections corrections_for(const std::vector<std::chrono::sys_days>& dates) const;

  /// The product of each of a wide file's quantities.
  std::vector<std::size_t> products_of_columns(const table& rows, const sales_layout& layout);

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
  std::string_view joined_name(const table& rows, const sales_layout& layout);
  meaning meaning_of(const table& rows, const sales_layout& layout, std::size_t shop, std::string_view name);
  std::size_t match(const table& rows, const sales_layout& layout, std::size_t shop, std::string name);
  static void change_unit(entry& sold, std::string_view label, const table& rows, std::size_t column);
  std::optional<std::size_t> find_listed(std::string name);
  std::size_t add(entry item, const std::string& key);
  void report_shops(file_log& log) const;
  void report_namesakes(const std::vector<std::size_t>& unlisted, const std::vector<bool>& is_seen,
                        file_log& log) const;

  const sales_query& query_;
  const corrections& known_;
  bool lists_shops_ = false;
  std::vector<entry> items_;
  std::unordered_map<std::string, std::size_t> by_key_;  ///< Those that no list names.
  std::map<std::pair<std::size_t, std::string>, std::set<std::size_t>>
      items_of_codes_;  ///< By shop and code.
  spelling_numbering spellings_;
  numbering<std::uint64_t, std::identity> shops_and_spellings_;
  std::vector<meaning> meanings_;  ///< Of each shop and spelling.
  std::string joined_name_;
  std::vector<std::string> shops_{""};
  std::vector<bool> is_wanted_shop_;
  std::unordered_map<std::string, std::size_t> shop_by_folded_name_{{"", no_shop}};
  spelling_numbering shop_spellings_;
  std::vector<std::size_t> shop_meanings_;
  std::set<std::size_t> shops_added_up_;
  std::set<std::string> respelt_;
};

}  // namespace planner::reading
