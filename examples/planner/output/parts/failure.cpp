#include "planner/output/parts/failure.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "planner/core/wording.hpp"
#include "planner/output/parts/sentences.hpp"
#include "planner/output/parts/terms.hpp"

namespace planner {
namespace {

/// A bound for the user to type, rounded towards the side on which it can be met.
std::string attainable_text(double value, bool round_up) {
  const number_format money(value);
  const double last_digit = money.last_digit();
  return money((round_up ? std::ceil(value / last_digit) : std::floor(value / last_digit)) * last_digit);
}

std::string out_of_reach_sentence(std::string_view noun, const any_objective& objective, double attainable) {
  const auto* most_profit = std::get_if<nv::max_expected_profit>(&objective);
  if (most_profit == nullptr) {
    return fmt::format("No {} earns that much on average. The highest --min-profit that can be met is {}.",
                       noun, attainable_text(attainable, false));
  }
  if (most_profit->max_cvar >= attainable) {
    return fmt::format(
        "No {} is that safe. The {} can come near {} but never reach it, so --max-cvar must be above {}.",
        noun, risk_label(objective), number_format(attainable)(risk_figure(objective, attainable)),
        attainable_text(attainable, true));
  }
  return fmt::format("No {} is that safe. The best {} is {}, so the lowest --max-cvar that can be met is {}.",
                     noun, risk_label(objective),
                     number_format(attainable)(risk_figure(objective, attainable)),
                     attainable_text(attainable, true));
}

std::string conflict_sentence(const std::vector<named_rules_of_kind>& conflict) {
  if (conflict.empty()) {
    return "No plan keeps all the limits and terms, and there was no time to find which conflict.";
  }
  constexpr std::size_t most_limits_spelt_out = 12;
  std::vector<std::string> rules;
  for (const auto& [kind, names] : conflict) {
    if (kind == nv::rule_kind::limit && names.size() <= most_limits_spelt_out) {
      std::ranges::transform(names, std::back_inserter(rules),
                             [](const std::string& name) { return "the limit " + in_quotes(name); });
    } else if (kind == nv::rule_kind::limit) {
      rules.push_back("the limits " + listed_in_quotes(names));
    } else if (!names.empty()) {
      rules.push_back(fmt::format("the {} of {}", nv::to_string(kind), listed_in_quotes(names)));
    }
  }
  if (rules.size() == 1) {
    return fmt::format("No plan can keep {}.", rules.front());
  }
  return fmt::format("No plan can keep all of these together: {}. Ease one of them.", fmt::join(rules, "; "));
}

std::string unmet_floors_sentence(const order_answer& answer) {
  const nv::product& item = answer.about.asked.product;
  const nv::order_conflict& conflict = answer.conflict;
  std::vector<std::string> floors;
  const auto add = [&](std::string_view flag, double floor, double best) {
    floors.push_back(fmt::format("{} {}{}", flag, exact_text(floor),
                                 best < 1 ? " (the best is " + percent_text(best) + ')' : ""));
  };
  if (conflict.service_level) {
    add("--service-level", item.min_service_level, conflict.best_service_level);
  }
  if (conflict.fill_rate) {
    add("--fill-rate", item.min_fill_rate, conflict.best_fill_rate);
  }
  return fmt::format("No order {}reaches {}. {}", std::isfinite(item.max_order) ? "up to --max-order " : "",
                     fmt::join(floors, " or "),
                     std::isfinite(item.max_order) ? "Ease one of them."
                                                   : "Demand can exceed any stock, so lower the floor.");
}

std::string unbounded_sentence(std::string_view remedy) {
  return fmt::format(
      "There is no best order: by this goal, more is always better. Set {}, or use --objective mean-cvar.",
      remedy);
}

std::string why_no_plan(const shop_answer& answer) {
  if (answer.status == nv::status::unbounded) {
    return unbounded_sentence("a limit or a max_order");
  }
  if (answer.status != nv::status::infeasible) {
    return fmt::format("{} before any plan was found.{}", early_end_words(answer.status),
                       answer.status == nv::status::stalled ? " " + stall_advice(answer.about.asked) : "");
  }
  if (answer.best_attainable) {
    return out_of_reach_sentence("plan", answer.about.asked.objective, *answer.best_attainable);
  }
  return conflict_sentence(answer.conflict);
}

}  // namespace

std::string failure_sentence(const order_answer& answer) {
  if (answer.status == nv::status::unbounded) {
    return unbounded_sentence("--max-order");
  }
  if (answer.conflict.service_level || answer.conflict.fill_rate) {
    return unmet_floors_sentence(answer);
  }
  return answer.best_attainable
             ? out_of_reach_sentence("order", answer.about.asked.objective, *answer.best_attainable)
             : fmt::format("No multiple of --pack-size lies from {} to --max-order.",
                           answer.about.asked.product.min_if_ordered > answer.about.asked.product.min_order
                               ? "--min-if-ordered"
                               : "--min-order");
}

std::string failure_sentence(const shop_answer& answer) {
  return (answer.failed_shop.empty() ? "" : fmt::format("Shop {}: ", in_quotes(answer.failed_shop))) +
         why_no_plan(answer);
}

std::vector<named_rules_of_kind> named_rules(const nv::conflict& conflict, const nv::assortment& shop) {
  if (conflict.empty()) {
    return {};
  }
  using kind = nv::rule_kind;
  std::vector<named_rules_of_kind> rules;
  for (const auto& [its_kind, indices] : {std::pair{kind::limit, &conflict.limits},
                                          {kind::min_order, &conflict.min_orders},
                                          {kind::max_order, &conflict.max_orders},
                                          {kind::pack_size, &conflict.pack_sizes},
                                          {kind::min_if_ordered, &conflict.min_if_ordered},
                                          {kind::min_service_level, &conflict.min_service_levels},
                                          {kind::min_fill_rate, &conflict.min_fill_rates},
                                          {kind::min_value, &conflict.min_values}}) {
    named_rules_of_kind& group = rules.emplace_back(named_rules_of_kind{.kind = its_kind});
    for (const std::size_t index : *indices) {
      group.names.push_back(owner_of_rule(its_kind, index, shop));
    }
  }
  return rules;
}

}  // namespace planner
