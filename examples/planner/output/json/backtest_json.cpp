#include <array>

#include "planner/output/json/common.hpp"
#include "planner/output/output.hpp"
#include "planner/output/parts/backtest.hpp"

namespace planner {
namespace {

json policy_json(const nv::policy_record& record) {
  constexpr std::array<const char*, 3> verdicts{"held", "understated", "overstated"};
  const bool scored = record.profits.size() > 0;
  return {{"mean_profit", figure_json(record.mean_profit, scored)},
          {"mean_total_cost", figure_json(record.mean_total_cost, scored)},
          {"value_at_risk", figure_json(record.value_at_risk, scored)},
          {"cvar", figure_json(record.cvar, scored)},
          {"worst_days_profit", figure_json(record.tail_profit, scored)},
          {"mean_shortage_penalty", figure_json(record.mean_shortage_penalty, scored)},
          {"breach_rate", figure_json(record.breach_rate, scored)},
          {"breach_rate_low", figure_json(record.breach_rate_low, scored)},
          {"breach_rate_high", figure_json(record.breach_rate_high, scored)},
          {"risk_verdict", scored ? json(verdicts[static_cast<std::size_t>(record.verdict)]) : json()}};
}

}  // namespace

std::string as_json(const backtest_answer& answer) {
  json object{{"status", nv::to_string(answer.status)},
              {"policies", json::object()},
              {"days_out_of_reach", answer.result.days_out_of_reach}};
  for (const named_policy& policy : policies_of(answer.result)) {
    append(object["policies"], std::string(policy.key), policy_json(*policy.record));
  }
  return finished_json(std::move(object), answer);
}

}  // namespace planner
