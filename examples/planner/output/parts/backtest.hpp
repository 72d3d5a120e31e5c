#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "planner/core/answers.hpp"
#include "planner/output/table.hpp"

// What a backtest compared, and what came of it.

namespace planner {

struct named_policy {
  std::string_view key{};  ///< In JSON and CSV, and on a page the class of its colour.
  std::string_view heading{};
  const nv::policy_record* record = nullptr;
};

/// The chosen policy, the two baselines, and what the shop really did if that is known.
std::vector<named_policy> policies_of(const nv::backtest_result& result);

std::string backtest_sentence(const backtest_answer& answer);
table backtest_table(const backtest_answer& answer);

/// How the chosen plans did beside the others.
std::string backtest_verdict(const backtest_answer& answer);

/// Whether the chosen plans' value-at-risk came true.
std::string breach_sentence(const backtest_answer& answer);

std::string policies_sentence(const backtest_answer& answer);

}  // namespace planner
