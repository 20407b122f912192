// Storage for reduction states, and the fixed tree in which the states of blocks are merged.
#pragma once

#include <bit>
#include <cstddef>
#include <cstring>

#include "cpp/kernels/kernels.h"
#include "cpp/runtime/scratch.h"
#include "cpp/runtime/thread_pool.h"

namespace ndmask {

// A reducer, and the size of the type it computes in.
struct CellFormat {
  const Reducer& reducer;
  size_t itemsize;

  [[nodiscard]] Cells advance(Cells cells, size_t count) const {
    return {cells.planes + (count * itemsize), cells.planeBytes};
  }

  void copy(Cells from, Cells to, size_t count) const {
    for (size_t plane = 0; plane < reducer.planes; ++plane) {
      std::memcpy(to.planes + (plane * to.planeBytes), from.planes + (plane * from.planeBytes),
                  count * itemsize);
    }
  }
};

// `groups` separate runs of `count` cells.
class CellStore {
 public:
  CellStore(const CellFormat& format, size_t count, size_t groups = 1)
      : planeBytes_((divideUp(count * format.itemsize, Cells::kSlack) + 1) * Cells::kSlack),
        groupBytes_(planeBytes_ * format.reducer.planes),
        memory_(groupBytes_ * groups) {}

  Cells operator[](size_t group) { return {memory_.data() + (group * groupBytes_), planeBytes_}; }

 private:
  size_t planeBytes_;
  size_t groupBytes_;
  Scratch memory_;
};

// Merges a sequence of states pairwise, like the carries of a binary counter. Any aligned run of
// 2^k states is a subtree, so threads can take such runs and the result keeps its bits.
class CellTree {
 public:
  CellTree(const CellFormat& format, size_t maxWidth, size_t maxLeaves)
      : format_(format),
        stack_(format, maxWidth, static_cast<size_t>(std::bit_width(maxLeaves)) + 1) {}

  void push(Cells leaf, size_t width) {
    format_.copy(leaf, stack_[depth_++], width);
    for (size_t carry = ++leaves_; carry % 2 == 0; carry /= 2) mergeTop(width);
  }

  // The merge of all that was pushed, valid until the next push, which starts a new tree.
  Cells take(size_t width) {
    while (depth_ > 1) mergeTop(width);
    depth_ = leaves_ = 0;
    return stack_[0];
  }

 private:
  void mergeTop(size_t width) {
    --depth_;
    format_.reducer.merge(stack_[depth_ - 1], stack_[depth_], width);
  }

  CellFormat format_;
  CellStore stack_;
  size_t depth_ = 0;
  size_t leaves_ = 0;
};

}  // namespace ndmask
