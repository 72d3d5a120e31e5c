#include "planner/core/sentences.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>

#include "planner/core/numbers.hpp"
#include "planner/core/wording.hpp"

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

std::string_view loss_words(nv::loss loss) {
  constexpr std::array<std::string_view, 4> words{"profit", "cost of leftovers and lost sales",
                                                  "cost of leftovers", "cost of lost sales"};
  return words[static_cast<std::size_t>(loss)];
}

bool is_about_profit(const any_objective& objective) { return loss_of(objective) == nv::loss::net_loss; }

std::string worst_days(const any_objective& objective) {
  return fmt::format("the worst {:.6g}% of days", 100 * (1 - beta_of(objective)));
}

std::string risk_label(const any_objective& objective) {
  return fmt::format("average {} on {}", loss_words(loss_of(objective)), worst_days(objective));
}

double risk_figure(const any_objective& objective, double cvar) {
  return is_about_profit(objective) ? -cvar : cvar;
}

std::string capitalised(std::string text) {
  text[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(text[0])));
  return text;
}

std::string_view early_end_words(nv::status status) {
  switch (status) {
    case nv::status::time_limit:
      return "Time ran out";
    case nv::status::stopped:
      return "The search was stopped";
    default:
      return "The search gave up";
  }
}

std::string stall_advice(const request& asked) {
  const nv::solve_options& options = asked.solver.options;
  return options.gap || options.time_limit
             ? "Rounding error or the size of the search is the cause; a wider --gap may help."
             : "With packs, give --time-limit SECONDS to search for longer, or --gap to say how near is "
               "enough; without packs, rounding error is the cause.";
}

std::string owner_of_rule(nv::rule_kind kind, std::size_t index, const nv::assortment& shop) {
  switch (kind) {
    case nv::rule_kind::limit:
      return shop.limits[index].name;
    case nv::rule_kind::min_value:
      return shop.suppliers[index].name;
    case nv::rule_kind::min_expected_profit:
    case nv::rule_kind::max_cvar:
      return {};
    default:
      return shop.names[index];
  }
}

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

}  // namespace planner
