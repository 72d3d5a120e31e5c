#pragma once

#include <Eigen/Core>
#include <array>
#include <string>
#include <vector>

#include <newsvendor/model/objectives.hpp>
#include <newsvendor/model/product.hpp>
#include <newsvendor/multi/plan.hpp>

// The numbers behind Gotoh and Takano's figures. The drawings and the tests both read them from here. Where
// the paper gives no prices or demand, they are ours.

namespace paper {

namespace nv = newsvendor;

inline constexpr nv::product cake{.price = 110, .cost = 60, .salvage = 30, .shortage_penalty = 10};

/// Equation (1).
double profit(const nv::product& item, double order, double demand);

/// Equation (4).
double total_cost(const nv::product& item, double order, double demand);

/// Of equally likely values.
double standard_deviation(const Eigen::ArrayXd& values);

// ---- Figure 1: two products over four scenarios

struct risks {
  double standard_deviation = 0;  ///< Of the profit.
  double cvar = 0;                ///< Of the net loss.
};

inline constexpr double two_product_beta = 0.5;
inline constexpr double two_product_range = 100;  ///< The largest order shown.

risks two_product_risks(const Eigen::Vector2d& orders);

/// The orders at a share of the way along a line on which the standard deviation is not convex.
Eigen::Vector2d along_the_cut(double share);

// ---- Figures 2 and 3: the loss against demand

/// Its penalty is large, so that the net loss rises visibly beyond the order.
inline constexpr nv::product signature_cake{.price = 110, .cost = 60, .salvage = 30, .shortage_penalty = 50};

/// The loss of its least-CVaR order for N(100, 30²).
struct loss_profile {
  nv::loss loss = nv::loss::net_loss;
  double beta = 0;
  double order = 0;
  double value_at_risk = 0;  ///< The optimal α.

  [[nodiscard]] double at(double demand) const;
};

loss_profile least_cvar_profile(nv::loss loss);

// ---- Figure 4: the order against beta

struct order_setting {
  double overage = 0;   ///< E
  double underage = 0;  ///< U
  double margin = 0;    ///< V
  double deviation = 0;
};

inline constexpr std::array<order_setting, 4> order_settings{
    {{60, 60, 50, 20}, {60, 30, 20, 20}, {30, 60, 50, 20}, {30, 60, 50, 10}}};

struct three_orders {
  double beta = 0;
  double classical = 0;   ///< (3)
  double net_loss = 0;    ///< (10)
  double total_cost = 0;  ///< (14)
};

/// For beta from 0 to 0.99.
std::vector<three_orders> orders_against_beta(const order_setting& setting);

// ---- Figure 5: five models on 1,000 draws of N(150, 45²)

struct model_outcome {
  std::string name{};
  double order = 0;
  Eigen::ArrayXd profits{};
  Eigen::ArrayXd total_costs{};

  [[nodiscard]] Eigen::Index losing_days() const { return (profits < 0).count(); }
};

/// In the paper's order: classical; least CVaR of the net loss, of the total cost; mean-CVaR of each.
std::array<model_outcome, 5> five_models();

// ---- Figures 6 and 7: three products under a budget

struct traced_frontier {
  double beta = 0;
  std::vector<nv::plan> by_floor{};   ///< Model (16).
  std::vector<nv::plan> by_lambda{};  ///< Model (15), for each of `frontier_lambdas`.
};

inline constexpr std::array frontier_betas{0.8, 0.9, 0.95, 0.99};
inline constexpr std::array frontier_lambdas{0.3, 0.6, 1.0, 1.5, 3.0};

traced_frontier trace_frontier(double beta);

/// Model (16) for any one floor.
nv::plan safest_plan(double beta, double min_expected_profit);

struct solve_times {
  double whole_lp = 0;  ///< Clp's time for the whole LP, in milliseconds.
  double default_solver = 0;
};

/// The medians of a few runs. Throws if the two solvers disagree.
solve_times time_solvers(Eigen::Index scenarios, double beta, int runs);

}  // namespace paper
