#pragma once

#include <cstddef>
#include <map>
#include <string_view>
#include <vector>

#include "planner/input/files/products_file.hpp"

namespace planner::reading {

/// 1 for "yes" or "true" and 0 for "no" or "false", by which a limit counts some products and not others.
std::optional<double> truth_in(std::string_view cell);

/// Answers the cells of a limits file that refer to columns of the products file. Each column is gone through
/// once, so that a chain's limits take time in proportion to their size. The answers live as long as it does.
class product_attributes {
 public:
  /// The log is that of the products file.
  product_attributes(product_list& list, const file_log& log);

  [[nodiscard]] const std::vector<std::size_t>& all() const { return all_; }

  /// The products that a cell selects: all if it is empty, or else those with COLUMN=VALUE. Throws if none.
  const std::vector<std::size_t>& matching(const table& rows, std::size_t cell);

  /// Each product's number in the column that a cell names. An empty one is 0.
  const std::vector<double>& amounts(const table& rows, std::size_t cell);

 private:
  struct grouping {
    name_index values{};
    std::vector<std::vector<std::size_t>> products{};  ///< For each value.
  };

  const product_attribute& column_named(std::string_view name, const table& rows, std::size_t cell,
                                        std::string_view expected);
  [[nodiscard]] grouping group_by(const product_attribute& column) const;
  [[nodiscard]] std::optional<decimal_mark> mark_of(const product_attribute& column) const;
  [[nodiscard]] std::vector<double> numbers_in(const product_attribute& column) const;

  product_list& list_;
  const file_log& log_;
  std::vector<std::size_t> all_;
  std::map<std::string, const product_attribute*, std::less<>> by_spelling_;
  std::map<const product_attribute*, grouping> groupings_;
  std::map<const product_attribute*, std::vector<double>> amounts_;
};

}  // namespace planner::reading
