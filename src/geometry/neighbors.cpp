#include "geometry/neighbors.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <numeric>
#include <tuple>
#include <utility>

#include "geometry/site_tree.h"
#include "geometry/sites.h"
#include "runtime/small_sort.h"

namespace nnct {
namespace {

constexpr double kMostLinks = 2e8;
constexpr double kRoomForTies = 0.25;  // in edges for each site

// So many pieces are filled at a time, and then their memory serves again.
constexpr std::size_t kPiecesInRound = 64;

// The edges of consecutive nodes, and their totals for each k.
struct Piece {
  int first_node = 0;
  int last_node = 0;
  Array<Edge> edges;
  std::vector<double> distance;
  std::vector<double> tied_points;
};

template <int Dim>
class GraphBuilder {
 public:
  GraphBuilder(const Indexed<Dim>& index, const GraphOptions& options,
               const Workers& workers)
      : sites_(index.sites),
        options_(options),
        tree_(index.tree),
        query_{options.ks.back(),
               options.tolerance.value_or(sites_.rounding) * sites_.scale,
               {},
               {}},
        // Lattices tie a few sites per neighbour. Far more than that means a
        // graph on its way to n * n edges.
        edge_limit_(
            std::min(4e8, 1e7 + 32.0 * query_.k * sites_.first_point.back())) {
    if (options.edge == EdgeRule::kTorus) {
      // Scaled points lie within 2 of each other, so longer sides never wrap.
      query_.torus = {std::min(8.0, options.window->width() * sites_.scale),
                      std::min(8.0, options.window->height() * sites_.scale)};
    }
    if (options.radius) {
      query_.radius = chord_of(*options.radius);
      for (const double radius : options.inner_radii)
        inner_limits_.push_back(chord_of(radius) + query_.tolerance);
      edge_limit_ = kMostLinks;
      sampled_edges_ = sample_edges();
      expected_edges_ = 1 + 1.1 * sampled_edges_;
    }
    if (!options.reach) plain_ = tree_.plain_nearest(query_, workers);
  }

  double sampled_links() const {
    return sampled_edges_ * static_cast<double>(sites_.locations.size());
  }

  // How many sites to search at a time.
  std::size_t block_size() const {
    return static_cast<std::size_t>(std::max(64.0, 8192 / expected_edges_));
  }

  // Fills `Graph::nearest`, unless there is a pile or a tie.
  bool find_one_each(Neighbors& result, const Workers& workers) {
    if (plain_.size() != sites_.rows.size()) return false;
    std::vector<double> totals(block_count(plain_.size(), block_size()));
    std::atomic<bool> is_tied{false};
    workers.run(plain_.size(), block_size(), [&](const Block& block) {
      Query query = query_;
      Nearest nearest;
      double total = 0;
      for (auto site = static_cast<int>(block.begin);
           site < static_cast<int>(block.end); ++site) {
        if (plain_[site] < 0) {
          if (is_tied) return;
          query.tolerance = tolerance_at(site);
          tree_.search(site, query, nearest);
          const std::vector<Neighbor>& found = nearest.found;
          if (found.size() > 1 &&
              found[1].distance - found[0].distance <= query.tolerance) {
            is_tied = true;
            return;
          }
          plain_[site] = found[0].site;
        }
        total += measure(site, plain_[site], result);
      }
      totals[block.index] = total;
    });
    if (is_tied) return false;
    result.mean_distance = {std::accumulate(totals.begin(), totals.end(), 0.0)};
    result.tied_points = {0};
    result.graph.nearest = std::move(plain_);
    return true;
  }

