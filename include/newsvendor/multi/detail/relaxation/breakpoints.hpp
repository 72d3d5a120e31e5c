#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <span>
#include <vector>

#include <newsvendor/multi/detail/relaxation/state.hpp>

namespace newsvendor::detail {

/// Collects one product's knots. They go on orders at which a loss can bend: whole packs, or else demands.
class knot_list {
 public:
  knot_list(const relaxation_state& state, Eigen::Index index, std::vector<double>& knots)
      : item_(&(*state.model)[index]),
        knots_(&knots),
        bends_known_(state.model->exact),
        pack_(state.space->pack[index]),
        minimum_(state.space->minimum[index]),
        lower_(state.space->lower[index]),
        upper_(std::max(state.space->useful_upper(index, item_->largest),
                        state.space->cell(index, state.point.orders[index]).above)) {
    knots.clear();
  }

  void add_ends() {
    add(lower_);
    add(cell_around(item_->largest, pack_).above);
    add(upper_);
  }

  /// Makes the chords exact at an order.
  void pin(double order) {
    pack_cell bends = cell_around(order, pack_);
    if (pack_ == 0 && bends_known_) {
      const auto [before, after] = item_->demand.around(order);
      bends = {before.demand, before.demand == order ? order : after.demand};
    }
    add(bends.below);
    add(bends.above);
  }

  /// Adds the next bend past a distance up or down from an order. The sign of a distance of 0 counts.
  void add_beyond(double order, double distance) {
    const double target = order + distance;
    if (pack_ > 0) {
      const pack_cell cell =
          cell_around(order + std::copysign(std::max(std::abs(distance), pack_), distance), pack_);
      add(std::signbit(distance) ? cell.above : cell.below);
    } else if (std::signbit(distance)) {
      add(item_->demand.split([&](const demand_curve::corner& at) { return at.demand < target; })
              .before.demand);
    } else {
      add(item_->demand.around(target).after.demand);
    }
  }

  /// Keeps the old knots in a range, and a number more on either side.
  void keep(std::span<const double> old, double from, double to, std::ptrdiff_t more) {
    const auto first = std::ranges::lower_bound(old, from);
    const auto last = std::ranges::upper_bound(old, to);
    for (const double knot :
         std::span(first - std::min(more, first - old.begin()), last + std::min(more, old.end() - last))) {
      if (const pack_cell cell = cell_around(knot, pack_); cell.whole()) {
        add(cell.below);
      }
    }
  }

  void finish() {
    if (knots_->size() > 1 && std::ranges::max(*knots_) == infinity()) {
      add(cell_around(item_->largest, pack_).above);  // An endless segment must start past every bend.
    }
    if (minimum_ > lower_ && upper_ > 0 && std::ranges::min(*knots_) < minimum_) {
      std::erase_if(*knots_, [&](double knot) { return knot < minimum_; });  // One chord spans the gap.
      add(0);
      add(minimum_);
    }
    std::ranges::sort(*knots_);
    knots_->erase(std::unique(knots_->begin(), knots_->end()), knots_->end());
  }

 private:
  void add(double order) { knots_->push_back(std::clamp(order, lower_, upper_)); }

  const product_model* item_;
  std::vector<double>* knots_;
  bool bends_known_;
  double pack_;
  double minimum_;
  double lower_;
  double upper_;
};

/// How much room a master gives the orders.
struct knot_policy {
  double most_slack = 0;  ///< Products with more slack in the Lagrangian get no columns.
  double doubt = 0;       ///< There is room for every slope to change by this share of its range.
  bool whole_range =
      false;  ///< Every product gets its whole range, so the master is feasible if the limits are.
  bool may_drop = true;
  const Eigen::VectorXd* anchor = nullptr;  ///< More orders at which the master must be exact.
};

/// For each product, the sorted orders between which the master takes every loss to be linear. Chords can
/// only overstate a convex loss. The last knot may be infinite, and a product with one knot is held where it
/// is.
class order_knots {
 public:
  [[nodiscard]] std::span<const double> operator[](Eigen::Index index) const {
    return knots_[static_cast<std::size_t>(index)];
  }

  void refine(const relaxation_state& state, const knot_policy& policy) {
    constexpr Eigen::Index search_cost = 2000;
    knots_.resize(state.model->products.size());
    state.model->team.for_blocks(state.model->size(), search_cost, [&](const block& part) {
      std::vector<double> old;
      for (Eigen::Index index = part.first; index < part.end(); ++index) {
        std::vector<double>& knots = knots_[static_cast<std::size_t>(index)];
        if (!policy.whole_range && state.bound.slack[index] > std::max(policy.most_slack, policy.doubt)) {
          knots.assign(1, state.point.orders[index]);
        } else {
          old.swap(knots);
          place(state, index, policy, old, knot_list(state, index, knots));
        }
      }
    });
  }

 private:
  /// The optimum is likely between the order and the response, or a little beyond either; and an order that
  /// has just moved may have been stopped only by the lack of a knot further on.
  static void place(const relaxation_state& state, Eigen::Index index, const knot_policy& policy,
                    std::span<const double> old, knot_list knots) {
    const double order = state.point.orders[index];
    const double response = state.bound.targets[index];
    const double step = order - state.earlier_orders[index];
    double reach = (response - order) / 2;
    if (const double tilt = policy.doubt - std::max(0.0, state.bound.slack[index]); tilt > 0) {
      const double spread = tilt * (*state.model)[index].spread;
      if (response == order) {
        knots.add_beyond(order, spread / 4);
        knots.add_beyond(order, -spread / 4);
      }
      reach = std::copysign(std::max(std::abs(reach), spread), reach);
    }
    knots.pin(order);
    knots.add_beyond(order, -reach);
    knots.add_beyond(response, reach);
    if (response != order) {
      knots.pin(response);
      knots.add_beyond(response, -reach);
    }
    if (step != 0) {
      knots.add_beyond(order, 2 * step);
    }
    if (policy.anchor != nullptr) {
      knots.pin((*policy.anchor)[index]);
    }
    if (policy.whole_range) {
      knots.add_ends();
    }
    knots.keep(old, std::min(order, response), std::max(order, response),
               policy.may_drop ? 2 : std::ssize(old));
    knots.finish();
  }

  std::vector<std::vector<double>> knots_;
};

}  // namespace newsvendor::detail
