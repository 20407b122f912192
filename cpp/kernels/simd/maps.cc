// Joins the parts of the elementwise table.
#include "cpp/kernels/libm/maps.h"

#include <algorithm>
#include <vector>

#include "cpp/kernels/simd/map_topics.h"
#include "cpp/kernels/simd/tables.h"

namespace ndmask::NDMASK_SIMD {
namespace {

void addRow(std::vector<MapOp>& table, const MapOp& row) {
  const auto known = std::ranges::find(table, row.name, &MapOp::name);
  if (known == table.end()) {
    table.push_back(row);
    return;
  }
  for (size_t type = 0; type < kTypeCount; ++type) {
    if (const MapKernel kernel = row.kernels.entries[type]) known->kernels.entries[type] = kernel;
  }
}

}  // namespace

std::span<const MapOp> mapOps() {
  // Never destroyed, since a worker may still be in a kernel when the process exits.
  static const auto& joined = *[] {
    auto* table = new std::vector<MapOp>;
    for (const auto topic :
         {logicMaps(), arithmeticMaps(), roundingMaps(), transcendentalMaps(), libmMaps()}) {
      for (const MapOp& row : topic) addRow(*table, row);
    }
    return table;
  }();
  return joined;
}

}  // namespace ndmask::NDMASK_SIMD
