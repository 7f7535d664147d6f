// Vectors of doubles as wide as the instruction set allows, with exp and log good to about 1e-15.
#pragma once

#include "simd.h"

namespace aftershock {

constexpr int DOUBLES = WIDTH / 2;

typedef double Doubles __attribute__((vector_size(DOUBLES * 8)));
typedef std::uint64_t Words __attribute__((vector_size(DOUBLES * 8)));

INLINE Doubles splatDouble(double x) { return x - Doubles{}; }
// Both take an address that is a multiple of the vector's size.
INLINE Doubles loadDoubles(const double* from) { return *reinterpret_cast<const Doubles*>(from); }
INLINE void storeDoubles(double* to, Doubles x) { *reinterpret_cast<Doubles*>(to) = x; }
INLINE Doubles atLeast(Doubles x, Doubles least) { return x > least ? x : least; }
INLINE Doubles atMost(Doubles x, Doubles most) { return x < most ? x : most; }

constexpr double LOG_TWO = 0.6931471805599453;

// 0 below −700, and e^700 above 700.
INLINE Doubles exponential(Doubles x) {
  constexpr double ROUNDER = 0x1.8p52;
  const Doubles within = atMost(atLeast(x, splatDouble(-700)), splatDouble(700));
  const Doubles shifted = within * (1 / LOG_TWO) + ROUNDER;
  const Doubles twos = shifted - ROUNDER;
  const Doubles rest = within - twos * 0x1.62e42fee00000p-1 - twos * 0x1.a39ef35793c76p-33;
  Doubles series = splatDouble(1);
  UNROLL for (int term = 12; term > 0; term--) series = 1 + series * (rest * (1.0 / term));
  const Doubles result = (Doubles)((Words)series + ((Words)shifted << 52));
  return x > -700 ? result : Doubles{};
}

// For positive, normal numbers.
INLINE Doubles logarithm(Doubles x) {
  constexpr std::uint64_t ONE = 0x3ff0000000000000, ROOT_HALF = 0x3fe6a09e667f3bcd, TWO_TO_52 = 0x4330000000000000;
  const Words exponent = ((Words)x + (ONE - ROOT_HALF)) >> 52;
  const Doubles mantissa = (Doubles)((Words)x - (exponent << 52) + ONE);
  const Doubles twos = (Doubles)(exponent | TWO_TO_52) - (0x1p52 + 1023);
  const Doubles ratio = (mantissa - 1) / (mantissa + 1);
  const Doubles square = ratio * ratio;
  Doubles series{};
  UNROLL for (int power = 19; power > 0; power -= 2) series = series * square + 2.0 / power;
  return twos * LOG_TWO + ratio * series;
}

}  // namespace aftershock
