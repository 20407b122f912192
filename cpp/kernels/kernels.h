// The inner loops, as tables of function pointers: one set for each instruction set. Every kernel
// takes packed, aligned values in the host's byte order; stream/ brings data into that form.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "cpp/formats/limits.h"
#include "cpp/formats/type.h"
#include "cpp/runtime/prefetch.h"

namespace ndmask {

using CastKernel = void (*)(const void* in, void* out, size_t count);

// A null entry on a path that Converter takes means that the bits stay as they are.
struct CastTable {
  PerType<PerType<CastKernel>> convert;  // [from][to], to or from a hub type.
  // [hub][to], with values limited to the range of `to`. Null if `convert` needs no help with that.
  PerType<PerType<CastKernel>> saturate;
  // Rounds to odd, which keeps enough of the value for a second rounding to be correct.
  PerType<CastKernel> toOddDouble;
};

inline constexpr size_t kMaxMapInputs = 4;

// `format` describes the type that the caller asked for, which may be narrower than the kernel's.
using MapKernel = void (*)(const void* const* in, void* out, size_t count, const Limits& format);

// Streamed stores go past the caches, which saves reading the memory that they replace. They need
// an address that is a multiple of kStreamAlignment, and a fence before another thread reads.
enum class Stores : uint8_t { kCached, kStreamed };
inline constexpr size_t kStreamAlignment = 16;

// A whole masked operation in one loop: `out` gets `kept` wherever `mask` is not 0. If
// `masksNonFinite`, results that are not finite first join the mask, which must hold 0s and 1s.
using MaskedMapKernel = void (*)(const void* const* in, const void* kept, uint8_t* mask, void* out,
                                 size_t count, bool masksNonFinite, Stores stores);

struct MapOp {
  std::string_view name;
  size_t arity = 0;
  bool isPredicate = false;  // Gives bools, and not values of its inputs' type.
  bool divides = false;      // Its second input is a divisor.
  PerType<MapKernel> kernels;
  // Only for operations so cheap that memory would idle during further loops over the results.
  PerType<MaskedMapKernel> maskedKernels{};
};

// The order of additions, as lib/backend/summation.ts defines it.
inline constexpr size_t kBlock = 2048;
inline constexpr size_t kLanes = 32;
inline constexpr size_t kShortLine = 64;

// The running states of many reductions, one array ("plane") for each field of the state.
struct Cells {
  // Kernels may touch this many bytes past the last cell of a plane.
  static constexpr size_t kSlack = 64;

  std::byte* planes;
  size_t planeBytes;
};

// Equal rows at equal distances, wherever they lie.
struct Rows {
  const std::byte* first;
  ptrdiff_t stride;

  template <class T>
  [[nodiscard]] const T* row(size_t index) const {
    return reinterpret_cast<const T*>(first + (static_cast<ptrdiff_t>(index) * stride));
  }
};

// Bytes from an element, and from its flag, to those that are worth prefetching beside it.
struct Ahead {
  ptrdiff_t values = kStreamLookahead;
  ptrdiff_t mask = kCacheLine;
};

// A matrix of values and their mask. Column c feeds cell c, one row after another.
struct Panel {
  Rows values;
  Rows mask;
  size_t rows;
  size_t columns;
  size_t position = 0;  // In its line, of the element that lane 0 gets beside the first row.
  Ahead ahead{};
};

// One block of a line. Its elements are adjacent.
struct Run {
  const void* values;
  const uint8_t* mask;
  size_t count;
  size_t position;  // In the line, of the first.
};

// The cells of one block: `lanes` interleaved reductions for each of `width` results, with lane l
// of result c in cell l * width + c.
struct Block {
  Cells cells;
  size_t lanes;
  size_t width;
};

struct Results {
  std::byte* values;
  uint8_t* mask;
  const std::byte* seeds;  // Null, or for each result an initial value or a known mean.
  double ddof;
  size_t count;
};

struct Reducer {
  size_t planes = 0;
  bool sequential = false;  // Must see its elements in order, in one lane and one block.
  bool isExact = false;     // Rounds nothing, so any number of lanes gives the same bits.
  // If set, this runs over each block first, and `start` gets its folded cells as `prior`.
  const Reducer* firstPass = nullptr;
  void (*start)(const Block& block, Cells prior) = nullptr;
  void (*accumulate)(Cells cells, const Panel& panel, size_t lanes) = nullptr;
  void (*fold)(const Block& block) = nullptr;  // Leaves each result in lane 0.
  // If set, it does all of the above for a run in kLanes lanes, and stores only the one cell.
  void (*reduceRun)(const Run& run, Cells cell) = nullptr;
  // The same for runs that are far apart in memory, into cells that are `distance` apart.
  void (*reduceAbreast)(const std::array<Run, kStreams>& runs, Cells cells,
                        size_t distance) = nullptr;
  void (*merge)(Cells earlier, Cells later, size_t count) = nullptr;
  void (*finish)(Cells cells, const Results& results) = nullptr;
};

struct ReduceOp {
  std::string_view name;
  PerType<const Reducer*> reducers;
};

// Advances `width` running values by `rows` packed rows, writing each step to `out`. If `starts`,
// the first row sets them.
using ScanKernel = void (*)(const void* in, const uint8_t* mask, void* out, size_t rows,
                            size_t width, void* running, bool starts);

struct ScanOp {
  std::string_view name;
  PerType<ScanKernel> kernels;
};

// How the bits of a number map, one to one, to an unsigned key that has the order of a sort. By
// default they stay as they are.
struct KeyFormat {
  uint64_t allBits = ~uint64_t{0};
  uint64_t signBit = 0;   // Of a float. A number that has it gets all its bits flipped,
  uint64_t flip = 0;      // and any other number only these.
  uint64_t rotation = 0;  // This is then subtracted, with wrapping.
  // Keys that tie: these two with each other, and all from `last` on, which for floats are NaN.
  uint64_t negativeZero = 0;
  uint64_t zero = 0;
  uint64_t last = ~uint64_t{0};
};

// Cells of 2^shift keys from `low` to `high`, numbered from 1 or 2. Keys beyond go to the end
// cells. Those that tie with the format's `zero` or `last` get cells of their own, in their order.
struct KeyGrid {
  KeyFormat format;
  uint64_t low;
  uint64_t high;
  int shift;
  uint16_t maskedCell;
};

// How many keys are below a pivot, and how many above it.
struct Sides {
  size_t below;
  size_t above;
};

// Bits and keys are both 64 bits wide, and a kernel may work in place.
struct KeyKernels {
  void (*encode)(const void* bits, uint64_t* keys, size_t count, KeyFormat format, bool mergesTies);
  void (*decode)(const void* keys, uint64_t* bits, size_t count, KeyFormat format);
  void (*findCells)(const void* keys, const uint8_t* mask, uint16_t* cells, size_t count,
                    KeyGrid grid);
  // Packs the keys on each side of the pivot. Both places need room for all, and one may be `keys`.
  // A side with a null place is only counted.
  Sides (*split)(const uint64_t* keys, size_t count, uint64_t pivot, uint64_t* below,
                 uint64_t* above);
  // For 1 to `shortLength` keys. Its time grows with their square.
  void (*sortShort)(uint64_t* keys, size_t count);
  size_t shortLength;  // At least 16.
};

// How many unmasked values were below two bounds, neither below nor above them, and above them.
struct Sifted {
  size_t below;
  size_t kept;
  size_t above;
};

// Two bounds for each of some columns, as the bits of values, and what has come of the rows so far.
struct ColumnSieves {
  static constexpr size_t kMostRows = 4;  // In one panel.
  // A word has a bit for each value of a strip, so the loop over its hits mispredicts only once.
  static constexpr size_t kStripWidth = 64 / kMostRows;

