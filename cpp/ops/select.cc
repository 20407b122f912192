// Order statistics of the valid values of each line.
#include <algorithm>
#include <atomic>
#include <cmath>
#include <span>
#include <vector>

#include "cpp/ops/require.h"
#include "cpp/order/answers.h"
#include "cpp/order/column_finder.h"
#include "cpp/order/line_finder.h"
#include "cpp/order/line_sorter.h"
#include "cpp/order/rank_finder.h"

namespace ndmask {
namespace {

// Up to this length, it is quicker to order a line with its masked elements than to pack it first.
constexpr size_t kTinyLine = 8;

// For integers, and floats of up to 64 bits. Answers is one of the classes in answers.h.
template <class Answers>
class KeySelector {
 public:
  KeySelector(const Context& context, const SelectRequest& request, const Keys& keys)
      : context_(context),
        keys_(keys),
        mask_(request.input.mask),
        length_(keys.view.size / request.lines),
        batch_(std::max<size_t>(kChunk / (length_ + (request.out.data.size / request.lines)), 1)),
        answers_(context.kernels, request, keys),
        reader_(context.kernels, keys.view, keys.readAs, keys.readAs),
        maskReader_(context.kernels, mask_),
        finder_(context.kernels, keys, length_),
        words_(batch_ * length_ * sizeof(uint64_t)),
        flags_(batch_ * length_),
        found_(request.ranks.present ? request.ranks.size / request.lines : 2) {}

  void selectLines(size_t firstLine, size_t endLine) {
    for (size_t line = firstLine; line < endLine; line += batch_) {
      const size_t lines = std::min(batch_, endLine - line);
      answers_.load(line, lines);
      findInLines(line * length_, 0, lines);
      answers_.write();
    }
  }

  void selectColumns(ColumnFinder& finder, size_t firstLine, size_t lines) {
    answers_.load(firstLine, lines);
    finder.open(firstLine, lines);
    for (size_t i = 0; i < lines; ++i) finder.aim(i, answers_.ranksOf(i, finder.valid(i)));
    finder.sift();
    for (size_t i = 0; i < lines; ++i) {
      const size_t valid = finder.valid(i);
      if (const auto hasNaN = finder.find(i, ranksOf(i, valid))) {
        answer(i, valid, *hasNaN);
      } else {
        findInLines((firstLine + i) * length_, i, 1);
      }
    }
    answers_.write();
  }

 private:
  Ranks ranksOf(size_t line, size_t valid) {
    return {answers_.ranksOf(line, valid), found_.data()};
  }

  void answer(size_t line, size_t valid, bool hasNaN) {
    if (hasNaN) std::ranges::fill(found_, keys_.format.last);
    answers_.answer(line, valid, found_.data());
  }

  // `first` is the place in the batch of the line at flat index `origin`.
  void findInLines(size_t origin, size_t first, size_t lines) {
    if (length_ >= kLongLine) {
      findInLongLine(origin, first);
      return;
    }
    const Kernels& kernels = context_.kernels;
    const auto* values =
        reinterpret_cast<const uint64_t*>(reader_.readAll(origin, lines * length_, words_.data()));
    auto* flags = flags_.data<uint8_t>();
    maskReader_.readAll(origin, lines * length_, flags);
    if (length_ <= kTinyLine) {
      auto* keys = words_.data<uint64_t>();
      kernels.keys.encode(values, keys, lines * length_, keys_.format, true);
      for (size_t line = first; line < first + lines; ++line, keys += length_, flags += length_) {
        findInTinyLine(keys, flags, line);
      }
      return;
    }
    for (size_t line = first; line < first + lines; ++line, values += length_, flags += length_) {
      const size_t valid = kernels.countClear(flags, length_);
      answer(line, valid, finder_.find({values, flags, valid}, ranksOf(line, valid)));
    }
  }

  void findInTinyLine(uint64_t* keys, const uint8_t* flags, size_t line) {
    const size_t length = length_;
    size_t valid = length;
    // Masked elements get the greatest key, and so go last.
    for (size_t i = 0; i < length; ++i) {
      keys[i] |= uint64_t{0} - flags[i];
      valid -= flags[i];
    }
    std::array<uint64_t, kTinyLine> sorted{};
    sortFew<uint64_t>({keys, length}, sorted.data());
    const Ranks ranks = ranksOf(line, valid);
    std::ranges::transform(ranks.wanted, ranks.found, [&](size_t rank) { return sorted[rank]; });
    answer(line, valid, valid > 0 && sorted[valid - 1] == keys_.format.last && keys_.isFloat());
  }

  void findInLongLine(size_t origin, size_t line) {
    std::atomic<size_t> valid = 0;
    parallelRanges(length_, kChunk, context_.threads, [&](size_t begin, size_t end) {
      valid += MaskReader(context_.kernels, mask_).countIncluded(origin + begin, origin + end);
    });
    const Line whole{keys_, mask_, origin, length_};
    answer(line, valid, findRanksInLongLine(context_, whole, valid, ranksOf(line, valid)));
  }

