#include <fmt/format.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "planner/core/unicode.hpp"
#include "planner/core/wording.hpp"
#include "planner/input/csv/text_source.hpp"

// Each encoding has a rough model of the text that is written in it. The same bytes are scored under all, so
// the greatest log-likelihood names the encoding.

namespace planner::reading {
namespace {

struct encoding_model {
  const char* name;
  std::u32string_view letters;  ///< The commonest beyond ASCII, in lower case and by falling frequency.
  bool is_latin = false;
  /// A set of two-byte characters keeps those of daily use together: these are the ranges of their bytes.
  std::pair<int, int> common_leads{};
  std::pair<int, int> common_trails{};
};

/// The more widely used come first, which decides where a word or two are all the evidence.
constexpr std::array<encoding_model, 13> encoding_models{
    {{"windows-1252", U"éäüöóáíèñçãàßêåøúôõâæî€£ûëïùìòœ’–°", true},
     {"windows-1251", U"оаеинтрслвкмдпуяыбгзчьйіхжшцюфщэєїъёґ"},
     {"gb18030",
      U"日期品数量商名称销售价单金额包面奶茶子肉蛋糕饭鸡牛果豆米红大小油水花产店号",
      false,
      {0xB0, 0xD7},
      {0xA1, 0xFE}},
     {"cp932",
      U"ーン日品数商名量付売ルトスパクラッイリコのんいカ上価金額販個",
      false,
      {0x82, 0x98},
      {0x40, 0xFC}},
     {"cp949",
      U"일수품상량자매판이명가날짜리스금액단라트크지기고피아카코치김밥빵식우유제개",
      false,
      {0xB0, 0xC8},
      {0xA1, 0xFE}},
     {"windows-1250", U"áéíłąęóżśěčšřžýăćőöüńůîşţâúňűäľôđťďź", true},
     {"windows-1254", U"ıüşçğöİâî", true},
     {"big5",
      U"日期品數量商名稱銷售價單金額包麵奶茶子肉蛋糕飯雞牛果豆米紅大小油水花產店號",
      false,
      {0xA4, 0xC6},
      {0x40, 0xFE}},
     {"cp874", U"านรกอเมงั่้ยลวดีทสติะปบคหแขพจชูุำ็ไโใื์ซผึถณศฟญภษธฝ๊ฉฐฮ๋ฤฬฎฏฒฑฆๆ"},
     {"windows-1256", U"اليمونرتبةعدسفكقهحجأشصطخزإىضغثذئءظآؤیکپچگ"},
     {"windows-1253", U"αοιετνρσκπμηλςυίόάέγδωήύχθφώβξζψϊ"},
     {"windows-1255", U"יוהלמארתבשנםעכדחקפסןגטצזךףץ"},
     {"koi8-r", U"оаеинтрслвкмдпуяыбгзчьйхжшцюфщэъё"}}};

constexpr double surprise_of_a_later_model = 0.3;
constexpr double chance_of_ascii = 1.0 / 30;
constexpr double chance_of_rare_byte = 1e-3;
constexpr double chance_of_odd_neighbour = 0.02;  // Such as a capital or another script within a word.
constexpr double chance_of_either = 0.5;          // Of a capital where one fits, or of a listed ideograph.

/// Of a character beyond ASCII, whose bytes open `bytes`.
double chance_of_letter(const encoding_model& model, char32_t letter, std::string_view bytes) {
  const auto lower = static_cast<char32_t>(utf8proc_tolower(static_cast<utf8proc_int32_t>(letter)));
  const std::size_t rank = std::min(model.letters.find(letter), model.letters.find(lower));
  const double decay =
      static_cast<double>(model.letters.size()) / 3;  // The last is 20 times as rare as the first.
  const double listed =
      rank == std::string_view::npos ? 0 : std::exp(-static_cast<double>(rank) / decay) / decay;
  if (bytes.size() == 1) {
    return std::max(listed, chance_of_rare_byte * chance_of_either);
  }
  const auto chance_within = [](std::pair<int, int> range, unsigned char byte) {
    return byte >= range.first && byte <= range.second ? 1.0 / (range.second - range.first + 1) : 0;
  };
  const double common = chance_within(model.common_leads, static_cast<unsigned char>(bytes[0])) *
                        chance_within(model.common_trails, static_cast<unsigned char>(bytes[1]));
  return chance_of_either * (listed + common + chance_of_rare_byte * chance_of_rare_byte);
}

bool is_of_category(char32_t letter, utf8proc_category_t category) {
  return utf8proc_category(static_cast<utf8proc_int32_t>(letter)) == category;
}

/// How well the last character of a word follows those before it, by its script and its case.
double chance_in_word(const encoding_model& model, std::u32string_view word) {
  constexpr char32_t end_of_ascii = 0x80;
  const auto back = [&](std::size_t steps) {
    return steps < word.size() ? word[word.size() - 1 - steps] : 0;
  };
  const auto is_capital = [&](std::size_t steps) {
    return is_of_category(back(steps), UTF8PROC_CATEGORY_LU);
  };
  const bool follows_capitals = is_capital(1) && is_capital(2);
  const bool is_odd =
      word.size() == 1
          ? is_of_category(back(0), UTF8PROC_CATEGORY_MN)
          : (model.is_latin ? std::min(back(0), back(1)) >= end_of_ascii
                            : (back(0) < end_of_ascii) != (back(1) < end_of_ascii)) ||
                (is_capital(0) ? is_of_category(back(1), UTF8PROC_CATEGORY_LL) : follows_capitals);
  return is_odd ? chance_of_odd_neighbour : is_capital(0) && !follows_capitals ? chance_of_either : 1;
}

struct encoding_trial {
  const char* name = nullptr;
  double surprise =
      0;  ///< The log-likelihood, negated. It is infinite if the bytes are not of this encoding.
  std::vector<std::string> words{};
};

encoding_trial try_encoding(const encoding_model& model, const std::vector<std::string_view>& words) {
  constexpr std::size_t longest_character = 4;
  encoding_trial trial{model.name};
  const decoder converter(model.name);
  for (std::string_view word : words) {
    std::string& text = trial.words.emplace_back();
    for (std::u32string letters; !word.empty();) {
      std::string letter;
      std::size_t length = 1;
      for (std::string bytes; converter.is_known() && length <= longest_character; ++length) {
        if (converter.decode(bytes = word.substr(0, length), letter, true)) {
          break;
        }
      }
      if (letter.empty() || length > word.size()) {
        return {model.name, HUGE_VAL};
      }
      const char32_t code = (letters += first_character(letter).code).back();
      trial.surprise -= std::log(
          chance_in_word(model, letters) *
          (is_ascii(word[0]) ? chance_of_ascii : chance_of_letter(model, code, word.substr(0, length))));
      text += letter;
      word.remove_prefix(length);
    }
  }
  return trial;
}

/// The first different words with bytes beyond ASCII. No byte below '@' is part of a common character.
std::vector<std::string_view> foreign_words(std::string_view bytes) {
  constexpr std::size_t most_words = 100;
  constexpr std::size_t longest_word = 200;
  const auto ends_word = [](char letter) { return is_ascii(letter) && letter < '@'; };
  std::vector<std::string_view> words;
  while (!bytes.empty() && words.size() < most_words) {
    const std::string_view word(bytes.begin(), std::ranges::find_if(bytes, ends_word));
    // The last word can be cut within a character.
    if (word.size() < std::min(bytes.size(), longest_word) && ascii_length(word) < word.size() &&
        std::ranges::count(words, word) == 0) {
      words.push_back(word);
    }
    bytes.remove_prefix(std::min(word.size() + 1, bytes.size()));
  }
  return words;
}

}  // namespace

std::string encoding_hint(std::string_view bytes, std::string_view tried) {
  constexpr std::size_t most_shown = 3;   // Of encodings, and of words for each.
  constexpr double worth_offering = 1.2;  // A surprise up to so many times the least.
  const std::vector<std::string_view> words = foreign_words(bytes);
  const auto in_utf8 =
      std::ranges::count_if(words, [](std::string_view word) { return utf8_length(word) == word.size(); });
  if (2 * in_utf8 >= std::ssize(words)) {
    return {};
  }
  std::vector<encoding_trial> trials;
  for (const encoding_model& model : encoding_models) {
    const double prior = surprise_of_a_later_model * static_cast<double>(trials.size());
    trials.emplace_back(try_encoding(model, words)).surprise += prior;
  }
  std::ranges::stable_sort(trials, {}, &encoding_trial::surprise);
  std::string hint;
  for (std::size_t rank = 0; rank < most_shown && trials[rank].name != folded(tried) &&
                             trials[rank].surprise < worth_offering * trials[0].surprise;
       ++rank) {
    trials[rank].words.resize(std::min(words.size(), most_shown));
    hint += fmt::format("{} --encoding {} if it says {}", rank == 0 ? "give" : ", or", trials[rank].name,
                        listed_in_quotes(trials[rank].words));
  }
  return hint;
}

}  // namespace planner::reading
