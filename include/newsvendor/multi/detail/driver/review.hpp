#pragma once

// The entry point of `review_plan`, and its greedy search for the changes that gain most.

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <newsvendor/multi/detail/common/breaches.hpp>
#include <newsvendor/multi/detail/common/restated_model.hpp>
#include <newsvendor/multi/detail/common/tolerances.hpp>
#include <newsvendor/multi/detail/driver/what_if.hpp>
#include <newsvendor/multi/review.hpp>

namespace newsvendor::detail {

class change_search {
 public:
  /// The shop is restated, so that `check_order` covers the floors on service.
  change_search(const restated_model& model, const weighted_objective& aim, const Eigen::VectorXd& own,
                Eigen::VectorXd best)
      : shop_(&model.shop()),
        sense_(aim.sense()),
        now_(model.shop(), model.history(), aim, own),
        target_(std::move(best)) {
    shortlist();
  }

  /// Makes the change that gains most, if any gains more than `least_gain`.
  std::optional<order_change> next(double least_gain) {
    std::vector<candidate> options = single_moves();
    add_pairs(options);
    add_whole_deliveries(options);
    const candidate* chosen = nullptr;
    for (const candidate& option : options) {
      if (option.allowed && option.merit > least_gain) {
        chosen = &option;
        least_gain = option.merit;
      }
    }
    if (chosen == nullptr) {
      return std::nullopt;
    }
    now_.make(chosen->change.moves);
    for (const order_move& move : chosen->change.moves) {
      target_[static_cast<Eigen::Index>(move.product)] = move.to;
    }
    return chosen->change;
  }

 private:
  // These bound the work for a large shop.
  static constexpr std::size_t most_each_way = 100;
  static constexpr std::size_t most_blocked = 30;
  static constexpr std::size_t most_pairs = 60;

  struct candidate {
    order_change change{};
    double merit = -infinity();  ///< By how much the objective improves.
    bool allowed = false;
  };

  static void keep_best(std::vector<candidate>& options, std::size_t count) {
    std::stable_sort(options.begin(), options.end(),
                     [](const candidate& a, const candidate& b) { return a.merit > b.merit; });
    options.resize(std::min(options.size(), count));
  }

  [[nodiscard]] order_move whole_move(std::size_t index) const {
    return {index, now_.order(index), target_[static_cast<Eigen::Index>(index)]};
  }

  [[nodiscard]] candidate tried(std::vector<order_move> moves) const {
    const std::optional<plan_change> gain = now_.gain(moves);
    const bool allowed = gain && now_.keeps_shared_rules(moves);
    return {{std::move(moves), gain.value_or(plan_change{})},
            gain ? -sense_ * gain->objective : -infinity(),
            allowed};
  }

  void shortlist() {
    for (const bool up : {true, false}) {
      std::vector<candidate> options;
      for (std::size_t index = 0; index < shop_->products.size(); ++index) {
        if (const order_move move = whole_move(index); move.to != move.from && (move.to > move.from) == up) {
          options.push_back(tried({move}));
        }
      }
      keep_best(options, most_each_way);
      for (const candidate& option : options) {
        products_.push_back(option.change.moves.front().product);
      }
    }
  }

  /// All the way to the best plan's order, or a part of it in whole packs or units.
  [[nodiscard]] std::vector<candidate> single_moves() const {
    std::vector<candidate> options;
    for (const std::size_t index : products_) {
      const product& item = shop_->products[index];
      const order_move whole = whole_move(index);
      const double step = item.pack_size > 0 ? item.pack_size : 1;
      double last = whole.from;
      for (const double share : {1.0, 0.75, 0.5, 0.25}) {
        const double to =
            share == 1 ? whole.to : step * std::round((whole.from + share * (whole.to - whole.from)) / step);
        std::vector<rule_breach> breaches;
        check_order(item, index, to, breaches);
        if (to != last && (to - whole.from) * (whole.to - whole.from) > 0 && breaches.empty()) {
          options.push_back(tried({{index, whole.from, to}}));
          last = to;
        }
      }
    }
    keep_best(options, options.size());
    return options;
  }

  /// Pairs a move that a rule blocks with one that makes room for it.
  void add_pairs(std::vector<candidate>& singles) const {
    std::vector<candidate> pairs;
    for (std::size_t blocked = 0; const candidate& one : singles) {
      if (one.allowed || !(one.merit > 0) || ++blocked > most_blocked) {
        continue;
      }
      for (const candidate& other : singles) {
        std::vector<order_move> moves{one.change.moves.front(), other.change.moves.front()};
        if (moves[0].product != moves[1].product && now_.keeps_shared_rules(moves)) {
          pairs.push_back({{.moves = std::move(moves)}, one.merit + other.merit});
        }
      }
    }
    keep_best(pairs, most_pairs);
    for (candidate& pair : pairs) {
      singles.push_back(tried(std::move(pair.change.moves)));
    }
  }

  /// A delivery may be worth placing, dropping or padding only as a whole.
  void add_whole_deliveries(std::vector<candidate>& options) const {
    std::vector<std::vector<order_move>> moves(shop_->suppliers.size());
    for (std::size_t index = 0; index < shop_->products.size(); ++index) {
      const std::size_t source = now_.source(index);
      if (const order_move move = whole_move(index);
          move.to != move.from && source != no_supplier && has_terms(shop_->suppliers[source])) {
        moves[source].push_back(move);
      }
    }
    for (std::vector<order_move>& delivery : moves) {
      if (delivery.size() > 1 && now_.changes_terms(delivery)) {
        options.push_back(tried(std::move(delivery)));
      }
    }
  }

  const assortment* shop_;
  double sense_;
  what_if now_;
  Eigen::VectorXd target_;
  std::vector<std::size_t> products_;
};

NEWSVENDOR_ENTRY plan_review reviewed_plan(const assortment& shop, const scenarios& history,
                                           const weighted_objective& aim, const Eigen::VectorXd& own,
                                           const plan& best, std::size_t most_changes) {
  validate_orders(shop, history, own);
  plan_review review{.own = figures_of(shop, history, own, aim)};
  review.breaches = breaches_of(shop, own, review.own, aim);
  if (best.orders.size() == 0) {
    return review;
  }
  require_order_for_each_product(shop, best.orders);
  review.best = figures_of(shop, history, best.orders, aim);
  const restated_model model(shop, history);
  change_search search(model, aim, own, best.orders);
  const double least_gain =
      optimal_gap * std::max(std::abs(review.own.objective), std::abs(review.own.expected_profit));
  while (review.changes.size() < most_changes) {
    std::optional<order_change> change = search.next(least_gain);
    if (!change) {
      break;
    }
    review.changes.push_back(std::move(*change));
  }
  return review;
}

}  // namespace newsvendor::detail
