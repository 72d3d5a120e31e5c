// Dated sales: weights, forecasts and backtests.

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <functional>
#include <optional>
#include <stdexcept>
#include <utility>
#include <vector>

#include <newsvendor/demand/any_demand.hpp>
#include <newsvendor/forecast/forecaster.hpp>
#include <newsvendor/history/backtest.hpp>
#include <newsvendor/history/copula.hpp>
#include <newsvendor/history/diagnostics.hpp>
#include <newsvendor/history/runs.hpp>
#include <newsvendor/history/weights.hpp>

#include "interruption.hpp"
#include "model.hpp"

namespace binding {
namespace {

using std::chrono::sys_days;

std::vector<Eigen::MatrixXd> copied_matrices(const py::handle& arrays) {
  std::vector<Eigen::MatrixXd> matrices;
  for (const py::handle& array : arrays) {
    matrices.push_back(copied_matrix(array));
  }
  return matrices;
}

/// It views the sales, and copies the rest.
class borrowed_history {
 public:
  explicit borrowed_history(const py::handle& history)
      : sales_(history),
        past_{.sales = sales_.get(),
              .features = copied_matrix(history.attr("features")),
              .product_features = copied_matrices(history.attr("product_features")),
              .delivered = copied_matrix(history.attr("delivered"))} {
    past_.dates = dates_of(history.attr("day_numbers"));
    if (const py::object marks = history.attr("sold_out"); !marks.is_none()) {
      past_.sold_out = borrowed_array(marks).matrix().array() > 0;
    }
  }

  [[nodiscard]] const nv::daily_history& get() const { return past_; }

