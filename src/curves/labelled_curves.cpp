#include "curves/labelled_curves.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace nnct {
namespace {

// A round of pieces stays in cache while every labelling reads it.
constexpr std::size_t kPairsInPiece = 32768;
constexpr std::size_t kPiecesInRound = 8;

// What each bin keeps for the six sums. The first two are of the pairs in the
// bin, and the others of all the pairs up to it.
enum Term {
  kSame,
  kMutual,
  kTotal,
  kRowRow,
  kColumnColumn,
  kRowColumn,
  kTerms
};

}  // namespace

// For D, the pairs from the smaller class and the pooled sums give the rest.
LabelledCurves::LabelledCurves(const CurveEstimator& estimator,
                               const StripIndex& points,
                               std::vector<double> sizes,
                               std::vector<Panel> panels, const Strata* strata,
                               const Workers& workers)
    : estimator_(estimator),
      points_(points),
      sizes_(std::move(sizes)),
      is_difference_(panels.empty()),
      panels_(std::move(panels)),
      strata_(strata),
      width_(estimator.bins().size() * estimator.powers()),
      starts_(sizes_.size()),
      clear_(points.size()) {
  if (is_difference_) {
    const Label smaller = sizes_[1] < sizes_[0];
    panels_ = {{smaller, smaller}, {smaller, static_cast<Label>(1 - smaller)}};
  }
  for (std::size_t i = 0; i < panels_.size(); ++i) {
    std::vector<int>& row = starts_[panels_[i].from];
    row.resize(sizes_.size(), static_cast<int>(panels_.size() * width_));
    row[panels_[i].to] = static_cast<int>(i * width_);
  }
  std::vector<std::size_t> most(points.size());
  workers.run(points.size(), 4096, [&](const Block& block) {
    EdgeWeights weights = estimator.edge_weights();
    for (std::size_t i = block.begin; i < block.end; ++i) {
      weights.move_to(points[i], estimator.bins().reach());
      clear_[i] = weights.clear_distance();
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

std::size_t LabelledCurves::batch_size() const {
  const std::size_t bytes = sizeof(Label) * points_.size() +
                            sizeof(double) * width_ * (panels_.size() + 1);
  return 1 + 100000000 / bytes;
}

void LabelledCurves::find_pairs(std::size_t number, bool with_moments,
                                Piece& piece) const {
  const DistanceBins& bins = estimator_.bins();
  const bool is_kernel = estimator_.powers() > 1;
  const bool with_sums = with_moments && strata_ == nullptr && !is_kernel;
  EdgeWeights weights = estimator_.edge_weights();
  EdgeWeights reverse = weights;
  Array<ClosePoint> close;
  std::vector<double> backs;
  piece.first_point = piece_starts_[number];
  piece.ends.clear();
  piece.links.clear();
  piece.offsets.clear();
  for (std::size_t i = piece.first_point; i < piece_starts_[number + 1]; ++i) {
    weights.move_to(points_[i], bins.reach());
    points_.find(points_[i], 0, i, close);
    for (const auto& [distance, other] : close) {
      double weight = weights.weight(points_[other], distance);
      double back = 1;
      if ((with_sums || is_difference_) && distance > clear_[other]) {
        reverse.move_to(points_[other], distance);
        back = reverse.weight(points_[i], distance);
      }
      // D counts only pairs within a class, so a pair's two weights may be
      // pooled.
      if (is_difference_) weight = back = (weight + back) / 2;
      const std::size_t bin = bins.find(distance);
      piece.links.emplace_back(static_cast<int>(other), static_cast<int>(bin),
                               weight);
      if (is_kernel) piece.offsets.push_back(distance - bins.lower(bin));
      if (with_sums) backs.push_back(back);
    }
    piece.ends.push_back(piece.links.size());
  }
  piece.pooled.assign(width_, 0);
  for (std::size_t link = 0; link < piece.links.size(); ++link) {
    add_link(piece, link, 1, piece.pooled.data());
  }
  if (with_sums) add_graph_sums(piece, backs, piece.graph_sums);
  if (with_moments && strata_ != nullptr) add_expected(piece);
}

void LabelledCurves::add_link(const Piece& piece, std::size_t link,
                              double factor, double* sums) const {
  const auto& [to, bin, weight] = piece.links[link];
  if (piece.offsets.empty()) {
    sums[bin] += factor * weight;
  } else {
    add_powers(factor * weight, piece.offsets[link], sums + 3 * bin);
  }
}

void LabelledCurves::add_graph_sums(const Piece& piece,
                                    const std::vector<double>& backs,
                                    std::vector<double>& sums) const {
  sums.assign(width_ * kTerms, 0);
  std::vector<std::array<double, 2>> own(width_);
  std::size_t link = 0;
  for (const std::size_t end : piece.ends) {
    for (; link < end; ++link) {
      const auto& [to, bin, weight] = piece.links[link];
      own[bin][0] += weight;
      own[bin][1] += backs[link];
      sums[bin * kTerms + kSame] += weight * weight;
      sums[bin * kTerms + kMutual] += weight * backs[link];
    }
    double row = 0;
    double column = 0;
    for (std::size_t bin = 0; bin < width_; ++bin) {
      row += std::exchange(own[bin][0], 0);
      column += std::exchange(own[bin][1], 0);
      double* terms = &sums[bin * kTerms];
      terms[kTotal] += row;
      terms[kRowRow] += row * row;
      terms[kColumnColumn] += column * column;
      terms[kRowColumn] += row * column;
    }
  }
}

void LabelledCurves::add_expected(Piece& piece) const {
  piece.expected.assign(panels_.size() * width_, 0);
  double* sums = piece.expected.data();
  for (const auto& [a, b] : panels_) {
    for (std::size_t i = 0; i < piece.ends.size(); ++i) {
      const int s = strata_->of(static_cast<int>(piece.first_point + i));
      const Share from{a, strata_->size(s, a)};
      if (from.size == 0) continue;
      int last_stratum = -1;
      double chance = 0;
      for (std::size_t link = i > 0 ? piece.ends[i - 1] : 0;
           link < piece.ends[i]; ++link) {
        const int t = strata_->of(piece.links[link].to);
        if (t != std::exchange(last_stratum, t)) {
          chance = strata_->chance(s, from, t, {b, strata_->size(t, b)});
        }
        add_link(piece, link, chance, sums);
      }
    }
    sums += width_;
  }
}

// As in a table, the places are looked up before any is added to.
void LabelledCurves::add_labelling(const Piece& piece, const Labels& labels,
                                   double* sums) const {
  constexpr std::size_t kBatch = 256;
  std::array<int, kBatch> places;
  const Label* label = labels.data();
  for (std::size_t i = 0; i < piece.ends.size(); ++i) {
    const std::vector<int>& row = starts_[label[piece.first_point + i]];
    if (row.empty()) continue;
    const int* start = row.data();
    for (std::size_t first = i > 0 ? piece.ends[i - 1] : 0;
         first < piece.ends[i]; first += kBatch) {
      const std::size_t size = std::min(kBatch, piece.ends[i] - first);
      const Link* links = &piece.links[first];
      if (piece.offsets.empty()) {
        for (std::size_t j = 0; j < size; ++j)
          places[j] = start[label[links[j].to]] + links[j].bin;
        for (std::size_t j = 0; j < size; ++j)
          sums[places[j]] += links[j].weight;
      } else {
        for (std::size_t j = 0; j < size; ++j)
          places[j] = start[label[links[j].to]];
        for (std::size_t j = 0; j < size; ++j)
          add_link(piece, first + j, 1, sums + places[j]);
      }
    }
  }
}

void LabelledCurves::count(const std::vector<Labels>& labellings,
                           std::vector<std::vector<Curve>>& curves,
                           std::vector<CurveMoments>* moments,
                           const Workers& workers) const {
  std::vector<std::vector<double>> sums(
      labellings.size(), std::vector<double>((panels_.size() + 1) * width_));
  const std::size_t pieces = piece_starts_.size() - 1;
  std::vector<Piece> round(kPiecesInRound);
  Piece totals;
  for (std::size_t first = 0; first < pieces; first += kPiecesInRound) {
    round.resize(std::min(kPiecesInRound, pieces - first));
    const auto share = [pieces](std::size_t done) {
      return static_cast<double>(done) / static_cast<double>(pieces);
    };
    workers.during(share(first), share(first))
        .run(round.size(), 1, [&](const Block& block) {
          find_pairs(first + block.index, moments != nullptr,
                     round[block.index]);
        });
    for (const Piece& piece : round) {
      add_to(totals.pooled, piece.pooled);
      add_to(totals.graph_sums, piece.graph_sums);
      add_to(totals.expected, piece.expected);
    }
    workers.during(share(first), share(first + round.size()))
        .run(labellings.size(), 1, [&](const Block& block) {
          for (const Piece& piece : round) {
            add_labelling(piece, labellings[block.index],
                          sums[block.index].data());
          }
        });
  }
  const std::size_t known = curves.front().size();
  for (auto& list : curves) list.resize(known + labellings.size());
  workers.during(1, 1).run(labellings.size(), 16, [&](const Block& block) {
    for (std::size_t i = block.begin; i < block.end; ++i) {
      std::vector<Curve> own = finish(sums[i].data(), totals.pooled);
      for (std::size_t j = 0; j < own.size(); ++j)
        curves[j][known + i] = std::move(own[j]);
    }
  });
  if (moments != nullptr) *moments = find_moments(totals);
}

// Its factor turns a count into a share of the pairs that it could hold.
Cell LabelledCurves::cell_for(Panel panel, double sign) const {
  Cell cell = cell_of(sizes_, panel.from, panel.to);
  cell.factor = sign / cell.pairs();
  return cell;
}

std::vector<Curve> LabelledCurves::finish(
    const double* sums, const std::vector<double>& pooled) const {
  std::vector<Curve> curves;
  if (!is_difference_) {
    for (const Panel panel : panels_) {
      curves.push_back(estimator_.finish(sums, cell_for(panel).pairs()));
      sums += width_;
    }
    return curves;
  }
  std::vector<double> rest = pooled;
  for (std::size_t i = 0; i < width_; ++i) {
    rest[i] =
        above_rounding(pooled[i] - sums[i] - 2 * sums[width_ + i], pooled[i]);
  }
  const auto [smaller, larger] = panels_.back();
  Curve curve = estimator_.finish(sums, cell_for({smaller, smaller}).pairs());
  const Curve other =
      estimator_.finish(rest.data(), cell_for({larger, larger}).pairs());
  for (std::size_t i = 0; i < curve.size(); ++i) {
    curve[i] = smaller == 0 ? curve[i] - other[i] : other[i] - curve[i];
  }
  return {curve};
}

Curve LabelledCurves::standard_error(const std::vector<double>& sums,
                                     Cells cells) const {
  const auto n = static_cast<double>(points_.size());
  Curve se;
  double same = 0;
  double mutual = 0;
  for (std::size_t bin = 0; bin < estimator_.length() && !sums.empty(); ++bin) {
    const double* terms = &sums[bin * kTerms];
    same += terms[kSame];
    mutual += terms[kMutual];
    const Moments moments({n, terms[kTotal], same, mutual,
                           terms[kRowRow] - same, terms[kColumnColumn] - same,
                           terms[kRowColumn] - mutual});
    se.push_back(estimator_.area() * std::sqrt(moments.variance(cells)));
  }
  return se;
}

std::vector<CurveMoments> LabelledCurves::find_moments(
    const Piece& totals) const {
  std::vector<CurveMoments> moments;
  if (strata_ != nullptr) {
    for (Curve& mean : finish(totals.expected.data(), totals.pooled)) {
      moments.push_back({std::move(mean), {}});
    }
  } else if (is_difference_) {
    moments.push_back(
        {Curve(estimator_.length()),
         standard_error(totals.graph_sums,
                        {cell_for({0, 0}), cell_for({1, 1}, -1)})});
  } else {
    const auto n = static_cast<double>(points_.size());
    const Curve pooled = estimator_.finish(totals.pooled.data(), n * (n - 1));
    for (const Panel panel : panels_) {
      moments.push_back(
          {pooled, standard_error(totals.graph_sums, {cell_for(panel)})});
    }
  }
  return moments;
}

}  // namespace nnct