  const Context& context_;
  const Keys& keys_;
  const View& mask_;
  size_t length_;
  size_t batch_;
  Answers answers_;
  Reader reader_;
  MaskReader maskReader_;
  LineFinder finder_;
  Scratch words_;
  Scratch flags_;
  std::vector<uint64_t> found_;
};

template <class Answers>
void selectKeys(const Context& context, const SelectRequest& request, const Keys& keys) {
  const Lines lines{request.lines / request.inner, keys.view.size / request.lines, request.inner};
  const size_t threads = usefulThreads(keys.view.size, context.threads);
  const size_t width = request.columns.data.present ? ColumnFinder::widthFor(lines, threads) : 0;
  if (width == 0) {
    shareLines(context, request.lines, lines.length,
               [&](const Context& share, size_t begin, size_t end) {
                 KeySelector<Answers>(share, request, keys).selectLines(begin, end);
               });
    return;
  }
  const Keys columns(request.columns.data, Collation::kBytewise, true);
  const size_t tilesPerRow = divideUp(lines.inner, width);
  const size_t tiles = lines.outer * tilesPerRow;
  // One finder for each thread, since malloc would hold on to the megabytes of several.
  std::atomic<size_t> next = 0;
  parallelEach(std::min(threads, tiles), threads, [&](size_t /*task*/) {
    const Context alone{context.kernels, 1};
    KeySelector<Answers> selector(alone, request, keys);
    ColumnFinder finder(context.kernels, columns, request.columns.mask, lines, width);
    for (size_t tile = next++; tile < tiles; tile = next++) {
      const size_t column = tile % tilesPerRow * width;
      selector.selectColumns(finder, (tile / tilesPerRow * lines.inner) + column,
                             std::min(width, lines.inner - column));
    }
  });
}

// For long doubles and complex numbers, which are found by their position in a sorted line.
template <class T>
void selectWide(const Context& context, const SelectRequest& request, const Keys& keys,
                size_t firstLine, size_t endLine) {
  const LineOrder order{keys, request.input.mask, keys.view.size / request.lines};
  LineSorter sorter(context, order);
  RankTable<T> answers(context.kernels, request, kTypeOf<T>);
  Reader values(context.kernels, keys.view, kTypeOf<T>, kTypeOf<T>);
  MaskReader mask(context.kernels, request.input.mask);
  std::vector<size_t> indices(order.length);
  const Sink<Entry> keep = [&](size_t position, std::span<const Entry> entries) {
    std::ranges::transform(entries, indices.data() + position, &Entry::index);
  };
  for (size_t line = firstLine; line < endLine; ++line) {
    const size_t origin = line * order.length;
    sorter.sort(line, 1, keep);
    // Adding 0 turns -0 into 0.
    const auto valueAt = [&](size_t rank) {
      const T x = *reinterpret_cast<const T*>(values.read(origin + indices[rank], 1));
      if constexpr (IsComplex<T>) {
        return std::pair{T{x.re + 0, x.im + 0}, std::isnan(x.re) || std::isnan(x.im)};
      } else {
        return std::pair{x + 0, std::isnan(x)};
      }
    };
    const size_t valid = mask.countIncluded(origin, origin + order.length);
    const bool hasNaN = valid > 0 && valueAt(valid - 1).second;
    answers.load(line, 1);
    answers.fill(0, valid, T{},
                 [&](size_t rank) { return valueAt(hasNaN ? valid - 1 : rank).first; });
    answers.write();
  }
}

}  // namespace

void select(const Context& context, const SelectRequest& request) {
  const size_t size = request.input.data.size;
  const size_t results = request.ranks.present ? request.ranks.size : request.lines;
  requireNumbers(request.input, size);
  if (request.columns.data.present) {
    requireItemsOf(request.input.data, request.columns.data, size);
    requireFlags(request.columns.mask, size);
  }
  if (request.ranks.present) requireNumbers(request.ranks, results);
  requireNumbers(request.out, results);
  if (results == 0) return;
  require(request.lines > 0 && size % request.lines == 0 && results % request.lines == 0 &&
              request.inner > 0 && request.lines % request.inner == 0,
          "the operands have no whole lines");

  const Keys keys(request.input.data, Collation::kBytewise, true);
  if (!request.ranks.present) {
    require(keys.words == 1, "medians need real numbers of up to 64 bits");
    selectKeys<Medians>(context, request, keys);
  } else if (keys.words == 1) {
    selectKeys<ValuesAtRanks>(context, request, keys);
  } else {
    shareLines(context, request.lines, size / request.lines,
               [&](const Context& share, size_t begin, size_t end) {
                 Types<long double, Complex<double>, Complex<long double>>::forEach([&]<class T> {
                   if (keys.readAs == kTypeOf<T>) selectWide<T>(share, request, keys, begin, end);
                 });
               });
  }
}

}  // namespace ndmask
