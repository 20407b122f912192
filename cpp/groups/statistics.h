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

// The elements of a chunk that count: where each is in the chunk, and its cell.
struct Members {
  static constexpr size_t kLookahead = 16;

  size_t start;  // The flat index of the chunk.
  size_t count;
  const uint16_t* places;
  const size_t* cells;  // Followed by kLookahead more, of any value.
};

struct GroupStatistic {
  Type reads;
  Type writes;
  bool givesPlaces;  // As flat indices.
  size_t cellSize;
  // Makes empty cells. `centers` may be null.
  void (*reset)(void* cells, size_t count, const void* centers);
  void (*consume)(void* cells, const Members& members, const void* values);
  void (*merge)(void* cells, const void* later, size_t count);
  void (*finalize)(const void* cells, size_t count, double ddof, void* results, uint8_t* mask);
  void (*weigh)(const void* values, const void* weights, void* products, size_t count);
};

// For values that have been cast to `type`, which is a number.
const GroupStatistic& groupStatistic(GroupKernel kernel, Type type);

}  // namespace ndmask
