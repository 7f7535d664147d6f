#pragma once

#include <cstdint>

namespace aftershock {

// While one exists, this thread takes subnormal floats for zero. Decaying states pass through them all the time, and
// many CPUs handle them a hundred times more slowly.
class FlushSubnormals {
 public:
  FlushSubnormals() : before(mode()) { setMode(before | FLUSH); }
  ~FlushSubnormals() { setMode(before); }

 private:
  std::uint64_t before;

#if defined(__x86_64__)
  static constexpr std::uint64_t FLUSH = 0x8040;
  static std::uint64_t mode() { return __builtin_ia32_stmxcsr(); }
  static void setMode(std::uint64_t bits) { __builtin_ia32_ldmxcsr(static_cast<unsigned>(bits)); }
#elif defined(__aarch64__)
  static constexpr std::uint64_t FLUSH = 1 << 24;
  static std::uint64_t mode() {
    std::uint64_t bits;
    asm volatile("mrs %0, fpcr" : "=r"(bits));
    return bits;
  }
  static void setMode(std::uint64_t bits) { asm volatile("msr fpcr, %0" : : "r"(bits)); }
#else
  static constexpr std::uint64_t FLUSH = 0;
  static std::uint64_t mode() { return 0; }
  static void setMode(std::uint64_t) {}
#endif
};

}  // namespace aftershock
