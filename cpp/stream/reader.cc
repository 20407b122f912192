#include "cpp/stream/reader.h"

#include <optional>

namespace ndmask {
namespace {

const std::byte* asBytes(const uint8_t* flags) { return reinterpret_cast<const std::byte*>(flags); }

std::optional<Rows> directRows(const View& view, const Grid& grid) {
  Rows rows{view.direct(grid.first, grid.columns), 0};
  if (rows.first == nullptr) return std::nullopt;
  if (view.ndim == 1 && view.axes[0].stride == static_cast<ptrdiff_t>(view.itemsize)) {
    return Rows{rows.first, static_cast<ptrdiff_t>(grid.step * view.itemsize)};
  }
  for (size_t row = 1; row < grid.rows; ++row) {
    const std::byte* address = view.direct(grid.first + (row * grid.step), grid.columns);
    if (address == nullptr) return std::nullopt;
    if (row == 1) rows.stride = address - rows.first;
    if (address - rows.first != static_cast<ptrdiff_t>(row) * rows.stride) return std::nullopt;
  }
  return rows;
}

// Lays the grid's rows end to end in `buffer`. readRow may leave a row where it lies.
template <class ReadRow>
Rows copiedRows(const Grid& grid, size_t itemsize, std::byte* buffer, const ReadRow& readRow) {
  const size_t rowBytes = grid.columns * itemsize;
  for (size_t row = 0; row < grid.rows; ++row) {
    std::byte* landing = buffer + (row * rowBytes);
    const std::byte* values = readRow(grid.first + (row * grid.step), landing);
    if (values != landing) std::copy_n(values, rowBytes, landing);
  }
  return {buffer, static_cast<ptrdiff_t>(rowBytes)};
}

}  // namespace

Reader::Reader(const Kernels& kernels, const View& view, Type through, Type to, Overflow overflow)
    : view_(view),
      converter_(kernels),
      itemsize_(to == kBytes ? view.itemsize : kTypeInfo[to].size),
      gathered_(chunkLength(view) * view.itemsize),
      chunk_(chunkLength(view) * itemsize_),
      rows_(kMaxRows * chunkLength(view) * itemsize_) {
  if (!view.present) return;
  converter_.append(view.type, through, overflow);
  converter_.append(through, to);
}

const std::byte* Reader::read(size_t start, size_t count) {
  if (converter_.isIdentity()) {
    if (const std::byte* values = view_.direct(start, count)) return values;
  }
  if (count > heldCount_ || (start != heldStart_ && !view_.isConstant())) {
    read(start, count, chunk_.data());
    heldStart_ = start;
    heldCount_ = count;
  }
  return chunk_.data();
}

const std::byte* Reader::read(size_t start, size_t count, std::byte* landing) {
  const std::byte* values = view_.direct(start, count);
  if (values == nullptr) {
    std::byte* packed = converter_.isIdentity() ? landing : gathered_.data();
    gatherer_.gather(view_, start, count, packed);
    values = packed;
  }
  if (converter_.isIdentity()) return values;
  converter_.run(values, landing, count);
  return landing;
}

const std::byte* Reader::readAll(size_t start, size_t count, std::byte* landing) {
  if (converter_.isIdentity()) {
    if (const std::byte* values = view_.direct(start, count)) return values;
  }
  const size_t chunk = chunkLength(view_);
  for (size_t at = 0; at < count; at += chunk) {
    const size_t length = std::min(chunk, count - at);
    std::byte* place = landing + (at * itemsize_);
    const std::byte* values = read(start + at, length, place);
    if (values != place) std::copy_n(values, length * itemsize_, place);
  }
  return landing;
}

const std::byte* Reader::converted(const std::byte* packed, size_t count) {
  if (converter_.isIdentity()) return packed;
  heldCount_ = 0;
  converter_.run(packed, chunk_.data(), count);
  return chunk_.data();
}

Rows Reader::read(const Grid& grid) {
  if (view_.isConstant()) return {read(0, grid.columns), 0};
  if (grid.isOneChunk()) {
    return {read(grid.first, grid.rows * grid.columns),
            static_cast<ptrdiff_t>(grid.columns * itemsize_)};
  }
  if (converter_.isIdentity()) {
    if (const auto rows = directRows(view_, grid)) return *rows;
  }
  return copiedRows(grid, itemsize_, rows_.data(), [&](size_t start, std::byte* landing) {
    return read(start, grid.columns, landing);
  });
}

void MaskReader::add(const View& view, bool inverted) {
  if (!view.present) return;
  Source& source = sources_.at(count_++);
  source.view = &view;
  source.inverted = inverted;
}

const uint8_t* MaskReader::read(size_t start, size_t count) {
  if (isEmpty()) return kNothingMasked.data();
  if (count_ == 1 && !sources_[0].inverted) {
    const std::byte* flags = sources_[0].view->direct(start, count);
    if (flags != nullptr) return reinterpret_cast<const uint8_t*>(flags);
  }
  return read(start, count, rows_.data<uint8_t>());
}

const uint8_t* MaskReader::read(size_t start, size_t count, uint8_t* landing) {
  if (isEmpty()) std::fill_n(landing, count, 0);
  const uint8_t* excluded = kNothingMasked.data();
  for (size_t i = 0; i < count_; ++i) {
    auto& [view, inverted, gatherer] = sources_[i];
    const std::byte* flags = view->direct(start, count);
    if (flags == nullptr) {
      gatherer.gather(*view, start, count, gathered_.data());
      flags = gathered_.data();
    } else if (i == 0 && count_ > 1 && !inverted) {
      excluded = reinterpret_cast<const uint8_t*>(flags);
      continue;
    }
    kernels_.uniteFlags(excluded, reinterpret_cast<const uint8_t*>(flags), inverted, landing,
                        count);
    excluded = landing;
  }
  return landing;
}

void MaskReader::readAll(size_t start, size_t count, uint8_t* landing) {
  for (size_t at = 0; at < count; at += kChunk) {
    read(start + at, std::min(kChunk, count - at), landing + at);
  }
}

size_t MaskReader::countIncluded(size_t begin, size_t end) {
  size_t included = 0;
  for (size_t start = begin; start < end; start += kChunk) {
    const size_t count = std::min(kChunk, end - start);
    included += kernels_.countClear(read(start, count), count);
  }
  return included;
}

Rows MaskReader::read(const Grid& grid) {
  if (isEmpty()) return {asBytes(kNothingMasked.data()), 0};
  if (grid.isOneChunk()) {
    return {asBytes(read(grid.first, grid.rows * grid.columns)),
            static_cast<ptrdiff_t>(grid.columns)};
  }
  if (count_ == 1 && !sources_[0].inverted) {
    if (const auto rows = directRows(*sources_[0].view, grid)) return *rows;
  }
  return copiedRows(grid, 1, rows_.data(), [&](size_t start, std::byte* landing) {
    return asBytes(read(start, grid.columns, reinterpret_cast<uint8_t*>(landing)));
  });
}

}  // namespace ndmask
