// The close pairs of one set of points, as the links of a graph. They are found
// a bounded number at a time, and many labellings read them before they go.
#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include "curves/estimator.h"
#include "inference/graph_sums.h"

namespace nnct {

struct Link {
  int to;
  int slot;  // among the estimator's
  double weight;
};

// Of all the links, whatever their labels.
struct PairTotals {
  std::vector<double> pooled;   // by slot
  std::vector<SumTerms> terms;  // of the graph up to each r, for a count
};

// The links from some consecutive points.
struct Piece {
  template <class Visit>
  void for_each_point(Visit visit) const {
    for (std::size_t i = 1; i < starts.size(); ++i) {
      visit(
          first_point + static_cast<int>(i) - 1,
          Range<Link>{links.data() + starts[i - 1], links.data() + starts[i]});
    }
  }

  int first_point = 0;
  std::vector<std::size_t> starts;
  Array<Link> links;
  PairTotals totals;
};

// `backs` are the weights of the links that run the other way.
inline std::vector<SumTerms> terms_up_to(std::size_t bins, const Piece& piece,
                                         const std::vector<double>& backs) {
  std::vector<SumTerms> terms(bins);
  for (std::size_t i = 0; i < backs.size(); ++i) {
    const auto& [to, bin, weight] = piece.links[i];
    terms[bin].same += weight * weight;
    terms[bin].mutual += weight * backs[i];
  }
  for (std::size_t bin = 1; bin < bins; ++bin) terms[bin] += terms[bin - 1];
  std::vector<Degree> in_bin(bins);
  auto back = backs.begin();
  Pace pace;
  piece.for_each_point([&](int /*point*/, Range<Link> links) {
    for (const Link& link : links) {
      in_bin[link.slot].row += link.weight;
      in_bin[link.slot].column += *back++;
    }
    Degree degree;
    for (std::size_t bin = 0; bin < bins; ++bin) {
      degree.row += std::exchange(in_bin[bin].row, 0);
      degree.column += std::exchange(in_bin[bin].column, 0);
      terms[bin].add_points(1, degree, degree);
    }
    pace(bins);
  });
  return terms;
}

// A round of pieces stays in cache while every reader reads it.
constexpr std::size_t kPairsInPiece = 32768;
constexpr std::size_t kPiecesInRound = 8;

// What a point sees of the window's edge is kept if it fits its share of this.
constexpr std::size_t kSightBytes = 30000000;

class PairScan {
 public:
  using Read = std::function<void(std::size_t reader, const Piece&)>;

  // With `is_mutual`, both links of a pair get the mean of their weights. That
  // changes no count within a class.
  PairScan(const CurveEstimator& estimator, const StripIndex& points,
           bool is_mutual, const Workers& workers)
      : estimator_(estimator),
        points_(points),
        is_mutual_(is_mutual),
        clear_(points.size()),
        kept_(points.size()) {
    std::vector<std::size_t> most(points.size());
    workers.run(points.size(), 4096, [&](const Block& block) {
      EdgeWeights weights = estimator.edge_weights();
      for (std::size_t i = block.begin; i < block.end; ++i) {
        weights.move_to(points[i], estimator.bins().reach());
        clear_[i] = weights.clear_distance();
        if (clear_[i] < estimator.bins().reach() &&
            weights.bytes() * points.size() <= kSightBytes) {
          kept_[i] = std::make_unique<EdgeWeights>(weights);
        }
        most[i] = points.most_close(points[i]);
      }
    });
    std::size_t pairs = kPairsInPiece;
    for (std::size_t i = 0; i < points.size(); pairs += most[i++]) {
      if (pairs < kPairsInPiece) continue;
      piece_starts_.push_back(i);
      pairs = 0;
    }
    piece_starts_.push_back(points.size());
  }

  // Roughly the number of links.
  std::size_t cost() const {
    return kPairsInPiece * (piece_starts_.size() - 1);
  }

  // Each of `readers` reads every piece, in order and on one thread at a time.
  PairTotals run(std::size_t readers, const Read& read,
                 const Workers& workers) const {
    const std::size_t pieces = piece_starts_.size() - 1;
    std::vector<Piece> round(kPiecesInRound);
    PairTotals totals;
    for (std::size_t first = 0; first < pieces; first += kPiecesInRound) {
      round.resize(std::min(kPiecesInRound, pieces - first));
      workers.during(first, first, pieces)
          .run(round.size(), 1, [&](const Block& block) {
            find(first + block.index, round[block.index]);
          });
      for (const Piece& piece : round) {
        add_to(totals.pooled, piece.totals.pooled);
        add_to(totals.terms, piece.totals.terms);
      }
      workers.during(first, first + round.size(), pieces)
          .run(readers, 1, [&](const Block& block) {
            for (const Piece& piece : round) read(block.index, piece);
          });
    }
    return totals;
  }

 private:
  void find(std::size_t number, Piece& piece) const {
    const DistanceBins& bins = estimator_.bins();
    EdgeWeights weights = estimator_.edge_weights();
    EdgeWeights reverse = weights;
    Array<ClosePoint> close;
    std::vector<double> backs;
    std::vector<double> pooled(estimator_.slots());
    piece.first_point = static_cast<int>(piece_starts_[number]);
    piece.starts = {0};
    piece.links.clear();
    Pace pace;
    for (std::size_t i = piece_starts_[number]; i < piece_starts_[number + 1];
         ++i) {
      weights.move_to(points_[i], bins.reach());
      points_.find(points_[i], 0, i, close);
      for (const ClosePoint& other : close) {
        double weight =
            weights.weight(points_[other.index], other.distance, pace);
        if (estimator_.is_count()) {
          double& back = backs.emplace_back(1);
          if (other.distance > clear_[other.index]) {
            const EdgeWeights* kept = kept_[other.index].get();
            if (kept == nullptr)
              reverse.move_to(points_[other.index], other.distance);
            back = (kept == nullptr ? reverse : *kept)
                       .weight(points_[i], other.distance, pace);
          }
          if (is_mutual_) weight = back = (weight + back) / 2;
        }
        const auto add = [&](std::size_t slot, double amount) {
          piece.links.emplace_back(static_cast<int>(other.index),
                                   static_cast<int>(slot), amount);
          pooled[slot] += amount;
        };
        estimator_.for_slots(bins.find(other.distance), other.distance, weight,
                             add);
      }
      piece.starts.push_back(piece.links.size());
    }
    piece.totals.pooled = std::move(pooled);
    if (estimator_.is_count())
      piece.totals.terms = terms_up_to(bins.size(), piece, backs);
  }

  const CurveEstimator& estimator_;
  const StripIndex& points_;
  bool is_mutual_;
  std::vector<double> clear_;  // up to which each point's weights are 1
  std::vector<std::unique_ptr<const EdgeWeights>> kept_;  // or null
  std::vector<std::size_t> piece_starts_;
};

}  // namespace nnct
