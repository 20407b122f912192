// The transcendental functions of float and double. kernels/libm has those of the other types.
#include <array>

#include "cpp/kernels/simd/exponentials.h"
#include "cpp/kernels/simd/map_row.h"
#include "cpp/kernels/simd/map_topics.h"
#include "cpp/kernels/simd/trigonometry.h"

HWY_BEFORE_NAMESPACE();
namespace ndmask::NDMASK_SIMD {
namespace {

// clang-format off
struct Exp : Function<1>     { static HWY_INLINE auto apply(auto x) { return exponential(x); } };
struct Expm1 : Function<1>   { static HWY_INLINE auto apply(auto x) { return exponentialMinusOne(x); } };
struct Log : Function<1>     { static HWY_INLINE auto apply(auto x) { return logarithm(x); } };
struct Log1p : Function<1>   { static HWY_INLINE auto apply(auto x) { return logarithmOfOnePlus(x); } };
struct Log2 : Function<1>    { static HWY_INLINE auto apply(auto x) { return logarithmInBase<kLog2E, Pair<double>{1, 0}>(x); } };
struct Log10 : Function<1>   { static HWY_INLINE auto apply(auto x) { return logarithmInBase<kLog10E, kLog10Of2>(x); } };
struct Power : Function<2>   { static HWY_INLINE auto apply(auto x, auto y, const Limits& format) { return realPower(x, y, format.digits); } };
struct Sin : Function<1>     { static HWY_INLINE auto apply(auto x) { return sine(x); } };
struct Cos : Function<1>     { static HWY_INLINE auto apply(auto x) { return cosine(x); } };
struct Tan : Function<1>     { static HWY_INLINE auto apply(auto x) { return tangent(x); } };
struct Arcsin : Function<1>  { static HWY_INLINE auto apply(auto x) { return arcSine(x); } };
struct Arccos : Function<1>  { static HWY_INLINE auto apply(auto x) { return arcCosine(x); } };
struct Arctan : Function<1>  { static HWY_INLINE auto apply(auto x) { return angleOfPoint(x, everywhere<decltype(x)>(1)); } };
struct Arctan2 : Function<2> { static HWY_INLINE auto apply(auto y, auto x) { return angleOfPoint(y, x); } };
struct Sinh : Function<1>    { static HWY_INLINE auto apply(auto x) { return hyperbolicSine(x); } };
struct Cosh : Function<1>    { static HWY_INLINE auto apply(auto x) { return hyperbolicCosine(x); } };
struct Tanh : Function<1>    { static HWY_INLINE auto apply(auto x) { return hyperbolicTangent(x); } };
struct Arcsinh : Function<1> { static HWY_INLINE auto apply(auto x) { return areaSine(x); } };
struct Arccosh : Function<1> { static HWY_INLINE auto apply(auto x) { return areaCosine(x); } };
struct Arctanh : Function<1> { static HWY_INLINE auto apply(auto x) { return areaTangent(x); } };
// clang-format on

// One step of Newton's method takes the error of the logarithm away.
struct CubeRoot : Function<1> {
  template <class V>
  static HWY_INLINE V apply(V x) {
    if constexpr (Single<V>) {
      return std::cbrt(x);
    } else {
      const V three = everywhere<V>(3);
      const V rough = CopySign(exponential(logarithm(Abs(x)) / three), x);
      const V root = rough - ((rough - (x / (rough * rough))) / three);
      return IfThenElse(AndNot(isZero(x), IsFinite(x)), root, x);
    }
  }
};

using InVectors = Types<float, double>;

constexpr std::array kMaps{
    row<Exp>("exp", InVectors()),         row<Expm1>("expm1", InVectors()),
    row<Log>("log", InVectors()),         row<Log1p>("log1p", InVectors()),
    row<Log2>("log2", InVectors()),       row<Log10>("log10", InVectors()),
    row<Power>("power", Types<double>()), row<Sin>("sin", InVectors()),
    row<Cos>("cos", InVectors()),         row<Tan>("tan", InVectors()),
    row<Arcsin>("arcsin", InVectors()),   row<Arccos>("arccos", InVectors()),
    row<Arctan>("arctan", InVectors()),   row<Arctan2>("arctan2", InVectors()),
    row<Sinh>("sinh", InVectors()),       row<Cosh>("cosh", InVectors()),
    row<Tanh>("tanh", InVectors()),       row<Arcsinh>("arcsinh", InVectors()),
    row<Arccosh>("arccosh", InVectors()), row<Arctanh>("arctanh", InVectors()),
    row<CubeRoot>("cbrt", WideFloats()),
};

}  // namespace

std::span<const MapOp> transcendentalMaps() { return kMaps; }

}  // namespace ndmask::NDMASK_SIMD
HWY_AFTER_NAMESPACE();
