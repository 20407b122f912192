// Vector conversions between any MiniFloat and float or double. They work on the bits, so all
// formats and instruction sets share them, and a double is rounded once, not through a float.
#pragma once

#include <limits>

#include "cpp/kernels/simd/lanes.h"

HWY_BEFORE_NAMESPACE();
namespace ndmask::NDMASK_SIMD {

template <IsMiniFloat Mini, class Wide>
class MiniFloatCodec {
  using Word = hwy::MakeUnsigned<Wide>;
  using Words = Vector<Word>;
  using Wides = Vector<Wide>;
  using Packed = Vector<typename Mini::Bits, Wide>;
  using Std = std::numeric_limits<Wide>;

  static constexpr int kWideMantissaBits = Std::digits - 1;
  static constexpr int kDroppedBits = kWideMantissaBits - Mini::kMantissaBits;
  static constexpr int kSignShift = (8 * int{sizeof(Wide)}) - 1 - Mini::kMagnitudeBits;
  static constexpr Word kRebias = Word{Std::max_exponent - 1 - Mini::kBias} << kWideMantissaBits;
  static constexpr auto kMinNormal = static_cast<Wide>(powerOfTwo(Mini::kMinExponent));
  // bfloat16 shares float's exponents, so its subnormals need no care of their own.
  static constexpr bool kOwnSubnormals = Mini::kSigned && kRebias != 0;
  // The last place of this number is worth one subnormal step of Mini: adding it rounds to a step.
  static constexpr auto kAligner = static_cast<Wide>(powerOfTwo(Mini::kMinExponent + kDroppedBits));

  static HWY_INLINE auto bitsOf(typename Wides::Value x) {
    return hn::BitCast(typename Words::Tag(), x);
  }
  static HWY_INLINE auto valueOf(typename Words::Value bits) {
    return hn::BitCast(typename Wides::Tag(), bits);
  }
  static HWY_INLINE auto onWords(typename Wides::Flags flags) {
    return hn::RebindMask(typename Words::Tag(), flags);
  }

 public:
  static HWY_INLINE typename Packed::Value encode(typename Wides::Value x) {
    // Anything above this overflows alike, and a clamp on floats is cheap on every target.
    constexpr double kBeyond = 2 * static_cast<double>(std::numeric_limits<Mini>::max());
    auto magnitude = Abs(x);
    if constexpr (kBeyond < Std::max()) {
      const auto first = valueOf(Words::splat((Word{Mini::kOverflow} << kDroppedBits) + kRebias));
      magnitude = Min(magnitude, first);
    }
    const auto bits = bitsOf(magnitude);

    // Round to nearest even. With no mantissa bits the significand is 1, odd, so ties go up.
    const auto one = Words::splat(1);
    const auto odd = Mini::kMantissaBits == 0 ? one : And(hn::ShiftRight<kDroppedBits>(bits), one);
    const auto underHalf = Words::splat((Word{1} << (kDroppedBits - 1)) - 1 - kRebias);
    auto code = hn::ShiftRight<kDroppedBits>(Add(Add(bits, underHalf), odd));

    if constexpr (kOwnSubnormals) {
      const auto aligner = Wides::splat(kAligner);
      const auto steps = Sub(bitsOf(Add(magnitude, aligner)), bitsOf(aligner));
      code = IfThenElse(onWords(Lt(magnitude, Wides::splat(kMinNormal))), steps, code);
    } else if constexpr (!Mini::kSigned) {
      // No zero to round to, and the smallest value is a subnormal float.
      code = IfThenZeroElse(onWords(Lt(magnitude, Wides::splat(kMinNormal * Wide{1.5}))), code);
    }
    code = IfThenElse(onWords(IsNaN(x)), Words::splat(Mini::kNaN), code);

    if constexpr (Mini::kSigned) {
      auto sign = And(hn::ShiftRight<kSignShift>(bitsOf(x)), Words::splat(Mini::kSignBit));
      if constexpr (Mini::kSpecials == Specials::kFnuz) sign = IfThenZeroElse(isZero(code), sign);
      code = Or(code, sign);
    }
    return resized(typename Packed::Tag(), code);
  }

  static HWY_INLINE typename Wides::Value decode(typename Packed::Value packed) {
    const auto code = resized(typename Words::Tag(), packed);
    const auto magnitude = And(code, Words::splat(Mini::kMagnitudeMask));
    auto bits = Add(hn::ShiftLeft<kDroppedBits>(magnitude), Words::splat(kRebias));

    if constexpr (kOwnSubnormals) {
      const auto aligner = Wides::splat(kAligner);
      const auto subnormal = bitsOf(Sub(valueOf(Or(bitsOf(aligner), magnitude)), aligner));
      bits = IfThenElse(isZero(hn::ShiftRight<Mini::kMantissaBits>(magnitude)), subnormal, bits);
    } else if constexpr (!Mini::kSigned) {
      bits = IfThenElse(isZero(magnitude), bitsOf(Wides::splat(kMinNormal)), bits);
    }

    const auto nan = bitsOf(Wides::splat(Std::quiet_NaN()));
    if constexpr (Mini::kSpecials == Specials::kIeee) {
      const auto top = Words::splat(Mini::kOverflow);
      const auto special = Or(bits, bitsOf(Wides::splat(Std::infinity())));
      bits = IfThenElse(Eq(And(magnitude, top), top), special, bits);
    } else if constexpr (Mini::kSpecials != Specials::kFnuz) {
      bits = IfThenElse(Eq(magnitude, Words::splat(Mini::kNaN)), nan, bits);
    }
    if constexpr (Mini::kSigned) bits = Or(bits, hn::ShiftLeft<kSignShift>(Xor(code, magnitude)));
    if constexpr (Mini::kSpecials == Specials::kFnuz) {
      bits = IfThenElse(Eq(code, Words::splat(Mini::kNaN)), nan, bits);
    }
    return valueOf(bits);
  }
};

}  // namespace ndmask::NDMASK_SIMD
HWY_AFTER_NAMESPACE();
