// Elementwise operations: values, domain test and mask in one pass over each chunk.
#include <algorithm>
#include <mutex>
#include <optional>

#include "cpp/ops/chunk_step.h"
#include "cpp/ops/require.h"
#include "cpp/runtime/thread_pool.h"
#include "cpp/stream/reader.h"
#include "cpp/stream/writer.h"

namespace ndmask {
namespace {

Type kernelType(const MapOp& op, Type type) {
  const Type chosen = op.kernels[type] != nullptr ? type : widened(type);
  require(op.kernels[chosen] != nullptr, "the operation does not take this type");
  return chosen;
}

// A kernel in a narrow type rounds or wraps to that type, which only an output of it may see.
Type computedType(const MapOp& op, const MapRequest& request) {
  const bool staysNarrow = op.isPredicate || request.out.data.type == request.type;
  return kernelType(op, staysNarrow ? request.type : widened(request.type));
}

const MapOp& opNamed(const Kernels& kernels, std::string_view name) {
  return *std::ranges::find(kernels.maps, name, &MapOp::name);
}

// Finds the results that are not finite once they are rounded to the output's type.
class NonFiniteFinder {
 public:
  NonFiniteFinder(const Kernels& kernels, Type computed, Type stored) : rounding_(kernels) {
    const MapOp& op = opNamed(kernels, "notFinite");
    const Type tested = kernelType(op, stored);
    kernel_ = op.kernels[tested];
    rounding_.append(computed, stored, Overflow::kSpill);
    rounding_.append(stored, tested);
  }

  const uint8_t* find(const std::byte* results, size_t count) {
    const void* rounded = results;
    if (!rounding_.isIdentity()) {
      rounding_.run(results, rounded_.data(), count);
      rounded = rounded_.data();
    }
    kernel_(&rounded, flags_.data(), count, Limits());
    return flags_.data<uint8_t>();
  }

 private:
  MapKernel kernel_;
  Converter rounding_;
  Scratch rounded_{kChunk * kLargestNumber};
  Scratch flags_{kChunk};
};

class Mapper final : public ChunkStep {
 public:
  Mapper(const Kernels& kernels, const MapOp& op, const MapRequest& request)
      : kernels_(kernels),
        op_(op),
        request_(request),
        type_(computedType(op, request)),
        resultType_(op.isPredicate ? kTypeOf<Bool> : type_),
        masked_(kernels),
        unselected_(kernels),
        values_(kernels, request.out.data, resultType_),
        mask_(kernels, request.out.mask, kTypeOf<Bool>) {
    for (size_t k = 0; k < op.arity; ++k) {
      inputs_[k].emplace(kernels, request.inputs[k], request.type, type_);
    }
    for (const View& mask : request.masks) masked_.exclude(mask);
    unselected_.includeOnly(request.where);
    if (!request.masksNonFinite) return;
    // Integers are all finite, so their one way out of a domain is a divisor of 0.
    if (op.divides) findZeroDivisors_ = opNamed(kernels, "logicalNot").kernels[type_];
    if (isInexact(request.out.data.type)) {
      nonFinite_.emplace(kernels, resultType_, request.out.data.type);
    }
  }

  void run(size_t start, size_t count) override {
    Inputs in{};
    for (size_t k = 0; k < kMaxMapInputs; ++k) {
      if (auto& input = inputs_[k]) in[k] = input->read(start, count);
    }
    const uint8_t* unselected = unselected_.isEmpty() ? nullptr : unselected_.read(start, count);
    // A copy, of 0s and 1s, since an output may share its memory with a mask.
    auto* mask = flags_.data<uint8_t>();
    masked_.read(start, count, mask);
    if (request_.extremes.present) watch(in[request_.watched], count, mask, unselected);
    if (findZeroDivisors_ != nullptr) {
      findZeroDivisors_(&in[1], skip_.data(), count, Limits());
      kernels_.uniteFlags(mask, skip_.data<uint8_t>(), false, mask, count);
    }

    if (!runInOneLoop(in, start, count, mask)) runInSteps(in, start, count, mask, unselected);
    mask_.write(start, count, mask, unselected);
  }

  [[nodiscard]] IntegerRange range() const { return range_; }

 private:
  using Inputs = std::array<const void*, kMaxMapInputs>;

  void watch(const void* values, size_t count, const uint8_t* mask, const uint8_t* unselected) {
    if (unselected != nullptr) {
      kernels_.uniteFlags(mask, unselected, false, skip_.data<uint8_t>(), count);
      mask = skip_.data<uint8_t>();
    } else if (masked_.isEmpty()) {
      mask = nullptr;
    }
    kernels_.ranges[type_](values, mask, count, range_);
  }

