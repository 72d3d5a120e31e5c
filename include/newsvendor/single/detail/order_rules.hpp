#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include <newsvendor/demand/detail/law.hpp>
#include <newsvendor/model/product.hpp>
#include <newsvendor/model/status.hpp>
#include <newsvendor/single/solution.hpp>

// Bounds, packs, the minimum order quantity and the fixed cost. The purchases allowed are the packs in an
// interval, over which every objective is convex. So the best order is next to the ideal one, or is nothing.

namespace newsvendor::detail {

template <real_number Real>
struct order_choice {
  newsvendor::status status = newsvendor::status::infeasible;
  Real order = 0;
  std::optional<Real> best_attainable{};
  basic_order_conflict<Real> conflict{};
};

template <real_number Real>
class order_rules {
 public:
  /// Without the floors on service, which depend on demand: `rules_of` adds them.
  explicit order_rules(const basic_product<Real>& item)
      : pack_(item.pack_size),
        least_(std::max(item.min_order, item.min_if_ordered)),
        greatest_(item.max_order),
        may_skip_((item.fixed_cost > 0 || item.min_if_ordered > 0) && item.min_order == 0) {
    if (pack_ > 0) {
      using std::ceil, std::floor;
      // 0.3 holds three packs of 0.1, though the quotient rounds to under 3.
      const Real slack = rounding_of(Real(1));
      const Real first = pack_ * ceil(least_ / pack_ * (1 - slack));
      const Real last = pack_ * floor(greatest_ / pack_ * (1 + slack));
      if (first <= last) {
        const Real bound = least_;
        least_ = std::clamp(first, bound, item.max_order);
        greatest_ = std::clamp(last, bound, item.max_order);
      } else {
        least_ = greatest_ = 0;
        is_empty_ = !may_skip_;
      }
    }
  }

  static order_rules in_conflict(const basic_order_conflict<Real>& conflict) {
    order_rules rules{basic_product<Real>{}};
    rules.is_empty_ = true;
    rules.conflict_ = conflict;
    return rules;
  }

  /// No order keeps them: by the `conflict` or, if that is empty, because no pack lies within the bounds.
  [[nodiscard]] bool is_empty() const { return is_empty_; }
  [[nodiscard]] const basic_order_conflict<Real>& conflict() const { return conflict_; }
  /// Ordering nothing is allowed, and saves a fixed cost or a minimum order quantity.
  [[nodiscard]] bool may_skip() const { return may_skip_; }
  [[nodiscard]] const Real& least() const { return least_; }
  [[nodiscard]] const Real& greatest() const { return greatest_; }
  [[nodiscard]] Real clamp(const Real& order) const {
    return order > least_ ? std::min(order, greatest_) : least_;
  }

  [[nodiscard]] Real round_down(const Real& order) const {
    using std::floor;
    return clamp(pack_ > 0 ? Real(pack_ * floor(order / pack_)) : order);
  }
  [[nodiscard]] Real round_up(const Real& order) const {
    using std::ceil;
    return clamp(pack_ > 0 ? Real(pack_ * ceil(order / pack_)) : order);
  }

 private:
  Real pack_;
  Real least_;
  Real greatest_;
  bool may_skip_;
  bool is_empty_ = false;
  basic_order_conflict<Real> conflict_{};
};

/// The order that costs less, or the first in a tie. An infinite order stands for a cost that falls for ever.
template <real_number Real, class Cost>
Real cheaper(const Real& first, const Real& second, const Cost& cost) {
  return first != second && (!is_finite(second) || cost(second) < cost(first)) ? second : first;
}

/// The best allowed order for a cost that is least at `ideal`, if the fixed cost is paid in any case.
template <real_number Real, class Cost>
Real best_purchase(const order_rules<Real>& rules, const Real& ideal, const Cost& cost) {
  return cheaper(rules.round_down(ideal), rules.round_up(ideal), cost);
}

template <real_number Real, class Cost>
order_choice<Real> best_allowed(const order_rules<Real>& rules, const Real& ideal, const Cost& cost) {
  if (rules.is_empty()) {
    return {.conflict = rules.conflict()};
  }
  const Real purchase = best_purchase(rules, ideal, cost);
  if (!is_finite(purchase)) {
    return {.status = status::unbounded};
  }
  return {.status = status::optimal, .order = rules.may_skip() ? cheaper<Real>(0, purchase, cost) : purchase};
}

}  // namespace newsvendor::detail
