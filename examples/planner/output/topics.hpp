#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "planner/core/numbers.hpp"
#include "planner/core/sentences.hpp"
#include "planner/output/formats/chart.hpp"
#include "planner/output/formats/html.hpp"
#include "planner/output/output.hpp"

// What the files of the topics share. Each has its topic's sentences, tables, text and part of a page.

namespace planner {

// From sentences.cpp, as plain text.

inline number_format money_format(const outlook& figures) {
  return money_format(figures.expected_profit, figures.tail_profit);
}

std::string goal_sentence(const any_objective& objective, std::string_view label = "Goal");

/// "3.10 more", "0.25 less" or "the same"
std::string more_or_less(double change, const number_format& money);

/// For two differences in profit: "3.10 less on an average day and 9.25 more on the worst 5% of days"
std::string earnings_words(double average, double tail, const number_format& money,
                           const any_objective& objective);

/// What was given up and gained beside the classical answer. The noun is "plan" or "order".
std::string trade_sentence(std::string_view noun, const any_objective& objective, const outlook& chosen,
                           const outlook& classical);

/// "Order plan for Tuesday 2024-12-31"
std::string title_for(std::string_view subject, const background& about);

/// "730 days, 2023-01-02 to 2024-12-31"
std::string days_words(const days_used& days);

/// " (the same weekday only)", or nothing.
std::string method_words(const day_choice& choice);

/// Where the demand came from.
std::string history_sentence(const background& about);

/// What a day of the figures stands for, after a space; or nothing if it is a day.
std::string cover_sentence(const background& about);

/// What a continuous relaxation of the shop ignores: "packs", or "packs, minimums and fees".
std::string_view indivisible_words(const nv::assortment& shop);

// The topics of a plan. A `text` is for a terminal and opens with an empty line; a `section` is HTML. Both
// are empty where the plan has nothing to say on the topic.

std::string shops_text(const plan_answer& answer);
std::string shops_section(const plan_answer& answer);
std::string limits_text(const plan_answer& answer);
std::string limits_section(const plan_answer& answer);
std::string suppliers_text(const plan_answer& answer);
std::string suppliers_section(const plan_answer& answer);
std::string own_plan_section(const plan_answer& answer);
std::string forecast_sections(const plan_answer& answer);
std::string frontier_section(const plan_answer& answer);

// These need the part of the answer that they tell of.

std::string own_plan_text(const plan_answer& answer);
std::string own_plan_sentence(const plan_answer& answer);
std::string floors_sentence(const plan_answer& answer);
std::string forecast_text(const forecast_used& forecast, const std::vector<std::string>& names);

/// A table that grows with a chain, cut to what fits a screen.
std::string long_table(const plan_answer& answer, table figures, std::string_view noun);

struct named_policy {
  std::string_view key{};  ///< In JSON and CSV, and on a page the class of its colour.
  std::string_view heading{};
  const nv::policy_record* record = nullptr;
};

/// The chosen policy of a backtest, the two baselines, and what the shop really did if that is known.
std::vector<named_policy> policies_of(const nv::backtest_result& result);

}  // namespace planner
