// Another library may have left the calling thread flushing subnormals to zero, or rounding in
// another direction. Its share of an operation would then differ from that of the other threads.
#pragma once

#include <cfenv>
#include <optional>

#if defined(__x86_64__) || defined(_M_X64)
#include <xmmintrin.h>
#endif

namespace ndmask {

// Gives this thread IEEE 754's default mode while it lives, and then the one that it found.
class DefaultFloatMode {
 public:
  DefaultFloatMode() {
    if (isKnownDefault()) return;
    std::fegetenv(&found_.emplace());
    std::fesetenv(FE_DFL_ENV);
  }
  DefaultFloatMode(const DefaultFloatMode&) = delete;
  DefaultFloatMode& operator=(const DefaultFloatMode&) = delete;
  ~DefaultFloatMode() {
    if (found_) std::fesetenv(&*found_);
  }

 private:
  // On x64, saving and loading the whole environment would cost as much as a small call.
  static bool isKnownDefault() {
#if defined(__x86_64__) || defined(_M_X64)
    constexpr unsigned kRaisedFlags = _MM_EXCEPT_MASK;
    return (_mm_getcsr() & ~kRaisedFlags) == _MM_MASK_MASK && std::fegetround() == FE_TONEAREST;
#else
    return false;
#endif
  }

  std::optional<std::fenv_t> found_;
};

}  // namespace ndmask
