// Codes and positions of any integer type, read and written as uint32_t.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "cpp/runtime/cancellation.h"
#include "cpp/stream/reader.h"
#include "cpp/stream/writer.h"

namespace ndmask {

// Calls visit(start, codes) for each chunk of [begin, end). The codes are a private copy, and none
// is above `most`.
template <class Visit>
void forEachCodeChunk(const Kernels& kernels, const View& view, size_t begin, size_t end,
                      uint32_t most, const Visit& visit) {
  Reader reader(kernels, view, kTypeOf<uint32_t>, kTypeOf<uint32_t>);
  Scratch chunk(kChunk * sizeof(uint32_t));
  for (size_t start = begin; start < end; start += kChunk) {
    stopIfCancelled();
    const std::span codes(chunk.data<uint32_t>(), std::min(kChunk, end - start));
    const auto* given = reinterpret_cast<const uint32_t*>(reader.read(start, codes.size()));
    std::transform(given, given + codes.size(), codes.begin(),
                   [most](uint32_t code) { return std::min(code, most); });
    visit(start, codes);
  }
}

// Stores the values as the first elements of the view.
inline void writeCodes(const Kernels& kernels, const View& view, std::span<const uint32_t> values) {
  Writer writer(kernels, view, kTypeOf<uint32_t>);
  for (size_t start = 0; start < values.size(); start += kChunk) {
    writer.write(start, std::min(kChunk, values.size() - start), &values[start]);
  }
}

}  // namespace ndmask
