#include "model.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

namespace binding {
namespace {

template <class Value, std::size_t Count>
using by_name = std::array<std::pair<std::string_view, Value>, Count>;

constexpr by_name<double nv::product::*, 13> product_members{
    {{"price", &nv::product::price},
     {"cost", &nv::product::cost},
     {"salvage", &nv::product::salvage},
     {"shortage_penalty", &nv::product::shortage_penalty},
     {"min_order", &nv::product::min_order},
     {"max_order", &nv::product::max_order},
     {"pack_size", &nv::product::pack_size},
     {"on_hand", &nv::product::on_hand},
     {"fixed_cost", &nv::product::fixed_cost},
     {"min_if_ordered", &nv::product::min_if_ordered},
     {"min_service_level", &nv::product::min_service_level},
     {"min_fill_rate", &nv::product::min_fill_rate},
     {"yield", &nv::product::yield}}};

constexpr by_name<nv::loss, 4> losses{{{"net_loss", nv::loss::net_loss},
                                       {"total_cost", nv::loss::total_cost},
                                       {"excess_cost", nv::loss::excess_cost},
                                       {"opportunity_cost", nv::loss::opportunity_cost}}};

constexpr by_name<nv::relation, 3> relations{{{"at_most", nv::relation::at_most},
                                              {"at_least", nv::relation::at_least},
                                              {"equal", nv::relation::equal}}};

template <class Value, std::size_t Count>
Value look_up(const by_name<Value, Count>& table, const char* argument, const std::string& name) {
  const auto found = std::ranges::find(table, name, &std::pair<std::string_view, Value>::first);
  if (found != table.end()) {
    return found->second;
  }
  std::string choices;
  for (const auto& [choice, value] : table) {
    choices.append(choices.empty() ? "" : ", ").append(choice);
  }
  throw nv::invalid_argument(argument, '"' + name + '"', "must be one of " + choices);
}

double as_number(const py::handle& value, const std::string& argument) {
  try {
    return value.cast<double>();
  } catch (const py::cast_error&) {
    throw nv::invalid_argument(argument, py::repr(value), "must be a number");
  }
}

double number_in(const py::handle& owner, const char* name) { return as_number(owner.attr(name), name); }

nv::loss loss_in(const py::handle& objective) {
  return look_up(losses, "loss", py::str(objective.attr("loss")));
}

/// NaN is an empty cell, which keeps the default of an optional column.
void fill_products(std::vector<nv::product>& products, const py::dict& columns) {
  for (const auto& [name, column] : columns) {
    const auto member = look_up(product_members, "a field", py::str(name));
    const bool is_required = member == &nv::product::price || member == &nv::product::cost;
    const borrowed_array array(column);
    for (std::size_t index = 0; const double value : array.contiguous()) {
      if (is_required || !std::isnan(value)) {
        products.at(index).*member = value;
      }
      ++index;
    }
  }
}

/// `uses` has a row for each entry: the limit, the product and the amount.
std::vector<nv::limit> limits_of(const py::handle& table) {
  std::vector<nv::limit> limits;
  for (auto& [name, relation, bound] :
       table.attr("rows").cast<std::vector<std::tuple<std::string, std::string, double>>>()) {
    limits.push_back(
        {.name = std::move(name), .relation = look_up(relations, "relation", relation), .bound = bound});
  }
  const borrowed_array array(table.attr("uses"));
  const nv::scenarios::matrix_view uses = array.matrix();
  for (Eigen::Index entry = 0; entry < uses.rows(); ++entry) {
    limits.at(static_cast<std::size_t>(uses(entry, 0)))
        .uses.push_back({.product = static_cast<std::size_t>(uses(entry, 1)), .amount = uses(entry, 2)});
  }
  return limits;
}

}  // namespace

std::optional<double> optional_number_in(const py::handle& owner, const char* name) {
  return owner.attr(name).is_none() ? std::nullopt : std::optional(number_in(owner, name));
}

int count_of(const py::handle& value, const char* name) {
  const double number = as_number(value, name);
  if (!(number >= 0 && number <= std::numeric_limits<int>::max()) || number != std::floor(number)) {
    throw nv::invalid_argument(name, py::str(value), "must be a whole number, neither negative nor huge");
  }
  return static_cast<int>(number);
}

nv::product product_of(const py::dict& fields) {
  nv::product item;
  for (const auto& [key, value] : fields) {
    const std::string name = py::str(key);
    item.*look_up(product_members, "a field", name) = as_number(value, name);
  }
  return item;
}

nv::any_objective objective_of(const py::handle& objective) {
  if (!py::hasattr(objective, "kind")) {
    throw nv::invalid_argument("objective", py::repr(objective), "must be one such as MeanCVaR()");
  }
  const std::string kind = py::str(objective.attr("kind"));
  const double beta = number_in(objective, "beta");
  const nv::loss loss = loss_in(objective);
  if (kind == "mean_cvar") {
    return nv::mean_cvar{.beta = beta, .lambda = number_in(objective, "lam"), .loss = loss};
  }
  if (kind == "max_expected_profit") {
    return nv::max_expected_profit{
        .beta = beta, .loss = loss, .max_cvar = optional_number_in(objective, "max_cvar")};
  }
  const std::optional<double> least = optional_number_in(objective, "min_expected_profit");
  if (kind == "min_cvar") {
    return nv::min_cvar{.beta = beta, .loss = loss, .min_expected_profit = least};
  }
  if (kind == "min_shortfall") {
    return nv::min_shortfall{
        .target = number_in(objective, "target"), .beta = beta, .loss = loss, .min_expected_profit = least};
  }
  return nv::min_maximal_loss{.beta = beta, .loss = loss, .min_expected_profit = least};
}

nv::frontier_options frontier_options_of(const py::handle& objective, int points) {
  return {.beta = number_in(objective, "beta"), .loss = loss_in(objective), .points = points};
}

nv::assortment assortment_of(const py::handle& shop) {
  nv::assortment result{.limits = limits_of(shop.attr("limits")),
                        .names = shop.attr("names").cast<std::vector<std::string>>(),
                        .supplier_of = shop.attr("supplier_of").cast<std::vector<std::string>>()};
  result.products.resize(result.names.size());
  fill_products(result.products, shop.attr("fields"));
  for (auto& [name, fee, min_value, free_from] :
       shop.attr("suppliers").cast<std::vector<std::tuple<std::string, double, double, double>>>()) {
    result.suppliers.push_back(
        {.name = std::move(name), .delivery_fee = fee, .min_value = min_value, .free_from = free_from});
  }
  return result;
}

nv::solve_options options_of(const py::handle& search) {
  nv::solve_options options{.gap = optional_number_in(search, "gap"),
                            .threads = count_of(search.attr("threads"), "threads")};
  if (const std::optional<double> seconds = optional_number_in(search, "time_limit")) {
    options.time_limit = std::chrono::duration<double>(*seconds);
  }
  return options;
}

void bind_model(py::module_& core) {
  py::class_<owned_array>(core, "Memory", py::buffer_protocol()).def_buffer([](owned_array& array) {
    constexpr py::ssize_t cell = sizeof(double);
    static double nothing = 0;  // NumPy takes a null pointer as a request to allocate.
    std::vector<py::ssize_t> strides{cell, cell * array.shape[0]};
    strides.resize(array.shape.size());
    return py::buffer_info(array.cells.size() == 0 ? &nothing : array.cells.data(), array.shape, strides);
  });
  core.def("validate_product", [](const py::dict& fields) { validate(product_of(fields)); });
  core.def("validate_objective", [](const py::handle& objective) { validate(objective_of(objective)); });
  core.def("validate_search", [](const py::handle& search) { validate(options_of(search)); });
}

}  // namespace binding
