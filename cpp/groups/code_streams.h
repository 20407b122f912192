// Codes and positions of any integer type, read and written as uint32_t.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "cpp/runtime/cancellation.h"
#include "cpp/stream/reader.h"
#include "cpp/stream/writer.h"

namespace ndmask {

// A Reader or Writer would take narrow codes through int64_t, in twice the time.
inline Type codeTypeOf(const View& view) {
  const bool isNarrow = view.type == kTypeOf<uint8_t> || view.type == kTypeOf<uint16_t>;
  return isNarrow ? view.type : kTypeOf<uint32_t>;
}

class CodeReader {
 public:
  CodeReader(const Kernels& kernels, const View& view)
      : type_(codeTypeOf(view)), reader_(kernels, view, type_, type_) {}

  const uint32_t* read(size_t start, size_t count) {
    const std::byte* codes = reader_.read(start, count);
    if (type_ == kTypeOf<uint32_t>) return reinterpret_cast<const uint32_t*>(codes);
    auto* wide = wide_.data<uint32_t>();
    if (type_ == kTypeOf<uint8_t>) {
      std::copy_n(reinterpret_cast<const uint8_t*>(codes), count, wide);
    } else {
      std::copy_n(reinterpret_cast<const uint16_t*>(codes), count, wide);
    }
    return wide;
  }

 private:
  Type type_;
  Reader reader_;
  Scratch wide_{kChunk * sizeof(uint32_t)};
};

class CodeWriter {
 public:
  CodeWriter(const Kernels& kernels, const View& view)
      : type_(codeTypeOf(view)), writer_(kernels, view, type_) {}

  void write(size_t start, std::span<const uint32_t> codes) {
    if (type_ == kTypeOf<uint8_t>) {
      writeAs<uint8_t>(start, codes);
    } else if (type_ == kTypeOf<uint16_t>) {
      writeAs<uint16_t>(start, codes);
    } else {
      writer_.write(start, codes.size(), codes.data());
    }
  }

 private:
  template <class T>
  void writeAs(size_t start, std::span<const uint32_t> codes) {
    auto* narrow = reinterpret_cast<T*>(writer_.landing(start, codes.size()));
    std::ranges::transform(codes, narrow, [](uint32_t code) { return static_cast<T>(code); });
    writer_.write(start, codes.size(), narrow);
  }

  Type type_;
  Writer writer_;
};

// Calls visit(start, codes) for each chunk of [begin, end). The codes are a private copy, and none
// is above `most`.
template <class Visit>
void forEachCodeChunk(const Kernels& kernels, const View& view, size_t begin, size_t end,
                      uint32_t most, const Visit& visit) {
  CodeReader reader(kernels, view);
  Scratch chunk(kChunk * sizeof(uint32_t));
  for (size_t start = begin; start < end; start += kChunk) {
    stopIfCancelled();
    const std::span codes(chunk.data<uint32_t>(), std::min(kChunk, end - start));
    const uint32_t* given = reader.read(start, codes.size());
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
