#include "paper/sign_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <cmath>
#include <cstddef>
#include <set>
#include <utility>

#include <newsvendor/single.hpp>

namespace paper {
namespace {

namespace nv = newsvendor;

/// S-D demand, as in section 3.3: U-shaped, flat and peaked, and skewed either way.
std::vector<nv::schmeiser_deutsch> demand_shapes() {
  std::vector<nv::schmeiser_deutsch> shapes;
  for (const double power : {0.5, 1.0, 3.0}) {
    for (const double share_below_centre : {0.03, 0.41, 0.97}) {
      shapes.emplace_back(200, 100, share_below_centre, power);
    }
  }
  return shapes;
}

std::string sign_of(double derivative) {
  constexpr double rounding = 1e-10;  // Of orders near 200.
  return std::abs(derivative) < rounding ? "0" : derivative > 0 ? "+" : "-";
}

template <nv::order_objective<double> Objective>
sign_row row_of(std::string model, Objective objective, const std::vector<double>& penalties) {
  std::array<std::set<std::string>, 5> seen;
  const auto record = [&](const nv::sensitivity& rate) {
    for (std::size_t column = 0;
         const double value : {rate.price, rate.cost, rate.salvage, rate.shortage_penalty, rate.beta}) {
      seen.at(column++).insert(sign_of(value));
    }
  };
  for (const nv::schmeiser_deutsch& demand : demand_shapes()) {
    for (const double beta : {0.2, 0.9, 0.99}) {
      objective.beta = beta;
      for (const double penalty : penalties) {
        for (const double price : {70, 110, 300}) {
          const nv::product item{.price = price, .cost = 60, .salvage = 30, .shortage_penalty = penalty};
          record(nv::order_sensitivity(item, demand, objective));
        }
      }
    }
  }
  sign_row row{.model = std::move(model)};
  for (std::size_t column = 0; column < seen.size(); ++column) {
    row.signs.at(column) = seen.at(column).size() == 1 ? *seen.at(column).begin() : "varies";
  }
  return row;
}

}  // namespace

std::vector<sign_row> sign_table() {
  return {row_of("net-loss CVaR, s = 0 (11)", nv::min_cvar{}, {0}),
          row_of("net-loss CVaR, s > 0 (10)", nv::min_cvar{}, {10, 100}),
          row_of("total-cost CVaR (14)", nv::min_cvar{.loss = nv::loss::total_cost}, {0, 10, 100}),
          row_of("classical (3)", nv::max_expected_profit{}, {0, 10, 100})};
}

std::string to_text(const std::vector<sign_row>& table) {
  const auto line = [](const sign_row& row) {
    return fmt::format("{:<26}{:>9}\n", row.model, fmt::join(row.signs, ""));
  };
  std::string text = "Table 1. The sign of the optimal order's derivative\n" +
                     line({.signs = {"price", "cost", "salvage", "penalty", "beta"}});
  for (const sign_row& row : table) {
    text += line(row);
  }
  return text;
}

}  // namespace paper
