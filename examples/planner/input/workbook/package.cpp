#include "planner/input/workbook/package.hpp"

#include <fmt/format.h>

#include <new>
#include <utility>

#include "planner/core/wording.hpp"

namespace planner::reading {
namespace {

// A sheet unpacks to some ten times its size, and has about one element for each packed byte. Apache POI
// draws its line at a hundred times too. A small file is granted what takes a fraction of a second.
constexpr std::size_t most_expansion = 100;
constexpr std::size_t most_elements_per_byte = 3;
constexpr std::size_t granted_bytes = std::size_t{32} * 1024 * 1024;
constexpr std::size_t granted_elements = 2'000'000;
constexpr std::size_t weight_of_held_bytes = 4;
constexpr std::size_t elements_for_a_part = 200;  // Opening a part takes as long as parsing so many.

constexpr int xml_piece_bytes = 16 * 1024;
// Expat holds each open element and a whole tag in memory. No writer comes near either limit.
constexpr std::size_t deepest_element = 100;
constexpr std::size_t longest_tag = std::size_t{1024} * 1024;

std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

}  // namespace

package::package(byte_source& file, const file_log& log, std::size_t most_bytes)
    : log_(log), most_bytes_(most_bytes) {
  while (file.append_to(bytes_)) {
    if (std::max<std::uintmax_t>(file.size(), bytes_.size()) > most_bytes) {
      throw log.error(fmt::format("the workbook is larger than the limit of {} bytes", most_bytes));
    }
  }
  zip_source_t* const buffer = zip_source_buffer_create(bytes_.data(), bytes_.size(), 0, nullptr);
  archive_.reset(zip_open_from_source(buffer, ZIP_RDONLY, nullptr));
  if (!archive_) {
    zip_source_free(buffer);
    throw damaged("its list of parts cannot be read, as when a file is cut short");
  }
}

bool package::has_part(const std::string& name) const {
  return zip_name_locate(archive_.get(), name.c_str(), ZIP_FL_NOCASE) >= 0;
}

input_error package::damaged(std::string_view what) const {
  return log_.error(
      fmt::format("found an Excel workbook (.xlsx) that is damaged: {}; export or save it again", what));
}

input_error package::bloated() const {
  return log_.error(
      "the workbook unpacks to far more than its size can hold in data, as with millions of empty cells, "
      "strings or styles; copy the table to a new workbook, or save the sheet as CSV");
}

void package::check_size(std::uintmax_t bytes, bool are_held) const {
  if (bytes > most_bytes_) {
    throw log_.error(fmt::format(
        "the workbook unpacks to more than the limit of {} bytes; save the sheet as CSV", most_bytes_));
  }
  if (bytes > (granted_bytes + most_expansion * bytes_.size()) / (are_held ? weight_of_held_bytes : 1)) {
    throw bloated();
  }
}

void package::count(std::size_t bytes, std::size_t elements) {
  check_size(unpacked_ += bytes);
  if ((elements_ += elements) > granted_elements + most_elements_per_byte * bytes_.size()) {
    throw bloated();
  }
}

packed_part::packed_part(package& owner, std::string name) : owner_(owner), name_(std::move(name)) {
  zip_t* const archive = owner.archive_.get();
  zip_stat_t facts{};
  const bool is_spelt_alike = zip_stat(archive, name_.c_str(), 0, &facts) == 0;
  // To overlook the case of a name is to search all names.
  owner.count(0, elements_for_a_part +
                     (is_spelt_alike ? 0 : static_cast<std::size_t>(zip_get_num_entries(archive, 0))));
  if (!is_spelt_alike && zip_stat(archive, name_.c_str(), ZIP_FL_NOCASE, &facts) != 0) {
    throw damaged("is missing");
  }
  owner.check_size(bytes_left_ = facts.size);
  file_.reset(zip_fopen_index(archive, facts.index, 0));
  if (!file_) {
    throw damaged(fmt::format("cannot be unpacked ({})", printable(zip_strerror(archive))));
  }
}

std::size_t packed_part::read(void* buffer, std::size_t size) {
  const zip_int64_t count = zip_fread(file_.get(), buffer, size);
  if (count < 0) {
    throw damaged(fmt::format("cannot be unpacked ({})", printable(zip_file_strerror(file_.get()))));
  }
  if (std::cmp_greater(count, bytes_left_)) {
    throw damaged("is larger than it declares");
  }
  bytes_left_ -= static_cast<std::size_t>(count);
  return static_cast<std::size_t>(count);
}

input_error packed_part::damaged(std::string_view what) const {
  return owner_.damaged(fmt::format("its part {} {}", in_quotes(name_), what));
}

std::string_view xml_tag::operator[](std::string_view attribute) const {
  for (const char** pair = attributes_; *pair != nullptr; pair += 2) {
    const std::string_view name = pair[0];
    if (without_prefix(name) == attribute && !name.starts_with("xmlns")) {
      return pair[1];
    }
  }
  return {};
}

bool xml_tag::is_set(std::string_view attribute) const {
  const std::string_view value = (*this)[attribute];
  return value == "1" || value == "true";
}

template <class Event>
void xml_part::deliver(void* part, const Event& event) noexcept {
  xml_part& self = *static_cast<xml_part*>(part);
  self.bytes_since_event_ = 0;
  try {
    if (!self.fault_) {
      event(self);
    }
  } catch (...) {
    self.fault_ = std::current_exception();
    XML_StopParser(self.parser_.get(), XML_FALSE);
  }
}

xml_part::xml_part(package& owner, std::string name, xml_listener& listener)
    : owner_(owner), bytes_(owner, std::move(name)), listener_(listener) {
  if (!parser_) {
    throw std::bad_alloc();
  }
  XML_SetUserData(parser_.get(), this);
  XML_SetStartElementHandler(parser_.get(), [](void* part, const char* tag, const char** attributes) {
    deliver(part, [&](xml_part& self) {
      if (++self.depth_ > deepest_element) {
        throw self.bytes_.damaged("is nested too deeply");
      }
      self.owner_.count(0, 1);
      self.listener_.on_open({without_prefix(tag), attributes});
    });
  });
  XML_SetEndElementHandler(parser_.get(), [](void* part, const char* tag) {
    deliver(part, [&](xml_part& self) {
      --self.depth_;
      self.listener_.on_close(without_prefix(tag));
    });
  });
  XML_SetCharacterDataHandler(parser_.get(), [](void* part, const char* text, int length) {
    deliver(part, [&](xml_part& self) { self.listener_.on_text({text, static_cast<std::size_t>(length)}); });
  });
  // The format forbids a document type, whose entities could expand without end.
  XML_SetStartDoctypeDeclHandler(parser_.get(), [](void* part, const char*, const char*, const char*, int) {
    deliver(part, [](xml_part& self) { throw self.bytes_.damaged("declares a document type"); });
  });
}

bool xml_part::parse_more() {
  void* const buffer = XML_GetBuffer(parser_.get(), xml_piece_bytes);
  if (buffer == nullptr) {
    throw std::bad_alloc();
  }
  const std::size_t count = bytes_.read(buffer, xml_piece_bytes);
  owner_.count(count, 0);
  if ((bytes_since_event_ += count) > longest_tag) {
    throw bytes_.damaged(fmt::format("has a tag of more than {} bytes", longest_tag));
  }
  if (XML_ParseBuffer(parser_.get(), static_cast<int>(count), count == 0 ? 1 : 0) != XML_STATUS_OK) {
    if (fault_) {
      std::rethrow_exception(fault_);
    }
    throw bytes_.damaged(fmt::format("is not XML ({})", XML_ErrorString(XML_GetErrorCode(parser_.get()))));
  }
  return count > 0;
}

void xml_part::parse_all() {
  while (parse_more()) {
  }
}

}  // namespace planner::reading
