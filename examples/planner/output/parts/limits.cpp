#include "planner/output/parts/limits.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>

#include "planner/core/wording.hpp"
#include "planner/output/parts/sentences.hpp"
#include "planner/output/parts/terms.hpp"

namespace planner {
namespace {

std::string bound_text(const nv::limit& rule) {
  constexpr std::array<std::string_view, 3> signs{"<=", ">=", "="};
  return fmt::format("{} {}", signs[static_cast<std::size_t>(rule.relation)], exact_text(rule.bound));
}

std::string gaps_remark(const nv::limit_study& study) {
  if (study.left_out == 0) {
    return " A ? marks a move that left no plan, or for which there was no time.";
  }
  if (study.tried == 0) {
    return " There was no time for that, but those that matter most by shadow price come first.";
  }
  return fmt::format(
      " The study took the {} that {} most by shadow price; a ? marks the others, or a move that left no "
      "plan.",
      study.tried, study.tried == 1 ? "matters" : "matter");
}

}  // namespace

std::string limits_sentence(const plan_answer& answer) {
  const auto binding =
      static_cast<std::size_t>(std::ranges::count(answer.limits.effects, true, &nv::limit_effect::binds));
  if (binding == 0) {
    return "No limit holds the plan back.";
  }
  const nv::limit_study& study = answer.limits;
  const bool gaps =
      std::ranges::any_of(study.effects, [](const auto& effect) { return effect.binds && !effect.change; });
  return fmt::format(
      "{} of {} {} the plan back. The last two columns are the change in {}profit on planning again{} with "
      "that bound moved.{}",
      binding, counted(study.effects.size(), "limit"), binding == 1 ? "holds" : "hold",
      answer.about.asked.each_shop ? "the shop's " : "",
      study.relaxed ? fmt::format(", without {},", indivisible_words(answer.shop)) : "",
      gaps ? gaps_remark(study) : "");
}

std::vector<std::size_t> limits_to_show(const plan_answer& answer, bool with_slack) {
  std::vector<std::size_t> shown;
  for (std::size_t index = 0; index < answer.limits.effects.size(); ++index) {
    if (with_slack || answer.limits.effects[index].binds) {
      shown.push_back(index);
    }
  }
  std::ranges::stable_sort(shown, std::greater{}, [&](std::size_t index) {
    const nv::limit_effect& effect = answer.limits.effects[index];
    const auto row = static_cast<Eigen::Index>(index);
    const double foretold =
        row < answer.proof.shadow_prices.size() ? answer.proof.shadow_prices[row] * effect.step : 0;
    return std::tuple(effect.binds, effect.change.has_value(),
                      std::abs(effect.change ? effect.change->objective : foretold));
  });
  return shown;
}

table limits_table(const plan_answer& answer, const std::vector<std::size_t>& limits) {
  const number_format money =
      money_format(answer.chosen->figures.expected_profit, answer.chosen->figures.tail_profit);
  table figures{.header = {"Limit", "Used", "Bound", "Moved by", "Average day", "Worst days"}};
  for (const std::size_t index : limits) {
    const nv::limit& rule = answer.shop.limits[index];
    const nv::limit_effect& effect = answer.limits.effects[index];
    table::row& row =
        figures.rows.emplace_back(table::row{rule.name, amount_text(effect.used), bound_text(rule)});
    if (effect.binds) {
      row.push_back((effect.step > 0 ? "+" : "") + exact_text(effect.step));
      row.push_back(effect.change ? money.change(effect.change->expected_profit) : "?");
      row.push_back(effect.change ? money.change(effect.change->tail_profit) : "?");
    }
    row.resize(figures.header.size());
  }
  return figures;
}

}  // namespace planner
