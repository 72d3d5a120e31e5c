// Tables of polars, pyarrow and others, by the Arrow C stream interface, which needs no library:
// https://arrow.apache.org/docs/format/CStreamInterface.html

#include <fmt/format.h>

#include <cstdint>
#include <cstring>
#include <limits>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "model.hpp"
#include "planner/input/text/number_syntax.hpp"
#include "planner/input/text/numbering.hpp"

namespace binding {
namespace {

// The interface fixes the members of these three.

struct arrow_schema {
  const char *format, *name, *metadata;
  std::int64_t flags, n_children;
  arrow_schema **children, *dictionary;
  void (*release)(arrow_schema*);
  void* private_data;
};

struct arrow_array {
  std::int64_t length, null_count, offset, n_buffers, n_children;
  const char** buffers;
  arrow_array **children, *dictionary;
  void (*release)(arrow_array*);
  void* private_data;
};

struct arrow_stream {
  int (*get_schema)(arrow_stream*, arrow_schema*);
  int (*get_next)(arrow_stream*, arrow_array*);
  const char* (*get_last_error)(arrow_stream*);
  void (*release)(arrow_stream*);
  void* private_data;
};

template <class Part>
concept releasable = requires(Part part) { part.release(&part); };

template <releasable Part>
struct owned : Part {
  owned() : Part{} {}
  owned(const owned&) = delete;
  owned& operator=(const owned&) = delete;
  ~owned() {
    if (this->release != nullptr) {
      this->release(this);
    }
  }
};

template <class Value>
concept plain_value = std::is_trivially_copyable_v<Value>;

template <plain_value Value>
Value load(const char* buffer, std::int64_t index) {
  Value value{};
  std::memcpy(&value, buffer + index * static_cast<std::int64_t>(sizeof value), sizeof value);
  return value;
}

bool bit_at(const char* bits, std::int64_t index) { return ((bits[index / 8] >> (index % 8)) & 1) != 0; }

/// Dates, times and the indices of a dictionary are integers too.
std::int64_t integer_at(std::string_view format, const char* data, std::int64_t index) {
  switch (format == "tdD" || format == "tts" || format == "ttm" ? 'i' : format.front()) {
    case 'b':
      return bit_at(data, index) ? 1 : 0;
    case 'c':
      return load<std::int8_t>(data, index);
    case 'C':
      return load<std::uint8_t>(data, index);
    case 's':
      return load<std::int16_t>(data, index);
    case 'S':
      return load<std::uint16_t>(data, index);
    case 'i':
      return load<std::int32_t>(data, index);
    case 'I':
      return load<std::uint32_t>(data, index);
    default:
      return load<std::int64_t>(data, index);
  }
}

std::string_view string_at(char kind, const arrow_array& array, std::int64_t index) {
  const char* const data = array.buffers[1];
  if (kind == 'v') {  // A view opens with the length. A short text follows it, or else where the text is.
    constexpr std::int64_t view_bytes = 16;
    constexpr std::size_t longest_inline = 12;
    const char* const view = data + view_bytes * index;
    const std::size_t size = load<std::uint32_t>(view, 0);
    return {size <= longest_inline
                ? view + sizeof(std::uint32_t)
                : array.buffers[2 + load<std::int32_t>(view, 2)] + load<std::int32_t>(view, 3),
            size};
  }
  const std::string_view offsets = kind == 'u' ? "i" : "l";
  return {array.buffers[2] + integer_at(offsets, data, index),
          array.buffers[2] + integer_at(offsets, data, index + 1)};
}

/// The format is "d:PRECISION,SCALE" or "d:PRECISION,SCALE,BITS". Going through text rounds only once.
double decimal_at(const std::string& format, const char* data, std::int64_t index) {
  __extension__ using widest = __int128;
  const std::size_t scale = format.find(',') + 1;
  const std::size_t width = format.find(',', scale);
  const int bits = width == std::string::npos ? 128 : std::stoi(format.substr(width + 1));
  const widest digits =
      bits < 128 ? integer_at(bits == 32 ? "i" : "l", data, index) : load<widest>(data, index * bits / 128);
  return planner::reading::parse_plain_number(fmt::format("{}e{}", digits, -std::stoi(format.substr(scale))))
      .value_or(std::numeric_limits<double>::quiet_NaN());
}

/// Gathers the batches of one column. One of another type, such as a list, holds only nulls.
class arrow_column {
 public:
  explicit arrow_column(const arrow_schema& field)
      : field_(&field), format_((field.dictionary != nullptr ? field.dictionary : &field)->format) {
    const auto opens_with = [&](std::string_view letters) {
      return letters.find(format_[0]) != std::string::npos;
    };
    is_text_ = opens_with("uU") || format_ == "vu";
    is_real_ = opens_with("fgd");
    is_integer_ = opens_with("bcCsSiIlLt") && !format_.starts_with("ti");
  }

