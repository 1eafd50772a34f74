#include "geometry/place_tree.h"

#include <cmath>
#include <nanoflann.hpp>
#include <utility>

namespace nnct {
namespace {

// The data set, as nanoflann asks for it.
struct TreePlaces {
  std::size_t kdtree_get_point_count() const { return all.size(); }
  double kdtree_get_pt(std::size_t place, std::size_t axis) const {
    if (building) (*building)();
    return all[place][axis];
  }
  template <class Bounds>
  bool kdtree_get_bbox(Bounds& /*unknown*/) const {
    return false;
  }

  std::vector<Location<2>> all;
  Pace* building;  // lets Ctrl-C stop the building of the tree
};

// Its result set.
struct TreeVisits {
  using DistanceType = double;

  // It passes on only what lies strictly within this.
  double worstDist() const { return reach + reach * 1e-15 + 1e-300; }
  bool addPoint(double squared, std::size_t place) const {
    visit(squared, static_cast<int>(place));
    return true;
  }
  static bool full() { return true; }
  static void sort() {}

  const double& reach;
  const std::function<void(double, int)>& visit;
};

}  // namespace

struct PlaceTree::Index {
  explicit Index(std::vector<Location<2>> all)
      : places{std::move(all), &pace}, tree(2, places, {kMostInLeaf}) {
    places.building = nullptr;
  }

  static constexpr std::size_t kMostInLeaf = 16;

  Pace pace;
  TreePlaces places;
  nanoflann::KDTreeSingleIndexAdaptor<
      nanoflann::L2_Simple_Adaptor<double, TreePlaces>, TreePlaces, 2>
      tree;
};

PlaceTree::PlaceTree(std::vector<Location<2>> places)
    : index_(std::make_unique<Index>(std::move(places))) {}

PlaceTree::~PlaceTree() = default;

void PlaceTree::search(const Location<2>& from, const double& reach,
                       const std::function<void(double, int)>& visit) const {
  TreeVisits visits{reach, visit};
  index_->tree.findNeighbors(visits, from.data());
}

}  // namespace nnct
