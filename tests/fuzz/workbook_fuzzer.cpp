#include <cstddef>
#include <cstdint>

#include "fuzz/reader_promises.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  fuzz::is_accepted_in_a_workbook({reinterpret_cast<const char*>(bytes), size});
  return 0;
}
