#include <iconv.h>
#include <unistd.h>

#include <array>
#include <cstdio>

#include "input/reading.hpp"

namespace input_test {
namespace {

using namespace std::string_literals;

std::string utf16(std::u16string_view text, bool is_big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    const std::array halves{static_cast<char>(unit & 0xFFU), static_cast<char>(unit >> 8U)};
    bytes += {halves[is_big_endian ? 1 : 0], halves[is_big_endian ? 0 : 1]};
  }
  return bytes;
}

/// Makes standard input a pipe that holds the text.
class piped_input {
 public:
  explicit piped_input(std::string_view text) {
    std::array<int, 2> ends{};
    REQUIRE(pipe(ends.data()) == 0);
    REQUIRE(write(ends[1], text.data(), text.size()) == static_cast<ssize_t>(text.size()));
    close(ends[1]);
    dup2(ends[0], STDIN_FILENO);
    close(ends[0]);
  }
  piped_input(const piped_input&) = delete;
  piped_input& operator=(const piped_input&) = delete;
  ~piped_input() {
    dup2(original_, STDIN_FILENO);
    close(original_);
    std::clearerr(stdin);
  }

 private:
  int original_ = dup(STDIN_FILENO);
};

TEST_CASE("UTF-8, UTF-16 and Windows-1252 give the same demand") {
  const std::string file = GENERATE("crème,œuf\n1,2\n"s,
                                    "\xEF\xBB\xBF"
                                    "crème,œuf\n1,2\n"s,
                                    "cr\xE8me,\x9Cuf\n1,2\n"s, utf16(u"\uFEFFcrème\tœuf\r\n1\t2\r\n", false),
                                    utf16(u"\uFEFFcrème,œuf\n1,2", true), utf16(u"crème,œuf\n1,2\n", false),
                                    utf16(u"crème,œuf\n1,2\n", true));
  CHECK(demand_of(read_demand(file, {"crème", "œuf"})) == days{{1, 2}});
}

TEST_CASE("reading as Windows-1252 is noted, since it is an assumption") {
  CHECK_THAT(notes_of(read_demand("cr\xE8me\n1\n", {"crème"})),
             contains("Windows-1252") && contains("--encoding"));
}

TEST_CASE("another code page is refused until --encoding names it") {
  const std::string cyrillic = "Report\n\xF5\xEB\xE5\xE1,bun\n1,2\n";
  CHECK_REFUSED(read_demand(cyrillic, {"хлеб"}), "line 2: found the byte 0xF5");
  CHECK_REFUSED(read_demand(cyrillic, {"хлеб"}), "--encoding");
  CHECK(demand_of(read_demand(cyrillic, {"хлеб"}, {}, {.encoding = "windows-1251"})) == days{{1}});
  CHECK(demand_of(read_demand("хлеб\n1\n", {"хлеб"}, {}, {.encoding = "windows-1251"})) == days{{1}});
  CHECK_REFUSED(read_demand("rye\n1\n", {"rye"}, {}, {.encoding = "klingon"}),
                "--encoding: found \"klingon\"");
}

TEST_CASE("a stray byte in UTF-8 and a cut in UTF-16 are refused at their line") {
  CHECK_REFUSED(read_demand("crème,note\n1,a\n2,caf\xE9\n", {"crème"}), "line 3: found the byte 0xE9");
  CHECK_REFUSED(read_demand(utf16(u"\uFEFFrye\n1\n2", false) + '3', {"rye"}), "line 3");
}

TEST_CASE("every kind of line end ends one line") {
  const std::string end = GENERATE("\n", "\r\n", "\r");
  CHECK(demand_of(read_demand("rye,bun" + end + "1,2" + end + "3,4")) == days{{1, 2}, {3, 4}});
  CHECK_REFUSED(read_demand("rye,bun" + end + end + "1,2\n3,x" + end), "line 4, column 2");
}

TEST_CASE("letters, line ends and quotes may straddle the pieces in which a file is read") {
  const std::string row = "\"€\r\n🥖\",7\r\n";
  constexpr std::size_t rows = 12'000;
  for (std::size_t padding = 0; padding < row.size(); ++padding) {
    std::string file = "note,rye" + std::string(padding, ' ') + "\r\n";
    for (std::size_t index = 0; index < rows; ++index) {
      file += row;
    }
    CHECK_REFUSED(read_demand(file + "a,x\r\n", {"rye"}),
                  "line " + std::to_string(2 * rows + 2) + ", column 2");
  }
}

TEST_CASE("an encoding that shows only late in a file is still found") {
  std::string file = "date,product,quantity\n";
  for (int row = 0; row < 10'000; ++row) {
    file += "2024-01-01,rye,1\n";
  }
  CHECK(demand_of(read_demand(file + "2024-01-01,cr\xE8me,2\n", {"rye", "crème"})) == days{{10'000, 2}});
}

TEST_CASE("Japanese is read as cp932, which is advised, or as iso-2022-jp") {
  const std::string windows =
      "\202\240\202\361\203p\203\223\207@,bun\n1,2\n";  // Shift JIS itself lacks the last character.
  CHECK_REFUSED(read_demand(windows, {"あんパン①"}), "--encoding cp932");
  CHECK(demand_of(read_demand(windows, {"あんパン①"}, {}, {.encoding = "cp932"})) == days{{1}});
  const std::string mail = "\033$B$\042$s%Q%s\033(B,bun\n1,2\n";
  CHECK_REFUSED(read_demand(mail, {"あんパン"}), "--encoding iso-2022-jp");
  CHECK(demand_of(read_demand(mail, {"あんパン"}, {}, {.encoding = "iso-2022-jp"})) == days{{1}});
}

TEST_CASE("serial dates in a CSV file get a note on the date system") {
  const planner::sales_history history = read_demand("date,rye\n45322,1\n", {"rye"}, by_date);
  CHECK(dates_of(history) == texts{"2024-01-31"});
  CHECK_THAT(notes_of(history), contains("1900 date system"));
}

TEST_CASE("a pipe is read, also where a late cell overturns the decimal mark") {
  const piped_input input("rye;bun\n1.250;2\n3,5;4\n");
  CHECK(demand_of(planner::read_history(file_at("-"), {"rye", "bun"})) == days{{1250, 2}, {3.5, 4}});
}

TEST_CASE("a workbook or another format is named, with the way to get a CSV file") {
  CHECK_REFUSED(read_demand("PK\3\4....xl/workbook.xml"), "an Excel workbook (.xlsx)");
  CHECK_REFUSED(read_demand("PK\3\4mimetypeapplication/vnd.oasis.opendocument.spreadsheet"), "(.ods)");
  CHECK_REFUSED(read_demand("\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1"), "workbook (.xls)");
  CHECK_REFUSED(read_demand("<html><table>"), "Save As");
  CHECK_REFUSED(read_demand(std::string(100, '\1')), "binary data");
}

TEST_CASE("a missing file, a folder and an empty file are each named as such") {
  CHECK_REFUSED(planner::read_history(file_at("no/such\xFF.csv"), {"rye"}), "no/such\\xFF.csv: cannot open");
  CHECK_REFUSED(planner::read_history(file_at("."), {"rye"}), "folder");
  CHECK_REFUSED(read_demand(""), "is empty");
  CHECK_REFUSED(read_demand("\xEF\xBB\xBF \r\n"), "is empty");
  CHECK_REFUSED(read_demand("rye,bun\n"), "no rows");
}

TEST_CASE("the likeliest encoding is offered first, with words to know it by") {
  auto [name, text] =
      GENERATE(table<std::string, std::string>({{"cp949", "날짜,품목,수량\n2025-03-03,식빵,12\n"},
                                                {"cp949", "date,item,qty\n2025-03-03,소보로빵,12\n"},
                                                {"cp932", "日付,商品,数量\n2025-03-03,食パン,12\n"},
                                                {"gb18030", "日期,商品,数量\n2025-03-03,面包,12\n"},
                                                {"big5", "日期,品名,數量\n2025-03-03,鳳梨酥,12\n"},
                                                {"windows-1251", "Дата,Товар\n2025-03-03,Хлеб\n"},
                                                {"koi8-r", "Дата,Товар\n2025-03-03,Хлеб\n"},
                                                {"windows-1253", "Προϊόν,Ποσότητα\nΨωμί,12\n"},
                                                {"cp874", "สินค้า,จำนวน\nขนมปัง,12\n"},
                                                {"windows-1255", "מוצר,כמות\nלחם,12\n"},
                                                {"windows-1256", "المنتج,الكمية\nخبز,12\n"}}));
  std::string bytes(text.size(), '\n');
  std::array<char*, 2> next{text.data(), bytes.data()};
  std::array<std::size_t, 2> left{text.size(), bytes.size()};
  const iconv_t encoder = iconv_open(name.c_str(), "UTF-8");
  REQUIRE(iconv(encoder, &next[0], &left[0], &next[1], &left[1]) == 0);
  iconv_close(encoder);
  CHECK_REFUSED(read_demand(bytes), "give --encoding " + name + " if it says");
}

TEST_CASE("a hint shows the decoded words, and a stray byte in UTF-8 gets none") {
  CHECK_REFUSED(read_demand("\xF5\xEB\xE5\xE1\n1\n"), "windows-1251 if it says \"хлеб\"");
  CHECK_REFUSED(read_demand("crème,note\n1,caf\xE9\n"), "correct that character");
}

}  // namespace
}  // namespace input_test