  // Leaves in `first_edge` the offsets of the piece's nodes within the piece.
  // The piece is built here, apart from the other threads' cache lines, and
  // takes over the memory of `spare`.
  Piece search(int first_site, int last_site, Array<Edge> spare,
               Neighbors& result) {
    const std::vector<int>& ks = options_.ks;
    const bool by_point = options_.ties == Ties::kFirst;
    const int first_node =
        by_point ? sites_.first_point[first_site] : first_site;
    Piece piece{first_node, first_node, std::move(spare),
                std::vector<double>(ks.size()), std::vector<double>(ks.size())};
    piece.edges.clear();
    // One tie must not move all the edges to a larger array.
    piece.edges.reserve(static_cast<std::size_t>(
        (last_site - first_site) * (expected_edges_ + kRoomForTies)));

    Query query = query_;
    Nearest nearest;
    std::vector<Cut> cuts(ks.size());
    std::vector<int> ranked;
    std::size_t closed = 0;
    std::size_t counted = 0;
    const auto close_node = [&] {
      if (piece.edges.size() > closed + 1) sort_by_target(piece.edges, closed);
      result.graph.first_edge[piece.last_node++] = static_cast<int>(closed);
      closed = piece.edges.size();
    };
    for (int site = first_site; site < last_site; ++site) {
      site = add_plain_sites(site, last_site, piece, result);
      closed = piece.edges.size();
      if (site == last_site) break;
      const int first = sites_.first_point[site];
      const int last = sites_.first_point[site + 1];
      query.tolerance = tolerance_at(site);
      tree_.search(site, query, nearest);
      if (!query_.radius) {
        find_cuts(nearest.found, ks, query.tolerance, cuts);
        record_cuts(cuts, first, last, piece, result);
        if (options_.reach) {
          cut_beyond(chord_of(*options_.reach) + query.tolerance, nearest.found,
                     cuts);
        }
      }
      if (query_.radius) {
        for (const Neighbor& neighbor : nearest.found) {
          int layer = 0;
          for (const double limit : inner_limits_)
            layer += neighbor.distance > limit;
          piece.edges.emplace_back(neighbor.site, layer, 1.0);
        }
        close_node();
      } else if (by_point) {
        rank_points(nearest.found, query.k, query.tolerance, sites_.first_point,
                    sites_.rows, ranked);
        for (int point = first; point < last; ++point) {
          add_ranked_edges(point, ranked, ks, piece.edges);
          close_node();
        }
      } else {
        add_shared_edges(nearest.found, cuts, options_.ties, piece.edges);
        close_node();
      }
      if (nearest.found.size() > 256) {
        count_edges(closed - std::exchange(counted, closed));
      }
    }
    count_edges(closed - counted);
    return piece;
  }

 private:
  // One point whose nearest is one point needs no tie rule. Adds the run of
  // such sites that starts at `first`, and gives its end.
  int add_plain_sites(int first, int limit, Piece& piece,
                      Neighbors& result) const {
    if (plain_.empty()) return first;
    int last = first;
    while (last < limit && plain_[last] >= 0 && sites_.size(last) == 1 &&
           sites_.size(plain_[last]) == 1)
      ++last;
    auto offset = static_cast<int>(piece.edges.size());
    piece.edges.resize(offset + last - first);
    Edge* edges = piece.edges.data();
    int* first_edge = result.graph.first_edge.data() + piece.last_node;
    const bool by_point = options_.ties == Ties::kFirst;
    double total = piece.distance[0];
    for (int site = first; site < last; ++site) {
      const int other = plain_[site];
      total += measure(site, other, result);
      edges[offset] = {by_point ? sites_.first_point[other] : other, 0, 1.0};
      *first_edge++ = offset++;
    }
    piece.distance[0] = total;
    piece.last_node += last - first;
    return last;
  }

  // Records the distance from a site's one point, and gives it as scaled.
  double measure(int site, int other, Neighbors& result) const {
    const double distance = std::sqrt(
        squared_distance<Dim>(sites_.locations[site], sites_.locations[other]));
    result.kth_distance[sites_.first_point[site]] = distance / sites_.scale;
    return distance;
  }

