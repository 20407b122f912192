// Deals elements into buckets on several threads, keeping their order within each bucket.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "cpp/order/source.h"
#include "cpp/runtime/prefetch.h"
#include "cpp/runtime/thread_pool.h"

namespace ndmask {

// A first pass counts and a second deals, and the source may change in between. Entries must still
// come out once each, so their buckets are noted. Bare keys then mean nothing anyway: they are
// classified again, which takes no memory, and each bucket is cut or padded to its count.
template <class Element>
class Distribution {
 public:
  // Writes the bucket of each element.
  using Classify = std::function<void(const Piece<Element>&, uint16_t* ids)>;

  Distribution(const Source<Element>& source, size_t size, size_t buckets, size_t threads,
               Classify classify)
      : source_(source),
        classify_(std::move(classify)),
        size_(size),
        threads_(threads),
        counts_(threads == 1 ? 1 : 4 * threads, std::vector<size_t>(buckets)),
        sizes_(buckets),
        notes_(size * sizeof(uint16_t)) {
    if constexpr (kTakesNotes) static_cast<void>(notes_.data());  // Before the threads ask for it.
    parallelEach(counts_.size(), threads_, [&](size_t part) {
      size_t* tally = counts_[part].data();
      visitPart(part, true, [=](std::span<const Element> elements, const uint16_t* ids) {
        for (const uint16_t id : std::span(ids, elements.size())) ++tally[id];
      });
    });
    for (const std::vector<size_t>& counts : counts_) {
      for (size_t id = 0; id < buckets; ++id) sizes_[id] += counts[id];
    }
  }

  [[nodiscard]] size_t sizeOf(size_t bucket) const { return sizes_[bucket]; }

  // Puts each bucket at its target, or nowhere if that is null.
  void deal(std::span<Element* const> targets) {
    std::vector<std::vector<Room>> rooms(counts_.size(), std::vector<Room>(targets.size()));
    for (size_t id = 0; id < targets.size(); ++id) {
      Element* next = targets[id];
      for (size_t part = 0; part < counts_.size() && next != nullptr; ++part) {
        rooms[part][id] = {next, next + counts_[part][id]};
        next = rooms[part][id].end;
      }
    }
    parallelEach(counts_.size(), threads_, [&](size_t part) {
      Room* table = rooms[part].data();
      visitPart(part, !kTakesNotes, [=](std::span<const Element> elements, const uint16_t* ids) {
        for (const Element element : elements) {
          Room& room = table[*ids++];
          // A CPU follows far fewer streams by itself than there are buckets.
          prefetch(room.next, kCacheLine);
          if (room.next != room.end) *room.next++ = element;
        }
      });
      for (const Room& room : rooms[part]) std::fill(room.next, room.end, Element{});
    });
  }

 private:
  static constexpr bool kTakesNotes = std::is_same_v<Element, Entry>;

  struct Room {
    Element* next = nullptr;
    Element* end = nullptr;
  };

  template <class Visit>
  void visitPart(size_t part, bool classifies, const Visit& visit) {
    const size_t length = divideUp(size_, counts_.size());
    Scratch chunk(kChunk * sizeof(uint16_t));
    source_(std::min(size_, part * length), std::min(size_, (part + 1) * length),
            [&](const Piece<Element>& piece) {
              auto* ids =
                  kTakesNotes ? notes_.data<uint16_t>() + piece.start : chunk.data<uint16_t>();
              if (classifies) classify_(piece, ids);
              visit(piece.elements, ids);
            });
  }

  const Source<Element>& source_;
  Classify classify_;
  size_t size_;
  size_t threads_;
  std::vector<std::vector<size_t>> counts_;  // For each part of the source, and each bucket.
  std::vector<size_t> sizes_;
  Scratch notes_;
};

}  // namespace ndmask
