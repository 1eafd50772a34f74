// From a site's nearest sites to its weighted edges.
#ifndef NNCT_GEOMETRY_TIE_RULES_H
#define NNCT_GEOMETRY_TIE_RULES_H

#include <vector>

#include "geometry/graph.h"
#include "geometry/site_tree.h"

namespace nnct {

enum class Ties { kSplit, kFirst, kAll };

// Where the k-th distance cuts a list of neighbours, nearest first.
struct Cut {
  int closer_end = 0;  // sites before this one are closer than the k-th point
  int tied_end = 0;    // and from there to this one they tie with it
  double share = 0;    // the weight of a tied point, if all get the same
  double distance = 0;
};

// Sets one cut for each of the rising `ks`.
void find_cuts(const std::vector<Neighbor>& neighbors,
               const std::vector<int>& ks, double tolerance,
               std::vector<Cut>& cuts);

// Adds the edges of a site under Ties::kSplit or Ties::kAll.
void add_shared_edges(const std::vector<Neighbor>& neighbors,
                      const std::vector<Cut>& cuts, Ties ties,
                      Array<Edge>& edges);

// For Ties::kFirst: sets `ranked` to points by distance and then by row, as
// many as any point of the site needs for `k` neighbours.
void rank_points(const std::vector<Neighbor>& neighbors, int k,
                 double tolerance, const Array<int>& first_point,
                 const Array<int>& rows, std::vector<int>& ranked);

// Adds the edges from `point` to the first ranked points other than itself.
void add_ranked_edges(int point, const std::vector<int>& ranked,
                      const std::vector<int>& ks, Array<Edge>& edges);

}  // namespace nnct

#endif
