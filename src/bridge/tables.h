// Tables, with the graphs that they store and the nulls that draw them anew.
#pragma once

#include <functional>

#include "bridge/points.h"
#include "inference/tiles.h"
#include "tables/families.h"
#include "tables/shift_null.h"

namespace nnct {

Table to_table(SEXP counts);
GraphSums to_sums(SEXP sums);
Graph to_graph(SEXP stored);
std::vector<Method> to_methods(SEXP request);
CellRule to_cell_rule(SEXP request);

// An `nnct`, bare or with the tests that `request` asks for.
TestedTable to_tested_table(SEXP x);
TestedTable to_tested_table(SEXP x, SEXP request);

// The same for its `inner` tables and then itself. `request` may be NULL.
Layers to_layers(SEXP x, SEXP request);

// `shift` is as add_shifts() in R describes it.
ShiftedTables to_shifted_tables(SEXP shift, SEXP x, const Workers& workers);

// `null` has the `name` of a null, and its settings. `layers` are those of `x`.
Null<Layers> to_null(SEXP null, SEXP x, const Layers& layers,
                     const Workers& workers);

SEXP from_graph(const Graph& graph);
// For a stored graph that has its `labels` and `tiles`.
SEXP with_tiled_map(SEXP stored,
                    const std::function<SEXP(const TiledMap&)>& use);
SEXP from_without_tiles(const WithoutTiles& found);

SEXP from_table(const Table& table);
SEXP from_sums(const GraphSums& sums);
SEXP from_cells(const CellCounts& cells, Doubt doubt);

}  // namespace nnct
