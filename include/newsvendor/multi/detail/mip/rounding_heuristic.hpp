#pragma once

#include <Eigen/Core>
#include <Eigen/SparseCore>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include <newsvendor/multi/detail/common/control.hpp>
#include <newsvendor/multi/detail/problem/evaluation.hpp>
#include <newsvendor/multi/detail/relaxation/lagrangian_bound.hpp>

namespace newsvendor::detail {

/// Makes a good plan in whole packs from fractional orders: rounds them, repairs the limits, then adds,
/// removes and swaps packs while that helps. The Lagrangian's tail weights say which moves are worth pricing.
class rounding_heuristic {
 public:
  rounding_heuristic(const scenario_model& model, const goal& aim, const search_control& control)
      : model_(&model), control_(&control), aim_(aim), pricer_(model) {}

  /// The result may still break a limit, a floor or a ceiling.
  const evaluated_orders& round(const feasible_set& space, const Eigen::VectorXd& fractional,
                                const multipliers& duals) {
    space_ = &space;
    multipliers free_limits = duals;
    free_limits.limits.setZero();
    product_lagrangian term(*model_, *space_, free_limits);
    limit_prices_ = space_->uses.transpose() * duals.limits;
    best_.orders = fractional;
    moves_.clear();
    for (Eigen::Index index = 0; index < fractional.size(); ++index) {
      if (const pack_cell cell = space_->cell(index, fractional[index]); space_->pack[index] > 0) {
        best_.orders[index] =
            fractional[index] - cell.below < cell.above - fractional[index] ? cell.below : cell.above;
        moves_.push_back({.index = index, .up = true});
        moves_.push_back({.index = index, .up = false});
      }
    }
    for (move& one : moves_) {
      estimate(term, one);
    }
    repair(term);
    pricer_.price(*space_, aim_.involves_risk(), best_);
    if (best_.use.keeps_limits(*space_)) {
      improve(term);
    }
    return best_;
  }

 private:
  struct move {
    Eigen::Index index = 0;
    bool up = false;
    double step = 0;
    double change = 0;  ///< In the goal's value, by estimate; infinite if the move leaves the bounds.
  };

  struct exchange {
    const move* one = nullptr;
    const move* other = nullptr;  ///< May be null.
    double change = 0;
  };

  [[nodiscard]] double moved(const move& one) const {
    const double from = best_.orders[one.index];
    return space_->snap(one.index,
                        one.up ? space_->next_above(one.index, from) : space_->next_below(one.index, from));
  }

  [[nodiscard]] double reduced_cost(const move& one) const {
    return one.change + limit_prices_[one.index] * one.step;
  }

  void estimate(product_lagrangian& term, move& one) const {
    const double from = best_.orders[one.index];
    const double to = moved(one);
    one.step = to - from;
    one.change = infinity();
    if (to != from && to >= space_->lower[one.index] && to <= space_->upper[one.index]) {
      term.select(one.index);
      one.change = term.rise(from, to);
    }
  }

  void reestimate(product_lagrangian& term, Eigen::Index index) {
    for (move& one : moves_) {
      if (one.index == index) {
        estimate(term, one);
      }
    }
  }

  /// Applies a move to a tally of the limits, and returns by how much that lessens their violation.
  double apply(limit_use& use, const move& one, double sign) const {
    double relief = 0;
    for (Eigen::SparseMatrix<double>::InnerIterator entry(space_->uses, one.index); entry; ++entry) {
      const double before = use.violation(*space_, entry.row());
      use.used[entry.row()] += sign * one.step * entry.value();
      relief += (before - use.violation(*space_, entry.row())) * row_weight_[entry.row()];
    }
    return relief;
  }

