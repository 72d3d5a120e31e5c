#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "planner/input/sales/demand_layout.hpp"

namespace planner::reading {

/// What became of a row's sale. Where its columns disagree, the later of these holds.
enum class standing {
  sold,
  refund,    ///< The row takes its units back, whatever their sign.
  refunded,  ///< The row is a sale that was taken back, or with a negative quantity the refund itself.
  reversal,  ///< An event that is void, or with a negative quantity cancels another row.
  voided,
  no_item,  ///< The sum of a sale or its payment, which some tills list among its lines.
};

/// The role of a column that no known heading gives one: "Item Voided" is a flag, and a column that says
/// "Sale" or "Paid" tells the other rows too. It `warns` of one that only might.
std::optional<role> standing_role(const table& rows, const columns& free, std::size_t column, bool warns);

/// Reads the flags, statuses and types of event that tell voids and refunds.
class standing_reader {
 public:
  standing_reader(const table& rows, const demand_layout& layout);

  /// A web shop states an order's standing only in its first row, which a row that `continues_order` is not.
  standing read(bool continues_order);

  /// Says which statuses were not understood, and so counted as sales.
  void note_unknown_words() const;

 private:
  struct source {
    cast_column cast;
    std::string heading;
    bool is_of_order = false;
    standing last = standing::sold;
    std::vector<std::pair<std::string, standing>> known{};
  };

  standing look_up(source& from, std::string_view cell) const;
  [[nodiscard]] standing meaning_of(const cast_column& cast, std::string_view cell) const;

  const table& rows_;
  std::vector<source> sources_;
  std::optional<std::size_t> line_type_;  ///< The column that tells the lines of a sale from its other rows.
};

}  // namespace planner::reading
