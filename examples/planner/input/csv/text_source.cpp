#include "planner/input/csv/text_source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <utility>

#include "planner/core/unicode.hpp"
#include "planner/core/wording.hpp"
#include "planner/input/csv/file_kind.hpp"

namespace planner::reading {
namespace {

bool ends_within_escape(std::string_view bytes) {
  return bytes.ends_with('\x1B') || bytes.ends_with("\x1B(");
}

}  // namespace

decoder::decoder(const std::string& encoding) {
  // A suffix such as //IGNORE would let iconv drop bytes in silence.
  const iconv_t converter = iconv_open("UTF-8", encoding.substr(0, encoding.find('/')).c_str());
  converter_.reset(reinterpret_cast<std::intptr_t>(converter) == -1 ? nullptr : converter);
}

bool decoder::decode(std::string& bytes, std::string& text, bool is_end) const {
  constexpr std::size_t most_growth = 4;  // No byte becomes more than one character of UTF-8.
  char* input = bytes.data();
  std::size_t input_left = bytes.size();
  std::size_t output_left = most_growth * (input_left + 1);
  text.resize(text.size() + output_left);
  char* output = text.data() + text.size() - output_left;
  const bool is_sound =
      iconv(converter_.get(), &input, &input_left, &output, &output_left) != static_cast<std::size_t>(-1) ||
      (errno != EILSEQ && !is_end);
  if (is_end) {  // Some encodings hold a letter back in case an accent follows.
    iconv(converter_.get(), nullptr, nullptr, &output, &output_left);
  }
  text.resize(text.size() - output_left);
  bytes.erase(0, bytes.size() - input_left);
  return is_sound;
}

text_source::text_source(byte_source& bytes, file_log& log, std::string fallback)
    : bytes_(bytes), log_(log), fallback_(std::move(fallback)) {
  if (!fallback_.empty()) {  // A mistyped name is refused even if this file does not need it.
    use_encoding(fallback_);
    converter_.reset();
    encoding_.clear();
  }
  has_more_bytes_ = bytes_.append_to(undecoded_);
  read_marks();
}

void text_source::read_marks() {
  const auto refuse = [&](std::string_view format) {
    return log_.error(
        fmt::format("found {}, but expected a CSV file or an .xlsx workbook; in a spreadsheet, choose Save "
                    "As and then CSV UTF-8",
                    format));
  };
  if (const std::optional<std::string_view> format = other_format_of(undecoded_)) {
    throw refuse(*format);
  }
  if (const std::optional<marked_encoding> marked = encoding_marked_by(undecoded_)) {
    undecoded_.erase(0, marked->mark_length);
    use_encoding(marked->name);
  } else if (looks_binary(undecoded_) && !is_iso_2022()) {
    if (fallback_.empty()) {
      throw refuse("binary data");
    }
    use_encoding(fallback_);
  }
}

void text_source::use_encoding(const std::string& name) {
  encoding_ = name;
  if (name != "UTF-8" && !converter_.emplace(name).is_known()) {
    throw input_error("--encoding: " +
                      found_but_expected(name, "a name that `iconv --list` shows, such as windows-1252"));
  }
}

bool text_source::is_all_or_cut_short(std::size_t valid_bytes) const {
  constexpr std::size_t longest_character = 4;
  return undecoded_.size() - valid_bytes < (has_more_bytes_ ? longest_character : 1);
}

bool text_source::is_iso_2022() const {
  return has_iso_2022_escape(undecoded_) && ascii_length(undecoded_) == undecoded_.size();
}

void text_source::choose_encoding() {
  if (is_iso_2022()) {
    if (fallback_.empty()) {
      throw log_.error("found the escapes of an ISO 2022 encoding; name it, as in --encoding iso-2022-jp");
    }
    use_encoding(fallback_);
    return;
  }
  const std::size_t ascii = ascii_length(undecoded_);
  if (is_all_or_cut_short(ascii)) {
    return;
  }
  const bool is_utf8 = is_all_or_cut_short(utf8_length(undecoded_));
  if (!is_utf8) {
    evidence_ = has_more_bytes_ ? undecoded_ : undecoded_ + '\n';
  }
  if (!is_utf8 && !fallback_.empty()) {
    use_encoding(fallback_);
  } else if (!is_utf8 && could_be_windows_1252(undecoded_)) {
    use_encoding("WINDOWS-1252");
    const std::string hint = encoding_hint(evidence_, encoding_);
    log_.note("is not UTF-8, so it was read as Windows-1252; " +
              (hint.empty() ? "if its names look wrong, give --encoding" : "but " + hint));
  } else {
    use_encoding("UTF-8");
  }
}

bool text_source::decode(std::string& text) {
  if (!converter_) {
    const std::size_t valid = utf8_length(undecoded_);
    const bool is_sound = is_all_or_cut_short(valid);
    text.append(undecoded_, 0, valid);
    undecoded_.erase(0, valid);
    return is_sound;
  }
  return converter_->decode(undecoded_, text, !has_more_bytes_);
}

void text_source::unify_line_ends(std::string& text, std::size_t from) {
  if (after_carriage_return_ && from < text.size() && text[from] == '\n') {
    text.erase(from, 1);
  }
  after_carriage_return_ = from < text.size() && text.back() == '\r';
  std::size_t kept = std::min(text.find('\r', from), text.size());
  for (std::size_t line_end = kept; line_end < text.size();) {
    const std::size_t start = line_end + (text[line_end + 1] == '\n' ? 2 : 1);
    text[kept++] = '\n';
    line_end = std::min(text.find('\r', start), text.size());
    std::char_traits<char>::move(&text[kept], &text[start], line_end - start);
    kept += line_end - start;
  }
  text.resize(kept);
}

void text_source::append_to(std::string& text) {
  if (encoding_.empty() && has_more_bytes_ && ends_within_escape(undecoded_)) {
    has_more_bytes_ = bytes_.append_to(undecoded_);
  }
  if (encoding_.empty()) {
    choose_encoding();
  }
  const std::size_t from = text.size();
  const bool is_sound = decode(text);
  unify_line_ends(text, from);
  is_within_line_ = text.size() > from ? text.back() != '\n' : is_within_line_;
  if (!is_sound) {
    const std::string hint = encoding_hint(evidence_, encoding_);
    throw undecodable_text(fmt::format("found the byte 0x{:02X}, but expected text in {}; {}",
                                       static_cast<unsigned char>(undecoded_[0]), printable(encoding_),
                                       hint.empty() ? "correct that character, and save the file as UTF-8"
                                                    : hint + "; or save the file as UTF-8"));
  }
  if (has_more_bytes_) {
    has_more_bytes_ = bytes_.append_to(undecoded_);
  } else {
    is_exhausted_ = true;
    text.append(is_within_line_ ? 1 : 0, '\n');
  }
}

}  // namespace planner::reading
