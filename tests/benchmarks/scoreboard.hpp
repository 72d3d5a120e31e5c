#pragma once

// What the benchmarks share: a timer, the checks of answers, and the table of ratios that ends a run.

#include <benchmark/benchmark.h>

#include <algorithm>
#include <chrono>
#include <functional>
#include <map>
#include <string>
#include <vector>

namespace bench {

struct run_settings {
  bool slow = false;
  bool smoke = false;
};

/// A ratio and what it should reach.
struct target {
  std::string name;
  bool more_is_better = true;
  double value = 0;
};

inline target at_least(double value, const std::string& name) { return {name, true, value}; }
inline target at_most(double value, const std::string& name) { return {name, false, value}; }

struct score {
  bench::target target;
  std::vector<double> ratios{};  ///< One for each case.
};

struct scoreboard {
  run_settings settings{};
  std::vector<score> scores{};
  std::map<std::string, std::map<double, double>> seconds_by_size{};  ///< For the plot, by the curve's name.
  std::vector<std::string> faults{};
};

inline scoreboard& board() {
  static scoreboard only;
  return only;
}

inline void record(const target& aim, double ratio) {
  std::vector<score>& scores = board().scores;
  const auto known = std::ranges::find(scores, aim.name, [](const score& each) { return each.target.name; });
  (known != scores.end() ? *known : scores.emplace_back(score{aim})).ratios.push_back(ratio);
}

/// A wrong answer makes the whole run fail.
inline void check(benchmark::State& state, bool holds, const std::string& fault) {
  if (!holds) {
    board().faults.push_back(fault);
    state.SkipWithError(fault.c_str());
  }
}

inline double median_of(std::vector<double> values) {
  std::ranges::sort(values);
  return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

inline double seconds_once(const std::function<void()>& work) {
  const auto started = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count();
}

/// The median of as many runs as fill a fifth of a second, and of at least three unless they are long.
inline double seconds_of(const std::function<void()>& work) {
  constexpr double enough = 0.2;
  constexpr double too_long = 3;
  std::vector<double> runs;
  double total = 0;
  do {
    total += runs.emplace_back(seconds_once(work));
  } while (!board().settings.smoke && total < (runs.size() < 3 ? too_long : enough));
  return median_of(runs);
}

/// Registers a comparison that times its own sides, and returns the seconds of ours.
inline void add_comparison(const std::string& name,
                           const std::function<double(benchmark::State&)>& comparison) {
  const auto body = [comparison](benchmark::State& state) {
    while (state.KeepRunning()) {
      state.SetIterationTime(comparison(state));
    }
  };
  benchmark::RegisterBenchmark(name.c_str(), body)
      ->Iterations(1)
      ->UseManualTime()
      ->Unit(benchmark::kMillisecond);
}

/// Defined in many_products.cpp. Its sizes depend on the settings.
void add_many_product_benchmarks();
/// Defined in terms.cpp.
void add_terms_benchmarks();

}  // namespace bench
