# On Windows a long double is a double, to MSVC and so to NumPy. MinGW's is the x87 format, and its
# C library is built for that, so each function of long doubles gives way to that of doubles.
target_compile_options(settings INTERFACE -mlong-double-64)
foreach(name
    acos acosh asin asinh atan atan2 atanh cbrt ceil cos cosh erf erfc exp exp2 expm1 fdim floor fma
    fmax fmin fmod frexp hypot ilogb ldexp lgamma llrint llround log log10 log1p log2 logb lrint
    lround nearbyint nextafter pow remainder remquo rint round scalbln scalbn sin sinh sqrt tan tanh
    tgamma trunc)
  target_compile_definitions(settings INTERFACE __builtin_${name}l=__builtin_${name})
endforeach()
