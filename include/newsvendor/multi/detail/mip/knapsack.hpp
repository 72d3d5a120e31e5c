#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <newsvendor/multi/detail/mip/reduced_costs.hpp>

namespace newsvendor::detail {

struct knapsack_item {
  Eigen::Index product = 0;
  double amount = 0;  ///< Of the limit, for each unit. It may be 0.
};

struct knapsack_solution {
  double bound = infinity();     ///< No orders cost less.
  std::vector<double> orders{};  ///< The cheapest found, for each item; empty if there are none.
};

/// The least reduced cost at which the products of one limit can keep it, in whole packs and on their terms.
/// This is a depth-first branch and bound on Dantzig's greedy bound (Kellerer, Pferschy and Pisinger, 2004).
class knapsack {
 public:
  /// The use must be at least `least_use`, and keep the upper bound that the node gives the limit.
  knapsack(reduced_costs& costs, Eigen::Index row, std::span<const knapsack_item> items, double least_use)
      : costs_(&costs),
        price_(costs.limit_price(row)),
        least_(least_use),
        most_(costs.node().space().most_use[row]),
        priced_bound_(price_ > 0 ? most_ : costs.node().space().least_use[row]) {
    for (const knapsack_item& item : items) {
      members_.push_back({.item = item, .off = costs.off(item.product)});
      prepare(members_.back());
    }
  }

  /// Orders that cost `enough` or more are of no interest. A search that runs out of steps still has a bound.
  knapsack_solution solve(double enough) && {
    best_cost_ = enough;
    visit();
    return std::move(found_);
  }

 private:
  using vertex = reduced_costs::vertex;
  static constexpr int off_place = std::numeric_limits<int>::min();

  /// A step along the lower convex hull of a product's orders.
  struct edge {
    double rate = infinity();  ///< Its cost for each unit of the limit.
    int place = 0;
    vertex end{};
  };

  struct member {
    knapsack_item item{};
    // What the branch allows: being off at this cost, and these vertices.
    double off = infinity();
    int first = off_place + 1;
    int last = std::numeric_limits<int>::max();
    // Where it is cheapest, and the first edge for less and for more use once that has been needed.
    int start_place = 0;
    vertex start{};
    std::array<std::optional<edge>, 2> first_edges{};
    // Where the greedy walk stands.
    int place = 0;
    vertex now{};
    edge next{};

    [[nodiscard]] int cheapest() const { return std::min(std::max(0, first), last); }
  };

  struct relaxed {
    double cost = 0;
    member* split = nullptr;  ///< It stands partway along an edge on which no order is allowed.
    double share = 0;
  };

  vertex vertex_of(const member& one, int place) {
    return place < one.first || place > one.last ? vertex{0, infinity()}
                                                 : costs_->at(one.item.product, place);
  }

  [[nodiscard]] static edge edge_to(const member& one, int place, const vertex& end) {
    const double length = std::abs((end.order - one.now.order) * one.item.amount);
    return {end.cost < infinity() && length > 0 ? (end.cost - one.now.cost) / length : infinity(), place,
            end};
  }

  /// From off, the hull goes straight to the vertex at which it touches the curve.
  edge tangent(const member& one) {
    edge best = edge_to(one, one.cheapest(), vertex_of(one, one.cheapest()));
    for (int place = one.cheapest() + 1; --steps_left_, place > one.first; ++place) {
      const edge further = edge_to(one, place, vertex_of(one, place));
      if (further.end.cost == infinity() || further.rate > best.rate) {
        break;
      }
      if (best.end.order >= costs_->last_bend(one.item.product) || steps_left_ < 0) {
        // No later slope is less than this one, so a ray bounds the rest.
        const double length = (further.end.order - best.end.order) * std::abs(one.item.amount);
        return {(further.end.cost - best.end.cost) / length, place, {infinity(), infinity()}};
      }
      best = further;
    }
    return best;
  }

  edge next_edge(const member& one, double direction) {
    if (one.item.amount == 0) {
      return {};
    }
    if (direction * one.item.amount > 0) {
      return one.place == off_place ? tangent(one)
                                    : edge_to(one, one.place + 1, vertex_of(one, one.place + 1));
    }
    if (one.place == off_place) {
      return {};
    }
    const edge along = edge_to(one, one.place - 1, vertex_of(one, one.place - 1));
    const edge jump = edge_to(one, off_place, {0, one.off});
    return jump.rate <= along.rate ? jump : along;
  }

  void prepare(member& one) {
    const vertex on = vertex_of(one, one.cheapest());
    one.start_place = one.off <= on.cost ? off_place : one.cheapest();
    one.start = one.off <= on.cost ? vertex{0, one.off} : on;
    one.first_edges = {};
  }

