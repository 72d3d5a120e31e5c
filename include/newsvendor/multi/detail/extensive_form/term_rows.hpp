#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include <newsvendor/multi/assortment.hpp>
#include <newsvendor/multi/detail/common/terms.hpp>
#include <newsvendor/multi/detail/extensive_form/order_ceilings.hpp>
#include <newsvendor/simplex/detail/program_builder.hpp>

namespace newsvendor::detail {

/// The units ordered for each 1 in a product's column.
inline double units_per_column(const product& item) { return item.pack_size > 0 ? item.pack_size : 1; }

inline std::string column_name(const assortment& shop, std::size_t index) {
  return shop.names.empty() ? number_text(index) : shop.names[index];
}

/// Adds minimums, fixed costs and fees to a program whose first columns are the orders.
///
///     min_if_ordered·ordered ≤ order ≤ ceiling·ordered
///     order ≤ ceiling·delivery
///     free ≤ delivery
///     value ≥ min_value·(delivery − free) + free_from·free
///     charges = Σ fixed_cost·ordered + Σ delivery_fee·(delivery − free)
class term_rows {
 public:
  term_rows(const assortment& shop, const scenarios& history, program_builder& program)
      : shop_(&shop), program_(&program) {
    if (!has_terms(shop)) {
      return;
    }
    const order_ceilings ceilings(shop, history);
    const std::vector<std::size_t> sources = supplier_indices(shop);
    std::vector<std::vector<std::size_t>> supplied(shop.suppliers.size());
    for (std::size_t index = 0; index < shop.products.size(); ++index) {
      if (has_terms(shop.products[index])) {
        add_product(index, ceilings);
      }
      if (sources[index] != no_supplier) {
        supplied[sources[index]].push_back(index);
      }
    }
    for (std::size_t source = 0; source < supplied.size(); ++source) {
      if (has_terms(shop.suppliers[source]) && !supplied[source].empty()) {
        add_supplier(shop.suppliers[source], supplied[source], ceilings);
      }
    }
  }

  [[nodiscard]] const linear_sum& charges() const { return charges_; }
  [[nodiscard]] Eigen::Index binaries() const { return binaries_; }
  [[nodiscard]] Eigen::Index rows() const { return rows_; }

 private:
  Eigen::Index add_binary(std::string name) {
    program_->add_integer_column(std::move(name), 0, 1);
    return std::ssize(shop_->products) + binaries_++;
  }

  /// sum ≥ 0.
  void add_row(std::string name, const linear_sum& sum) {
    program_->add_row(std::move(name), sum, 0, infinity());
    ++rows_;
  }

  [[nodiscard]] linear_sum order_and_binary(std::size_t index, double per_unit, Eigen::Index binary,
                                            double amount) const {
    linear_sum sum;
    sum.add(static_cast<Eigen::Index>(index), per_unit * units_per_column(shop_->products[index]));
    sum.add(binary, amount);
    return sum;
  }

  void tie(const std::string& prefix, std::size_t index, Eigen::Index binary,
           const order_ceilings& ceilings) {
    if (!is_finite(ceilings[index])) {
      reject(
          "max_order of " + product_label(*shop_, index), infinity(),
          "must be finite for the whole LP, as the product has terms and the limits put no end to its order");
    }
    add_row(prefix + column_name(*shop_, index), order_and_binary(index, -1, binary, ceilings[index]));
  }

  void add_product(std::size_t index, const order_ceilings& ceilings) {
    const product& item = shop_->products[index];
    const std::string name = column_name(*shop_, index);
    const Eigen::Index ordered = add_binary("ordered_" + name);
    charges_.add(ordered, item.fixed_cost);
    tie("if_ordered_", index, ordered, ceilings);
    if (item.min_if_ordered > 0) {
      add_row("min_if_ordered_" + name, order_and_binary(index, 1, ordered, -item.min_if_ordered));
    }
  }

  void add_supplier(const supplier& source, const std::vector<std::size_t>& products,
                    const order_ceilings& ceilings) {
    const Eigen::Index delivery = add_binary("delivery_" + source.name);
    const double fee = fee_for(source, source.min_value);
    charges_.add(delivery, fee);
    linear_sum value;
    value.add(delivery, -source.min_value);
    for (const std::size_t index : products) {
      tie("if_delivered_", index, delivery, ceilings);
      const product& item = shop_->products[index];
      value.add(static_cast<Eigen::Index>(index), item.cost * units_per_column(item));
    }
    if (has_fee_to_save(source)) {
      const Eigen::Index free = add_binary("free_" + source.name);
      charges_.add(free, -fee);
      value.add(free, source.min_value - source.free_from);
      add_row("free_if_delivered_" + source.name, {.terms = {{delivery, 1}, {free, -1}}});
    }
    add_row("value_" + source.name, value);
  }

  const assortment* shop_;
  program_builder* program_;
  linear_sum charges_;
  Eigen::Index binaries_ = 0;
  Eigen::Index rows_ = 0;
};

}  // namespace newsvendor::detail
