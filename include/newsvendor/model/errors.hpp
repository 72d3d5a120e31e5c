#pragma once

#include <array>
#include <charconv>
#include <concepts>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

#include <newsvendor/model/real.hpp>
#include <newsvendor/model/status.hpp>

namespace newsvendor {

/// An argument breaks a rule. `what()` reads "beta is 1.5, but must lie in [0, 1)".
class invalid_argument : public std::invalid_argument {
 public:
  invalid_argument(std::string argument, std::string value, std::string rule)
      : std::invalid_argument(argument + " is " + value + ", but " + rule),
        argument_(std::move(argument)),
        value_(std::move(value)),
        rule_(std::move(rule)) {}

  [[nodiscard]] const std::string& argument() const noexcept { return argument_; }
  [[nodiscard]] const std::string& value() const noexcept { return value_; }
  [[nodiscard]] const std::string& rule() const noexcept { return rule_; }

 private:
  std::string argument_;
  std::string value_;
  std::string rule_;
};

/// Thrown for an infeasible or unbounded model by a function whose result has no status.
class no_optimal_order : public std::domain_error {
 public:
  no_optimal_order(newsvendor::status why, const std::string& message)
      : std::domain_error(message), status_(why) {}

  [[nodiscard]] newsvendor::status status() const noexcept { return status_; }

 private:
  newsvendor::status status_;
};

/// A figure does not exist, such as the expected shortage of demand that has no finite mean.
class undefined_figure : public std::domain_error {
 public:
  using std::domain_error::domain_error;
};

namespace detail {

template <class Number>
concept printable_number = std::integral<Number> || real_number<Number>;

/// The shortest text that reads back as the value, whatever the locale. Wide types print as `double`.
template <printable_number Number>
std::string number_text(const Number& value) {
  std::array<char, 32> text{};
  if constexpr (std::integral<Number> || std::same_as<Number, float> || std::same_as<Number, double>) {
    return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr};
  } else {
    return number_text(static_cast<double>(value));
  }
}

// The messages are put together out of line, which keeps their strings out of every caller's code.

template <printable_number Number>
[[noreturn, gnu::cold, gnu::noinline]] void reject(std::string_view argument, const Number& value,
                                                   std::string_view rule) {
  throw invalid_argument(std::string(argument), number_text(value), std::string(rule));
}

/// For a rule that ends in another number, as "must be above the cost, 60" does.
template <printable_number Number>
[[noreturn, gnu::cold, gnu::noinline]] void reject(std::string_view argument, const Number& value,
                                                   std::string_view rule, const Number& other) {
  reject(argument, value, std::string(rule).append(", ").append(number_text(other)));
}

/// Allocates only when it throws, so hot paths may call it.
template <printable_number Number>
void require(bool holds, std::string_view argument, const Number& value, std::string_view rule) {
  if (!holds) [[unlikely]] {
    reject(argument, value, rule);
  }
}

template <real_number Real>
void require_finite(std::string_view argument, const Real& value) {
  require(is_finite(value), argument, value, "must be a finite number");
}

template <real_number Real>
void require_non_negative(std::string_view argument, const Real& value) {
  require(value >= 0 && value < infinity<Real>(), argument, value, "must be finite and at least 0");
}

template <real_number Real>
void require_positive(std::string_view argument, const Real& value) {
  require(value > 0 && value < infinity<Real>(), argument, value, "must be finite and above 0");
}

template <real_number Real>
void require_share(std::string_view argument, const Real& value) {
  require(value >= 0 && value <= 1, argument, value, "must lie in [0, 1]");
}

}  // namespace detail
}  // namespace newsvendor
