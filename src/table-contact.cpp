// Bindings for R/table-contact.R and R/table-sources.R.
#include "bridge/tables.h"
#include "tables/contact.h"

using namespace nnct;

// Gives vectors by cell, and matrices of cells by the tile that is left out,
// whose last column has them all. Without an `alternative` it has no p-values.
// [[Rcpp::export(rng = false)]]
SEXP cpp_contacts(SEXP graph, SEXP request, SEXP control) {
  const Engine engine(control);
  return with_tiled_map(graph, [&](const TiledMap& map) {
    const auto is_fixed = read<std::vector<bool>>(request, "fixed");
    const auto counted = read<std::vector<bool>>(request, "counted");
    require_intact(static_cast<int>(is_fixed.size()) == map.classes &&
                   counted.size() == is_fixed.size());
    const bool is_tested = !Rf_isNull(field(request, "alternative"));
    const bool is_turned = read<bool>(request, "is_turned");
    const Graph turned =
        is_turned ? turned_links(map.graph, map.labels, counted) : Graph();
    const std::vector<Contact> cells =
        find_contacts({is_turned ? turned : map.graph, map.labels, map.strata,
                       map.tiles, map.classes},
                      is_fixed, counted, is_tested);
    Fields fields;
    const auto add = [&](const char* name, int first,
                         const std::function<double(const Contact&, int)>& of) {
      std::vector<double> values;
      for (int tile = first; tile <= kTiles; ++tile, checkpoint()) {
        for (const Contact& cell : cells) values.push_back(of(cell, tile));
      }
      fields.add(name, first == 0 ? from_matrix(values, cells.size())
                                  : from_values(values));
    };
    for (const auto& [name, part] : {std::pair("bases", &Contact::bases),
                                     {"observed", &Contact::observed},
                                     {"expected", &Contact::expected}}) {
      add(name, 0, [own = part](const Contact& cell, int tile) {
        return (cell.*own)[tile];
      });
    }
    for (const auto& [name, part] : {std::pair("above", &OddsSums::above),
                                     {"below", &OddsSums::below},
                                     {"spread", &OddsSums::spread}}) {
      add(name, 0, [own = part](const Contact& cell, int tile) {
        return cell.odds[tile].*own;
      });
    }
    add("most", kTiles, [](const Contact& cell, int) { return cell.most; });
    add("variance", kTiles,
        [](const Contact& cell, int) { return cell.chances.variance(); });
    if (!is_tested) return fields.list();
    add("p_value", kTiles,
        [side = to_alternative(request)](const Contact& cell, int) {
          return cell.chances.p_value(cell.observed.back(), side);
        });
    return fields.list();
  });
}
