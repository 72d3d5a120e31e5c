#pragma once

#include <zip.h>

#include <fstream>
#include <map>
#include <sstream>
#include <stdexcept>
#include <string>

#include "input/scratch_file.hpp"

// Workbooks that no spreadsheet would write, put together from their parts.

namespace input_test {

using workbook_parts = std::map<std::string, std::string>;

inline std::string bytes_of(const std::string& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

inline std::string zipped(const workbook_parts& parts) {
  const scratch_file file("");
  zip_t* const archive = zip_open(file.path().c_str(), ZIP_CREATE | ZIP_TRUNCATE, nullptr);
  bool is_whole = archive != nullptr;
  for (const auto& [name, content] : parts) {
    is_whole =
        is_whole && zip_file_add(archive, name.c_str(),
                                 zip_source_buffer(archive, content.data(), content.size(), 0), 0) >= 0;
  }
  if (!is_whole || zip_close(archive) != 0) {
    throw std::runtime_error("cannot write " + file.path());
  }
  return bytes_of(file.path());
}

/// A workbook of one sheet with these rows. Its shared strings are "rye" and "crème", and its styles are
/// general, a date and a percentage.
inline workbook_parts parts_with(const std::string& rows) {
  return {
      {"xl/workbook.xml", R"(<workbook><sheets><sheet name="one" r:id="a"/></sheets></workbook>)"},
      {"xl/_rels/workbook.xml.rels",
       R"(<Relationships><Relationship Id="a" Type="x/worksheet" Target="/xl/one.xml"/></Relationships>)"},
      {"xl/sharedStrings.xml",
       "<sst><si><t>rye</t></si><si><r><t>cr</t></r><r><t>_x00E8_me</t></r><rPh><t>krem</t></rPh></si></"
       "sst>"},
      {"xl/styles.xml",
       R"(<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0.0%"/></numFmts><cellXfs>)"
       R"(<xf/><xf numFmtId="14"/><xf numFmtId="164"/></cellXfs></styleSheet>)"},
      {"xl/one.xml", "<worksheet><sheetData>" + rows + "</sheetData></worksheet>"}};
}

}  // namespace input_test
