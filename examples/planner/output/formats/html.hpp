#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "planner/output/formats/table.hpp"

// The parts of a page. Every argument is plain text, and is escaped here, unless its name says `html`.

namespace planner {

struct card {
  std::string label{};
  std::string figure{};
  std::string remark{};
};

struct legend_entry {
  std::string_view style{};
  std::string label{};
};

/// `printable` text for an element or a quoted attribute.
std::string html_text(std::string_view text);

std::string html_paragraph(std::string_view text);
std::string html_list(const std::vector<std::string>& items);
std::string html_legend(const std::vector<legend_entry>& entries);

/// A longer table scrolls on a screen, and goes last on paper.
inline constexpr std::size_t most_rows_in_view = 13;

/// For a table that grows with a chain. A page has at most five of them, and stays under 5 MB.
inline constexpr std::size_t table_budget = 800'000;

/// With `gauges`, each row ends in a bar that is filled to that share. Rows beyond `most_bytes` are left out,
/// and counted below the table.
std::string html_table(const table& figures, const std::vector<double>& gauges = {},
                       std::size_t most_bytes = std::string::npos);

/// Styles: "wide" spans the page; "long" may break across sheets of paper, and prints after the others.
std::string html_section(std::string_view heading, std::string_view body_html, std::string_view style = "");

struct page_parts {
  std::string title{};
  std::vector<std::string> introduction{};
  std::vector<card> cards{};
  std::vector<std::string> warnings{};
  std::string sections_html{};
  std::vector<std::string> small_print{};
};

/// A whole page, which runs no script and fetches nothing.
std::string html_page(const page_parts& parts);

}  // namespace planner
