#include "planner/core/numbers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace planner {
namespace {

/// Beyond these, plain notation is a row of zeros to count.
constexpr int most_decimals = 9;
constexpr double largest_plain_number = 1e15;

/// A share this close to 0 or 1 differs from it by rounding alone.
constexpr double share_rounding = 1e-12;

}  // namespace

number_format::number_format(double usual_size) {
  const double size = std::abs(usual_size);
  if (size > 0 && size < 1) {
    decimals_ = 2 - static_cast<int>(std::floor(std::log10(size)));
    scientific_ = decimals_ > most_decimals;
  }
}

double number_format::last_digit() const { return std::pow(10, -decimals_); }

bool number_format::vanishes(double value) const { return std::abs(value) < last_digit() / 2; }

std::string number_format::operator()(double value) const {
  if (!std::isfinite(value)) {
    return "n/a";
  }
  const double shown = vanishes(value) ? 0 : value;  // Or a small loss would print as -0.00.
  if (scientific_ || std::abs(shown) >= largest_plain_number) {
    return fmt::format("{:.4g}", shown);
  }
  return fmt::format("{:.{}f}", shown, decimals_);
}

std::string number_format::change(double value) const {
  return (value > 0 && std::isfinite(value) && !vanishes(value) ? "+" : "") + (*this)(value);
}

number_format money_format(double expected_profit, double tail_profit) {
  return number_format(std::max(std::abs(expected_profit), std::abs(tail_profit)));
}

std::string amount_text(double value) {
  std::string text = number_format(value)(value);
  if (text.find('.') != std::string::npos && text.find('e') == std::string::npos) {
    text.erase(text.find_last_not_of('0') + 1);
    if (text.back() == '.') {
      text.pop_back();
    }
  }
  return text;
}

std::string exact_text(double value) { return fmt::format("{:.12g}", value == 0 ? 0 : value); }

std::string percent_text(double share) {
  constexpr double last_digit = 0.001;
  if (!std::isfinite(share)) {
    return "n/a";
  }
  if (share > share_rounding && share < last_digit / 2) {
    return "<0.1%";
  }
  if (share < 1 - share_rounding && share >= 1 - last_digit / 2) {
    return ">99.9%";
  }
  return fmt::format("{:.1f}%", std::abs(share) < last_digit / 2 ? 0 : 100 * share);
}

}  // namespace planner
