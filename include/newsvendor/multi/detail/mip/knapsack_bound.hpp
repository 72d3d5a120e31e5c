#pragma once

#include <Eigen/Core>
#include <Eigen/SparseCore>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include <newsvendor/multi/detail/relaxation/state.hpp>

namespace newsvendor::detail {

/// Raises the Lagrangian bound by solving limits on few products, such as a shelf, exactly in whole packs.
///
/// Against the Lagrangian's minimum, every plan pays for each order's distance from its response and for each
/// priced limit's unused room. The least that the products of one limit must pay is found by enumeration, and
/// limits with no product in common add up. Branching would need a tree that multiplies with each such limit.
class small_limits {
 public:
  explicit small_limits(const order_space& space) {
    constexpr std::size_t most_products = 8;
    limits_.resize(static_cast<std::size_t>(space.limits()));
    for (Eigen::Index index = 0; index < space.pack.size(); ++index) {
      for (Eigen::SparseMatrix<double>::InnerIterator use(space.uses, index); use; ++use) {
        small_limit& limit = limits_[static_cast<std::size_t>(use.row())];
        limit.row = use.row();
        limit.suits = limit.suits && space.pack[index] > 0 && limit.members.size() < most_products;
        if (limit.suits) {
          limit.members.push_back({.index = index, .amount = use.value()});
        }
      }
    }
    std::erase_if(limits_, [](const small_limit& limit) { return !limit.suits || limit.members.empty(); });
    std::ranges::sort(limits_, {},
                      [](const small_limit& limit) { return std::pair(limit.members.size(), limit.row); });
  }

  /// What can be added to the state's bound. The orders that pay least are written into `orders`.
  double surcharge(const search_state& state, Eigen::VectorXd& orders) {
    product_lagrangian term(*state.model, *state.space, state.duals);
    Eigen::VectorX<bool> taken = Eigen::VectorX<bool>::Constant(orders.size(), false);
    double total = 0;
    for (small_limit& limit : limits_) {
      if (std::ranges::any_of(limit.members, [&](const member& one) { return taken[one.index]; })) {
        continue;
      }
      const double least = enumeration(state, limit).least_payment(term);
      total += least;
      for (const member& one : limit.members) {
        taken[one.index] = least > 0;
        orders[one.index] = least > 0 ? one.best : orders[one.index];
      }
    }
    return total;
  }

 private:
  struct option {
    double order = 0;
    double payment = 0;
  };

  struct member {
    Eigen::Index index = 0;
    double amount = 0;
    std::vector<option> options{};  ///< The cheapest first.
    double tried = 0;
    double best = 0;
  };

  struct small_limit {
    Eigen::Index row = 0;
    bool suits = true;
    std::vector<member> members{};
  };

  class enumeration {
   public:
    enumeration(const search_state& state, small_limit& limit) : state_(&state), limit_(&limit) {}

    /// 0 if there is nothing to pay, or too much to enumerate.
    double least_payment(product_lagrangian& term) {
      for (member& one : limit_->members) {
        one.best = one.tried = state_->bound.orders[one.index];
      }
      least_ = payment_for_room();
      if (least_ > 0) {
        for (member& one : limit_->members) {
          list_options(term, one);
        }
        visit(0, 0);
      }
      return visits_left_ > 0 ? least_ : 0;
    }

   private:
    /// Infinite if the tried orders break the limit.
    [[nodiscard]] double payment_for_room() const {
      double used = 0;
      double magnitude = 0;
      for (const member& one : limit_->members) {
        used += one.amount * one.tried;
        magnitude += std::abs(one.amount * one.tried);
      }
      const double above = state_->space->most_use[limit_->row] - used;
      const double below = used - state_->space->least_use[limit_->row];
      if (std::min(above, below) < -order_space::limit_tolerance * magnitude) {
        return infinity();
      }
      const double price = state_->duals.limits[limit_->row];
      return price == 0 ? 0 : std::max(0.0, price > 0 ? price * above : -price * below);
    }

    /// Payments rise with distance, so the first order that is left off the list bounds all beyond it.
    void list_options(product_lagrangian& term, member& one) {
      constexpr int most_packs = 4;
      const order_space& space = *state_->space;
      term.select(one.index);
      one.options.assign(1, {one.tried, 0});
      for (const double step : {space.pack[one.index], -space.pack[one.index]}) {
        for (int packs = 1; packs <= most_packs + 1; ++packs) {
          const double order = space.snap(one.index, one.tried + packs * step);
          if (order < space.lower[one.index] || order > space.upper[one.index]) {
            break;
          }
          const double payment = std::max(0.0, term.rise(one.tried, order));
          if (payment >= least_ || packs > most_packs) {
            least_ = std::min(least_, payment);
            break;
          }
          one.options.push_back({order, payment});
        }
      }
      std::ranges::sort(one.options, {}, &option::payment);
    }

    void visit(std::size_t depth, double paid) {
      if (depth < limit_->members.size()) {
        for (const option& next : limit_->members[depth].options) {
          if (paid + next.payment >= least_ || --visits_left_ <= 0) {
            break;
          }
          limit_->members[depth].tried = next.order;
          visit(depth + 1, paid + next.payment);
        }
      } else if (const double payment = paid + payment_for_room(); payment < least_) {
        least_ = payment;
        for (member& one : limit_->members) {
          one.best = one.tried;
        }
      }
    }

    const search_state* state_;
    small_limit* limit_;
    double least_ = infinity();
    int visits_left_ = 2000;
  };

  std::vector<small_limit> limits_;
};

}  // namespace newsvendor::detail
