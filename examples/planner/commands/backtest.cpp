#include <fmt/format.h>

#include <algorithm>

#include <newsvendor/history/backtest.hpp>
#include <newsvendor/history/diagnostics.hpp>

#include "planner/commands/demand/demand.hpp"
#include "planner/commands/shop_job.hpp"

namespace planner {
namespace {

void describe_scored_days(const past_days& past, const sales_history& history, backtest_answer& answer) {
  const std::vector<Eigen::Index>& days = answer.result.days;
  background& about = answer.about;
  for (const Eigen::Index row : days) {
    answer.day_names.push_back(name_of_day(history, row));
    if (const std::optional<std::chrono::sys_days> date = past.date_of_day(row)) {
      answer.dates.push_back(*date);
    }
  }
  about.days = {.count = days.size(),
                .first = past.date_of_day(days.front()),
                .last = past.date_of_day(days.back()),
                .weekly = has_weekly_rows(history),
                .run_length = about.asked.days.cover_days};
  const int days_per_row = about.days->weekly ? 7 : 1;
  const auto rows_per_run = static_cast<std::size_t>(std::max(1, about.asked.days.cover_days / days_per_row));
  warn_if_cut_short(answer.status,
                    fmt::format("a backtest of {} of the {} {}s", days.size() * rows_per_run,
                                about.asked.backtest_days, about.days->row_noun()),
                    about);
  if (const int ahead = about.asked.days_ahead; ahead > 1 && ahead % days_per_row != 0) {
    about.warnings.push_back(
        fmt::format("The rows are weekly, but --days-ahead counts calendar days, so {} plans {} ahead. For "
                    "{} weeks, give "
                    "--days-ahead {}.",
                    ahead, about.days->span_words(ahead), ahead, ahead * days_per_row));
  }
  if (const std::string stocked = stocked_products(answer.shop); !stocked.empty()) {
    about.warnings.push_back(
        fmt::format("Every day of the backtest gets the stock on hand of {} anew and for free, which "
                    "overstates the profits. "
                    "Set on_hand to 0 in the products file, or remove that column.",
                    stocked));
  }
  if (answer.result.days_out_of_reach > 0) {
    about.warnings.push_back(
        fmt::format("On {} no plan could meet the goal's bound, so the plan nearest to it was scored.",
                    counted(answer.result.days_out_of_reach, "day")));
  }
  warn_of_zeros(past.days().sales, history, answer.shop.names, about);
  warn_of_outlying_sales(past.days().sales, history, about);
  const double beta = beta_of(about.asked.objective);
  warn_of_thin_tail(static_cast<double>(days.size()) * (1 - beta), "scored",
                    "score more --days or use a lower --beta", about);
  if (about.asked.days.forecast) {
    return;
  }
  if (!is_classical(about.asked.objective)) {
    warn_of_thin_tail(nv::days_in_tail(past.for_past_day(days.back()), beta), "behind the last plan",
                      "use more history or a lower --beta", about);
  }
  recommend_forecast(past.days(), history, about);
}

/// The library knows no flags, so this finds the day that it could not plan, and throws in the user's terms.
void refuse_day_without_history(const past_days& past, std::size_t scored) {
  const Eigen::Index rows = past.days().sales.count();
  for (Eigen::Index row = rows - std::min(rows, static_cast<Eigen::Index>(scored)); row < rows; ++row) {
    static_cast<void>(past.for_past_day(row));
  }
}

/// Floors on service depend on the day's scenarios, so the conflict is sought on the day that had no plan.
void conclude_without_plan(const loaded_shop& loaded, const past_days& past, shop_job& job,
                           backtest_answer& answer) {
  background on_that_day{.asked = answer.about.asked};
  request& asked = on_that_day.asked;
  if (!past.days().dates.empty()) {
    const std::vector<Eigen::Index>& scored = answer.result.days;
    const Eigen::Index rows = past.days().sales.count();
    const Eigen::Index row = scored.empty() ? rows - static_cast<Eigen::Index>(asked.backtest_days)
                                            : scored.back() + asked.days.cover_days;
    asked.days.for_date = past.date_of_day(std::clamp<Eigen::Index>(row, 1, rows - 1));
    answer.about.notes.push_back("the first day without a plan is " + date_text(*asked.days.for_date));
  }
  const planned_demand demand(loaded.history, std::nullopt, on_that_day);
  job.conclude(nv::status::infeasible, {answer.shop, demand.scenarios(), asked.objective}, answer);
}

}  // namespace

backtest_answer answer_backtest(const request& asked, const work_hooks& hooks) {
  const shop_input loaded = load_shop(asked);
  backtest_answer answer{blank_answer(asked, loaded)};
  shop_job job(asked, hooks);
  const past_days past(loaded.history, asked);
  const auto show_progress = [&](std::size_t done) {
    job.show(fmt::format("Scored {} of {} days; Ctrl-C takes those", done, asked.backtest_days));
  };
  const nv::backtest_options test{.days = asked.backtest_days,
                                  .weighting = past.weighting(),
                                  .on_day = show_progress,
                                  .forecast = asked.days.forecast,
                                  .closed_loop = asked.closed_loop,
                                  .days_ahead = asked.days_ahead,
                                  .cover_days = asked.days.cover_days};
  const solver_choice solver = job.for_answer("Planning the first day");
  try {
    answer.result = with_simplex(solver.simplex, [&]<class Simplex>(std::type_identity<Simplex>) {
      return nv::backtest<Simplex>(answer.shop, past.days(), asked.objective, test, solver.options);
    });
  } catch (const nv::invalid_argument& error) {
    if (has_word("days days_ahead cover_days", error.argument())) {
      throw flag_error(error);
    }
    if (!asked.days.forecast) {
      refuse_day_without_history(past, asked.backtest_days);
    }
    throw;
  }
  if (answer.result.status == nv::status::infeasible) {
    conclude_without_plan(loaded, past, job, answer);
    return answer;
  }
  job.conclude(answer.result.status, {answer.shop, past.days().sales, asked.objective}, answer);
  if (!answer.result.days.empty()) {
    describe_scored_days(past, loaded.history, answer);
  }
  return answer;
}

}  // namespace planner
