#include "planner/input/text/number_syntax.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <string>

#include "planner/core/unicode.hpp"
#include "planner/core/wording.hpp"

namespace planner::reading {
namespace {

constexpr std::string_view currency_words =
    "eur euro euros usd gbp chf cad aud nzd jpy cny rmb inr krw sek nok dkk isk pln czk huf ron bgn try rub "
    "uah brl mxn ars clp cop zar sgd hkd twd thb myr idr php vnd ils aed sar "
    "kr fr sfr zł kč ft lei tl rs rp rm r 円 元 원 руб р грн лв";

/// Each entry has the spellings of one currency.
constexpr auto currency_spellings = std::to_array<std::string_view>({"eur euro euros €",
                                                                     "usd $ us$",
                                                                     "gbp £",
                                                                     "chf fr sfr",
                                                                     "cad $ c$ ca$",
                                                                     "aud $ a$ au$",
                                                                     "nzd $ nz$",
                                                                     "sgd $ s$",
                                                                     "hkd $ hk$",
                                                                     "twd $ nt$ 元",
                                                                     "mxn $ mx$",
                                                                     "ars $",
                                                                     "clp $",
                                                                     "cop $",
                                                                     "brl $ r$",
                                                                     "jpy ¥ 円",
                                                                     "cny rmb ¥ 元",
                                                                     "inr ₹ rs",
                                                                     "krw ₩ 원",
                                                                     "sek kr",
                                                                     "nok kr",
                                                                     "dkk kr",
                                                                     "isk kr",
                                                                     "pln zł",
                                                                     "czk kč",
                                                                     "huf ft",
                                                                     "ron lei",
                                                                     "bgn лв",
                                                                     "try tl ₺",
                                                                     "rub ₽ руб р",
                                                                     "uah ₴ грн",
                                                                     "zar r",
                                                                     "thb ฿",
                                                                     "myr rm",
                                                                     "idr rp",
                                                                     "php ₱",
                                                                     "vnd ₫",
                                                                     "ils ₪"});

std::string_view without_full_stop(std::string_view text) {
  return text.ends_with('.') ? text.substr(0, text.size() - 1) : text;
}

/// The sign in "€" or "us$", or 0.
char32_t currency_sign_of(std::string_view text) {
  constexpr std::size_t longest_country = 3;
  const std::size_t start = text.find_first_not_of("abcdefghijklmnopqrstuvwxyz");
  if (start > longest_country) {
    return 0;
  }
  const character sign = first_character(text.substr(start));
  return is_currency_sign(sign.code) && start + sign.length == text.size() ? sign.code : 0;
}

/// Folds the text, and spells its digits, minus signs and apostrophes in ASCII.
std::string with_ascii_digits(std::string_view text) {
  std::string result;
  for (std::string_view rest = text; !rest.empty();) {
    const auto [code, length] = first_character(rest);
    if ((code >= U'\u0660' && code <= U'\u0669') || (code >= U'\u06F0' && code <= U'\u06F9')) {
      result += static_cast<char>(U'0' + code % 16);  // Arabic and Persian digits
    } else if (code == U'−' || code == U'–' || code == U'—') {
      result += '-';
    } else if (code == U'’') {
      result += '\'';
    } else if (code == U'²' || code == U'³' || code == U'¹' || (code >= U'⁰' && code <= U'₉')) {
      return {};  // Folding would turn 10² into 102.
    } else {
      result += rest.substr(0, std::max<std::size_t>(length, 1));
    }
    rest.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return folded(result);
}

/// Whether digits are grouped as in 1,234,567, or as in India's 12,34,567.
bool is_well_grouped(std::string_view whole, char group_mark) {
  const std::vector<std::string_view> groups = split(whole, group_mark);
  const std::size_t inner = groups.size() > 2 && groups[1].size() == 2 && group_mark == ',' ? 2 : 3;
  for (std::size_t index = 1; index < groups.size(); ++index) {
    if (groups[index].size() != (index + 1 == groups.size() ? 3 : inner)) {
      return false;
    }
  }
  return !groups[0].empty() && groups[0].size() <= inner && groups[0].front() != '0';
}

std::optional<double> parse_grouped_number(std::string_view digits, decimal_mark mark) {
  const std::string_view whole = digits.substr(0, digits.find(letter_of(mark)));
  const std::size_t first_group_mark = whole.find_first_of(".,' ");
  if (first_group_mark == std::string_view::npos) {
    return parse_plain_number(digits, mark);
  }
  if (digits.find('e') != std::string_view::npos || !is_well_grouped(whole, whole[first_group_mark])) {
    return std::nullopt;
  }
  std::string plain(whole);
  std::erase(plain, whole[first_group_mark]);
  return parse_plain_number(plain.append(digits.substr(whole.size())), mark);
}

/// What stands before and after the digits.
struct number_frame {
  bool is_valid = true;
  bool is_negative = false;
  std::string currency{};
};

number_frame read_frame(std::string before, std::string after) {
  const auto erase = [](std::string& text, char letter) { return std::erase(text, letter); };
  const std::size_t brackets = erase(before, '(');
  const std::size_t minuses = brackets + erase(before, '-') + erase(after, '-');
  const std::size_t signs = minuses + erase(before, '+');
  const bool is_balanced = erase(after, ')') == brackets;
  const std::string_view left = trimmed(before);
  const std::string_view right = trimmed(after);
  const std::string_view currency = left.empty() ? right : left;
  return {.is_valid = is_balanced && signs <= 1 && (left.empty() || right.empty()) &&
                      (currency.empty() || is_currency(currency)),
          .is_negative = minuses > 0,
          .currency = std::string(currency)};
}

/// Accountants write 0 as a dash beside the currency, and shops write 5.00 as "5.-".
std::string with_dashes_as_zeros(std::string text) {
  const std::size_t dash = text.find('-');
  if (dash == std::string::npos || text.size() == 1) {
    return text;
  }
  const bool ends_a_price = dash >= 2 && (text[dash - 1] == '.' || text[dash - 1] == ',') &&
                            is_digit(text[dash - 2]) && !is_digit(text[dash + 1]);
  if (ends_a_price) {
    text.replace(dash, text[dash + 1] == '-' ? 2 : 1, "00");
  } else if (std::ranges::none_of(text, is_digit)) {
    text[dash] = '0';
  }
  return text;
}

written_number parse_framed_number(std::string_view cell) {
  const std::string text = with_dashes_as_zeros(with_ascii_digits(cell));
  std::size_t start = text.find_first_of("0123456789");
  if (start == std::string::npos) {
    return {};
  }
  std::size_t end = text.find_last_of("0123456789") + 1;
  const auto is_mark = [&](std::size_t at) { return text[at] == '.' || text[at] == ','; };
  // The point of "Fr.5" belongs to the currency, and that of "$.5" to the number.
  if (start > 0 && is_mark(start - 1) && !has_word(currency_words, text.substr(0, start - 1))) {
    --start;
  }
  const std::string_view digits = std::string_view(text).substr(start, end - start);
  if (end + 1 == text.size() && text[end] == '.' && is_all_digits(digits)) {
    ++end;
  }
  const number_frame frame = read_frame(text.substr(0, start), text.substr(end));
  if (!frame.is_valid) {
    return {};
  }
  const auto value = [&](decimal_mark mark) {
    const std::optional<double> size = parse_grouped_number(digits, mark);
    return size && frame.is_negative ? std::optional(0 - *size) : size;
  };
  return {.with_point = value(decimal_mark::point),
          .with_comma = value(decimal_mark::comma),
          .currency = frame.currency};
}

/// The common case, without allocation: digits with at most one mark among them.
std::optional<written_number> parse_bare_number(std::string_view text) {
  const std::size_t whole = static_cast<std::size_t>(std::ranges::find_if_not(text, is_digit) - text.begin());
  if (whole == text.size()) {
    const std::optional<double> value = parse_plain_number(text);
    return written_number{.with_point = value, .with_comma = value};
  }
  const std::string_view decimals = text.substr(whole + 1);
  const bool has_point = text[whole] == '.';
  if (whole == 0 || (!has_point && text[whole] != ',') || decimals.empty() || !is_all_digits(decimals)) {
    return std::nullopt;
  }
  const std::optional<double> value =
      parse_plain_number(text, has_point ? decimal_mark::point : decimal_mark::comma);
  std::optional<double> grouped;
  if (value && whole <= 3 && decimals.size() == 3 && text.front() != '0') {
    grouped = std::rint(*value * 1000);
  }
  return has_point ? written_number{.with_point = value, .with_comma = grouped}
                   : written_number{.with_point = grouped, .with_comma = value};
}

}  // namespace

written_number parse_written_number(std::string_view text) {
  const std::optional<written_number> bare = parse_bare_number(text);
  return bare ? *bare : parse_framed_number(text);
}

std::optional<double> parse_plain_number(std::string_view text, decimal_mark mark) {
  if (text.starts_with('+') && !text.starts_with("+-")) {
    text.remove_prefix(1);
  }
  double value = 0;
  const char* const end = text.data() + text.size();
  const fast_float::parse_options options(fast_float::chars_format::general, letter_of(mark));
  const fast_float::from_chars_result result =
      fast_float::from_chars_advanced(text.data(), end, value, options);
  if (result.ec != std::errc() || result.ptr != end || !std::isfinite(value)) {
    return std::nullopt;
  }
  return value + 0.0;  // Turns -0 into 0.
}

bool is_currency(std::string_view text) {
  return currency_sign_of(text) != 0 || has_word(currency_words, without_full_stop(text));
}

bool can_be_one_currency(std::string_view left, std::string_view right) {
  left = without_full_stop(left);
  right = without_full_stop(right);
  return left == right || std::ranges::any_of(currency_spellings, [&](std::string_view spellings) {
           return has_word(spellings, left) && has_word(spellings, right);
         });
}

}  // namespace planner::reading
