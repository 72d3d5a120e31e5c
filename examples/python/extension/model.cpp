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

using limit_row = std::tuple<std::string, std::string, double>;
using supplier_row = std::tuple<std::string, double, double, double>;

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
  nv::assortment result{.names = shop.attr("names").cast<std::vector<std::string>>(),
                        .supplier_of = shop.attr("supplier_of").cast<std::vector<std::string>>()};
  const Eigen::MatrixXd terms = copied_matrix(shop.attr("terms"));
  for (const auto& row : terms.rowwise()) {
    nv::product& item = result.products.emplace_back();
    for (Eigen::Index column = 0; const auto& [name, member] : product_members) {
      item.*member = row[column++];
    }
  }
  for (auto& [name, relation, bound] : shop.attr("limits").cast<std::vector<limit_row>>()) {
    result.limits.push_back(
        {.name = std::move(name), .relation = look_up(relations, "relation", relation), .bound = bound});
  }
  const Eigen::MatrixXd uses = copied_matrix(shop.attr("uses"));
  for (const auto& use : uses.rowwise()) {
    result.limits.at(static_cast<std::size_t>(use[0]))
        .uses.push_back({.product = static_cast<std::size_t>(use[1]), .amount = use[2]});
  }
  for (auto& [name, fee, min_value, free_from] : shop.attr("suppliers").cast<std::vector<supplier_row>>()) {
    result.suppliers.push_back(
        {.name = std::move(name), .delivery_fee = fee, .min_value = min_value, .free_from = free_from});
  }
  return result;
}

py::dict shop_fields(const nv::assortment& shop) {
  Eigen::MatrixXd terms(std::ssize(shop.products), std::ssize(product_members));
  for (Eigen::Index cell = 0; const auto& [name, member] : product_members) {
    for (const nv::product& item : shop.products) {
      terms(cell++) = item.*member;
    }
  }
  std::vector<limit_row> limits;
  std::vector<double> uses;
  for (const nv::limit& rule : shop.limits) {
    for (const nv::usage& use : rule.uses) {
      uses.insert(uses.end(),
                  {static_cast<double>(limits.size()), static_cast<double>(use.product), use.amount});
    }
    const auto* const named =
        std::ranges::find(relations, rule.relation, [](const auto& entry) { return entry.second; });
    limits.emplace_back(rule.name, named->first, rule.bound);
  }
  std::vector<supplier_row> suppliers;
  suppliers.reserve(shop.suppliers.size());
  for (const nv::supplier& source : shop.suppliers) {
    suppliers.emplace_back(source.name, source.delivery_fee, source.min_value, source.free_from);
  }
  py::dict fields;
  fields["names"] = shop.names;
  fields["terms"] = numpy_matrix(terms);
  fields["limits"] = limits;
  fields["uses"] = numpy_matrix(Eigen::Matrix3Xd::Map(uses.data(), 3, std::ssize(uses) / 3).transpose());
  fields["suppliers"] = suppliers;
  fields["supplier_of"] = shop.supplier_of;
  return fields;
}

std::optional<std::chrono::sys_days> date_of(const std::optional<int>& day) {
  return day ? std::optional(std::chrono::sys_days(std::chrono::days(*day))) : std::nullopt;
}

std::vector<long long> numbers_of(const std::vector<std::chrono::sys_days>& dates) {
  std::vector<long long> days;
  days.reserve(dates.size());
  for (const std::chrono::sys_days date : dates) {
    days.push_back(date.time_since_epoch().count());
  }
  return days;
}

std::vector<std::chrono::sys_days> dates_of(const py::handle& days) {
  std::vector<std::chrono::sys_days> dates;
  for (const int day : days.cast<std::vector<int>>()) {
    dates.emplace_back(std::chrono::days(day));
  }
  return dates;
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
