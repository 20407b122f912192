// Numbers the distinct keys in ascending order. Small integers are places in a table. Any other
// keys are hashed, and then only the distinct ones are sorted.
#include <algorithm>
#include <atomic>
#include <deque>
#include <vector>

#include "cpp/groups/code_streams.h"
#include "cpp/groups/key_table.h"
#include "cpp/ops/labels.h"
#include "cpp/ops/require.h"
#include "cpp/order/keys.h"
#include "cpp/runtime/thread_pool.h"

namespace ndmask {
namespace {

using Codes = std::vector<uint32_t>;

// Gives each element of [begin, end) the code rankOf(n), for its number n in `from`, or `none`.
template <class RankOf>
void recode(const Kernels& kernels, const LabelRequest& request, const View& from, size_t begin,
            size_t end, uint32_t most, uint32_t none, const RankOf rankOf) {
  MaskReader mask(kernels, request.mask);
  CodeWriter writer(kernels, request.codes);
  forEachCodeChunk(kernels, from, begin, end, most, [&](size_t start, std::span<uint32_t> codes) {
    for (uint32_t& code : codes) code = rankOf(code);
    if (!mask.isEmpty()) {
      const uint8_t* masked = mask.read(start, codes.size());
      for (size_t i = 0; i < codes.size(); ++i) codes[i] = masked[i] != 0 ? none : codes[i];
    }
    writer.write(start, codes);
  });
}

// Lowers `first` to `position`, and tells whether it was the first to do so.
bool noteFirst(std::atomic<uint32_t>& first, uint32_t position, uint32_t unseen) {
  uint32_t old = first.load(std::memory_order_relaxed);
  while (position < old) {
    if (first.compare_exchange_weak(old, position, std::memory_order_relaxed)) return old == unseen;
  }
  return false;
}

// For each integer below the span, its first position, or the number of keys if it has none.
std::vector<std::atomic<uint32_t>> firstPositions(const Context& context,
                                                  const LabelRequest& request) {
  const View& keys = request.columns[0].items;
  const auto size = static_cast<uint32_t>(keys.size);
  const auto most = static_cast<uint32_t>(request.span - 1);
  std::vector<std::atomic<uint32_t>> table(request.span);
  for (auto& first : table) first.store(size, std::memory_order_relaxed);

  // Most often every key turns up early, and then the rest need not be read.
  std::atomic<size_t> found = 0;
  for (size_t done = 0; done < size && found < request.span;) {
    const size_t length = std::min(size - done, std::max({done / 2, 8 * request.span, kChunk}));
    const size_t threads = usefulThreads(length, context.threads);
    parallelRanges(length, kChunk, threads, [&](size_t begin, size_t end) {
      MaskReader mask(context.kernels, request.mask);
      const auto visit = [&, firsts = table.data()](size_t start, std::span<uint32_t> codes) {
        const uint8_t* masked = mask.read(start, codes.size());
        size_t added = 0;
        for (size_t i = 0; i < codes.size(); ++i) {
          const uint32_t position = static_cast<uint32_t>(start + i) | (masked[i] != 0 ? ~0U : 0U);
          added += noteFirst(firsts[codes[i]], position, size) ? 1 : 0;
        }
        if (added > 0) found += added;
      };
      forEachCodeChunk(context.kernels, keys, done + begin, done + end, most, visit);
    });
    done += length;
  }
  return table;
}

// Both ways of labelling write the codes, and give the first position of each.
Codes labelByTable(const Context& context, const LabelRequest& request) {
  const View& keys = request.columns[0].items;
  const size_t size = keys.size;
  const auto most = static_cast<uint32_t>(request.span - 1);
  // Each position gives way to the rank of its key.
  auto table = firstPositions(context, request);
  Codes firsts;
  for (auto& entry : table) {
    const uint32_t first = entry.load(std::memory_order_relaxed);
    entry.store(static_cast<uint32_t>(firsts.size()), std::memory_order_relaxed);
    if (first < size) firsts.push_back(first);
  }
  const auto count = static_cast<uint32_t>(firsts.size());
  if (count == request.span && !request.mask.present && keys.hasPlacesOf(request.codes)) {
    return firsts;
  }
  parallelRanges(size, kChunk, usefulThreads(size, context.threads), [&](size_t begin, size_t end) {
    recode(context.kernels, request, keys, begin, end, most, count,
           [ranks = table.data()](uint32_t key) {
             return ranks[key].load(std::memory_order_relaxed);
           });
  });
  return firsts;
}

// Reads the words of all columns, one key after another.
class RowReader {
 public:
  RowReader(const Kernels& kernels, std::span<const Keys> columns, size_t words, size_t chunk)
      : columns_(columns),
        words_(words),
        rows_(chunk * words * sizeof(uint64_t)),
        column_(chunk * words * sizeof(uint64_t)) {
    for (const Keys& column : columns) readers_.emplace_back(kernels, column);
  }

