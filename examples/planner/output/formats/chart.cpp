#include "planner/output/formats/chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "planner/core/numbers.hpp"
#include "planner/output/formats/html.hpp"

namespace planner {
namespace {

constexpr double axis_margin = 0.05;

/// Values that differ by less than this share of their size are one value to the eye.
constexpr double least_relative_span = 1e-6;

/// Short enough for a chart's margin: 250, 12.5k, 3M.
std::string tick_label(double value, double largest) {
  for (const auto& [unit, letter] : {std::pair{1e9, "G"}, {1e6, "M"}, {1e3, "k"}}) {
    if (largest >= 10 * unit && value != 0) {
      return exact_text(value / unit) + letter;
    }
  }
  return exact_text(value);
}

std::size_t longest_label(const chart_axis& axis) {
  std::size_t longest = 0;
  for (const axis_tick& tick : axis.ticks) {
    longest = std::max(longest, tick.label.size());
  }
  return longest;
}

/// Without every second label, until the rest fit side by side on a phone.
chart_axis thinned(chart_axis axis) {
  constexpr std::size_t letters_across_a_phone = 40;
  while (axis.ticks.size() > 2 && axis.ticks.size() * (longest_label(axis) + 1) > letters_across_a_phone) {
    for (std::size_t index = 1; index < axis.ticks.size(); ++index) {
      axis.ticks.erase(axis.ticks.begin() + static_cast<std::ptrdiff_t>(index));
    }
  }
  return axis;
}

/// The least of 1, 2 or 5 times a power of ten that is at least `rough`, which is above 0.
double round_step(double rough) {
  const double power = std::pow(10, std::floor(std::log10(rough)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= rough) {
      return factor * power;
    }
  }
  return 10 * power;
}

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

chart_axis axis_around(const std::vector<double>& values, std::string title, double most_ticks) {
  const auto [least, greatest] = std::ranges::minmax(values);
  const double size = std::max(std::abs(least), std::abs(greatest));
  const bool spread = greatest - least > least_relative_span * size;
  const double margin = axis_margin * (spread ? greatest - least : (size > 0 ? size : 1));
  chart_axis axis{.low = least - margin, .high = greatest + margin, .title = std::move(title)};
  const double step = round_step((axis.high - axis.low) / most_ticks);
  for (double multiple = std::ceil(axis.low / step); multiple * step <= axis.high; ++multiple) {
    axis.ticks.push_back({.value = multiple * step, .label = tick_label(multiple * step, size)});
  }
  return axis;
}

chart_axis day_axis(const std::vector<std::string>& names) {
  chart_axis across{.high = static_cast<double>(names.size())};
  for (const double share : {0.15, 0.5, 0.85}) {
    const auto index = static_cast<std::size_t>(share * across.high);
    across.ticks.push_back({.value = static_cast<double>(index) + 0.5, .label = names[index]});
  }
  return across;
}

chart::chart(chart_axis across, chart_axis up) : across_(thinned(std::move(across))), up_(std::move(up)) {}

chart_point chart::on_page(chart_point place) const {
  return {.x = across_.position(place.x), .y = 100 - up_.position(place.y)};
}

void chart::add_line(const std::vector<chart_point>& points, std::string_view style) {
  add_shape("polyline", points, style);
}

void chart::add_area(const std::vector<chart_point>& lower, const std::vector<chart_point>& upper,
                     std::string_view style) {
  std::vector<chart_point> outline = lower;
  outline.insert(outline.end(), upper.rbegin(), upper.rend());
  add_shape("polygon", outline, style);
}

void chart::add_shape(std::string_view element, const std::vector<chart_point>& points,
                      std::string_view style) {
  // A list of points takes no percentages, so it gets a stretched square of its own.
  marks_ += fmt::format(R"(<svg viewBox="0 0 100 100" preserveAspectRatio="none"><{} class="{}" points=")",
                        element, style);
  for (const chart_point& point : points) {
    const auto [x, y] = on_page(point);
    marks_ += fmt::format("{:.2f},{:.2f} ", x, y);
  }
  marks_ += "\"/></svg>\n";
}

void chart::add_bar(chart_point lower_left, chart_point upper_right, std::string_view style,
                    std::string_view hint) {
  const auto [left, bottom] = on_page(lower_left);
  const auto [right, top] = on_page(upper_right);
  marks_ += fmt::format(
      R"(<rect class="{}" x="{:.2f}%" y="{:.2f}%" width="{:.2f}%" height="{:.2f}%"><title>{}</title></rect>)"
      "\n",
      style, left, top, right - left, bottom - top, html_text(hint));
}

void chart::shade_up_to(double x) {
  backdrop_ = fmt::format(R"(<rect class="band" width="{:.2f}%" height="100%"/>)", across_.position(x));
}

void chart::add_dot(chart_point place, std::string_view style, std::string_view hint) {
  const auto [x, y] = on_page(place);
  marks_ += fmt::format(R"(<circle class="{}" cx="{:.2f}%" cy="{:.2f}%" r="3"><title>{}</title></circle>)"
                        "\n",
                        style, x, y, html_text(hint));
}

void chart::add_rule(double x, std::string_view label, double depth) {
  const double place = across_.position(x);
  const bool room_on_the_right = place < 45;
  marks_ += fmt::format(
      R"(<line class="rule" x1="{0:.2f}%" x2="{0:.2f}%" y1="{1}%" y2="100%"/>)"
      R"(<text class="label" x="{0:.2f}%" y="{1}%" dx="{2}" dy="10" text-anchor="{3}">{4}</text>)"
      "\n",
      place, depth, room_on_the_right ? 5 : -5, room_on_the_right ? "start" : "end", html_text(label));
}

std::string chart::grid() const {
  std::string lines;
  for (const auto& [value, label] : up_.ticks) {
    lines += fmt::format(R"(<line class="grid" x2="100%" y1="{0:.2f}%" y2="{0:.2f}%"/>)"
                         R"(<text x="-7" y="{0:.2f}%" dy="4" text-anchor="end">{1}</text>)"
                         "\n",
                         100 - up_.position(value), html_text(label));
  }
  for (const auto& [value, label] : across_.ticks) {
    lines += fmt::format(R"(<text x="{:.2f}%" y="100%" dy="17" text-anchor="middle">{}</text>)"
                         "\n",
                         across_.position(value), html_text(label));
  }
  return lines + R"(<line class="axis" x2="100%" y1="100%" y2="100%"/>)";
}

std::string chart::html(std::string_view description, std::string_view style) const {
  return fmt::format(
      R"(<figure class="{}"><div class="up">{}</div><div class="plot" style="margin-left:{}ch">)"
      R"(<svg width="100%" height="100%" role="img" aria-label="{}">{}{}</svg>)"
      R"(</div><div class="across">{}</div></figure>)"
      "\n",
      style, html_text(up_.title), longest_label(up_) + 2, html_text(description), backdrop_ + grid(), marks_,
      html_text(across_.title));
}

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
