// The curves of many labellings of the same points. A labelling moves no point,
// so they all share one search for pairs and one set of edge weights.
#ifndef NNCT_CURVES_LABELLED_CURVES_H
#define NNCT_CURVES_LABELLED_CURVES_H

#include <vector>

#include "curves/estimator.h"
#include "inference/moments.h"
#include "inference/strata.h"

namespace nnct {

// A curve from the points of one class to those of another, or the same.
struct Panel {
  Label from;
  Label to;
};

// Under random labelling. `se` is empty where it has no closed form.
struct CurveMoments {
  Curve mean;
  Curve se;
};

class LabelledCurves {
 public:
  // Without `panels` there is one curve, K of class 0 less K of class 1.
  // `strata` may be null.
  LabelledCurves(const CurveEstimator& estimator, const StripIndex& points,
                 std::vector<double> sizes, std::vector<Panel> panels,
                 const Strata* strata, const Workers& workers);

  // How many labellings to count at a time, for memory to stay bounded.
  std::size_t batch_size() const;

  // Adds to each curve's list in `curves` that of each labelling. The same pass
  // gives their `moments`, unless that is null.
  void count(const std::vector<Labels>& labellings,
             std::vector<std::vector<Curve>>& curves,
             std::vector<CurveMoments>* moments, const Workers& workers) const;

  std::size_t curve_count() const {
    return is_difference_ ? 1 : panels_.size();
  }

 private:
  struct Link {
    int to;
    int bin;
    double weight;
  };
  // The pairs from some consecutive points, and what they add to the totals.
  struct Piece {
    std::size_t first_point = 0;
    std::vector<std::size_t> ends;  // of each point's links
    Array<Link> links;
    Array<double> offsets;  // of the links within their bins, for g
    std::vector<double> pooled;
    std::vector<double> graph_sums;
    std::vector<double> expected;
  };

  void find_pairs(std::size_t number, bool with_moments, Piece& piece) const;
  void add_graph_sums(const Piece& piece, const std::vector<double>& backs,
                      std::vector<double>& sums) const;
  void add_expected(Piece& piece) const;
  void add_link(const Piece& piece, std::size_t link, double factor,
                double* sums) const;
  void add_labelling(const Piece& piece, const Labels& labels,
                     double* sums) const;

  std::vector<Curve> finish(const double* sums,
                            const std::vector<double>& pooled) const;
  std::vector<CurveMoments> find_moments(const Piece& totals) const;
  Curve standard_error(const std::vector<double>& sums, Cells cells) const;
  Cell cell_for(Panel panel, double sign = 1) const;

  const CurveEstimator& estimator_;
  const StripIndex& points_;
  std::vector<double> sizes_;
  bool is_difference_;
  std::vector<Panel> panels_;
  const Strata* strata_;
  std::size_t width_;  // of one panel's sums
  // Where the sums from class a to class b start. Pairs that no panel wants go
  // after the last, and a class that none starts from has an empty row.
  std::vector<std::vector<int>> starts_;
  std::vector<std::size_t> piece_starts_;
  std::vector<double>
      clear_;  // the distance up to which a point's weights are 1
};

}  // namespace nnct

#endif
