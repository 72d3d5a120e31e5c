#include "planner/input/table/number_reader.hpp"

#include <fmt/format.h>

#include <cmath>

#include "planner/core/wording.hpp"
#include "planner/input/text/labels.hpp"

namespace planner::reading {
namespace {

std::string_view name_of(decimal_mark mark) { return mark == decimal_mark::point ? "point" : "comma"; }

decimal_mark other_than(decimal_mark mark) {
  return mark == decimal_mark::point ? decimal_mark::comma : decimal_mark::point;
}

bool is_open(const written_number& written) {
  return written.with_point && written.with_comma && *written.with_point != *written.with_comma;
}

}  // namespace

double number_reader::number(std::size_t column) {
  const written_number written = rows_.row().number(column);
  if (!written.currency.empty() && !currencies_.contains(written.currency)) {
    add_currency(written.currency, rows_.place_of(column), rows_[column]);
  }
  return choose_reading(written, column);
}

void number_reader::add_currency(const std::string& currency, const place& cell, std::string_view text) {
  for (const auto& [earlier, source] : currencies_) {
    if (!can_be_one_currency(earlier, currency)) {
      throw rows_.log().error(
          cell, found_but_expected(text, fmt::format("the currency of {} on line {}", in_quotes(source.text),
                                                     source.cell.line)));
    }
  }
  currencies_.try_emplace(currency, witness{.cell = cell, .text = std::string(text)});
}

double number_reader::unusual_quantity(std::size_t column, std::size_t product) {
  const std::string_view text = rows_[column];
  if (text.empty() || (!is_digit(text.front()) && is_missing_label(text))) {
    return std::numeric_limits<double>::quiet_NaN();
  }
  if (const std::optional<double> plain = proof_ ? parse_plain_number(text, proof_->mark) : std::nullopt;
      plain >= 0.0) {
    return *plain;
  }
  const written_number written = rows_.row().number(column);
  const double value = choose_reading(written, column);
  if (!written.currency.empty()) {
    throw rows_.unexpected(column, "a number of units, not an amount of money");
  }
  product_sizes& sizes = sizes_[product];
  if (is_open(written)) {
    sizes.least_open =
        std::min(sizes.least_open, std::max(std::abs(*written.with_point), std::abs(*written.with_comma)));
  } else if (text.size() <= short_number_bytes && is_all_digits(text)) {
    sizes.largest_whole = std::max(sizes.largest_whole, static_cast<std::uint32_t>(value));
  }
  return value;
}

double number_reader::choose_reading(const written_number& written, std::size_t column) {
  if (!written.is_number()) {
    throw rows_.unexpected(column, "a number");
  }
  if (!proof_ && !(written.with_point && written.with_comma)) {
    proof_ = witness_at(column, written.with_point ? decimal_mark::point : decimal_mark::comma);
    proven_letter_ = letter_of(proof_->mark);
  }
  if (proof_) {
    if (!written.with(proof_->mark)) {
      throw rows_.unexpected(
          column, fmt::format("a number with a decimal {}, like {} on line {}", name_of(proof_->mark),
                              in_quotes(proof_->text), proof_->cell.line));
    }
    return *written.with(proof_->mark);
  }
  if (is_open(written)) {
    const bool has_point = std::abs(*written.with_point) < std::abs(*written.with_comma);
    if (std::optional<witness>& first = has_point ? open_with_point_ : open_with_comma_; !first) {
      first = witness_at(column, has_point ? decimal_mark::point : decimal_mark::comma);
    }
  }
  return *written.with(assumed_);
}

number_reader::witness number_reader::witness_at(std::size_t column, decimal_mark mark) const {
  return {.cell = rows_.place_of(column), .text = std::string(rows_[column]), .mark = mark};
}

/// A product that sells 950 on one day and "1.020" on another has crossed a thousand. One that sells a plain
/// 1500 on any day is not written with thousands separators.
bool number_reader::sizes_suggest_thousands() const {
  constexpr std::uint32_t thousand = 1000;
  constexpr double widest_step = 10;
  const auto is_ungrouped = [](const product_sizes& sizes) { return sizes.largest_whole >= thousand; };
  const auto crosses = [](const product_sizes& sizes) {
    return sizes.least_open <= widest_step * sizes.largest_whole;
  };
  return std::ranges::none_of(sizes_, is_ungrouped) && std::ranges::any_of(sizes_, crosses);
}

decimal_mark number_reader::settle_by_custom(const witness& open) const {
  const bool is_comma_separated = rows_.separator() == ',';
  const bool has_point = open.mark == decimal_mark::point;
  decimal_mark mark = decimal_mark::point;
  if (sizes_suggest_thousands()) {
    mark = other_than(open.mark);
  } else if (is_comma_separated && has_point) {
    return mark;  // Plain CSV, as every program writes it.
  } else if (!is_comma_separated && !(rows_.separator() == no_separator && has_point)) {
    throw open_mark_error(open);
  }
  const written_number written = parse_written_number(open.text);
  rows_.log().note(
      fmt::format("read {} on line {} as {}, and all numbers like it in the same way; if it means "
                  "{}, give --decimal {}",
                  in_quotes(open.text), open.cell.line, *written.with(mark), *written.with(other_than(mark)),
                  name_of(other_than(mark))));
  return mark;
}

input_error number_reader::open_mark_error(const witness& open) const {
  const written_number written = parse_written_number(open.text);
  return rows_.log().error(
      open.cell,
      fmt::format("{} is ambiguous, and no other number in the file settles it; give --decimal point "
                  "if it means {}, or --decimal comma if it means {}",
                  in_quotes(open.text), *written.with_point, *written.with_comma));
}

std::optional<decimal_mark> number_reader::settle(std::optional<decimal_mark> chosen) const {
  if (proof_) {
    return proof_->mark;
  }
  if (chosen || (!open_with_point_ && !open_with_comma_)) {
    return chosen;
  }
  if (open_with_point_ && open_with_comma_) {
    throw open_mark_error(*open_with_comma_);
  }
  return settle_by_custom(open_with_point_ ? *open_with_point_ : *open_with_comma_);
}

}  // namespace planner::reading
