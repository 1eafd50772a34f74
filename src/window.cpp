// Bindings for R/window.R and R/null-shifts-ground.R.
#include "bridge/points.h"
#include "geometry/rings.h"

using namespace nnct;

// `holes` is empty unless the rings are known to be valid.
// [[Rcpp::export(rng = false)]]
SEXP cpp_tidy_rings(SEXP given, SEXP holes, SEXP control) {
  const Engine engine(control);
  const auto is_hole = from_r<std::vector<bool>>(holes);
  std::vector<Ring> rings = to_rings(given);
  if (is_hole.empty()) rings = orient_rings(rings, engine.workers());
  for (std::size_t i = 0; i < is_hole.size(); ++i) {
    Ring& ring = rings.at(i);
    if ((signed_area(ring) < 0) != is_hole[i])
      std::reverse(ring.begin(), ring.end());
  }
  rings = dissolve_rings(rings);
  std::vector<SEXP> result;
  std::vector<double> areas;
  for (const Ring& ring : rings) {
    PlanarPoints corners;
    for (const Point corner : ring) corners.add(corner);
    result.push_back(Fields().add("x", corners.x).add("y", corners.y).list());
    areas.push_back(signed_area(ring));
  }
  return Fields().add("rings", result).add("areas", areas).list();
}

// As range() with `na.rm`, but quicker.
// [[Rcpp::export(rng = false)]]
SEXP cpp_range(SEXP axis) {
  const Call call;
  const Range<double> values = reals(axis);
  const auto [low, high] = range_of(values.first, values.size());
  return from_values({low, high});
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_contains(SEXP window, SEXP axes, SEXP control) {
  const Engine engine(control);
  const Window region = to_window(window).value();
  const Coordinates points = to_coordinates(axes);
  SEXP result = new_vector(LGLSXP, points.size);
  int* inside = LOGICAL(result);
  engine.workers().run(points.size, 512, [&](const Block& block) {
    for (std::size_t row = block.begin; row < block.end; ++row) {
      inside[row] = region.contains(points.planar(row));
    }
  });
  return result;
}

// [[Rcpp::export(rng = false)]]
double cpp_mean_steps(SEXP shift, SEXP control) {
  const Engine engine(control);
  return Torus(to_ground(shift), to_coordinates(field(shift, "axes"))).steps();
}

// One shift of all the points together, by a `move` in shares of the torus's
// sides. Tests of the walk itself call it.
// [[Rcpp::export(rng = false)]]
SEXP cpp_walk(SEXP shift, SEXP move, bool is_mirrored) {
  const Call call;
  const auto shares = from_r<std::vector<double>>(move);
  const Coordinates points = to_coordinates(field(shift, "axes"));
  const Torus torus(to_ground(shift), points);
  std::vector<Place> places(points.size);
  for (std::size_t row = 0; row < points.size; ++row)
    places[row] = torus.place_of(points.planar(row));
  const std::vector<Place> from = places;
  if (!torus.walk({from.data(), from.data() + from.size()},
                  {shares.at(0), shares.at(1)}, is_mirrored, places.data())) {
    Torus::refuse_thin();
  }
  PlanarPoints moved;
  for (const Place place : places) moved.add(torus.point_at(place));
  return Fields().add("x", moved.x).add("y", moved.y).list();
}
