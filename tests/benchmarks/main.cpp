#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fstream>
#include <string>
#include <string_view>
#include <vector>

#include "benchmarks/scoreboard.hpp"
#include "paper/chart.hpp"

namespace bench {
namespace {

std::string ratio_text(double ratio) {
  return ratio < 100 ? fmt::format("{:.3g}", ratio) : fmt::format("{:.0f}", ratio);
}

void print_scores() {
  fmt::print("\n{:<62}{:>6}{:>10}{:>10}  {}\n", "Ratio", "Cases", "Median", "Worst", "Target");
  for (const auto& [aim, ratios] : board().scores) {
    const double worst = aim.more_is_better ? std::ranges::min(ratios) : std::ranges::max(ratios);
    const bool met = aim.more_is_better ? worst >= aim.value : worst <= aim.value;
    fmt::print("{:<62}{:>6}{:>10}{:>10}  {} {}{}\n", aim.name, ratios.size(), ratio_text(median_of(ratios)),
               ratio_text(worst), aim.more_is_better ? "at least" : "at most", aim.value,
               met || board().settings.smoke ? "" : ": missed");
  }
  for (const std::string& fault : board().faults) {
    fmt::print("WRONG ANSWER: {}\n", fault);
  }
}

/// An axis for logarithms, with a tick at each power of ten. `labels` starts at the power `first`.
paper::axis decades(const std::string& title, const std::vector<paper::series>& curves,
                    double paper::point::*coordinate, int first, const std::vector<std::string>& labels) {
  std::vector<double> values;
  for (const paper::series& curve : curves) {
    for (const paper::point& point : curve.points) {
      values.push_back(point.*coordinate);
    }
  }
  paper::axis scale{title, std::floor(std::ranges::min(values)), std::floor(std::ranges::max(values)) + 1};
  for (double power = first; const std::string& label : labels) {
    if (power >= scale.min && power <= scale.max) {
      scale.ticks.push_back({power, label});
    }
    ++power;
  }
  return scale;
}

bool write_plot(const std::string& path) {
  constexpr std::array colours{paper::colour::orange, paper::colour::red, paper::colour::blue,
                               paper::colour::green};
  std::vector<paper::series> curves;
  for (std::size_t index = 0; const auto& [name, times] : board().seconds_by_size) {
    paper::series curve{.name = name, .colour = colours.at(index++ % colours.size())};
    for (const auto& [cells, seconds] : times) {
      curve.points.push_back({std::log10(cells), std::log10(seconds)});
    }
    curves.push_back(curve);
    curves.push_back({.colour = curve.colour, .mark = paper::mark::dots, .points = curve.points});
  }
  if (curves.empty()) {
    return false;
  }
  const paper::panel panel{
      .x = decades("Products × scenarios", curves, &paper::point::x, 2,
                   {"100", "10³", "10⁴", "10⁵", "10⁶", "10⁷", "10⁸", "10⁹"}),
      .y = decades("Time", curves, &paper::point::y, -5,
                   {"10 µs", "0.1 ms", "1 ms", "10 ms", "0.1 s", "1 s", "10 s", "100 s"}),
      .series = curves};
  std::ofstream file(path);
  file << paper::to_svg({.title = "Time to a proven mean-CVaR plan", .panel_height = 400, .panels = {panel}});
  return file.flush().good();
}

}  // namespace
}  // namespace bench

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  const std::vector<std::string_view> arguments(argv + 1, argv + argc);
  std::string plot;
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    if (arguments[index] == "--slow") {
      bench::board().settings.slow = true;
    } else if (arguments[index] == "--smoke") {
      bench::board().settings.smoke = true;
    } else if (arguments[index] == "--plot" && index + 1 < arguments.size()) {
      plot = arguments[++index];
    } else {
      fmt::print(stderr, "cannot use the argument {}: see tests/benchmarks/run --help\n", arguments[index]);
      return 2;
    }
  }
  bench::add_many_product_benchmarks();
  bench::add_terms_benchmarks();
  if (benchmark::RunSpecifiedBenchmarks() == 0) {
    return 2;
  }
  benchmark::Shutdown();
  bench::print_scores();
  if (!plot.empty() && !bench::write_plot(plot)) {
    fmt::print(stderr, "cannot draw {}: it needs the size benchmarks, and a folder that can be written\n",
               plot);
    return 2;
  }
  return bench::board().faults.empty() ? 0 : 1;
}
