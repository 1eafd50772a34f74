// Stands in for the real header, which is slow to compile. Rnanoflann's copy of
// nanoflann includes it for one call, which geometry/morton_tree.h replaces.
#pragma once
