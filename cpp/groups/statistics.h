// The statistics of groups, as steps on a table that has one cell for each result.
#pragma once

#include <cstddef>
#include <cstdint>

#include "cpp/formats/type.h"

namespace ndmask {

enum class GroupKernel : uint8_t {
  kCount,
  kSum,
  kProd,
  kMean,
  kVar,
  kStd,
  kResidual,
  kMin,
  kMax,
  kArgmin,
  kArgmax,
  kFirst,
  kLast
};

// How many routes beyond those of a chunk `consume` may read. Their values do not matter.
inline constexpr size_t kRoutesAhead = 32;

struct GroupStatistic {
  Type reads;
  Type writes;
  bool givesPlaces;  // As flat indices.
  size_t cellSize;
  // Makes empty cells. `centers` may be null.
  void (*reset)(void* cells, size_t count, const void* centers);
  // Adds each value to the cell that its route names. The first has the flat index `start`.
  // `isScattered` says that the cells are likely to be out of the cache.
  void (*consume)(void* cells, const uint32_t* routes, const void* values, size_t count,
                  size_t start, bool isScattered);
  // Adds every value to one cell. It is not for statistics that give places.
  void (*consumeRun)(void* cell, const void* values, size_t count);
  void (*merge)(void* cells, const void* later, size_t count);
  void (*finalize)(const void* cells, size_t count, double ddof, void* results, uint8_t* mask);
  void (*weigh)(const void* values, const void* weights, void* products, size_t count);
};

// For values that have been cast to `type`, which is a number.
const GroupStatistic& groupStatistic(GroupKernel kernel, Type type);

}  // namespace ndmask