  /// Makes the move that buys relief most cheaply, until the limits hold or no move helps.
  void repair(product_lagrangian& term) {
    limit_use use(*space_, best_.orders);
    row_weight_ =
        (space_->uses.cwiseAbs() * space_->pack).unaryExpr([](double sum) { return sum > 0 ? 1 / sum : 0; });
    for (std::size_t left = moves_.size() + most_moves; left > 0 && !use.keeps_limits(*space_); --left) {
      const move* chosen = nullptr;
      double best_price = infinity();
      for (const move& one : moves_) {
        const double relief = apply(use, one, 1);
        apply(use, one, -1);
        if (relief > 0 && one.change / relief < best_price) {
          best_price = one.change / relief;
          chosen = &one;
        }
      }
      if (chosen == nullptr) {
        return;
      }
      apply(use, *chosen, 1);
      best_.orders[chosen->index] = moved(*chosen);
      reestimate(term, chosen->index);
    }
  }

  void improve(product_lagrangian& term) {
    constexpr std::size_t most_trials = 8;
    for (std::size_t left = most_moves; left > 0 && !control_->interruption(); --left) {
      const std::vector<exchange> promising = promising_exchanges();
      const auto tried = std::span(promising).first(std::min(promising.size(), most_trials));
      const auto made =
          std::ranges::find_if(tried, [&](const exchange& trial) { return keep_if_better(trial); });
      if (made == tried.end()) {
        return;
      }
      for (const move* one : {made->one, made->other}) {
        if (one != nullptr) {
          reestimate(term, one->index);
        }
      }
    }
  }

  /// The single moves and the pairs that keep the limits and are estimated to help, the best first.
  std::vector<exchange> promising_exchanges() {
    constexpr std::size_t most_paired = 150;
    std::ranges::sort(moves_, {}, [&](const move& one) { return reduced_cost(one); });
    const std::span<const move> paired = std::span(moves_).first(std::min(moves_.size(), most_paired));
    limit_use use = best_.use;
    std::vector<exchange> found;
    constexpr double relief_noise = 1e-9;  // The relief is in packs.
    for (std::size_t first = 0; first < moves_.size() && moves_[first].change < infinity(); ++first) {
      const move& one = moves_[first];
      const double relief = apply(use, one, 1);
      if (relief == 0 && one.change < 0) {
        found.push_back({&one, nullptr, one.change});
      }
      for (const move& other : paired.subspan(std::min(first + 1, paired.size()))) {
        if (one.change + other.change < 0 && one.index != other.index) {
          if (relief + apply(use, other, 1) >= relief_noise * relief) {
            found.push_back({&one, &other, one.change + other.change});
          }
          apply(use, other, -1);
        }
      }
      apply(use, one, -1);
    }
    std::ranges::sort(found, {}, &exchange::change);
    return found;
  }

  /// First by how far the floor or ceiling is missed, then by value.
  [[nodiscard]] std::pair<double, double> merit(const evaluated_orders& at) const {
    return {aim_.miss(at.profit, at.risk), aim_.value(at.profit, at.risk)};
  }

  bool keep_if_better(const exchange& trial) {
    trial_.orders = best_.orders;
    for (const move* one : {trial.one, trial.other}) {
      if (one != nullptr) {
        trial_.orders[one->index] = moved(*one);
      }
    }
    pricer_.price(*space_, aim_.involves_risk(), trial_);
    const bool better = merit(trial_) < merit(best_) && trial_.use.keeps_limits(*space_);
    if (better) {
      std::swap(best_, trial_);
    }
    return better;
  }

  static constexpr std::size_t most_moves = 200;

  const scenario_model* model_;
  const feasible_set* space_ = nullptr;
  const search_control* control_;
  goal aim_;
  order_evaluator pricer_;
  evaluated_orders best_;
  evaluated_orders trial_;
  std::vector<move> moves_;
  Eigen::VectorXd limit_prices_;  ///< Of one unit of each product.
  Eigen::VectorXd row_weight_;    ///< Makes the violations of different limits comparable.
};

}  // namespace newsvendor::detail
