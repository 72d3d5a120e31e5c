#pragma once

#include <expat.h>
#include <zip.h>

#include <cstddef>
#include <cstdint>
#include <exception>
#include <memory>
#include <string>
#include <string_view>

#include "planner/core/source.hpp"
#include "planner/input/csv/file_log.hpp"

// A workbook is a zip archive of XML parts (ECMA-376, part 2).

namespace planner::reading {

/// The archive. What comes out of it is counted, and must stay in proportion to the file's size, so that a
/// small file cannot take long or fill the memory.
class package {
 public:
  /// Holds all bytes of the file, since an archive is read from its end.
  package(byte_source& file, const file_log& log, std::size_t most_bytes);

  [[nodiscard]] bool has_part(const std::string& name) const;
  [[nodiscard]] input_error damaged(std::string_view what) const;

  /// Throws if the workbook may not give so many bytes. Fewer are allowed of those that stay in memory.
  void check_size(std::uintmax_t bytes, bool are_held = false) const;
  /// Throws once the parts have given too many bytes or XML elements.
  void count(std::size_t bytes, std::size_t elements);
  /// For reading a part again, which unpacks nothing new.
  void restart_count() { unpacked_ = elements_ = 0; }

 private:
  friend class packed_part;

  [[nodiscard]] input_error bloated() const;

  const file_log& log_;
  std::string bytes_;
  std::unique_ptr<zip_t, void (*)(zip_t*)> archive_{nullptr, zip_discard};
  std::size_t most_bytes_;
  std::size_t unpacked_ = 0;
  std::size_t elements_ = 0;
};

/// The bytes of one part, which are no more than it declares.
class packed_part {
 public:
  packed_part(package& owner, std::string name);

  /// Unpacks up to `size` bytes, and returns their number, which is 0 at the end.
  std::size_t read(void* buffer, std::size_t size);
  [[nodiscard]] input_error damaged(std::string_view what) const;

 private:
  const package& owner_;
  std::string name_;
  std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file_{nullptr, zip_fclose};
  std::uintmax_t bytes_left_ = 0;
};

/// An element's opening tag. Names are without their prefixes, which differ from writer to writer.
class xml_tag {
 public:
  xml_tag(std::string_view name, const char** attributes) : name_(name), attributes_(attributes) {}

  [[nodiscard]] std::string_view name() const { return name_; }
  /// Empty if there is no such attribute.
  [[nodiscard]] std::string_view operator[](std::string_view attribute) const;
  [[nodiscard]] bool is_set(std::string_view attribute) const;

 private:
  std::string_view name_;
  const char** attributes_;
};

/// Hears of each piece of a part in turn. It may throw.
class xml_listener {
 public:
  xml_listener() = default;
  xml_listener(const xml_listener&) = delete;
  xml_listener& operator=(const xml_listener&) = delete;
  virtual ~xml_listener() = default;

  virtual void on_open(const xml_tag& tag) = 0;
  virtual void on_close(std::string_view /*name*/) {}
  virtual void on_text(std::string_view /*text*/) {}
};

/// One part, unpacked and parsed a piece at a time.
class xml_part {
 public:
  xml_part(package& owner, std::string name, xml_listener& listener);
  xml_part(const xml_part&) = delete;
  xml_part& operator=(const xml_part&) = delete;
  ~xml_part() = default;

  /// Returns false after the last piece.
  bool parse_more();
  void parse_all();

 private:
  template <class Event>
  static void deliver(void* part, const Event& event) noexcept;

  package& owner_;
  packed_part bytes_;
  xml_listener& listener_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_{XML_ParserCreate(nullptr), XML_ParserFree};
  std::exception_ptr fault_;  ///< It must not pass through Expat, which is C.
  std::size_t depth_ = 0;
  std::size_t bytes_since_event_ = 0;
};

}  // namespace planner::reading
