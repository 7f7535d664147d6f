// Elementary functions on vectors, good to a few units in the last place. NaN passes through all of them.
#pragma once

#include "simd.h"

namespace aftershock {

constexpr float INFINITE = __builtin_inff();
// Adding this rounds a float of magnitude under 2^22 to a whole number, which then lies in the low bits.
constexpr float ROUNDER = 12582912.0f;

// c0 + c1·x + c2·x² + …
template <class... Rest>
INLINE Vec polynomial(Vec x, float c0, Rest... rest) {
  if constexpr (sizeof...(rest) == 0) return splat(c0);
  else return polynomial(x, rest...) * x + c0;
}

// exp(x) = 2^n · (1 + fraction), with n a whole number.
struct SplitExponential {
  Vec n, fraction;

  INLINE explicit SplitExponential(Vec x) {
    x = min(splat(89.0f), max(splat(-104.0f), x));
    n = (x * 1.44269504f + ROUNDER) - ROUNDER;
    const Vec r = (x - n * 0.693359375f) + n * 2.12194440e-4f;
    fraction = r + r * r * polynomial(r, 0.49999994f, 0.16666521f, 4.1668389e-2f, 8.3687100e-3f, 1.3814613e-3f);
  }

  // y · 2^n
  INLINE Vec scale(Vec y) const {
#if defined(__AVX512F__)
    return __builtin_ia32_scalefps512_mask(y, n, Vec{}, static_cast<std::uint16_t>(-1), 4);
#else
    // In two halves, since 2^n itself may not be a float.
    const Ints whole = (Ints)((Bits)(n + ROUNDER) - (Bits)splat(ROUNDER)), half = whole >> 1;
    return y * (Vec)((Bits)(half + 127) << 23) * (Vec)((Bits)(whole - half + 127) << 23);
#endif
  }
};

INLINE Vec exp(Vec x) {
  const SplitExponential e(x);
  return e.scale(e.fraction + 1.0f);
}

INLINE Vec expm1(Vec x) {
  const SplitExponential e(x);
  return e.n == 0.0f ? e.fraction : e.scale(e.fraction + 1.0f) - 1.0f;
}

// log(1 + x) for x > −1/2 or so, and of moderate size, as 2·atanh(s) with s = x / (2 + x), |s| ≤ 1/3.
INLINE Vec log1pNearZero(Vec x) {
  const Vec s = x / (x + 2.0f);
  return s * polynomial(s * s, 2.0f, 2.0f / 3, 2.0f / 5, 2.0f / 7, 2.0f / 9, 2.0f / 11, 0.185f);
}

INLINE Vec log(Vec x) {
  // x = 2^exponent · m, with m between √½ and √2.
  const Ints exponent = (Ints)((Bits)x - 0x3f3504f3u) >> 23;
  const Vec m = (Vec)((Bits)x - ((Bits)exponent << 23));
  const Vec s = (m - 1.0f) / (m + 1.0f);
  const Vec y = __builtin_convertvector(exponent, Vec) * 0.693147181f +
                s * polynomial(s * s, 2.0f, 2.0f / 3, 2.0f / 5, 2.0f / 7, 2.0f / 9);
  const Vec notPositive = x == 0.0f ? splat(-INFINITE) : splat(__builtin_nanf(""));
  return x > 0.0f ? (x < INFINITE ? y : x) : notPositive;
}

INLINE Vec log1p(Vec x) { return abs(x) < 0.5f ? log1pNearZero(x) : log(x + 1.0f); }
INLINE Vec sigmoid(Vec x) { return 1.0f / (1.0f + exp(-x)); }
INLINE Vec softplus(Vec x) { return max(Vec{}, x) + log1pNearZero(exp(-abs(x))); }

INLINE Vec withSignOf(Vec magnitude, Vec sign) { return (Vec)((Bits)abs(magnitude) | ((Bits)sign & 0x80000000u)); }

INLINE Vec tanh(Vec x) {
  const Vec e = expm1(-2.0f * abs(x));
  return withSignOf(e / (e + 2.0f), x);
}

INLINE Vec sqrt(Vec x) {
#if defined(__AVX512F__) && !defined(__clang__)
  return __builtin_ia32_sqrtps512_mask(x, Vec{}, static_cast<std::uint16_t>(-1), 4);
#elif defined(__AVX2__) && !defined(__clang__)
  return __builtin_ia32_sqrtps256(x);
#else
  UNROLL for (int i = 0; i < WIDTH; i++) x[i] = __builtin_sqrtf(x[i]);
  return x;
#endif
}

struct SineCosine {
  Vec sin, cos;
};

// Past 10^6 or so, where a float no longer resolves a turn, the results stay within [−1, 1] but mean little.
INLINE SineCosine sincos(Vec x) {
  const Vec shifted = x * 0.636619772f + ROUNDER, n = shifted - ROUNDER;
  const Bits quadrant = (Bits)shifted;
  Vec r = ((x - n * 1.5703125f) - n * 4.837512969970703125e-4f) - n * 7.54978995489188e-8f;
  r = min(splat(1.0f), max(splat(-1.0f), r));
  const Vec z = r * r;
  const Vec s = r + r * z * polynomial(z, -1.6666654611e-1f, 8.3321608736e-3f, -1.9515295891e-4f);
  const Vec c = polynomial(z, 1.0f, -0.5f, 4.166664568298827e-2f, -1.388731625493765e-3f, 2.443315711809948e-5f);
  const Ints odd = (quadrant & 1u) != 0u;
  return {(Vec)((Bits)(odd ? c : s) ^ ((quadrant & 2u) << 30)),
          (Vec)((Bits)(odd ? s : c) ^ (((quadrant + 1u) & 2u) << 30))};
}

// A function's value and its derivative.
struct Sloped {
  Vec value, slope;
};

INLINE Sloped softplusSloped(Vec x) {
  const Vec e = exp(-abs(x));
  return {max(Vec{}, x) + log1pNearZero(e), (x > 0.0f ? splat(1.0f) : e) / (1.0f + e)};
}

// The tanh form of Hendrycks and Gimpel, written with the sigmoid.
INLINE Sloped geluSloped(Vec x) {
  const Vec gate = sigmoid(x * (1.59576912f + 0.0713548163f * x * x));
  return {x * gate, gate + x * gate * (1.0f - gate) * (1.59576912f + 0.214064449f * x * x)};
}

}  // namespace aftershock
