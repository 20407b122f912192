#include "cpp/stream/writer.h"

#include <hwy/cache_control.h>

#include <algorithm>
#include <cstring>

#include "cpp/formats/limits.h"
#include "cpp/stream/reader.h"

namespace ndmask {
namespace {

// An output of this size has left the caches by the time that it is read.
constexpr size_t kStreamedBytes = size_t{32} << 20;

// A store of an x87 number leaves its padding as it was, which would expose stale memory.
void copyWithZeroPadding(const std::byte* from, std::byte* to, size_t bytes) {
  for (size_t at = 0; at < bytes; at += sizeof(long double)) {
    std::memmove(to + at, from + at, kLongDoubleValueBytes);
    std::memset(to + at + kLongDoubleValueBytes, 0, sizeof(long double) - kLongDoubleValueBytes);
  }
}

}  // namespace

bool hasPadding(Type type) {
  return kLongDoubleValueBytes < sizeof(long double) &&
         kTypeInfo[type].part == kTypeOf<long double>;
}

Writer::Writer(const Kernels& kernels, const View& view, Type from)
    : kernels_(kernels),
      view_(view),
      converter_(kernels),
      chunk_(chunkLength(view) * (from == kBytes ? view.itemsize : kTypeInfo[from].size)) {
  if (view.present) converter_.append(from, view.type);
}

Writer::~Writer() {
  if (hasStreamed_) hwy::FlushStream();
}

Stores Writer::storesTo(const std::byte* landing, std::span<const void* const> inputs) {
  if (view_.size * view_.itemsize < kStreamedBytes || landing == buffer() ||
      reinterpret_cast<uintptr_t>(landing) % kStreamAlignment != 0 ||
      std::ranges::count(inputs, landing) > 0) {
    return Stores::kCached;
  }
  hasStreamed_ = true;
  return Stores::kStreamed;
}

std::byte* Writer::landing(size_t start, size_t count) {
  std::byte* direct =
      view_.present && converter_.isIdentity() ? view_.direct(start, count) : nullptr;
  return direct != nullptr ? direct : buffer();
}

void Writer::write(size_t start, size_t count, const void* chunk, const uint8_t* skip) {
  if (!view_.present) return;
  const auto* values = static_cast<const std::byte*>(chunk);
  std::byte* direct = skip == nullptr ? view_.direct(start, count) : nullptr;
  const auto target = [&] { return direct != nullptr ? direct : converted_.data(); };
  if (!converter_.isIdentity()) {
    converter_.run(values, target(), count);
    values = target();
  }
  if (hasPadding(view_.type)) {
    copyWithZeroPadding(values, target(), count * view_.itemsize);
    values = target();
  }
  if (values == direct) return;
  if (std::byte* items = skip != nullptr ? view_.direct(start, count) : nullptr) {
    if (!view_.isShared) {
      kernels_.choose(skip, items, values, items, count, view_.itemsize, Stores::kCached);
      return;
    }
    const size_t done = kernels_.storeUnflagged(values, skip, items, count, view_.itemsize);
    if (done == count) return;
    view_.scatter(start + done, count - done, values + (done * view_.itemsize), skip + done);
  } else {
    view_.scatter(start, count, values, skip);
  }
}

}  // namespace ndmask
