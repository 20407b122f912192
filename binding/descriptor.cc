#include "binding/descriptor.h"

#include <cmath>
#include <stdexcept>

#include "cpp/ops/require.h"
#include "cpp/runtime/background.h"
#include "cpp/runtime/cancellation.h"

namespace ndmask::binding {
namespace {

constexpr size_t kMaxThreads = 1024;

enum class Presence : uint8_t { kAbsent, kPrivate, kShared };

void requireInside(bool condition) {
  if (!condition) {
    throw std::out_of_range("a view reaches outside its buffer, which may be detached or shrunk");
  }
}

}  // namespace

std::span<std::byte> bytesOf(Napi::Value dataView) {
  size_t length = 0;
  void* data = nullptr;
  const napi_status status =
      napi_get_dataview_info(dataView.Env(), dataView, &length, &data, nullptr, nullptr);
  require(status == napi_ok, "memory must be passed as a DataView");
  return {static_cast<std::byte*>(data), data == nullptr ? 0 : length};
}

std::span<const double> numbersOf(const Napi::CallbackInfo& call) {
  napi_typedarray_type type = napi_int8_array;
  size_t length = 0;
  void* data = nullptr;
  const napi_status status =
      napi_get_typedarray_info(call.Env(), call[0], &type, &length, &data, nullptr, nullptr);
  require(status == napi_ok && type == napi_float64_array && data != nullptr,
          "the descriptor must be a Float64Array");
  return {static_cast<const double*>(data), length};
}

Memories memoriesOf(const Napi::CallbackInfo& call) {
  Memories memories;
  memories.reserve(call.Length());
  for (size_t i = 1; i < call.Length(); ++i) memories.push_back(bytesOf(call[i]));
  return memories;
}

double Descriptor::number() {
  require(!numbers_.empty(), "the descriptor is too short");
  const double value = numbers_.front();
  numbers_ = numbers_.subspan(1);
  return value;
}

size_t Descriptor::count(size_t most) {
  const double value = number();
  // Signed conversions take one instruction each, and unsigned ones a branch.
  require(value >= 0 && value <= static_cast<double>(kMaxElements), "a count is out of range");
  const auto whole = static_cast<int64_t>(value);
  require(static_cast<size_t>(whole) <= most, "a count is out of range");
  require(static_cast<double>(whole) == value, "a count is not an integer");
  return static_cast<size_t>(whole);
}

ptrdiff_t Descriptor::stride() {
  const double value = number();
  require(std::fabs(value) <= static_cast<double>(kMaxElements), "a stride is out of range");
  const auto whole = static_cast<ptrdiff_t>(value);
  require(static_cast<double>(whole) == value, "a stride is not an integer");
  return whole;
}

Context Descriptor::context() {
  const auto sets = supportedKernels();
  const Kernels& kernels = *sets[count(sets.size() - 1)];
  const size_t threads = count(kMaxThreads);
  require(threads > 0, "there must be at least one thread");
  return {kernels, threads};
}

Lines Descriptor::lines() { return {.outer = count(), .length = count(), .inner = count()}; }

size_t Descriptor::indexOrNone(size_t limit) {
  const ptrdiff_t index = stride();
  require(index >= -1 && index < static_cast<ptrdiff_t>(limit), "an index is out of range");
  return static_cast<size_t>(index);
}

void Descriptor::readFormat(View& view) {
  view.type = type();
  view.itemsize = count();
  view.swapUnit = count(view.itemsize);
  require(view.type == kBytes || view.itemsize == kTypeInfo[view.type].size,
          "the item size is not that of the type");
  require(view.swapUnit == 0 || (view.swapUnit > 1 && view.itemsize % view.swapUnit == 0),
          "the item is no whole number of byte-swapped units");
}

void Descriptor::read(View& view, std::span<Axis> moreAxes) {
  const Presence presence = option(Presence::kShared);
  view.present = presence != Presence::kAbsent;
  if (!view.present) return;
  view.isShared = presence == Presence::kShared || CancelScope::current() != nullptr ||
                  BackgroundJob::isAnyAlive();
  require(!memories_.empty(), "a view has no memory");
  const std::span<std::byte> memory = memories_.front();
  memories_ = memories_.subspan(1);
  readFormat(view);
  const size_t offset = count();
  const size_t size = count();
  const size_t ndim = count();
  if (size == 0) {
    view.size = 0;
    for (size_t i = 0; i < 2 * (ndim + moreAxes.size()); ++i) number();
    return;
  }

  // The bytes left on either side of the first item, which the axes then use up.
  requireInside(offset <= memory.size() && view.itemsize <= memory.size() - offset);
  size_t before = offset;
  size_t after = memory.size() - offset - view.itemsize;
  const auto useRoom = [&](Axis axis) {
    size_t& room = axis.stride < 0 ? before : after;
    const auto distance = static_cast<size_t>(std::abs(axis.stride));
    requireInside(distance == 0 || axis.extent - 1 <= room / distance);
    room -= (axis.extent - 1) * distance;
  };
  for (size_t i = 0; i < ndim; ++i) {
    const Axis axis{count(), stride()};
    require(axis.extent > 0 && axis.extent <= size / view.size,
            "the shape does not match the size");
    useRoom(axis);
    view.addAxis(axis.extent, axis.stride);
  }
  for (Axis& axis : moreAxes) {
    axis = {count(), stride()};
    require(axis.extent > 0, "an empty axis has nothing to pick");
    useRoom(axis);
  }
  require(view.size == size, "the shape does not match the size");
  view.data = memory.data() + offset;
}

void Descriptor::read(MaskedView& view) {
  read(view.data);
  read(view.mask);
}

}  // namespace ndmask::binding
