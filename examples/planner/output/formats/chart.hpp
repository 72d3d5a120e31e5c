#pragma once

#include <Eigen/Core>
#include <string>
#include <string_view>
#include <vector>

namespace planner {

struct chart_point {
  double x = 0;
  double y = 0;
};

struct axis_tick {
  double value = 0;
  std::string label{};
};

struct chart_axis {
  double low = 0;
  double high = 1;
  std::vector<axis_tick> ticks{};
  std::string title{};

  /// How far along the axis a value lies, in percent.
  [[nodiscard]] double position(double value) const { return 100 * (value - low) / (high - low); }
};

/// An axis with round labels that spans the values and a margin around them.
chart_axis axis_around(const std::vector<double>& values, std::string title, double most_ticks = 7);

/// An axis with a unit for each day, so that day i spans i to i + 1. Its labels keep clear of the edges.
chart_axis day_axis(const std::vector<std::string>& names);

/// A chart in inline SVG. Places are percentages and text has its natural size, so that the chart fits any
/// width of screen or paper and stays legible. A `style` is a list of classes from the page's style sheet.
class chart {
 public:
  chart(chart_axis across, chart_axis up);

  void add_line(const std::vector<chart_point>& points, std::string_view style);
  /// The area between two lines of equal length.
  void add_area(const std::vector<chart_point>& lower, const std::vector<chart_point>& upper,
                std::string_view style);
  void add_bar(chart_point lower_left, chart_point upper_right, std::string_view style,
               std::string_view hint);
  void add_dot(chart_point place, std::string_view style, std::string_view hint);
  void shade_up_to(double x);
  /// A vertical line, with its label at the given percentage of the height from the top.
  void add_rule(double x, std::string_view label, double depth);

  /// The description stands for the picture in a screen reader.
  [[nodiscard]] std::string html(std::string_view description, std::string_view style = "") const;

 private:
  [[nodiscard]] chart_point on_page(chart_point place) const;
  void add_shape(std::string_view element, const std::vector<chart_point>& points, std::string_view style);
  [[nodiscard]] std::string grid() const;

  chart_axis across_;
  chart_axis up_;
  std::string backdrop_;
  std::string marks_;
};

struct profit_series {
  std::string name{};
  std::string_view style{};
  Eigen::VectorXd profits{};  ///< For each day.
  double average = 0;
  double tail_average = 0;
};

/// A histogram for each series, one above the other on the same axes, with the lowest `tail` share marked.
std::string profit_histograms(const std::vector<profit_series>& series, const Eigen::VectorXd& probabilities,
                              double tail);

}  // namespace planner