  const uint64_t* read(size_t start, size_t count) {
    auto* rows = rows_.data<uint64_t>();
    if (columns_.size() == 1) {
      readers_[0].read(start, count, rows);
      return rows;
    }
    auto* own = column_.data<uint64_t>();
    uint64_t* place = rows;
    for (size_t which = 0; which < columns_.size(); ++which) {
      readers_[which].read(start, count, own);
      const size_t width = columns_[which].words;
      for (size_t word = 0; word < width; ++word, ++place) {
        for (size_t i = 0; i < count; ++i) place[i * words_] = own[(i * width) + word];
      }
    }
    return rows;
  }

 private:
  std::span<const Keys> columns_;
  size_t words_;
  std::deque<KeyReader> readers_;
  Scratch rows_;
  Scratch column_;
};

// Works in rounds. The threads search one table of known keys, and each collects the keys that it
// lacks in a table of its own; those join the known ones before the next round. So there are no
// locks, and memory does not grow with the number of threads times that of keys.
class Hasher {
 public:
  Hasher(const Context& context, const LabelRequest& request)
      : context_(context),
        request_(request),
        size_(request.codes.size),
        columns_(columnsOf(request)),
        words_(wordsIn(columns_)),
        threads_(usefulThreads(checkedProduct(size_, words_), context.threads)),
        parts_(divideUp(size_, kPartLength)),
        known_(words_) {}

  Codes run() {
    const size_t abreast = 2 * threads_;
    for (size_t first = 0; first < parts_.size(); first += abreast) {
      const size_t count = std::min(abreast, parts_.size() - first);
      std::deque<Newcomers> found;
      for (size_t i = 0; i < count; ++i) found.emplace_back(words_);
      parallelEach(count, threads_, [&](size_t i) { search(first + i, found[i]); });
      for (size_t i = 0; i < count; ++i) admit(parts_[first + i], found[i]);
    }
    return putInOrder();
  }

 private:
  static constexpr size_t kPartLength = size_t{1} << 15;

  // Until the end, a code is an id among the `known` keys, or beyond those, a place in `ids`.
  struct Part {
    uint32_t known = 0;
    Codes ids;
  };

  struct Newcomers {
    explicit Newcomers(size_t words) : table(words) {}
    KeyTable table;
    Codes hashes;
    Codes firsts;
  };

  static std::vector<Keys> columnsOf(const LabelRequest& request) {
    std::vector<Keys> columns;
    columns.reserve(request.columns.size());
    for (const auto& [collation, items] : request.columns) columns.emplace_back(items, collation);
    return columns;
  }

  static size_t wordsIn(std::span<const Keys> columns) {
    size_t words = 0;
    for (const Keys& column : columns) words += column.words;
    return words;
  }

  [[nodiscard]] size_t boundary(size_t part) const { return std::min(size_, part * kPartLength); }

  void search(size_t part, Newcomers& newcomers) {
    const size_t chunk = std::max<size_t>(kChunk / words_, 1);
    RowReader reader(context_.kernels, columns_, words_, chunk);
    MaskReader mask(context_.kernels, request_.mask);
    Writer writer(context_.kernels, request_.codes, kTypeOf<uint32_t>);
    Scratch memory(chunk * sizeof(uint32_t));
    auto* hashes = memory.data<uint32_t>();
    auto* ids = reinterpret_cast<uint32_t*>(writer.buffer());
    parts_[part].known = known_.size();
    for (size_t start = boundary(part); start < boundary(part + 1); start += chunk) {
      stopIfCancelled();
      const size_t count = std::min(chunk, boundary(part + 1) - start);
      const uint64_t* keys = reader.read(start, count);
      const uint8_t* masked = mask.read(start, count);
      hashKeys(keys, words_, count, hashes);
      known_.findAll(keys, hashes, count, ids);
      for (size_t i = 0; i < count; ++i) {
        if (ids[i] != KeyTable::kAbsent || masked[i] != 0) continue;
        const uint32_t id = newcomers.table.add(keys + (i * words_), hashes[i]);
        ids[i] = known_.size() + id;
        if (id < newcomers.firsts.size()) continue;
        newcomers.hashes.push_back(hashes[i]);
        newcomers.firsts.push_back(static_cast<uint32_t>(start + i));
      }
      writer.write(start, count, ids);
    }
  }

