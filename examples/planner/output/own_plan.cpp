// How the orders of `plan --at` compare with the best plan.

#include <fmt/format.h>

#include <algorithm>

#include "planner/output/topics.hpp"

namespace planner {
namespace {

constexpr std::size_t most_breaches_listed = 20;

std::string breach_words(const nv::rule_breach& breach, const nv::assortment& shop) {
  const std::string owner = in_quotes(owner_of_rule(breach.kind, breach.index, shop));
  const std::string required = exact_text(breach.required);
  const std::string actual = amount_text(breach.actual);
  const auto of_owner = [&](const std::string& found) {
    return fmt::format("The {} of {} is {}, but {}.", nv::to_string(breach.kind), owner, required, found);
  };
  switch (breach.kind) {
    case nv::rule_kind::limit:
      return fmt::format("The limit {} has a bound of {}, but the orders use {}.", owner, required, actual);
    case nv::rule_kind::min_expected_profit:
      return fmt::format("--min-profit is {}, but the average profit is {}.", required, actual);
    case nv::rule_kind::max_cvar:
      return fmt::format("--max-cvar is {}, but the CVaR is {}.", required, actual);
    case nv::rule_kind::min_value:
      return of_owner("the order is worth " + actual);
    case nv::rule_kind::min_service_level:
    case nv::rule_kind::min_fill_rate:
      return of_owner("the order reaches " + actual);
    default:
      return of_owner("the order is " + actual);
  }
}

/// That no rule is broken, or a heading for the list of `broken_rules`.
std::string rules_sentence(const own_plan& own) {
  return own.breaches.empty() ? "Your plan keeps every rule."
                              : fmt::format("Your plan breaks {}:", counted(own.breaches.size(), "rule"));
}

std::vector<std::string> broken_rules(const plan_answer& answer) {
  const std::vector<nv::rule_breach>& breaches = answer.own->breaches;
  std::vector<std::string> sentences;
  for (std::size_t index = 0; index < std::min(breaches.size(), most_breaches_listed); ++index) {
    sentences.push_back(breach_words(breaches[index], answer.shop));
  }
  if (breaches.size() > most_breaches_listed) {
    sentences.push_back(
        fmt::format("And {} more, which --json lists.", breaches.size() - most_breaches_listed));
  }
  return sentences;
}

std::string changes_sentence(const own_plan& own) {
  const bool joint = std::ranges::any_of(
      own.changes, [](const nv::order_change& change) { return change.moves.size() > 1; });
  return fmt::format(
      "The changes that gain most by your goal, each after those above it. The last two columns are the "
      "change in profit{}.",
      joint ? "; an indented row belongs to the change above" : "");
}

table changes_table(const plan_answer& answer) {
  const number_format money = money_format(answer.chosen->figures);
  table figures{.header = {"Product", "From", "To", "Average day", "Worst days"}};
  for (const auto& [moves, gain] : answer.own->changes) {
    for (const nv::order_move& move : moves) {
      const bool leads = &move == &moves.front();
      figures.rows.push_back({(leads ? "" : "  ") + answer.shop.names[move.product], amount_text(move.from),
                              amount_text(move.to), leads ? money.change(gain.expected_profit) : "",
                              leads ? money.change(gain.tail_profit) : ""});
    }
  }
  return figures;
}

}  // namespace

std::string own_plan_sentence(const plan_answer& answer) {
  const outlook& own = answer.own->scored.figures;
  const outlook& best = answer.chosen->figures;
  return fmt::format(
      "Beside the best plan, yours earns {}.",
      earnings_words(own.expected_profit - best.expected_profit, own.tail_profit - best.tail_profit,
                     money_format(best), answer.about.asked.objective));
}

std::string own_plan_text(const plan_answer& answer) {
  std::string text = '\n' + (answer.chosen ? paragraph(own_plan_sentence(answer)) : "");
  text += paragraph(rules_sentence(*answer.own));
  for (const std::string& rule : broken_rules(answer)) {
    text += "- " + printable(rule) + '\n';
  }
  if (!answer.own->changes.empty()) {
    text += '\n' + paragraph(changes_sentence(*answer.own));
    text += '\n' + aligned(changes_table(answer));
  }
  return text;
}

std::string own_plan_section(const plan_answer& answer) {
  if (!answer.own) {
    return {};
  }
  return html_section("Your plan", html_paragraph(rules_sentence(*answer.own)) +
                                       (answer.own->breaches.empty() ? "" : html_list(broken_rules(answer))) +
                                       (answer.own->changes.empty()
                                            ? ""
                                            : html_paragraph(changes_sentence(*answer.own)) +
                                                  html_table(changes_table(answer), {}, table_budget / 4)));
}

}  // namespace planner
