#include <ClpSimplex.hpp>
#include <Eigen/Core>
#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>

#include <newsvendor/model/loss.hpp>
#include <newsvendor/multi/detail/common/tail_risk.hpp>

#include "benchmarks/peers.hpp"

namespace bench {
namespace {

/// The master's columns are the orders, each product's expected net loss, and the CVaR. It takes what the
/// cases hold: equally likely scenarios, "at most" limits, and no stock, bounds or packs.
class kelley_method {
 public:
  explicit kelley_method(const shop_case& given)
      : given_(&given), demand_(given.history.demand()), products_(static_cast<int>(demand_.cols())) {
    master_.setLogLevel(0);
    master_.setPrimalTolerance(1e-9);
    master_.resize(0, 2 * products_ + 1);
    for (int index = 0; index < products_; ++index) {
      master_.setColumnBounds(index, 0, demand_.col(index).maxCoeff());
      master_.setColumnBounds(products_ + index, -COIN_DBL_MAX, COIN_DBL_MAX);
      master_.setObjectiveCoefficient(products_ + index, 1);
    }
    master_.setColumnBounds(2 * products_, -COIN_DBL_MAX, COIN_DBL_MAX);
    master_.setObjectiveCoefficient(2 * products_, given.objective.lambda);
    for (const nv::limit& rule : given.shop.limits) {
      for (const nv::usage& use : rule.uses) {
        add_term(static_cast<int>(use.product), use.amount);
      }
      end_row(rule.bound);
    }
  }

  cutting_plane_result solve(double time_limit) {
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::duration<double>(time_limit);
    Eigen::VectorXd point = Eigen::VectorXd::Constant(2 * products_ + 1, -COIN_DBL_MAX);
    point.head(products_) = demand_.colwise().mean();
    cut_at(point);
    cutting_plane_result result{.objective = -std::numeric_limits<double>::infinity()};
    do {
      solve_master();
      point = Eigen::VectorXd::Map(master_.getColSolution(), point.size());
      result.bound = -master_.objectiveValue();
      result.objective = std::max(result.objective, -cut_at(point));
      result.converged = result.bound - result.objective <= 1e-8 * std::max(1.0, std::abs(result.objective));
      ++result.rounds;
    } while (!result.converged && std::chrono::steady_clock::now() < deadline);
    return result;
  }

 private:
  using slopes = nv::detail::loss_slopes<double>;

  void add_term(int column, double coefficient) {
    columns_.push_back(column);
    entries_.push_back(coefficient);
  }

  void end_row(double at_most) {
    starts_.push_back(static_cast<CoinBigIndex>(columns_.size()));
    uppers_.push_back(at_most);
  }

  void solve_master() {
    const std::vector<double> lowers(uppers_.size(), -COIN_DBL_MAX);
    master_.addRows(static_cast<int>(uppers_.size()), lowers.data(), uppers_.data(), starts_.data(),
                    columns_.data(), entries_.data());
    starts_.resize(1);
    uppers_.clear();
    columns_.clear();
    entries_.clear();
    master_.dual();
  }

  [[nodiscard]] slopes slopes_of(int index, nv::loss kind) const {
    return nv::detail::slopes_of(given_->shop.products[static_cast<std::size_t>(index)], kind);
  }

  /// Adds the tangents that cut the point off, and returns the true value of its orders.
  double cut_at(const Eigen::VectorXd& point) {
    Eigen::ArrayXd losses = Eigen::ArrayXd::Zero(demand_.rows());
    double mean_loss = 0;
    for (int index = 0; index < products_; ++index) {
      const double order = point[index];
      const auto demand = demand_.col(index).array();
      const auto leftovers = (order - demand).max(0);
      const slopes risky = slopes_of(index, given_->objective.loss);
      const slopes net = slopes_of(index, nv::loss::net_loss);
      losses += risky.kink() * leftovers + risky.high * demand - risky.underage * order;
      const double mean = (net.kink() * leftovers + net.high * demand).mean() - net.underage * order;
      mean_loss += mean;
      if (mean > point[products_ + index] + 1e-11 * std::abs(mean)) {
        const double slope = net.kink() * (demand < order).cast<double>().mean() - net.underage;
        add_term(index, slope);
        add_term(products_ + index, -1);
        end_row(slope * order - mean);
      }
    }
    return mean_loss + given_->objective.lambda * cut_tail(point, losses);
  }

  /// Returns the CVaR.
  double cut_tail(const Eigen::VectorXd& point, const Eigen::ArrayXd& losses) {
    const double beta = given_->objective.beta;
    const auto [threshold, cvar] = nv::detail::tail_risk_of(losses.matrix(), beta);
    const double share = 1 / (static_cast<double>(losses.size()) * (1 - beta));
    const double tied_share = (1 - share * static_cast<double>((losses > threshold).count())) /
                              static_cast<double>((losses == threshold).count());
    Eigen::ArrayXd chance_of_leftovers = Eigen::ArrayXd::Zero(products_);
    for (Eigen::Index day = 0; day < losses.size(); ++day) {
      if (losses[day] >= threshold) {
        chance_of_leftovers +=
            (losses[day] > threshold ? share : tied_share) *
            (demand_.row(day).transpose().array() < point.head(products_).array()).cast<double>();
      }
    }
    double side = -cvar;
    for (int index = 0; index < products_; ++index) {
      const slopes risky = slopes_of(index, given_->objective.loss);
      const double slope = risky.kink() * chance_of_leftovers[index] - risky.underage;
      add_term(index, slope);
      side += slope * point[index];
    }
    add_term(2 * products_, -1);
    end_row(side);
    return cvar;
  }

  const shop_case* given_;
  Eigen::MatrixXd demand_;  ///< Contiguous columns, so that the passes vectorise.
  int products_;
  ClpSimplex master_;

  // The rows that wait for the next solve.
  std::vector<CoinBigIndex> starts_{0};
  std::vector<int> columns_;
  std::vector<double> entries_;
  std::vector<double> uppers_;
};

}  // namespace

cutting_plane_result solve_by_cutting_planes(const shop_case& given, double time_limit) {
  return kelley_method(given).solve(time_limit);
}

}  // namespace bench
