// The forecaster: its cost and its breaches on the shared shops, and its time and memory.

#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <Eigen/Core>
#include <array>
#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>

#include <newsvendor/forecast/forecaster.hpp>
#include <newsvendor/history/backtest.hpp>

#include "benchmarks/machine.hpp"
#include "benchmarks/python_peer.hpp"
#include "benchmarks/scoreboard.hpp"
#include "support/planted_shop.hpp"
#include "support/shared_histories.hpp"

namespace bench {
namespace {

namespace nv = newsvendor;

struct scored_set {
  const char* name;
  bool features;
  std::size_t days;
  double reference;  ///< The better of boosted trees and a plain dynamic model, over the classical cost.
};

constexpr std::array<scored_set, 6> scored_sets{{{"restaurant", false, 190, 0.816},
                                                 {"restaurant", true, 190, 0.810},
                                                 {"bakery", false, 300, 0.424},
                                                 {"bakery", true, 300, 0.407},
                                                 {"florist", false, 283, 0.592},
                                                 {"store-items", false, 457, 0.483}}};

std::size_t scored(std::size_t days) { return board().settings.smoke ? 3 : days; }

void record_breaches(benchmark::State& state, const std::string& name, double least, double greatest) {
  state.counters[name + "_least"] = 100 * least;
  state.counters[name + "_most"] = 100 * greatest;
  record(at_least(2.5, "forecast: % of days beyond the 95% VaR, least"), 100 * least);
  record(at_most(8, "forecast: % of days beyond the 95% VaR, most"), 100 * greatest);
}

void measure_accuracy(benchmark::State& state, const scored_set& set) {
  const nv::daily_history past = support::read_shared_history(set.name, set.features);
  for (const int ahead : {1, 7}) {
    const support::forecast_measure measure(past, {.days = scored(set.days), .days_ahead = ahead});
    state.counters[fmt::format("cost{}", ahead)] = measure.cost / measure.classical_cost;
    record_breaches(state, fmt::format("breaches{}", ahead), measure.least_breach_rate,
                    measure.greatest_breach_rate);
    if (ahead == 1) {
      record(at_most(1.01, "forecast: cost over that of the reference"),
             measure.cost / measure.classical_cost / set.reference);
    }
  }
}

void measure_limits(benchmark::State& state, const scored_set& set) {
  const support::shared_shop data = support::read_shared_shop(set.name);
  const nv::daily_history past{.sales = nv::scenarios{data.demand}, .dates = data.dates};
  for (const int ahead : {1, 7}) {
    const nv::backtest_result result = nv::backtest(data.shop, past, nv::mean_cvar{},
                                                    {.days = scored(set.days),
                                                     .weighting = {.skip_closed_days = true},
                                                     .forecast = true,
                                                     .days_ahead = ahead});
    check(state, result.status == nv::status::optimal, "a backtest under limits was not solved");
    record_breaches(state, fmt::format("breaches{}", ahead), result.chosen.breach_rate,
                    result.chosen.breach_rate);
  }
}

void measure_closed_loop(benchmark::State& state, const scored_set& set) {
  const nv::daily_history past = support::read_shared_history(set.name);
  for (const double cost : {0.5, 0.25}) {
    const auto mean_cost = [&](bool closed) {
      return support::backtest_at_cost(cost, past, {.days = scored(set.days), .closed_loop = closed})
          .chosen.mean_total_cost;
    };
    const double ratio = mean_cost(true) / mean_cost(false);
    state.counters[fmt::format("at_cost_{}", cost)] = ratio;
    record(at_most(1.05, "forecast: cost in the closed loop over that with true demand"), ratio);
  }
}

double seconds_to_forecast(const nv::daily_history& past) {
  return seconds_of([&] { benchmark::DoNotOptimize(nv::forecast(past)); });
}

/// Both sides have all of OpenMP's threads.
double race_trees(benchmark::State& state) {
  const std::string name = board().settings.smoke ? "florist" : "bakery";
  const double ours = seconds_to_forecast(support::read_shared_history(name));
  const std::filesystem::path file = support::shared_folder() / "data" / name / "demand.csv";
  if (const std::optional<std::string> line = python_output("trees.py", fmt::format("'{}'", file.string()))) {
    state.counters["trees_s"] = std::stod(*line);
    record(at_least(50, "forecast: speed over fitting boosted trees"), std::stod(*line) / ours);
  } else {
    state.SkipWithError("the trees need Python with pandas and scikit-learn");
  }
  return ours;
}

double measure_growth(benchmark::State& state) {
  const Eigen::Index products = board().settings.smoke ? 30 : 30'000;
  const auto shop_of = [](Eigen::Index width, Eigen::Index days) {
    return support::planted_shop({.products = width, .days = days, .level = 5});
  };
  const support::planted_shop large = shop_of(products, 730);
  double seconds = 0;
  const std::optional<double> extra = extra_bytes_of(
      [&] { seconds = seconds_once([&] { benchmark::DoNotOptimize(nv::forecast(large.history())); }); });
  if (extra) {
    const double ratio = 1 + *extra / (static_cast<double>(large.demand.size()) * sizeof(double));
    state.counters["memory"] = ratio;
    record(at_most(3, "forecast: peak memory over the matrix, itself included"), ratio);
  }
  const double tenth = seconds_to_forecast(shop_of(products / 10, 730).history());
  const double longer = seconds_to_forecast(shop_of(products / 10, 2920).history());
  record(at_most(1.5, "forecast: time a cell, with ten times the products"), seconds / tenth / 10);
  record(at_most(1.5, "forecast: time a cell, with four times the days"), longer / tenth / 4);
  const support::planted_shop wide = shop_of(products / 10, 200);
  check(state,
        nv::forecast(wide.history(), {}, {.threads = 1}).demand() ==
            nv::forecast(wide.history(), {}, {.threads = 3}).demand(),
        "a forecast depends on the number of threads");
  return seconds;
}

void add_measure(const std::string& kind, const scored_set& set,
                 void (*measure)(benchmark::State&, const scored_set&)) {
  add_comparison(fmt::format("forecast/{}/{}{}", kind, set.name, set.features ? "+features" : ""),
                 [=](benchmark::State& state) { return seconds_once([&] { measure(state, set); }); });
}

[[maybe_unused]] const bool registered = [] {
  add_comparison("forecast/growth", measure_growth);
  if (std::filesystem::exists(support::shared_folder() / "data")) {
    add_comparison("forecast/trees", race_trees);
    for (const scored_set& set : scored_sets) {
      add_measure("accuracy", set, measure_accuracy);
    }
    for (const scored_set& set : {scored_sets[0], scored_sets[2]}) {
      add_measure("limits", set, measure_limits);
      add_measure("closed_loop", set, measure_closed_loop);
    }
  }
  return true;
}();

}  // namespace
}  // namespace bench
