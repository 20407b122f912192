// A hash table that numbers keys of some 64-bit words in the order that they are added. Any number
// of threads may search it while none adds.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

#include "cpp/runtime/prefetch.h"
#include "cpp/runtime/scratch.h"

namespace ndmask {

// The seed is drawn once for each process, so nobody can choose keys that collide.
void hashKeys(const uint64_t* keys, size_t words, size_t count, uint32_t* hashes);

class KeyTable {
 public:
  static constexpr uint32_t kAbsent = UINT32_MAX;

  explicit KeyTable(size_t words);

  [[nodiscard]] uint32_t size() const { return size_; }
  [[nodiscard]] uint64_t* key(size_t id) const { return keys_ + (id * words_); }

  // Writes the id of each key, or kAbsent.
  void findAll(const uint64_t* keys, const uint32_t* hashes, size_t count, uint32_t* ids) const;

  // The id of the key, which is the old size() if the key is new.
  uint32_t add(const uint64_t* wanted, uint32_t hash);

  void prefetchSlot(uint32_t hash) const { prefetch(slots_ + (hash >> shift_), 0); }

 private:
  struct Slot {
    uint32_t hash = 0;
    uint32_t id = kAbsent;
  };

  // The slot that has the key, or the free one where it belongs.
  [[nodiscard]] Slot& slotOf(const uint64_t* wanted, uint32_t hash) const;
  void growSlots();
  void growKeys();

  size_t words_;
  uint32_t size_ = 0;
  size_t keyRoom_ = 0;
  size_t slotCount_ = 0;
  int shift_ = 0;
  std::unique_ptr<Scratch> slotMemory_;
  std::unique_ptr<Scratch> keyMemory_;
  Slot* slots_ = nullptr;
  uint64_t* keys_ = nullptr;
};

}  // namespace ndmask
