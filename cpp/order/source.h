// Where the elements of a long sort come from, and where they go. An element is an Entry, or a bare
// key in an integer that is wide enough for it. Any number of threads may call a source or a sink
// at once.
#pragma once

#include <cmath>
#include <functional>
#include <span>
#include <type_traits>
#include <vector>

#include "cpp/order/keys.h"
#include "cpp/order/radix.h"

namespace ndmask {

// At most one chunk of elements, from position `start` on, with their keys and their mask.
template <class Element>
struct Piece {
  size_t start;
  std::span<const Element> elements;
  const uint64_t* keys;
  const uint8_t* mask;
};

template <class Element>
using Visitor = std::function<void(const Piece<Element>&)>;

// Visits the elements [begin, end) in order. They may differ between calls, since another thread
// may write to the memory that they come from.
template <class Element>
using Source = std::function<void(size_t begin, size_t end, const Visitor<Element>&)>;

// Takes the elements that belong from `position` on.
template <class Element>
using Sink = std::function<void(size_t position, std::span<const Element>)>;

// The items from flat index `origin` on, whose keys must have one word.
template <class Element>
Source<Element> sourceOf(const Kernels& kernels, const Keys& keys, const View& mask, size_t origin,
                         Ties ties = Ties::kMerged) {
  return [&, origin, ties](size_t begin, size_t end, const Visitor<Element>& visit) {
    KeyReader keyReader(kernels, keys, ties);
    MaskReader maskReader(kernels, mask);
    Scratch keyChunk(kChunk * sizeof(uint64_t));
    Scratch elementChunk(kChunk * sizeof(Element));
    auto* words = keyChunk.data<uint64_t>();
    auto* elements =
        (std::is_same_v<Element, uint64_t> ? keyChunk : elementChunk).template data<Element>();
    for (size_t start = begin; start < end; start += kChunk) {
      const size_t count = std::min(kChunk, end - start);
      keyReader.read(origin + start, count, words);
      if constexpr (std::is_same_v<Element, Entry>) {
        for (size_t i = 0; i < count; ++i) elements[i] = {words[i], start + i};
      } else if constexpr (sizeof(Element) < sizeof(uint64_t)) {
        std::copy_n(words, count, elements);
      }
      visit({start, {elements, count}, words, maskReader.read(origin + start, count)});
    }
  };
}

template <class Element>
Source<Element> sourceOf(const Element* elements) {
  return [elements](size_t begin, size_t end, const Visitor<Element>& visit) {
    Scratch keyChunk(kChunk * sizeof(uint64_t));
    auto* words = keyChunk.data<uint64_t>();
    for (size_t start = begin; start < end; start += kChunk) {
      const size_t count = std::min(kChunk, end - start);
      for (size_t i = 0; i < count; ++i) words[i] = keyOf(elements[start + i]);
      visit({start, {elements + start, count}, words, kNothingMasked.data()});
    }
  };
}

// Such a sample costs about as much as the values that it leaves near a rank.
inline size_t sampleSizeFor(size_t length) {
  return static_cast<size_t>(std::pow(static_cast<double>(length), 2.0 / 3));
}

// Where a sample takes a run. Runs start unevenly, so as not to keep step with a period in the
// data.
inline size_t sampleStart(size_t run, size_t spacing, size_t runLength) {
  const size_t goldenFraction = run * 40'503 % 65'536;
  return (run * spacing) + (goldenFraction * (spacing - runLength + 1) / 65'536);
}

// The unmasked keys among `count` elements from all over a source, which has far more.
template <class Element>
std::vector<uint64_t> sampleOf(const Source<Element>& source, size_t size, size_t count) {
  constexpr size_t kRun = 8;
  std::vector<uint64_t> sample;
  sample.reserve(count);
  const Visitor<Element> keep = [&](const Piece<Element>& piece) {
    for (size_t i = 0; i < piece.elements.size(); ++i) {
      if (piece.mask[i] == 0) sample.push_back(piece.keys[i]);
    }
  };
  const size_t runs = count / kRun;
  const size_t spacing = size / runs;
  for (size_t run = 0; run < runs; ++run) {
    const size_t start = sampleStart(run, spacing, kRun);
    source(start, start + kRun, keep);
  }
  return sample;
}

// Copies the element at each of the rising `ranks` to `picked`, and lets the others pass.
template <class Element>
Sink<Element> pickerOf(std::span<const size_t> ranks, Element* picked) {
  return [=](size_t position, std::span<const Element> elements) {
    for (auto rank = std::ranges::lower_bound(ranks, position);
         rank != ranks.end() && *rank - position < elements.size(); ++rank) {
      picked[rank - ranks.begin()] = elements[*rank - position];
    }
  };
}

}  // namespace ndmask