  struct Catch {
    // The room that is left for values between the bounds. If none is, some may have been dropped.
    uint64_t* next;
    const uint64_t* end;
    size_t atLow;
    size_t atHigh;
  };

  const uint64_t* low;
  const uint64_t* high;
  uint64_t* below;
  Catch* catches;
};

// For the widened types of one word. NaN is between any bounds.
struct SieveKernels {
  // `kept` needs room for all, and may be `values`. It prefetches `ahead` bytes on.
  Sifted (*siftLine)(const void* values, const uint8_t* mask, size_t count, uint64_t low,
                     uint64_t high, uint64_t* kept, ptrdiff_t ahead) = nullptr;
  void (*siftRows)(const Panel& panel, const ColumnSieves& sieves) = nullptr;
};

// Packed matrices: `a` is rows by depth, `b` is depth by columns, and `sums` is rows by columns.
// Each is followed by Cells::kSlack spare bytes, and a kernel may overwrite masked values.
struct Factors {
  void* a;
  void* b;
  const uint8_t* aMask;
  const uint8_t* bMask;
  bool isMasked;  // If not, both masks are all zeros.
  void* sums;
  size_t rows;
  size_t depth;
  size_t columns;
};

struct ProductKernels {
  // The sum of the unmasked products of one block, in lanes.
  void (*dot)(const void* a, const void* b, const uint8_t* mask, size_t count,
              void* total) = nullptr;
  // Adds the terms to the sums, one after another.
  void (*multiply)(const Factors& factors) = nullptr;
  Reducer sums;  // Only merges.
};

// Of some integers. Each is kept as its distance from the lowest of its type, so all order alike.
struct IntegerRange {
  uint64_t least = ~uint64_t{0};
  uint64_t greatest = 0;
};

// Widens `range` to take in the values whose flag is 0, or all if `flags` is null.
using RangeKernel = void (*)(const void* values, const uint8_t* flags, size_t count,
                             IntegerRange& range);

struct Kernels {
  std::string_view name;
  const CastTable& casts;
  std::span<const MapOp> maps;
  std::span<const ReduceOp> reductions;
  std::span<const ScanOp> scans;
  KeyKernels keys;
  const PerType<SieveKernels>& sieves;
  const PerType<ProductKernels>& products;
  PerType<RangeKernel> ranges;
  // out = a || b, or a || !b, as 0 or 1. `out` may be `a`.
  void (*uniteFlags)(const uint8_t* a, const uint8_t* b, bool invert, uint8_t* out, size_t count);
  // out[i] = flags[i] != 0 ? flagged[i] : clear[i]. `out` may be either of them.
  void (*choose)(const uint8_t* flags, const std::byte* flagged, const std::byte* clear,
                 std::byte* out, size_t count, size_t itemsize, Stores stores);
  // Copies the items whose flag is 0 and writes to no other, not even its own value, since another
  // thread may own it. Returns how many items it got through: none, if the CPU has no such store.
  size_t (*storeUnflagged)(const std::byte* from, const uint8_t* flags, std::byte* to, size_t count,
                           size_t itemsize);
  size_t (*countClear)(const uint8_t* flags, size_t count);
  // Packs the items whose flag is 0 into `to`, which has room for all, and returns their number.
  // `to` may be `from`.
  size_t (*compact)(const std::byte* from, const uint8_t* flags, std::byte* to, size_t count,
                    size_t itemsize);
};

// The sets that this CPU can run, narrowest first. They list the same operations in one order.
std::span<const Kernels* const> supportedKernels();

}  // namespace ndmask
