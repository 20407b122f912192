// Finds the kernel sets that this CPU and its operating system can run.
#include <hwy/x86_cpuid.h>

#include <array>
#include <vector>

#include "cpp/kernels/kernels.h"

namespace ndmask {

namespace baseline {
const Kernels& kernels();
}

#ifdef NDMASK_X86_TARGETS
namespace avx2 {
const Kernels& kernels();
}
namespace avx512 {
const Kernels& kernels();
}

namespace {

enum Register : uint8_t { kEax, kEbx, kEcx, kEdx };

template <int... kBits>
bool hasBits(uint64_t word) {
  constexpr uint64_t kWanted = ((uint64_t{1} << kBits) | ...);
  return (word & kWanted) == kWanted;
}

uint32_t cpuid(uint32_t leaf, Register which) {
  std::array<uint32_t, 4> registers{};
  if (leaf <= hwy::x86::MaxLevel()) hwy::x86::Cpuid(leaf, 0, registers.data());
  return registers[which];
}

// XCR0: the registers that the operating system saves when it switches threads.
uint64_t savedRegisters() {
#ifdef _MSC_VER
  return _xgetbv(0);
#else
  uint32_t low = 0;
  uint32_t high = 0;
  asm volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
  return low;
#endif
}

bool runsAvx2() {
  // SSE3, SSSE3, FMA, SSE4.1, SSE4.2, POPCNT, OSXSAVE, AVX, F16C; then BMI1, AVX2, BMI2.
  return hasBits<0, 9, 12, 19, 20, 23, 27, 28, 29>(cpuid(1, kEcx)) &&
         hasBits<3, 5, 8>(cpuid(7, kEbx)) && hasBits<1, 2>(savedRegisters());
}

bool runsAvx512() {
  // AVX-512 F, DQ, CD, BW and VL.
  return runsAvx2() && hasBits<16, 17, 28, 30, 31>(cpuid(7, kEbx)) &&
         hasBits<5, 6, 7>(savedRegisters());
}

}  // namespace
#endif

std::span<const Kernels* const> supportedKernels() {
  // Never destroyed, like the thread pool, and for its reason.
  static const auto& supported = *[] {
    auto* sets = new std::vector<const Kernels*>{&baseline::kernels()};
#ifdef NDMASK_X86_TARGETS
    if (runsAvx2()) sets->push_back(&avx2::kernels());
    if (runsAvx512()) sets->push_back(&avx512::kernels());
#endif
    return sets;
  }();
  return supported;
}

}  // namespace ndmask
