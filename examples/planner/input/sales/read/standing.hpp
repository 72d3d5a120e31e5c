#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "planner/input/sales/assign/layout.hpp"

namespace planner::reading {

/// What became of a row's sale. Where its columns disagree, the later of these holds.
enum class standing {
  sold,
  refund,    ///< The row takes its units back, whatever their sign.
  refunded,  ///< The row is a sale that was taken back, or with a negative quantity the refund itself.
  reversal,  ///< An event that is void, or with a negative quantity cancels another row.
  voided,
  movement,  ///< A delivery or a correction of stock.
  no_item,   ///< The sum of a sale or its payment, which some tills list among its lines.
};

/// A name without the mark that some tills put on it, as in "Bun (Voided)" or "Full Refund for: R2 - Bun".
std::pair<std::string_view, standing> without_standing(std::string_view name);

/// Reads the flags, statuses and types of event that tell voids and refunds.
class standing_reader {
 public:
  standing_reader(const table& rows, const sales_layout& layout);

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
  std::optional<std::size_t> movements_;  ///< The column that tells sales from other movements of stock.
  std::optional<std::size_t> line_type_;  ///< The column that tells the lines of a sale from its other rows.
};

}  // namespace planner::reading