  // A stray's distances have more rounding error than the others'.
  double tolerance_at(int site) const {
    if (options_.tolerance) return query_.tolerance;
    return std::max(
        query_.tolerance,
        rounding_tolerance(magnitude_of<Dim>(sites_.locations[site])));
  }

  double chord_of(double radius) const {
    if (options_.sphere_radius) {
      const double diameter = 2 * *options_.sphere_radius;
      radius = diameter * std::sin(std::min(kPi / 2, radius / diameter));
    }
    return std::min(8.0, radius * sites_.scale);
  }

  // The edges of an average site, from a sample. It refuses a radius that is
  // too large before any memory is taken.
  double sample_edges() const {
    const auto sites = static_cast<double>(sites_.locations.size());
    const int samples = static_cast<int>(std::min(1000.0, 1 + sites / 16));
    Nearest nearest;
    double edges = 0;
    for (int i = 0; i < samples; ++i) {
      tree_.search(static_cast<int>((i + 0.5) * sites / samples), query_,
                   nearest);
      edges += static_cast<double>(nearest.found.size()) / samples;
      if (edges * sites > edge_limit_) refuse_edges();
      checkpoint();
    }
    return edges;
  }

  [[noreturn]] void refuse_edges() const {
    throw InputError(
        query_.radius
            ? "Too many neighbours: this `radius` gives more than the limit of "
              "200,000,000 links. Use a smaller one."
            : "Too many distinct locations tie as nearest neighbours. Lower "
              "`tolerance`, or look for a stray coordinate far from the rest.");
  }

  static void sort_by_target(Array<Edge>& edges, std::size_t from) {
    const auto before = [](const Edge& a, const Edge& b) {
      return std::tie(a.target, a.layer) < std::tie(b.target, b.layer);
    };
    small_sort(
        edges.data() + from, edges.size() - from,
        [](const Edge& edge) {
          return static_cast<std::uint32_t>(edge.target);
        },
        before);
  }

  // For the points from `first` to `last`, which share a site.
  void record_cuts(const std::vector<Cut>& cuts, int first, int last,
                   Piece& piece, Neighbors& result) const {
    const int points = last - first;
    for (std::size_t layer = 0; layer < cuts.size(); ++layer) {
      double distance = cuts[layer].distance;
      if (options_.sphere_radius) {
        distance =
            arc_over(distance, 2 * *options_.sphere_radius * sites_.scale);
      }
      piece.distance[layer] += points * distance;
      if (cuts[layer].share < 1) piece.tied_points[layer] += points;
      std::fill_n(&result.kth_distance[layer * sites_.rows.size() + first],
                  points, distance / sites_.scale);
    }
  }

  void count_edges(std::size_t added) {
    checkpoint();
    if (static_cast<double>(edge_count_ += added) > edge_limit_) refuse_edges();
  }