 private:
  borrowed_scenarios sales_;
  nv::daily_history past_;
};

nv::day_weighting weighting_of(const py::handle& rule) {
  return {.since = date_of(rule.attr("_since").cast<std::optional<int>>()),
          .skip_closed_days = py::bool_(rule.attr("skip_closed_days")),
          .same_weekday = py::bool_(rule.attr("same_weekday")),
          .half_life = optional_number_in(rule, "half_life")};
}

/// The sums over runs of days, or None for single days; and the weight of each.
py::tuple weighted_runs(const py::handle& history, const py::handle& rule, std::optional<int> day,
                        const py::handle& length) {
  const borrowed_history past(history);
  const int cover_days = count_of(length, "cover_days");
  if (cover_days == 1) {
    return py::make_tuple(
        py::none(), numpy_vector(nv::day_weights(past.get(), weighting_of(rule), {.date = date_of(day)})));
  }
  const nv::daily_history runs = nv::sum_runs(past.get(), cover_days);
  return py::make_tuple(numpy_matrix(runs.sales.demand()),
                        numpy_vector(nv::day_weights(runs, weighting_of(rule), {.date = date_of(day)})));
}

using marginal_list = std::vector<nv::any_demand>;

py::object joined_by_copula(const marginal_list& marginals, const py::handle& correlation) {
  if (py::isinstance<py::float_>(correlation)) {
    const auto of_all_pairs = correlation.cast<double>();
    return numpy_matrix(without_gil([&] { return nv::copula_scenarios(marginals, of_all_pairs); }));
  }
  const Eigen::MatrixXd matrix = copied_matrix(correlation);
  return numpy_matrix(without_gil([&] { return nv::copula_scenarios(marginals, matrix); }));
}

py::object joined_by_ranks(const marginal_list& marginals, const py::handle& history) {
  const borrowed_scenarios past(history);
  return numpy_matrix(without_gil([&] { return nv::rank_scenarios(marginals, past.get()); }));
}

/// `nv::forecast`, with a look for Ctrl-C after each month that is learnt.
nv::demand_forecast interruptible_forecast(const nv::daily_history& past, const py::handle& wanted,
                                           const py::handle& request) {
  const nv::forecast_target target{.date = date_of(wanted.attr("day").cast<std::optional<int>>()),
                                   .cover_days = count_of(wanted.attr("cover_days"), "cover_days"),
                                   .features = copied_matrix(wanted.attr("features")),
                                   .product_features = copied_matrices(wanted.attr("product_features"))};
  const nv::forecast_options options{.recent_days = count_of(request.attr("recent_days"), "recent_days"),
                                     .threads = count_of(request.attr("threads"), "threads")};
  constexpr std::size_t stride = 32;
  std::function<bool()> should_stop;
  return interruptibly(should_stop, [&] {
    nv::forecaster learner(options);
    for (std::size_t row = stride; row < past.dates.size() && !should_stop(); row += stride) {
      learner.learn(past, std::min(past.dates[row], target.date.value_or(sys_days::max())));
    }
    if (should_stop()) {
      throw std::runtime_error("stopped");
    }
    learner.learn(past, target.date);
    return learner.forecast(nv::detail::with_recorded_features(past, target));
  });
}

py::dict reason_fields(const nv::forecast_reasons& reasons) {
  py::dict fields;
  fields["level"] = numpy_vector(reasons.level);
  fields["weekday"] = numpy_vector(reasons.weekday);
  fields["season"] = numpy_vector(reasons.season);
  fields["holiday"] = numpy_vector(reasons.holiday);
  fields["momentum"] = numpy_vector(reasons.momentum);
  fields["presence"] = numpy_vector(reasons.presence);
  return fields;
}

py::dict forecast_day(const py::handle& history, const py::handle& target, const py::handle& request) {
  const nv::demand_forecast result = interruptible_forecast(borrowed_history(history).get(), target, request);
  py::dict fields;
  fields["values"] = numpy_matrix(result.demand());
  fields["weights"] = result.weighted() ? numpy_vector(result.probabilities()) : py::none();
  fields["day"] = result.date.time_since_epoch().count();
  fields["days_ahead"] = result.days_ahead;
  fields["days_learnt"] = result.days_learnt;
  fields["too_little_history"] = result.too_little_history;
  fields["mean"] = numpy_vector(result.mean);
  fields["spread"] = numpy_vector(result.spread);
  fields["reasons"] = reason_fields(result.reasons);
  fields["features"] = numpy_matrix(result.reasons.features);
  fields["recent_days"] = numbers_of(result.recent.dates);
  fields["recent"] = py::make_tuple(numpy_matrix(result.recent.low), numpy_matrix(result.recent.mean),
                                    numpy_matrix(result.recent.high));
  return fields;
}

/// `policy(sales, days, day)` gives an object with `values` and `weights`.
nv::scenario_policy policy_of(const py::handle& policy) {
  if (policy.is_none()) {
    return {};
  }
  return [policy](const nv::daily_history& past, const nv::forecast_target& target) {
    const py::gil_scoped_acquire gil;
    const py::object day = target.date ? py::cast(target.date->time_since_epoch().count()) : py::none();
    const py::object made = policy(numpy_matrix(past.sales.demand()), numbers_of(past.dates), day);
    Eigen::MatrixXd demand = copied_matrix(made.attr("values"));
    return made.attr("weights").is_none()
               ? nv::scenarios{std::move(demand)}
               : nv::scenarios{std::move(demand), copied_vector(made.attr("weights"))};
  };
}

const char* verdict_text(nv::risk_verdict verdict) {
  if (verdict == nv::risk_verdict::held) {
    return "held";
  }
  return verdict == nv::risk_verdict::understated ? "understated" : "overstated";
}

py::dict record_fields(const nv::policy_record& record) {
  py::dict totals;
  totals["mean_profit"] = record.mean_profit;
  totals["tail_profit"] = record.tail_profit;
  totals["mean_total_cost"] = record.mean_total_cost;
  totals["value_at_risk"] = record.value_at_risk;
  totals["cvar"] = record.cvar;
  totals["breach_rate"] = record.breach_rate;
  totals["verdict"] = verdict_text(record.verdict);
  py::dict days;
  days["profit"] = numpy_vector(record.profits);
  days["loss"] = numpy_vector(record.losses);
  days["value_at_risk"] = numpy_vector(record.values_at_risk);
  days["breached"] = numpy_vector(record.breached.cast<double>()).attr("astype")("bool");
  py::dict fields;
  fields["totals"] = totals;
  fields["orders"] = numpy_matrix(record.orders);
  fields["days"] = days;
  return fields;
}

py::dict backtest_shop(const py::handle& problem, const py::dict& test) {
  const nv::assortment shop = assortment_of(problem.attr("shop"));
  const borrowed_history past(problem.attr("demand"));
  const nv::any_objective objective = objective_of(problem.attr("objective"));
  nv::solve_options options = options_of(problem.attr("search"));
  const nv::backtest_options wanted{.days = static_cast<std::size_t>(count_of(test["days"], "days")),
                                    .weighting = weighting_of(test["weighting"]),
                                    .forecast = py::bool_(test["forecast"]),
                                    .policy = policy_of(test["policy"]),
                                    .closed_loop = py::bool_(test["closed_loop"]),
                                    .days_ahead = count_of(test["days_ahead"], "days_ahead"),
                                    .cover_days = count_of(test["cover_days"], "cover_days")};
  const nv::backtest_result result = interruptibly(
      options.should_stop, [&] { return nv::backtest(shop, past.get(), objective, wanted, options); });
  py::dict policies;
  policies["chosen"] = record_fields(result.chosen);
  policies["classical"] = record_fields(result.classical);
  policies["mean_demand"] = record_fields(result.mean_demand);
  if (result.delivered) {
    policies["delivered"] = record_fields(*result.delivered);
  }
  py::dict fields;
  fields["status"] = to_string(result.status);
  fields["rows"] = result.days;
  fields["days_out_of_reach"] = result.days_out_of_reach;
  fields["policies"] = policies;
  return fields;
}

}  // namespace

planner::forecast_used shown_forecast(const py::handle& history, const py::handle& request) {
  const borrowed_history past(history);
  const nv::daily_history& days = past.get();
  planner::forecast_used used{
      .demand = interruptible_forecast(days, request.attr("target")(history), request),
      .features = history.attr("feature_names").cast<std::vector<std::string>>()};
  std::vector<Eigen::Index> rows;
  for (const sys_days date : used.demand.recent.dates) {
    rows.push_back(std::ranges::lower_bound(days.dates, date) - days.dates.begin());
  }
  Eigen::ArrayXX<bool> sold_out = nv::sold_out_cells(days);
  if (sold_out.size() == 0) {
    sold_out.setConstant(days.sales.count(), days.sales.products(), false);
  }
  used.sell_outs = static_cast<std::size_t>(sold_out.count());
  used.recent_sales = days.sales.demand()(rows, Eigen::indexing::all);
  used.recently_sold_out = sold_out(rows, Eigen::indexing::all);
  return used;
}

void bind_history(py::module_& core) {
  core.def("weighted_runs", &weighted_runs);
  core.def("copula_scenarios", &joined_by_copula);
  core.def("rank_scenarios", &joined_by_ranks);
  core.def("closed_days",
           [](const py::handle& history) { return nv::closed_days(borrowed_scenarios(history).get()); });
  core.def("forecast", &forecast_day);
  core.def("backtest", &backtest_shop);
}

}  // namespace binding
