#pragma once

#include <Eigen/Core>
#include <array>
#include <cstddef>
#include <optional>
#include <sstream>
#include <string>
#include <variant>

#include <newsvendor/model/objectives.hpp>
#include <newsvendor/multi/assortment.hpp>
#include <newsvendor/multi/scenarios.hpp>

namespace support {

namespace nv = newsvendor;

using any_objective = std::variant<nv::max_expected_profit, nv::min_cvar, nv::mean_cvar, nv::min_shortfall,
                                   nv::min_maximal_loss>;

/// Everything that a solver is given, with the objective chosen at run time.
struct model {
  nv::assortment shop{};
  Eigen::MatrixXd demand{};
  Eigen::VectorXd weights{};  ///< Empty for equally likely scenarios.
  any_objective objective = nv::mean_cvar{};

  [[nodiscard]] nv::scenarios history() const {
    return weights.size() == 0 ? nv::scenarios{demand} : nv::scenarios{demand, weights};
  }

  [[nodiscard]] double beta() const {
    return std::visit([](const auto& aim) { return aim.beta; }, objective);
  }

  [[nodiscard]] nv::loss loss() const {
    return std::visit([](const auto& aim) { return aim.loss; }, objective);
  }

  /// 1 where more is better, and −1 where less is.
  [[nodiscard]] double sense() const {
    return has_ceiling() || std::holds_alternative<nv::mean_cvar>(objective) ? 1 : -1;
  }

  /// Whether `condition` is a ceiling on the CVaR, and not a floor on the profit.
  [[nodiscard]] bool has_ceiling() const {
    return std::holds_alternative<nv::max_expected_profit>(objective);
  }

  [[nodiscard]] std::optional<double> condition() const {
    return std::visit(
        [](const auto& aim) -> std::optional<double> {
          if constexpr (requires { aim.max_cvar; }) {
            return aim.max_cvar;
          } else if constexpr (requires { aim.min_expected_profit; }) {
            return aim.min_expected_profit;
          } else {
            return std::nullopt;
          }
        },
        objective);
  }

  /// Has no effect on `mean_cvar`.
  void set_condition(std::optional<double> value) {
    std::visit(
        [&](auto& aim) {
          if constexpr (requires { aim.max_cvar; }) {
            aim.max_cvar = value;
          } else if constexpr (requires { aim.min_expected_profit; }) {
            aim.min_expected_profit = value;
          }
        },
        objective);
  }

  /// The model whose optimum is the best floor or ceiling that can be met.
  [[nodiscard]] model extreme() const {
    model other = *this;
    other.objective = has_ceiling() ? any_objective{nv::min_cvar{.beta = beta(), .loss = loss()}}
                                    : any_objective{nv::max_expected_profit{}};
    return other;
  }
};

inline std::string describe_objective(const model& given) {
  constexpr std::array names{"max_expected_profit", "min_cvar", "mean_cvar", "min_shortfall",
                             "min_maximal_loss"};
  constexpr std::array losses{"net_loss", "total_cost", "excess_cost", "opportunity_cost"};
  std::ostringstream text;
  text.precision(17);
  text << names.at(given.objective.index()) << " of " << losses.at(static_cast<std::size_t>(given.loss()))
       << ", beta " << given.beta();
  if (const auto* aim = std::get_if<nv::mean_cvar>(&given.objective)) {
    text << ", lambda " << aim->lambda;
  }
  if (const auto* aim = std::get_if<nv::min_shortfall>(&given.objective)) {
    text << ", target " << aim->target;
  }
  if (const std::optional<double> condition = given.condition()) {
    text << (given.has_ceiling() ? ", ceiling " : ", floor ") << *condition;
  }
  return text.str();
}

/// The whole model as text, to the last digit.
inline std::string describe(const model& given) {
  constexpr std::array relations{" <= ", " >= ", " = "};
  std::ostringstream text;
  text.precision(17);
  text << describe_objective(given) << '\n';
  for (const nv::product& item : given.shop.products) {
    text << "price " << item.price << ", cost " << item.cost << ", salvage " << item.salvage << ", penalty "
         << item.shortage_penalty << ", order in [" << item.min_order << ", " << item.max_order << "], pack "
         << item.pack_size << ", on hand " << item.on_hand << ", minimum " << item.min_if_ordered
         << ", fixed cost " << item.fixed_cost << ", floors " << item.min_service_level << " and "
         << item.min_fill_rate << ", yield " << item.yield << '\n';
  }
  for (const nv::supplier& source : given.shop.suppliers) {
    text << source.name << ": fee " << source.delivery_fee << ", minimum " << source.min_value
         << ", free from " << source.free_from << ", for";
    for (std::size_t index = 0; index < given.shop.supplier_of.size(); ++index) {
      text << (given.shop.supplier_of[index] == source.name ? " x" + std::to_string(index) : "");
    }
    text << '\n';
  }
  for (const nv::limit& rule : given.shop.limits) {
    text << rule.name << ':';
    for (const nv::usage& use : rule.uses) {
      text << ' ' << use.amount << "*x" << use.product;
    }
    text << relations.at(static_cast<std::size_t>(rule.relation)) << rule.bound << '\n';
  }
  text << "demand\n" << given.demand << "\nweights " << given.weights.transpose() << '\n';
  return text.str();
}

}  // namespace support
