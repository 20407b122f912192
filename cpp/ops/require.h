// Checks that the operands of a request agree, so that no loop can leave a view.
#pragma once

#include <hwy/base.h>

#include <stdexcept>

#include "cpp/ops/ops.h"

namespace ndmask {

[[noreturn]] HWY_NOINLINE inline void refuse(const char* problem) {
  throw std::invalid_argument(problem);
}

inline void require(bool condition, const char* problem) {
  if (!condition) refuse(problem);
}

inline void requireValues(const View& view, size_t size) {
  require(view.present, "an operand is missing");
  require(view.size == size, "the operands differ in size");
}

inline void requireNumbers(const View& view, size_t size) {
  requireValues(view, size);
  require(view.type != kBytes, "the operation needs numbers, not raw bytes");
}

inline void requireItemsOf(const View& model, const View& view, size_t size) {
  requireValues(view, size);
  require(view.type == model.type && view.itemsize == model.itemsize,
          "the operands differ in type");
}

// Masks are optional everywhere.
inline void requireFlags(const View& view, size_t size) {
  if (!view.present) return;
  requireValues(view, size);
  require(view.type == kTypeOf<Bool>, "a mask must be of type bool");
}

inline void requireNumbers(const MaskedView& view, size_t size) {
  requireNumbers(view.data, size);
  requireFlags(view.mask, size);
}

inline size_t checkedProduct(size_t a, size_t b) {
  require(b == 0 || a <= kMaxElements / b, "there are too many elements");
  return a * b;
}

inline size_t checkedSize(const Lines& lines) {
  return checkedProduct(checkedProduct(lines.outer, lines.inner), lines.length);
}

template <class Op>
const Op& requireOp(std::span<const Op> table, size_t index) {
  require(index < table.size(), "there is no such operation");
  return table[index];
}

}  // namespace ndmask
