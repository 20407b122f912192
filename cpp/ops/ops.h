// The operations of the Backend interface; lib/backend/types.ts gives the meaning of each field.
// Views must lie inside live memory. Whatever else is inconsistent throws std::invalid_argument.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <stdexcept>
#include <vector>

#include "cpp/kernels/kernels.h"
#include "cpp/stream/converter.h"
#include "cpp/stream/view.h"

namespace ndmask {

struct Context {
  const Kernels& kernels;
  size_t threads;
};

struct Transfer {
  View from;
  View to;
  View where;
};

void copy(const Context& context, std::span<const Transfer> transfers, size_t rows,
          Overflow overflow);

enum class UnderMask : uint8_t { kComputed, kFirstInput, kUntouched };

struct MapSettings {
  size_t op;
  Type type;
  UnderMask underMask;
  bool masksNonFinite;
};

struct MapRequest : MapSettings {
  std::array<View, kMaxMapInputs> inputs;
  std::array<View, kMaxMapInputs + 1> masks;
  View where;
  MaskedView out;
  size_t watched = 0;
  View extremes;
};

void map(const Context& context, const MapRequest& request);

// A flat sequence read as [outer][length][inner], where `length` is the axis to work along.
struct Lines {
  size_t outer;
  size_t length;
  size_t inner;
};

struct Program;

struct ReduceRequest {
  size_t op;
  Type type;
  Lines lines;
  double ddof;
  MaskedView input;
  View where;
  View seeds;
  MaskedView out;
  const Program* program = nullptr;  // If set, it computes the input as that is read.
};

void reduce(const Context& context, const ReduceRequest& request);

struct ScanRequest {
  size_t op;
  Type type;
  Lines lines;
  MaskedView input;
  View out;
};

void scan(const Context& context, const ScanRequest& request);

struct SelectRequest {
  size_t lines;
  size_t inner;
  MaskedView input;    // One line after another.
  MaskedView columns;  // Optional: the same elements as [lines / inner][length][inner].
  View ranks;
  MaskedView out;
};

void select(const Context& context, const SelectRequest& request);

void compress(const Context& context, const MaskedView& input, const View& out);

void nonzero(const Context& context, const View& flags, const View& out);

struct IndexError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// The array is `origins`, which is shaped as the items, and one more axis for each of the indices.
struct PickRequest {
  View origins;
  std::vector<Axis> axes;
  std::vector<View> indices;
  View items;
};

void gather(const Context& context, const PickRequest& request);
void scatter(const Context& context, const PickRequest& request);

// What items without a numeric type hold.
enum class Collation : uint8_t { kBytewise, kCodePoints, kTimes };

struct SortRequest {
  Collation collation;
  size_t length;
  bool maskedFirst;
  bool partitions;
  std::vector<size_t> ranks;
  MaskedView input;
  MaskedView out;
  View outIndices;
};

void sort(const Context& context, const SortRequest& request);

struct SearchRequest {
  Collation collation;
  bool afterEquals;
  View sorted;
  View keys;
  View out;
};

void search(const Context& context, const SearchRequest& request);

// `a` is [matrices][rows][depth], `b` is [matrices][depth][columns].
struct MatmulRequest {
  Type type;
  size_t matrices;
  size_t rows;
  size_t depth;
  size_t columns;
  MaskedView a;
  MaskedView b;
  View out;
};

void matmul(const Context& context, const MatmulRequest& request);

}  // namespace ndmask