  const Sites<Dim>& sites_;
  const GraphOptions& options_;
  const SiteTree<Dim>& tree_;
  Query query_;
  Array<int> plain_;
  std::vector<double> inner_limits_;
  double edge_limit_;
  double sampled_edges_ = 0;          // of a site
  double expected_edges_ = query_.k;  // the same, a little generously
  std::atomic<std::size_t> edge_count_{0};
};

// With these pieces, the share `done` of all the sites has been searched.
void append_pieces(const std::vector<Piece>& pieces, double done,
                   Neighbors& result, const Workers& workers) {
  Graph& graph = result.graph;
  std::vector<int> offsets{static_cast<int>(graph.edges.size())};
  for (const Piece& piece : pieces) {
    offsets.push_back(offsets.back() + static_cast<int>(piece.edges.size()));
    add_to(result.mean_distance, piece.distance);
    add_to(result.tied_points, piece.tied_points);
  }
  const int edges = graph.first_edge.back() = offsets.back();
  if (done < 1 && static_cast<std::size_t>(edges) > graph.edges.capacity()) {
    // A dense first corner must not claim room as if all the rest were like it.
    const double foreseen = edges / std::max(done, 1.0 / 32);
    graph.edges.reserve(
        static_cast<std::size_t>(1.2 * std::min(foreseen, edges + kMostLinks)));
  }
  graph.edges.resize(edges);
  workers.run(pieces.size(), 1, [&](const Block& block) {
    const Piece& piece = pieces[block.index];
    const int offset = offsets[block.index];
    std::copy(piece.edges.begin(), piece.edges.end(),
              graph.edges.begin() + offset);
    for (int node = piece.first_node; node < piece.last_node; ++node) {
      graph.first_edge[node] += offset;
    }
  });
}

template <int Dim>
void find_edges(GraphBuilder<Dim>& builder, std::size_t site_count,
                Neighbors& result, const Workers& workers) {
  const std::size_t block_size = builder.block_size();
  std::vector<Piece> pieces;
  for (std::size_t first = 0, last = 0; first < site_count; first = last) {
    last = std::min(site_count, first + kPiecesInRound * block_size);
    pieces.resize(block_count(last - first, block_size));
    workers.during(first, last, site_count)
        .run(last - first, block_size, [&](const Block& block) {
          Piece& piece = pieces[block.index];
          piece = builder.search(static_cast<int>(first + block.begin),
                                 static_cast<int>(first + block.end),
                                 std::move(piece.edges), result);
        });
    append_pieces(pieces,
                  static_cast<double>(last) / static_cast<double>(site_count),
                  result, workers.during(last, last, site_count));
  }
}

template <int Dim>
Neighbors find_neighbors_in(Indexed<Dim>& index, const Coordinates& points,
                            const GraphOptions& options, const Workers& workers,
                            Purpose purpose) {
  Sites<Dim>& sites = index.sites;
  const std::size_t site_count = sites.locations.size();
  const bool by_point = options.ties == Ties::kFirst;
  Neighbors result;
  result.tolerance = options.tolerance.value_or(sites.rounding);
  Graph& graph = result.graph;
  graph.layers =
      static_cast<int>(options.ks.size() + options.inner_radii.size());
  if (!options.radius)
    result.kth_distance.resize(points.size * options.ks.size());

  GraphBuilder<Dim> builder(index, options, workers.during(0, 0, 1));
  const bool may_be_plain =
      purpose == Purpose::kTable && options.edge == EdgeRule::kNone;
  if (!may_be_plain ||
      !builder.find_one_each(result, workers.during(0, 0, 1))) {
    graph.first_edge.resize((by_point ? points.size : site_count) + 1);
    find_edges(builder, site_count, result, workers);
  }
  for (double& distance : result.mean_distance) {
    distance = distance / static_cast<double>(points.size) / sites.scale;
  }
  result.piles = find_piles(sites.first_point);
  graph.first_point = std::move(sites.first_point);
  if (by_point && !result.piles.empty()) {
    graph.first_point.resize(points.size + 1);
    std::iota(graph.first_point.begin(), graph.first_point.end(), 0);
  }
  result.rows = std::move(sites.rows);
  if (options.edge == EdgeRule::kBuffer)
    apply_buffer(points, options, result, workers);
  return result;
}

}  // namespace

double expected_links(const Coordinates& points, const GraphOptions& options,
                      const Workers& workers) {
  return std::visit(
      [&](const auto& own) {
        return GraphBuilder(own, options, workers).sampled_links();
      },
      index_sites(points, options.tolerance, workers));
}

Neighbors find_neighbors(SiteIndex&& index, const Coordinates& points,
                         const GraphOptions& options, const Workers& workers,
                         Purpose purpose) {
  return std::visit(
      [&](auto& own) {
        return find_neighbors_in(own, points, options, workers, purpose);
      },
      index);
}

Neighbors find_neighbors(const Coordinates& points, const GraphOptions& options,
                         const Workers& workers, Purpose purpose) {
  return find_neighbors(index_sites(points, options.tolerance, workers), points,
                        options, workers, purpose);
}

}  // namespace nnct
