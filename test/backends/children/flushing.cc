// Loading this library makes the thread flush subnormals, as one built with -ffast-math may.
#include <cstdint>

namespace {

__attribute__((constructor)) void flushToZero() {
#ifdef __x86_64__
  __builtin_ia32_ldmxcsr(__builtin_ia32_stmxcsr() | 0x8040U);
#else
  uint64_t mode = 0;
  asm volatile("mrs %0, fpcr" : "=r"(mode));
  asm volatile("msr fpcr, %0" : : "r"(mode | (1U << 24U)));
#endif
}

}  // namespace