  // False if the operation or the output does not allow it.
  bool runInOneLoop(const Inputs& in, size_t start, size_t count, uint8_t* mask) {
    const MaskedMapKernel kernel = op_.maskedKernels[type_];
    const View& out = request_.out.data;
    const bool keepsOut = request_.underMask == UnderMask::kUntouched;
    if (kernel == nullptr || out.type != type_ || request_.where.present ||
        request_.underMask == UnderMask::kComputed || (keepsOut && out.isShared)) {
      return false;
    }
    std::byte* results = out.direct(start, count);
    if (results == nullptr) return false;
    kernel(in.data(), keepsOut ? results : in[0], mask, results, count, request_.masksNonFinite,
           keepsOut ? Stores::kCached : values_.storesTo(results, in));
    return true;
  }

  void runInSteps(const Inputs& in, size_t start, size_t count, uint8_t* mask,
                  const uint8_t* unselected) {
    const bool skips = unselected != nullptr || request_.underMask == UnderMask::kUntouched;
    std::byte* results = skips ? values_.buffer() : values_.landing(start, count);
    if (request_.underMask == UnderMask::kFirstInput && results == in[0]) {
      results = values_.buffer();
    }
    op_.kernels[type_](in.data(), results, count, limitsOf(request_.type));

    if (nonFinite_) kernels_.uniteFlags(mask, nonFinite_->find(results, count), false, mask, count);
    const uint8_t* skip = unselected;
    if (request_.underMask == UnderMask::kFirstInput) {
      kernels_.choose(mask, static_cast<const std::byte*>(in[0]), results, results, count,
                      kTypeInfo[type_].size, Stores::kCached);
    } else if (request_.underMask == UnderMask::kUntouched) {
      kernels_.uniteFlags(mask, unselected != nullptr ? unselected : mask, false,
                          skip_.data<uint8_t>(), count);
      skip = skip_.data<uint8_t>();
    }
    values_.write(start, count, results, skip);
  }

  const Kernels& kernels_;
  const MapOp& op_;
  const MapRequest& request_;
  Type type_;
  Type resultType_;
  std::array<std::optional<Reader>, kMaxMapInputs> inputs_;
  MaskReader masked_;
  MaskReader unselected_;
  std::optional<NonFiniteFinder> nonFinite_;
  MapKernel findZeroDivisors_ = nullptr;
  IntegerRange range_;
  Writer values_;
  Writer mask_;
  Scratch flags_{kChunk};
  Scratch skip_{kChunk};
};

void storeExtremes(IntegerRange range, Type type, const View& extremes) {
  uint64_t lowest = 0;
  if (extremes.type == kTypeOf<int64_t>) lowest = ~uint64_t{0} << ((8 * kTypeInfo[type].size) - 1);
  std::array<uint64_t, 2> values{range.least + lowest, range.greatest + lowest};
  if (range.least > range.greatest) values = {1, 0};
  extremes.scatter(0, 2, reinterpret_cast<const std::byte*>(values.data()), nullptr);
}

}  // namespace

void requireValid(const Kernels& kernels, const MapRequest& request) {
  const MapOp& op = requireOp(kernels.maps, request.op);
  const size_t size = request.out.data.size;
  requireNumbers(request.out, size);
  for (size_t k = 0; k < op.arity; ++k) requireNumbers(request.inputs[k], size);
  for (const View& mask : request.masks) requireFlags(mask, size);
  requireFlags(request.where, size);
  require(!op.isPredicate || request.underMask != UnderMask::kFirstInput,
          "a predicate's results cannot hold its input");
}

std::unique_ptr<ChunkStep> stepOf(const Kernels& kernels, const MapRequest& request) {
  return std::make_unique<Mapper>(kernels, kernels.maps[request.op], request);
}

void map(const Context& context, const MapRequest& request) {
  requireValid(context.kernels, request);
  const MapOp& op = context.kernels.maps[request.op];
  const size_t size = request.out.data.size;
  const Type type = computedType(op, request);
  if (request.extremes.present) {
    requireNumbers(request.extremes, 2);
    require(request.watched < op.arity && context.kernels.ranges[type] != nullptr &&
                request.extremes.itemsize == sizeof(uint64_t),
            "only an input of integers can be watched");
  }

  IntegerRange range;
  std::mutex rangeLock;
  parallelRanges(size, kChunk, usefulThreads(size, context.threads), [&](size_t begin, size_t end) {
    Mapper mapper(context.kernels, op, request);
    for (size_t start = begin; start < end; start += kChunk) {
      mapper.run(start, std::min(kChunk, end - start));
    }
    if (!request.extremes.present) return;
    const std::scoped_lock lock(rangeLock);
    range = {std::min(range.least, mapper.range().least),
             std::max(range.greatest, mapper.range().greatest)};
  });
  if (request.extremes.present) storeExtremes(range, type, request.extremes);
}

}  // namespace ndmask
