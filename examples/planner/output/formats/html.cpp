#include "planner/output/formats/html.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "planner/core/wording.hpp"
#include "planner/output/formats/style.hpp"

namespace planner {
namespace {

constexpr std::string_view page_frame = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{title}</title>
<style>{style}</style>
</head>
<body>
<main>
<header><h1>{title}</h1>
{introduction}</header>
{cards}{warnings}<div class="sections">
{sections}</div>
<footer>
{small_print}</footer>
</main>
</body>
</html>
)";

std::string html_paragraphs(const std::vector<std::string>& texts) {
  std::string html;
  for (const std::string& text : texts) {
    html += html_paragraph(text);
  }
  return html;
}

std::string html_row(const table::row& cells) {
  std::string html = fmt::format(R"(<th scope="row"><bdi>{}</bdi></th>)", html_text(cells.front()));
  for (std::size_t column = 1; column < cells.size(); ++column) {
    html += fmt::format("<td>{}</td>", html_text(cells[column]));
  }
  return html;
}

std::string html_gauge(double share) {
  return fmt::format(R"(<td class="gauge"><div><i style="width:{:.1f}%"></i></div></td>)",
                     share > 0 ? 100 * std::min(share, 1.0) : 0);
}

std::string html_cards(const std::vector<card>& cards) {
  std::string html = "<dl class=\"cards\">\n";
  for (const auto& [label, figure, remark] : cards) {
    html += fmt::format("<div class=\"card\"><dt>{}</dt><dd class=\"figure\">{}</dd><dd>{}</dd></div>\n",
                        html_text(label), html_text(figure), html_text(remark));
  }
  return html + "</dl>\n";
}

}  // namespace

std::string html_text(std::string_view text) {
  constexpr std::string_view marks = "&<>\"'";
  constexpr std::array<std::string_view, marks.size()> entities{"&amp;", "&lt;", "&gt;", "&quot;", "&#39;"};
  std::string escaped;
  for (const char& letter : printable(text)) {
    const std::size_t mark = marks.find(letter);
    escaped += mark == std::string_view::npos ? std::string_view(&letter, 1) : entities[mark];
  }
  return escaped;
}

std::string html_paragraph(std::string_view text) {
  return text.empty() ? std::string() : fmt::format("<p>{}</p>\n", html_text(text));
}

std::string html_list(const std::vector<std::string>& items) {
  std::string html = "<ul>\n";
  for (const std::string& item : items) {
    html += fmt::format("<li>{}</li>\n", html_text(item));
  }
  return html + "</ul>\n";
}

std::string html_legend(const std::vector<legend_entry>& entries) {
  std::string html = "<div class=\"legend\">";
  for (const auto& [style, label] : entries) {
    html += fmt::format(R"(<span><i class="{}"></i>{}</span>)", style, html_text(label));
  }
  return html + "</div>\n";
}

std::string html_table(const table& figures, const std::vector<double>& gauges, std::size_t most_bytes) {
  std::string html = "<div class=\"scroll\"><table>\n<thead><tr>";
  for (const std::string& heading : figures.header) {
    html += fmt::format(R"(<th scope="col">{}</th>)", html_text(heading));
  }
  html += fmt::format("{}</tr></thead>\n<tbody>\n", gauges.empty() ? "" : R"(<th class="gauge"></th>)");
  std::size_t row = 0;
  for (; row < figures.rows.size() && html.size() < most_bytes; ++row) {
    html += fmt::format("<tr{}>{}{}</tr>\n",
                        figures.rows[row].front().starts_with(' ') ? " class=\"detail\"" : "",
                        html_row(figures.rows[row]), gauges.empty() ? "" : html_gauge(gauges[row]));
  }
  const std::size_t left_out = figures.rows.size() - row;
  return html + "</tbody>\n</table></div>\n" +
         html_paragraph(
             left_out > 0
                 ? fmt::format("The page has no room for the other {} rows; --json has them all.", left_out)
                 : "");
}

std::string html_section(std::string_view heading, std::string_view body_html, std::string_view style) {
  return fmt::format("<section class=\"{}\"><h2>{}</h2>\n{}</section>\n", style, html_text(heading),
                     body_html);
}

std::string html_page(const page_parts& parts) {
  const std::string warnings =
      parts.warnings.empty() ? ""
                             : html_section("Before you rely on this", html_list(parts.warnings), "warnings");
  return fmt::format(page_frame, fmt::arg("title", html_text(parts.title)), fmt::arg("style", style_sheet),
                     fmt::arg("introduction", html_paragraphs(parts.introduction)),
                     fmt::arg("cards", html_cards(parts.cards)), fmt::arg("warnings", warnings),
                     fmt::arg("sections", parts.sections_html),
                     fmt::arg("small_print", html_paragraphs(parts.small_print)));
}

}  // namespace planner
