#pragma once

// The results that explain a plan, for code that reads them and solves nothing.

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include <newsvendor/model/detail/ieee_arithmetic.hpp>

namespace newsvendor {

/// Rules that no orders of at least 0 can keep together: an irreducible infeasible subsystem (IIS).
struct conflict {
  std::vector<std::size_t> limits{};      ///< Indices into `assortment::limits`.
  std::vector<std::size_t> min_orders{};  ///< The products whose `min_order` takes part.
  std::vector<std::size_t> max_orders{};
  std::vector<std::size_t> pack_sizes{};
  /// Whether the search ran to its end: then no rule can be left out, and an empty conflict proves that the
  /// shop has a plan. Otherwise the rules listed still conflict, but fewer might.
  bool complete = true;
  std::vector<std::size_t> min_if_ordered{};      ///< Products.
  std::vector<std::size_t> min_service_levels{};  ///< Products.
  std::vector<std::size_t> min_fill_rates{};      ///< Products.
  std::vector<std::size_t> min_values{};          ///< Indices into `assortment::suppliers`.

  [[nodiscard]] bool empty() const {
    return limits.empty() && min_orders.empty() && max_orders.empty() && pack_sizes.empty() &&
           min_if_ordered.empty() && min_service_levels.empty() && min_fill_rates.empty() &&
           min_values.empty();
  }
};

/// The figures of a new plan less those of the old.
struct plan_change {
  double objective = 0;
  double expected_profit = 0;
  double tail_profit = 0;  ///< The mean profit of the least profitable 1 − beta.
  double cvar = 0;
};

struct limit_effect {
  double used = 0;  ///< What to compare with the limit's bound.
  /// The plan is at the bound or, with packs, is held back by it though a little is left.
  bool binds = false;
  /// What was added to the bound: a round number near 1% of it, and at least a pack's worth. It is negative
  /// where a lower bound is the easier one.
  double step = 0;
  /// Set for a limit that binds, unless the moved bound left no plan or the time ran out.
  std::optional<plan_change> change{};
};

/// What is ordered from one supplier.
struct supplier_order {
  double value = 0;  ///< At cost.
  double fee = 0;
  bool placed = false;  ///< Whether anything is ordered.
};

/// What the floors on service levels and fill rates cost.
struct service_cost {
  std::vector<std::size_t> binding{};  ///< The products whose floors the best plan without them misses.
  /// The plan with the floors less the best without. Unset if the time ran out before that was found.
  std::optional<plan_change> change{};
};

/// The rules that orders can break, each named as the member that states it.
enum class rule_kind {
  limit,
  min_order,
  max_order,
  pack_size,
  min_if_ordered,
  min_service_level,
  min_fill_rate,
  min_value,
  min_expected_profit,
  max_cvar,
};

/// The enumerator's own spelling.
constexpr std::string_view to_string(rule_kind value) {
  switch (value) {
    case rule_kind::limit:
      return "limit";
    case rule_kind::min_order:
      return "min_order";
    case rule_kind::max_order:
      return "max_order";
    case rule_kind::pack_size:
      return "pack_size";
    case rule_kind::min_if_ordered:
      return "min_if_ordered";
    case rule_kind::min_service_level:
      return "min_service_level";
    case rule_kind::min_fill_rate:
      return "min_fill_rate";
    case rule_kind::min_value:
      return "min_value";
    case rule_kind::min_expected_profit:
      return "min_expected_profit";
    case rule_kind::max_cvar:
      return "max_cvar";
  }
  return "unknown";
}

/// A rule that some orders break.
struct rule_breach {
  rule_kind kind = rule_kind::limit;
  /// Of the limit, the product or, for `min_value`, the supplier. 0 for the objective.
  std::size_t index = 0;
  double required = 0;  ///< The rule's own number.
  double actual = 0;    ///< The use, order, service, value, profit or CVaR that it is compared with.
};

struct order_move {
  std::size_t product = 0;
  double from = 0;
  double to = 0;
};

/// A step from a shop's own plan towards the best.
struct order_change {
  /// One product; or two, where one makes room for the other; or those of one supplier.
  std::vector<order_move> moves{};
  plan_change gain{};  ///< Over the orders as the changes before this one left them.
};

}  // namespace newsvendor
