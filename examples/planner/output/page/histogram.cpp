#include "planner/output/page/histogram.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "planner/core/numbers.hpp"
#include "planner/output/page/chart.hpp"
#include "planner/output/parts/sentences.hpp"

namespace planner {
namespace {

/// The labels of the averages stand above the tallest bar.
constexpr double headroom = 1.4;

/// On each side, as a share of a bin.
constexpr double gap_between_bars = 0.05;

/// What rounding leaves of a tail that is used up.
constexpr double invisible_share = 1e-12;

/// Equal bins across an axis, about as many as the square root of the number of days.
class bins {
 public:
  bins(const chart_axis& across, Eigen::Index days)
      : count_(std::clamp(std::ceil(1.5 * std::sqrt(static_cast<double>(days))), 16.0, 40.0)),
        low_(across.low),
        width_((across.high - across.low) / count_) {}

  [[nodiscard]] double edge(std::size_t index) const { return low_ + width_ * static_cast<double>(index); }

  [[nodiscard]] std::vector<double> shares(const Eigen::VectorXd& values,
                                           const Eigen::VectorXd& probabilities) const {
    std::vector<double> sums(static_cast<std::size_t>(count_));
    for (Eigen::Index day = 0; day < values.size(); ++day) {
      const double place = std::clamp(std::floor((values[day] - low_) / width_), 0.0, count_ - 1);
      sums[static_cast<std::size_t>(place)] += probabilities[day];
    }
    return sums;
  }

 private:
  double count_;
  double low_;
  double width_;
};

chart_axis profit_axis(const std::vector<profit_series>& series, const Eigen::VectorXd& probabilities) {
  std::vector<double> ends;
  for (const profit_series& one : series) {
    const Eigen::VectorXd possible = (probabilities.array() > 0).select(one.profits, one.average);
    ends.insert(ends.end(), {possible.minCoeff(), possible.maxCoeff()});
  }
  return axis_around(ends, "");
}

chart_axis share_axis(double tallest, const std::string& name) {
  chart_axis up{.high = headroom * tallest, .title = name + ": share of days"};
  const double step = round_step(tallest / 3);
  for (double multiple = 0; multiple * step <= tallest; ++multiple) {
    up.ticks.push_back({.value = multiple * step, .label = exact_text(100 * multiple * step) + '%'});
  }
  return up;
}

/// With the figure, unless that would run off a phone's screen.
std::string rule_label(const std::string& name, const std::string& figure) {
  constexpr std::size_t longest_figure = 9;
  return figure.size() <= longest_figure ? name + ' ' + figure : name;
}

void add_bars(chart& picture, const bins& grid, const std::vector<double>& shares, const profit_series& one,
              double tail) {
  const number_format money = money_format(one.average, one.tail_average);
  const double gap = gap_between_bars * (grid.edge(1) - grid.edge(0));
  for (std::size_t index = 0; index < shares.size(); ++index) {
    const double left = grid.edge(index);
    const double right = grid.edge(index + 1);
    const double in_tail = std::min(shares[index], tail);
    const std::string hint =
        fmt::format("{} to {}: {} of days", money(left), money(right), percent_text(shares[index]));
    if (in_tail > invisible_share) {
      picture.shade_up_to(right);
      picture.add_bar({left + gap, 0}, {right - gap, in_tail}, "tail", hint);
    }
    if (shares[index] - in_tail > invisible_share) {
      picture.add_bar({left + gap, in_tail}, {right - gap, shares[index]}, one.style, hint);
    }
    tail -= in_tail;
  }
  picture.add_rule(one.average, rule_label("average", money(one.average)), 0);
  picture.add_rule(one.tail_average, rule_label("worst days", money(one.tail_average)), 14);
}

}  // namespace

std::string profit_histograms(const std::vector<profit_series>& series, const Eigen::VectorXd& probabilities,
                              double tail) {
  chart_axis across = profit_axis(series, probabilities);
  const bins grid(across, (probabilities.array() > 0).count());
  double tallest = 0;
  for (const profit_series& one : series) {
    tallest = std::max(tallest, std::ranges::max(grid.shares(one.profits, probabilities)));
  }
  std::string html;
  for (const profit_series& one : series) {
    across.title = &one == &series.back() ? "Profit of a day" : "";
    chart picture(across, share_axis(tallest, one.name));
    add_bars(picture, grid, grid.shares(one.profits, probabilities), one, tail);
    html += picture.html(one.name + ": histogram of daily profit, with the worst days marked",
                         series.size() > 1 ? "low" : "");
  }
  return html;
}

}  // namespace planner
