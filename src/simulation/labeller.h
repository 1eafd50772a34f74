// Random labellings with fixed class sizes.
#pragma once

#include <vector>

#include "inference/strata.h"
#include "simulation/random.h"

namespace nnct {

Shares shares_of(const std::vector<int>& sizes);
int total_size(const Shares& shares);

// The class of each row, from 1, when they come class after class.
std::vector<int> codes_in_order(const Shares& shares);

// A shuffle costs 32 random bits and a cache miss for each point. So large
// classes get most of their points by lot, from a few random bits each and in
// memory order, and only the points left blank are shuffled. No step favours
// any point, so every labelling is equally likely.
class Labeller {
 public:
  explicit Labeller(Shares shares);

  // The result stays valid until the next draw.
  const Labels& draw(Stream& stream);

 private:
  int assign_lots(int bits);
  template <int Bits>
  bool draw_lots(Stream& stream);

  Shares shares_;
  Labels label_of_lot_;    // empty when a plain shuffle is quicker
  std::vector<int> lots_;  // how many each class holds
  Labels labels_;
  Array<int> blanks_;  // the points that drew no label
  Shares missing_;
};

// Shuffles within each stratum, at a cost that does not grow with their number.
class StratifiedLabeller {
 public:
  // Each stratum deals its labels in the order of `shares`.
  StratifiedLabeller(const Strata& strata, const Shares& shares);

  // The result stays valid until the next draw.
  const Labels& draw(Stream& stream);

 private:
  // Of the strata that hold several classes, one after another.
  std::vector<std::uint32_t> sizes_;
  Array<int> points_;
  Labels deck_;

  Labels dealt_;
  Labels labels_;
};

}  // namespace nnct
