// The one loop behind every cast and elementwise kernel.
#pragma once

#include <cstring>
#include <utility>

#include "cpp/kernels/simd/lanes.h"

HWY_BEFORE_NAMESPACE();
namespace ndmask::NDMASK_SIMD {

// How a type sits in memory and in lanes: bools and small floats are their bits.
template <class T>
struct Stored {
  using type = T;
};
template <>
struct Stored<Bool> {
  using type = uint8_t;
};
template <IsMiniFloat T>
struct Stored<T> {
  using type = typename T::Bits;
};
template <class T>
using StoredAs = typename Stored<T>::type;

template <class In, class Out>
using WiderOf = StoredAs<std::conditional_t<(sizeof(In) >= sizeof(Out)), In, Out>>;

template <class From, class To, class Out, class Functor, size_t... kInputs>
HWY_INLINE void transformOnce(const typename From::Element* const* in, size_t at,
                              StoredAs<Out>* out, const Functor& functor,
                              std::index_sequence<kInputs...> /*inputs*/) {
  const auto result = functor(From::load(in[kInputs] + at)...);
  if constexpr (std::is_same_v<Out, Bool>) {
    From::storeFlags(result, out + at);
  } else {
    To::store(result, out + at);
  }
}

// out[i] = functor(in[0][i], in[1][i], ...), on vectors if kVectors. For Out = Bool the functor
// returns a mask. `out` may be one of the inputs.
template <class In, class Out, size_t kArity,
          bool kVectors = HasVectors<StoredAs<In>> && HasVectors<StoredAs<Out>>, class Functor>
HWY_INLINE void transform(const void* const* inputs, void* output, size_t count,
                          const Functor& functor) {
  using I = StoredAs<In>;
  using O = StoredAs<Out>;
  using From = std::conditional_t<kVectors, Vector<I, WiderOf<In, Out>>, Scalar<I>>;
  using To = std::conditional_t<kVectors, Vector<O, WiderOf<In, Out>>, Scalar<O>>;
  constexpr auto kEachInput = std::make_index_sequence<kArity>();

  const I* in[kArity];
  for (size_t k = 0; k < kArity; ++k) in[k] = static_cast<const I*>(inputs[k]);
  auto* out = static_cast<O*>(output);

  size_t at = 0;
  for (; at + From::kCount <= count; at += From::kCount) {
    if constexpr (kVectors) {
      for (const I* input : in) prefetch(input + at);
    }
    transformOnce<From, To, Out>(in, at, out, functor, kEachInput);
  }
  if constexpr (kVectors) {
    if (at == count) return;
    // The ragged end goes through padded copies: same code, and no access past the buffers.
    I padded[kArity][From::kCount] = {};
    O results[From::kCount];
    for (size_t k = 0; k < kArity; ++k) {
      std::memcpy(padded[k], in[k] + at, (count - at) * sizeof(I));
      in[k] = padded[k];
    }
    transformOnce<From, To, Out>(in, 0, results, functor, kEachInput);
    std::memcpy(out + at, results, (count - at) * sizeof(O));
  }
}

}  // namespace ndmask::NDMASK_SIMD
HWY_AFTER_NAMESPACE();
