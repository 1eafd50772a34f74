// Random labellings with fixed class sizes.
#ifndef NNCT_SIMULATION_LABELLER_H
#define NNCT_SIMULATION_LABELLER_H

#include <array>
#include <vector>

#include "inference/table.h"
#include "simulation/random.h"

namespace nnct {

// Each class's label as many times as its size, class after class.
Labels labels_in_order(const std::vector<int>& sizes);

// A shuffle costs 32 random bits and a cache miss for each point. So large
// classes get most of their points from one random byte each, in memory order,
// and only the points left blank are shuffled. No step favours any point, so
// every labelling is equally likely.
class Labeller {
 public:
  explicit Labeller(std::vector<int> sizes);

  // The result stays valid until the next draw.
  const Labels& draw(Stream& stream);

 private:
  bool draw_from_bytes(Stream& stream);

  std::vector<int> sizes_;
  Label blank_;
  std::array<Label, 256> label_of_byte_{};
  bool uses_bytes_ = false;
  Labels labels_;
  std::vector<int> missing_;  // by class
};

}  // namespace nnct

#endif
