#pragma once

#include <string>

namespace planner {

/// Prints figures of one kind alike: with two decimals, or with more where their usual size would
/// otherwise round to nothing. A figure that is not finite prints as "n/a".
class number_format {
 public:
  explicit number_format(double usual_size = 1);

  /// 212.40
  [[nodiscard]] std::string operator()(double value) const;
  /// +3.10, -0.25, 0.00
  [[nodiscard]] std::string change(double value) const;
  /// 0.01, for two decimals.
  [[nodiscard]] double last_digit() const;
  /// Whether the value prints as 0.
  [[nodiscard]] bool vanishes(double value) const;

 private:
  int decimals_ = 2;
  bool scientific_ = false;
};

/// Suits the profits of an order or a plan, and the differences between two.
number_format money_format(double expected_profit, double tail_profit);

/// A number with no more digits than it needs: 24, 96.85, 0.00125.
std::string amount_text(double value);

/// A number as it was typed, without the noise of arithmetic: 0.95, 0.0001.
std::string exact_text(double value);

/// A share to one decimal, and never 0% or 100% unless it is just that: 12.5%, <0.1%.
std::string percent_text(double share);

}  // namespace planner