  void admit(Part& part, const Newcomers& newcomers) {
    constexpr size_t kAhead = 16;
    const auto& [table, hashes, firsts] = newcomers;
    part.ids.resize(hashes.size());
    for (size_t i = 0; i < hashes.size(); ++i) {
      if (i + kAhead < hashes.size()) known_.prefetchSlot(hashes[i + kAhead]);
      part.ids[i] = known_.add(table.key(i), hashes[i]);
      if (part.ids[i] == firsts_.size()) firsts_.push_back(firsts[i]);
    }
  }

  static View viewOver(void* data, Type type, size_t itemsize, size_t count) {
    View view{};
    view.present = true;
    view.data = static_cast<std::byte*>(data);
    view.type = type;
    view.itemsize = itemsize;
    view.addAxis(count, static_cast<ptrdiff_t>(itemsize));
    return view;
  }

  void sortIds(uint64_t* order) const {
    const size_t count = known_.size();
    SortRequest sorting{};
    sorting.length = count;
    sorting.input.data = viewOver(known_.key(0), words_ == 1 ? kTypeOf<uint64_t> : kBytes,
                                  words_ * sizeof(uint64_t), count);
    // With the top byte of each word first, bytes compare as the words do.
    if (words_ > 1) sorting.input.data.swapUnit = sizeof(uint64_t);
    sorting.outIndices = viewOver(order, kTypeOf<int64_t>, sizeof(int64_t), count);
    sort(context_, sorting);
  }

  Codes putInOrder() {
    const uint32_t count = known_.size();
    Scratch memory(count * sizeof(uint64_t));
    auto* order = memory.data<uint64_t>();
    if (count > 0) sortIds(order);
    Codes ranks(size_t{count} + 1);
    Codes firsts(count);
    parallelRanges(count, kChunk, usefulThreads(count, threads_), [&](size_t begin, size_t end) {
      for (size_t rank = begin; rank < end; ++rank) {
        ranks[order[rank]] = static_cast<uint32_t>(rank);
        firsts[rank] = firsts_[order[rank]];
      }
    });
    parallelEach(parts_.size(), threads_, [&](size_t i) {
      Part& part = parts_[i];
      for (uint32_t& id : part.ids) id = ranks[id];
      part.ids.push_back(count);
      const auto most = static_cast<uint32_t>(part.known + part.ids.size() - 1);
      recode(context_.kernels, request_, request_.codes, boundary(i), boundary(i + 1), most, count,
             [known = part.known, old = ranks.data(), fresh = part.ids.data()](uint32_t id) {
               return id < known ? old[id] : fresh[id - known];
             });
    });
    return firsts;
  }

  const Context& context_;
  const LabelRequest& request_;
  size_t size_;
  std::vector<Keys> columns_;
  size_t words_;
  size_t threads_;
  std::vector<Part> parts_;
  KeyTable known_;
  Codes firsts_;
};

}  // namespace

void label(const Context& context, const LabelRequest& request) {
  const size_t size = request.codes.size;
  require(size <= kMostKeys && request.span <= size, "there are too many keys");
  require(!request.columns.empty(), "the keys are missing");
  for (const KeyColumn& column : request.columns) requireValues(column.items, size);
  requireFlags(request.mask, size);
  requireNumbers(request.codes, size);
  requireNumbers(request.firsts, request.firsts.size);
  requireNumbers(request.count, 1);
  if (request.span > 0) requireNumbers(request.columns[0].items, size);

  const Codes firsts =
      request.span > 0 ? labelByTable(context, request) : Hasher(context, request).run();
  require(firsts.size() <= request.firsts.size, "the output must have room for every group");
  writeCodes(context.kernels, request.firsts, firsts);
  const auto count = static_cast<uint32_t>(firsts.size());
  writeCodes(context.kernels, request.count, {&count, 1});
}

}  // namespace ndmask