  /// Puts each product where it is cheapest, and then takes the cheapest edges until the use is as it should
  /// be.
  relaxed relax() {
    double cost = 0;
    double used = 0;
    double magnitude = 0;
    for (member& one : members_) {
      one.place = one.start_place;
      one.now = one.start;
      cost += one.now.cost;
      used += one.item.amount * one.now.order;
      magnitude += std::abs(one.item.amount * one.now.order);
    }
    steps_left_ -= std::ssize(members_);
    const double direction = used > most_ ? -1 : (used < least_ || price_ > 0 ? 1 : -1);
    if (cost == infinity()) {
      return {cost};
    }
    for (member& one : members_) {
      std::optional<edge>& first = direction > 0 ? one.first_edges.back() : one.first_edges.front();
      first = first ? first : next_edge(one, direction);
      one.next = *first;
    }
    // So far the use must move; and so far it may, while that costs less than the room that it fills.
    double needed = direction > 0 ? least_ - used : used - most_;
    double allowed = direction > 0 ? most_ - used : used - least_;
    const double gain = direction * price_;
    cost += price_ == 0 ? 0 : price_ * (priced_bound_ - used);
    while (true) {
      const double tolerance = feasible_set::limit_tolerance * magnitude;
      member& one = *std::ranges::min_element(members_, {}, [](const member& any) { return any.next.rate; });
      const double rate = std::max(0.0, one.next.rate);
      const double wanted = rate < gain ? allowed : needed;
      if (wanted <= tolerance || rate == infinity()) {
        return {needed <= tolerance ? cost : infinity()};
      }
      constexpr std::int64_t members_in_a_step = 32;
      steps_left_ -= 1 + std::ssize(members_) / members_in_a_step;
      if (steps_left_ < 0) {  // No later edge is cheaper.
        return {cost + (rate - gain) * wanted};
      }
      const double length = std::abs((one.next.end.order - one.now.order) * one.item.amount);
      const double taken = length <= wanted + tolerance ? length : wanted;
      cost += (rate - gain) * taken;
      if (taken < length) {
        return partway(one, cost, taken / length, direction * taken);
      }
      needed -= taken;
      allowed -= taken;
      magnitude += taken;
      one.place = one.next.place;
      one.now = one.next.end;
      one.next = next_edge(one, direction);
    }
  }

  [[nodiscard]] static bool jumps(const member& one) {
    return one.place == off_place || one.next.place == off_place;
  }

  relaxed partway(member& one, double cost, double share, double change_of_use) const {
    if (jumps(one) || costs_->node().space().pack[one.item.product] > 0) {
      return {cost, &one, share};
    }
    one.now.order += change_of_use / one.item.amount;
    return {cost};
  }

  void visit() {
    constexpr double same_cost = 1e-9;  // A share of the best cost that is not worth a search.
    const relaxed node = relax();
    const bool is_promising = node.cost < best_cost_ * (1 - same_cost);
    if (is_promising && node.split != nullptr && steps_left_ >= 0) {
      branch(*node.split, node.share);
      return;
    }
    found_.bound = std::min(found_.bound, node.cost);
    if (is_promising && steps_left_ >= 0) {
      best_cost_ = node.cost;
      found_.orders.resize(members_.size());
      std::ranges::transform(members_, found_.orders.begin(),
                             [](const member& one) { return one.now.order; });
    }
  }

  void branch(member& one, double share) {
    const member before = one;
    member fewer = one;
    member more = one;
    more.off = infinity();
    if (jumps(one)) {
      fewer.last = off_place;
    } else {
      fewer.last = std::min(one.place, one.next.place);
      more.first = fewer.last + 1;
    }
    const bool more_first = (one.next.place > one.place) == (share > 0.5);
    for (const member* child : {more_first ? &more : &fewer, more_first ? &fewer : &more}) {
      one = *child;
      prepare(one);
      visit();
    }
    one = before;
  }

  reduced_costs* costs_;
  double price_;
  double least_;
  double most_;
  double priced_bound_;
  std::vector<member> members_;
  double best_cost_ = infinity();
  std::int64_t steps_left_ = 30'000;  ///< Well under a millisecond.
  knapsack_solution found_;
};

inline knapsack_solution solve_limit(reduced_costs& costs, Eigen::Index row,
                                     std::span<const knapsack_item> items, double enough) {
  return knapsack(costs, row, items, costs.node().space().least_use[row]).solve(enough);
}

/// The same for a delivery in one of its open tiers, with the fee.
inline knapsack_solution solve_tier(reduced_costs& costs, const delivery_choice& delivery,
                                    std::span<const knapsack_item> items, std::size_t tier, double enough) {
  if (tier == 0) {
    knapsack_solution nothing{0, std::vector<double>(items.size())};
    for (const knapsack_item& item : items) {
      nothing.bound += costs.of_nothing(item.product);
    }
    return nothing;
  }
  const double fee = costs.charge_weight() * delivery.open_fee(tier);
  knapsack_solution found =
      knapsack(costs, delivery.row, items, delivery.tiers[tier].least_value).solve(enough - fee);
  found.bound += fee;
  return found;
}

}  // namespace newsvendor::detail
