#include "planner/input/text/labels.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include "planner/core/unicode.hpp"
#include "planner/core/wording.hpp"
#include "planner/input/text/number_syntax.hpp"

namespace planner::reading {
namespace {

constexpr std::string_view total_words =
    "total totals subtotal subtotals grandtotal sum sums average averages avg mean "
    "summe gesamt gesamtsumme gesamtergebnis ergebnis zwischensumme insgesamt somme totaux totale totales "
    "totaal totalt suma summa razem celkem toplam итого итог всего 合計 合计 总计 總計 総計 합계 σ";
constexpr std::string_view total_qualifiers =
    "grand sub all overall daily day weekly monthly general sales result quantity qty items units amount "
    "sold";
constexpr std::string_view unit_words =
    "unit units pc pcs piece pieces each ea items count portions packs stk stuck kg g lb lbs oz t l ml m cm "
    "m2 m3 h min minutes hours days % c °c °f mm per yyyy mm dd";

std::vector<std::string> words_of(std::string_view text) {
  std::string plain = without_accents(folded(text));
  const auto is_punctuation = [](char letter) {
    return std::string_view("-_:.*=/()[]").find(letter) != std::string_view::npos;
  };
  std::ranges::replace_if(plain, is_punctuation, ' ');
  std::vector<std::string> words;
  for (const std::string_view word : split(plain, ' ')) {
    if (!word.empty()) {
      words.emplace_back(word);
    }
  }
  return words;
}

/// "All stores", or "All", as pandas calls the margins of a pivot table.
bool says_all(std::string_view text) {
  return text == "All" || (text.starts_with("All ") &&
                           has_word("shops stores locations outlets items products", folded(text.substr(4))));
}

}  // namespace

bool is_total_label(std::string_view text) {
  return says_all(text) ||
         (mentions_total(text) && std::ranges::all_of(words_of(text), [](const std::string& word) {
            return has_word(total_words, word) || has_word(total_qualifiers, word);
          }));
}

bool mentions_total(std::string_view text) {
  return says_all(text) || std::ranges::any_of(words_of(text), [](const std::string& word) {
           return has_word(total_words, word);
         });
}

bool ends_in_total(std::string_view text) {
  const std::vector<std::string> words = words_of(text);
  return !words.empty() && has_word("total totals subtotal subtotals", words.back());
}

bool is_missing_label(std::string_view text) {
  return has_word("NA N/A n/a na #N/A <NA> NaN nan NAN null NULL Null None \\N n.a. N.A.", text);
}

bool is_unit_label(std::string_view text) {
  return std::ranges::all_of(words_of(text), [](const std::string& word) {
    return has_word(unit_words, word) || is_currency(word);
  });
}

}  // namespace planner::reading