  void append(const arrow_array& array, std::int64_t row) {
    const arrow_array* values = &array;
    std::int64_t index = row + array.offset;
    const auto is_valid = [&] { return values->buffers[0] == nullptr || bit_at(values->buffers[0], index); };
    if (field_->dictionary != nullptr && is_valid()) {
      values = array.dictionary;
      index = integer_at(field_->format, array.buffers[1], index) + values->offset;
    }
    if (is_real_) {
      reals_.push_back(!is_valid()         ? std::numeric_limits<double>::quiet_NaN()
                       : format_[0] == 'f' ? load<float>(values->buffers[1], index)
                       : format_[0] == 'g' ? load<double>(values->buffers[1], index)
                                           : decimal_at(format_, values->buffers[1], index));
    } else if (!(is_text_ || is_integer_) || !is_valid()) {
      integers_.push_back(std::numeric_limits<std::int64_t>::min());
    } else if (is_integer_) {
      integers_.push_back(integer_at(format_, values->buffers[1], index));
    } else {
      const std::string_view text = string_at(format_[0], *values, index);
      const auto [code, is_new] = numbering_.add(text);
      if (is_new) {
        texts_.append(py::str(text.data(), text.size()));
      }
      integers_.push_back(static_cast<std::int64_t>(code));
    }
  }

  /// The name, the format, the values as bytes, and the texts that they number or None.
  [[nodiscard]] py::tuple fields() const {
    const void* const values = is_real_ ? static_cast<const void*>(reals_.data()) : integers_.data();
    return py::make_tuple(
        field_->name == nullptr ? "" : field_->name, is_real_ ? "g" : format_,
        py::bytes(static_cast<const char*>(values), sizeof(double) * (reals_.size() + integers_.size())),
        is_text_ ? py::object(texts_) : py::none());
  }

 private:
  const arrow_schema* field_;
  std::string format_;
  bool is_text_ = false;
  bool is_real_ = false;
  bool is_integer_ = false;
  std::vector<double> reals_;
  std::vector<std::int64_t> integers_;  ///< The least of them is null, as in NumPy's dates.
  planner::reading::text_numbering numbering_{0};
  py::list texts_;
};

py::list arrow_columns(const py::handle& capsule) {
  auto* const stream = static_cast<arrow_stream*>(PyCapsule_GetPointer(capsule.ptr(), "arrow_array_stream"));
  if (stream == nullptr) {
    throw py::error_already_set();
  }
  const auto require = [&](int error) {
    if (error != 0) {
      const char* const cause = stream->get_last_error(stream);
      throw py::value_error(fmt::format("cannot read the Arrow table: {}", cause == nullptr ? "" : cause));
    }
  };
  owned<arrow_schema> schema;
  require(stream->get_schema(stream, &schema));
  if (std::string_view(schema.format) != "+s") {
    throw py::value_error("expected an Arrow table, but found a single column");
  }
  std::vector<arrow_column> columns;
  for (std::int64_t column = 0; column < schema.n_children; ++column) {
    columns.emplace_back(*schema.children[column]);
  }
  for (bool has_more = true; has_more;) {
    owned<arrow_array> batch;
    require(stream->get_next(stream, &batch));
    has_more = batch.release != nullptr;
    for (std::size_t column = 0; has_more && column < columns.size(); ++column) {
      for (std::int64_t row = 0; row < batch.length; ++row) {
        columns[column].append(*batch.children[column], batch.offset + row);
      }
    }
  }
  py::list found;
  for (const arrow_column& column : columns) {
    found.append(column.fields());
  }
  return found;
}

}  // namespace

void bind_arrow(py::module_& core) { core.def("arrow_columns", &arrow_columns); }

}  // namespace binding
