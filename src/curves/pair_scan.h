// The close pairs of one set of points, as the links of a graph. They are found
// a bounded number at a time, and many labellings read them before they go.
#pragma once

#include <algorithm>
#include <functional>
#include <numeric>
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
  // For a count, the weights of the links that run the other way. Those that
  // are `unweighed` hold their length for now.
  Array<double> backs;
  Array<int> unweighed;
  PairTotals totals;
};

inline std::vector<SumTerms> terms_up_to(std::size_t bins, const Piece& piece) {
  const Array<double>& backs = piece.backs;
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

// So many pieces stay in cache while every reader reads them.
constexpr std::size_t kPairsInPiece = 32768;
constexpr std::size_t kPiecesInCache = 8;
constexpr std::size_t kMostInRound = 64;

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
        clear_(points.size(), kInfinity) {
    std::vector<std::size_t> most(points.size());
    const double reach = estimator.bins().reach();
    const bool looks_back =
        estimator.is_count() && !estimator.edge_weights().is_symmetric();
    const auto sums = workers.sum(
        points.size(), 1024, 1,
        [&](const Block& block, std::vector<double>& sum) {
          for (std::size_t i = block.begin; i < block.end; ++i) {
            most[i] = points.most_close(points[i]);
            if (!looks_back) continue;
            estimator.window().for_edges_near(
                points[i], reach, [&](const Segment& edge) {
                  clear_[i] = std::min(clear_[i], edge.distance_to(points[i]));
                  sum[0] += static_cast<double>(most[i]);
                });
          }
        });
    // Each round looks at the window anew from the far ends of its links. To
    // repay that, it has several times as many points as those see edges.
    const double wanted =
        4 * sums[0] / static_cast<double>(points.size() * kPairsInPiece);
    round_size_ = std::clamp(static_cast<std::size_t>(wanted), kPiecesInCache,
                             kMostInRound);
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
    std::vector<Piece> round;
    PairTotals totals;
    for (std::size_t first = 0; first < pieces; first += round.size()) {
      round.resize(std::min(round_size_, pieces - first));
      const Workers finding = workers.during(first, first, pieces);
      finding.run(round.size(), 1, [&](const Block& block) {
        find(first + block.index, round[block.index]);
      });
      weigh_backs(round, finding);
      for (std::size_t at = 0; at < round.size(); at += kPiecesInCache) {
        const std::size_t size = std::min(kPiecesInCache, round.size() - at);
        workers.during(first + at, first + at + size, pieces)
            .run(readers + size, 1, [&](const Block& block) {
              if (block.index >= readers)
                return add_up(round[at + block.index - readers]);
              for (std::size_t i = at; i < at + size; ++i)
                read(block.index, round[i]);
            });
      }
      for (const Piece& piece : round) {
        add_to(totals.pooled, piece.totals.pooled);
        add_to(totals.terms, piece.totals.terms);
      }
    }
    return totals;
  }

 private:
  void find(std::size_t number, Piece& piece) const {
    const DistanceBins& bins = estimator_.bins();
    EdgeWeights weights = estimator_.edge_weights();
    Array<ClosePoint> close;
    piece.first_point = static_cast<int>(piece_starts_[number]);
    piece.starts = {0};
    piece.links.clear();
    piece.backs.clear();
    piece.unweighed.clear();
    for (std::size_t i = piece_starts_[number]; i < piece_starts_[number + 1];
         ++i) {
      weights.move_to(points_[i], bins.reach());
      points_.find(points_[i], 0, i, close);
      for (const ClosePoint& other : close) {
        double weight = weights.weight(points_[other.index], other.distance);
        if (other.distance > clear_[other.index]) {
          piece.unweighed.push_back(static_cast<int>(piece.links.size()));
          piece.backs.push_back(other.distance);
        } else if (estimator_.is_count()) {
          set_back(weight, piece.backs.emplace_back(),
                   weights.is_symmetric() ? weight : 1);
        }
        const auto add = [&](std::size_t slot, double amount) {
          piece.links.emplace_back(static_cast<int>(other.index),
                                   static_cast<int>(slot), amount);
        };
        estimator_.for_slots(bins.find(other.distance), other.distance, weight,
                             add);
      }
      piece.starts.push_back(piece.links.size());
    }
  }

  void set_back(double& weight, double& back, double value) const {
    back = value;
    if (is_mutual_) weight = back = (weight + back) / 2;
  }

  // Sorts the unweighed links by their far ends, and looks from each end once.
  void weigh_backs(std::vector<Piece>& round, const Workers& workers) const {
    struct Place {
      int piece;
      int link;
    };
    const auto for_each_link = [&](auto visit) {
      for (int i = 0; i < static_cast<int>(round.size()); ++i) {
        for (const int link : round[i].unweighed)
          visit(round[i].links[link].to, Place{i, link});
      }
    };
    int lowest = static_cast<int>(points_.size());
    int highest = -1;
    for_each_link([&](int end, Place /*place*/) {
      lowest = std::min(lowest, end);
      highest = std::max(highest, end);
    });
    if (highest < 0) return;
    std::vector<int> starts(highest - lowest + 2);
    for_each_link([&](int end, Place /*place*/) { ++starts[end - lowest]; });
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    Array<Place> places(starts.back());
    for_each_link(
        [&](int end, Place place) { places[--starts[end - lowest]] = place; });
    workers.run(places.size(), 4096, [&](const Block& block) {
      EdgeWeights weights = estimator_.edge_weights();
      int centre = -1;
      for (std::size_t i = block.begin; i < block.end; ++i) {
        Piece& piece = round[places[i].piece];
        Link& link = piece.links[places[i].link];
        if (std::exchange(centre, link.to) != link.to)
          weights.move_to(points_[centre], estimator_.bins().reach());
        // Only the length of a pair matters to these weights.
        double& back = piece.backs[places[i].link];
        set_back(link.weight, back, weights.weight({}, back));
      }
    });
  }

  void add_up(Piece& piece) const {
    piece.totals.pooled.assign(estimator_.slots(), 0);
    for (const Link& link : piece.links)
      piece.totals.pooled[link.slot] += link.weight;
    if (estimator_.is_count())
      piece.totals.terms = terms_up_to(estimator_.bins().size(), piece);
  }

  const CurveEstimator& estimator_;
  const StripIndex& points_;
  bool is_mutual_;
  std::vector<double> clear_;  // up to which no link to a point is unweighed
  std::vector<std::size_t> piece_starts_;
  std::size_t round_size_;  // in pieces
};

}  // namespace nnct
