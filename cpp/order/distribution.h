// Deals elements into buckets on several threads, keeping their order within each bucket.
#pragma once

#include <vector>

#include "cpp/order/source.h"
#include "cpp/runtime/thread_pool.h"

namespace ndmask {

// The first pass notes the bucket of each element and the second goes by those notes, so no bucket
// overflows even if the source changes in between.
template <class Element>
class Distribution {
 public:
  // classify(piece, ids) writes the bucket of each element.
  template <class Classify>
  Distribution(const Source<Element>& source, size_t size, size_t buckets, size_t threads,
               const Classify& classify)
      : source_(source),
        size_(size),
        threads_(threads),
        counts_(threads == 1 ? 1 : 4 * threads),
        sizes_(buckets),
        notes_(size * sizeof(uint16_t)),
        ids_(notes_.data<uint16_t>()) {
    forEachPart([&](std::vector<size_t>& counts, size_t begin, size_t end) {
      counts.resize(buckets);
      source_(begin, end, [&](const Piece<Element>& piece) {
        const std::span<uint16_t> ids(ids_ + piece.start, piece.elements.size());
        classify(piece, ids.data());
        size_t* tally = counts.data();
        for (const uint16_t id : ids) ++tally[id];
      });
    });
    for (const std::vector<size_t>& counts : counts_) {
      for (size_t id = 0; id < buckets; ++id) sizes_[id] += counts[id];
    }
  }

  [[nodiscard]] size_t sizeOf(size_t bucket) const { return sizes_[bucket]; }

  // Puts each bucket at its target, or nowhere if that is null. It can be called once.
  void deal(std::span<Element* const> targets) {
    for (size_t id = 0; id < targets.size(); ++id) {
      size_t before = 0;
      for (std::vector<size_t>& counts : counts_) before += std::exchange(counts[id], before);
    }
    forEachPart([&](const std::vector<size_t>& offsets, size_t begin, size_t end) {
      Element discarded{};
      std::vector<Cursor> cursors(targets.size(), {&discarded, 0});
      for (size_t id = 0; id < targets.size(); ++id) {
        if (targets[id] != nullptr) cursors[id] = {targets[id] + offsets[id], 1};
      }
      source_(begin, end, [&](const Piece<Element>& piece) {
        const uint16_t* ids = ids_ + piece.start;
        Cursor* table = cursors.data();
        for (const Element element : piece.elements) {
          Cursor& cursor = table[*ids++];
          *std::exchange(cursor.next, cursor.next + cursor.step) = element;
        }
      });
    });
  }

 private:
  struct Cursor {
    Element* next;
    size_t step;
  };

  template <class Body>
  void forEachPart(const Body& body) {
    const size_t length = divideUp(size_, counts_.size());
    parallelEach(counts_.size(), threads_, [&](size_t part) {
      body(counts_[part], std::min(size_, part * length), std::min(size_, (part + 1) * length));
    });
  }

  const Source<Element>& source_;
  size_t size_;
  size_t threads_;
  std::vector<std::vector<size_t>> counts_;  // For each part of the source, and each bucket.
  std::vector<size_t> sizes_;
  Scratch notes_;
  uint16_t* ids_;
};

}  // namespace ndmask
