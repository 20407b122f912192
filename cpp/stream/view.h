// A strided array, seen as the flat sequence of its elements in C order. Operands of one call
// share that flat index and nothing else, so each merges its own axes as far as it can.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "cpp/formats/type.h"

namespace ndmask {

// The most elements a view may have: every count and index is exact in a JavaScript number.
inline constexpr size_t kMaxElements = (uint64_t{1} << 53) - 1;

struct Axis {
  size_t extent;
  ptrdiff_t stride;

  bool operator==(const Axis&) const = default;
};

struct View {
  // Only axes longer than 1 are stored, so kMaxElements bounds their number.
  static constexpr size_t kMaxAxes = 53;

  bool present = false;  // False for an optional operand that was left out.
  // Whether another thread may write to it, so that an element that is skipped must not be stored
  // to, not even with its own value.
  bool isShared = true;
  std::byte* data = nullptr;
  // The index of the element at `data`. Only a window on one chunk of a longer sequence has
  // another.
  size_t first = 0;
  Type type = kBytes;
  size_t itemsize = 0;
  size_t swapUnit = 0;  // Bytes are reversed in groups of this many; 0 is the host's order.
  size_t size = 1;
  size_t ndim = 0;
  std::array<Axis, kMaxAxes> axes;

  // Appends a new innermost axis. The caller keeps `size` within kMaxElements.
  void addAxis(size_t extent, ptrdiff_t stride);

  // Whether every index names the same element, as in a broadcast scalar.
  [[nodiscard]] bool isConstant() const { return ndim == 0 || (ndim == 1 && axes[0].stride == 0); }

  // Whether both have the same elements, in the same format and order.
  [[nodiscard]] bool hasPlacesOf(const View& other) const;

  // The address of elements [start, start + count) if a kernel can use them where they lie:
  // adjacent, aligned and in the host's byte order. Otherwise null.
  [[nodiscard]] std::byte* direct(size_t start, size_t count) const;

  // Writes the address of each of the elements [start, start + count).
  void locate(size_t start, size_t count, std::byte** addresses) const;

  // Copies elements [start, start + count) to `packed`, in the host's byte order.
  void gather(size_t start, size_t count, std::byte* packed) const;

  // The reverse of gather. Leaves out the elements whose byte in `skip` is not 0, if it is given.
  void scatter(size_t start, size_t count, const std::byte* packed, const uint8_t* skip) const;
};

// Values, and optionally one byte for each that is not 0 where the value is invalid.
struct MaskedView {
  View data;
  View mask;
};

}  // namespace ndmask
