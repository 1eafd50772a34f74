// The counts of one table, with all that their scores rest on.
#pragma once

#include <optional>
#include <vector>

#include "inference/scores.h"

namespace nnct {

// What a second cut tells of the first.
struct Seam {
  Table means;      // as they would be without any cut
  Table variances;  // less as much again as the cut has taken
};

// What a pilot of shifts tells beside the moments.
struct ShiftPilot {
  // The weight of the table that is scored in its own moments. It is that of
  // one more run in a cell that some shifts leave empty, and otherwise 0.
  Table own_weights;
  // As ratios to the moments. A shifted table is cut as the pilot's are, and
  // its classes take up no room for each other, so only the observed one has
  // it.
  std::optional<Seam> seam;
  // Of the classes' habitats in the table that is scored, or else all 1.
  Table overlaps;
  Table plain_means{0};  // as if the habitats did not matter
};

// What scores under shifts allow for: vignette("methods"), "Shifts".
struct Allowances {
  Seam seam;
  Table labelled;  // the means of as many links under random labelling
};

struct CellCounts {
  // kUndefined where the variance is 0.
  std::vector<double> scores(Score score) const;

  // Under shifts: by how much the other pairs exceed their means, or else 1.
  std::vector<double> lifts() const;

  // Under shifts: the common factor that each count is divided by.
  std::vector<double> common() const;

  Table observed;
  Table expected;
  Table variances;
  std::optional<Allowances> shifts{};
};

}  // namespace nnct
