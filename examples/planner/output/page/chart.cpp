#include "planner/output/page/chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "planner/core/numbers.hpp"
#include "planner/output/escape.hpp"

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

}  // namespace

double round_step(double rough) {
  const double power = std::pow(10, std::floor(std::log10(rough)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= rough) {
      return factor * power;
    }
  }
  return 10 * power;
}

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

}  // namespace planner
