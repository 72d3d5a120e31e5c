#pragma once

#include <cstddef>
#include <limits>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include <newsvendor/model/errors.hpp>
#include <newsvendor/model/product.hpp>

namespace newsvendor {

enum class relation { at_most, at_least, equal };

/// How much of a limit one ordered unit of a product takes.
struct usage {
  std::size_t product = 0;  ///< An index into `assortment::products`.
  double amount = 0;
};

/// A linear condition on the orders. Stock on hand does not count, and a product that is not listed uses 0.
struct limit {
  std::string name{};
  newsvendor::relation relation = newsvendor::relation::at_most;
  double bound = 0;
  std::vector<usage> uses{};  ///< Entries for the same product add up.
};

/// The terms of one delivery. Its value is the cost of the ordered units. A fee counts as a product's fixed
/// cost does: in the profit and the net loss, and in none of the other three losses.
///
///     shop.suppliers = {{.name = "dairy", .delivery_fee = 12, .min_value = 50, .free_from = 150}};
///     shop.supplier_of = {"dairy", "", "dairy"};
struct supplier {
  std::string name{};
  double delivery_fee = 0;  ///< Paid if anything is ordered, unless the value reaches `free_from`.
  double min_value = 0;     ///< Nothing is ordered, or at least this value.
  double free_from = detail::infinity();
};

/// The products of a shop and the limits that they share.
///
///     const nv::assortment shop{
///         .products = {{.price = 3, .cost = 1}, {.price = 5, .cost = 2}},
///         .limits = {{.name = "oven", .bound = 100, .uses = nv::per_product({1, 2.5})}}};
struct assortment {
  std::vector<product> products{};
  std::vector<limit> limits{};
  std::vector<std::string> names{};  ///< Empty, or one for each product: for messages and MPS files.
  std::vector<supplier> suppliers{};
  /// Empty, or for each product the name of its supplier, which is "" if it has none.
  std::vector<std::string> supplier_of{};
};

/// The uses of a limit, from one amount for each product in order.
inline std::vector<usage> per_product(const std::vector<double>& amounts) {
  std::vector<usage> uses;
  for (std::size_t index = 0; index < amounts.size(); ++index) {
    if (amounts[index] != 0) {
      uses.push_back({.product = index, .amount = amounts[index]});
    }
  }
  return uses;
}

namespace detail {

inline std::string product_label(const assortment& shop, std::size_t index) {
  return "product " + (shop.names.empty() ? number_text(index) : '"' + shop.names[index] + '"');
}

inline void validate_limit(const limit& rule, std::size_t products) {
  require_finite("bound", rule.bound);
  for (const usage& use : rule.uses) {
    require(use.product < products, "a product index", use.product, "must be below the number of products");
    require_finite("an amount", use.amount);
  }
}

[[noreturn]] inline void rethrow_for(const invalid_argument& error, const std::string& owner) {
  throw invalid_argument(error.argument() + " of " + owner, error.value(), error.rule());
}

inline constexpr std::size_t no_supplier = static_cast<std::size_t>(-1);

/// For each product, an index into `assortment::suppliers` or `no_supplier`. Throws if a name is unknown.
inline std::vector<std::size_t> supplier_indices(const assortment& shop) {
  std::map<std::string_view, std::size_t> by_name;
  for (std::size_t index = 0; const supplier& source : shop.suppliers) {
    if (source.name.empty() || !by_name.emplace(source.name, index).second) {
      throw invalid_argument("the name of supplier " + number_text(index), '"' + source.name + '"',
                             "must not be empty, nor that of another supplier");
    }
    ++index;
  }
  std::vector<std::size_t> indices(shop.products.size(), no_supplier);
  for (std::size_t index = 0; const std::string& name : shop.supplier_of) {
    if (const auto found = by_name.find(name); found != by_name.end()) {
      indices[index] = found->second;
    } else if (!name.empty()) {
      throw invalid_argument("the supplier of " + product_label(shop, index), '"' + name + '"',
                             "must be one of the suppliers");
    }
    ++index;
  }
  return indices;
}

}  // namespace detail

/// Whether a unit sells for no more than it costs, with its yield counted. An assortment may hold such a
/// product, but the closed forms for one product refuse it.
inline bool is_loss_leader(const product& item) { return item.price <= detail::sellable_cost(item); }

/// As `validate`, but a loss leader passes unless a leftover brings more than a sale, with which the loss
/// would not be convex.
inline void validate_in_assortment(product item) {
  if (is_loss_leader(item)) {
    detail::require_finite("price", item.price);
    if (item.price < item.salvage && item.salvage < item.cost) {
      detail::reject("price", item.price, "must be at least the salvage", item.salvage);
    }
    item.price = std::numeric_limits<double>::max();
  }
  validate(item);
}

inline void validate(const supplier& source) {
  detail::require_non_negative("delivery_fee", source.delivery_fee);
  detail::require_non_negative("min_value", source.min_value);
  detail::require(source.free_from >= 0, "free_from", source.free_from, "must be at least 0");
}

/// Throws `invalid_argument` that names the first product, limit or supplier at fault.
inline void validate(const assortment& shop) {
  const std::size_t products = shop.products.size();
  detail::require(products > 0, "the number of products", products, "must be at least 1");
  detail::require(shop.names.empty() || shop.names.size() == products, "the number of names",
                  shop.names.size(), "must be 0 or the number of products");
  for (std::size_t index = 0; index < products; ++index) {
    try {
      const product& item = shop.products[index];
      validate_in_assortment(item);
      const bool has_supplier = index < shop.supplier_of.size() && !shop.supplier_of[index].empty();
      detail::require(item.cost >= 0 || !has_supplier, "cost", item.cost,
                      "must be at least 0 for a product with a supplier");
    } catch (const invalid_argument& error) {
      detail::rethrow_for(error, detail::product_label(shop, index));
    }
  }
  for (const limit& rule : shop.limits) {
    try {
      detail::validate_limit(rule, products);
    } catch (const invalid_argument& error) {
      detail::rethrow_for(error, "limit \"" + rule.name + '"');
    }
  }
  for (const supplier& source : shop.suppliers) {
    try {
      validate(source);
    } catch (const invalid_argument& error) {
      detail::rethrow_for(error, "supplier \"" + source.name + '"');
    }
  }
  detail::require(shop.supplier_of.empty() || shop.supplier_of.size() == products, "the size of supplier_of",
                  shop.supplier_of.size(), "must be 0 or the number of products");
  if (!shop.suppliers.empty() || !shop.supplier_of.empty()) {
    detail::supplier_indices(shop);
  }
}

}  // namespace newsvendor
