#pragma once

#include <iconv.h>

#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>

#include "planner/core/source.hpp"
#include "planner/input/csv/file_log.hpp"

namespace planner::reading {

/// The bytes that follow the text delivered so far are not text. The caller knows the line, and adds it.
class undecodable_text : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Turns the bytes of one encoding into UTF-8.
class decoder {
 public:
  explicit decoder(const std::string& encoding);

  /// Whether iconv has the encoding.
  [[nodiscard]] bool is_known() const { return converter_ != nullptr; }
  /// Moves whole characters from `bytes` to `text`. Returns false at a byte that opens none.
  bool decode(std::string& bytes, std::string& text, bool is_end) const;

 private:
  std::unique_ptr<std::remove_pointer_t<iconv_t>, int (*)(iconv_t)> converter_{nullptr, iconv_close};
};

/// The --encoding flags under which the bytes are likeliest to be text, each with a few of their words. It is
/// empty if none does better than the encoding that was `tried`, or if most of the text is UTF-8.
std::string encoding_hint(std::string_view bytes, std::string_view tried);

/// A file's text, a piece at a time: valid UTF-8 in which every line ends in '\n', however it was saved.
///
/// A byte-order mark decides the encoding, or else the first bytes beyond ASCII: UTF-8 if they are valid as
/// that, or else `fallback`, or else Windows-1252. An escape of ISO 2022 before them calls for `fallback`.
class text_source {
 public:
  text_source(byte_source& bytes, file_log& log, std::string fallback);

  /// Appends the next piece.
  void append_to(std::string& text);
  [[nodiscard]] bool is_exhausted() const { return is_exhausted_; }

 private:
  void read_marks();
  [[nodiscard]] bool is_iso_2022() const;
  void choose_encoding();
  void use_encoding(const std::string& name);
  [[nodiscard]] bool decode(std::string& text);
  [[nodiscard]] bool is_all_or_cut_short(std::size_t valid_bytes) const;
  void unify_line_ends(std::string& text, std::size_t from);

  byte_source& bytes_;
  file_log& log_;
  std::string fallback_;
  std::string encoding_;  ///< Empty while all has been ASCII.
  std::optional<decoder> converter_;
  std::string evidence_;  ///< The piece that proved not to be UTF-8, for a hint.
  std::string undecoded_;
  bool has_more_bytes_ = true;
  bool is_exhausted_ = false;
  bool is_within_line_ = false;
  bool after_carriage_return_ = false;
};

}  // namespace planner::reading
