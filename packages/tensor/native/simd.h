// Vectors of floats as wide as the instruction set allows. Arithmetic, comparisons and `mask ? a : b` work lane by
// lane, and mix with scalars.
#pragma once

#include "kernel.h"

#define INLINE inline __attribute__((always_inline))
#define UNROLL _Pragma("GCC unroll 16")

// <immintrin.h> takes longer to compile than most kernels, so its few instructions in use are reached as built-ins.
namespace aftershock {

#if defined(__AVX512F__)
constexpr int WIDTH = 16;
#elif defined(__AVX2__)
constexpr int WIDTH = 8;
#else
constexpr int WIDTH = 4;
#endif

typedef float Vec __attribute__((vector_size(WIDTH * 4)));
typedef std::int32_t Ints __attribute__((vector_size(WIDTH * 4)));
typedef std::uint32_t Bits __attribute__((vector_size(WIDTH * 4)));
typedef float UnalignedVec __attribute__((vector_size(WIDTH * 4), aligned(4)));

INLINE Vec splat(float x) { return x - Vec{}; }
INLINE Vec load(const float* from) { return *reinterpret_cast<const UnalignedVec*>(from); }
INLINE void store(float* to, Vec x) { *reinterpret_cast<UnalignedVec*>(to) = x; }

// 0, 1, 2, …
INLINE Ints laneNumbers() {
  Ints numbers{};
  UNROLL for (int i = 0; i < WIDTH; i++) numbers[i] = i;
  return numbers;
}

// The first `count` floats, then zeros. Nothing past them is read.
INLINE Vec loadFirst(const float* from, int count) {
#if defined(__AVX512F__)
  return __builtin_ia32_loadups512_mask(from, Vec{}, static_cast<std::uint16_t>((1u << count) - 1));
#elif defined(__AVX2__)
  return __builtin_ia32_maskloadps256(reinterpret_cast<const Vec*>(from), laneNumbers() < count);
#else
  return Vec{count > 0 ? from[0] : 0, count > 1 ? from[1] : 0, count > 2 ? from[2] : 0, count > 3 ? from[3] : 0};
#endif
}

INLINE void storeFirst(float* to, Vec x, int count) {
#if defined(__AVX512F__)
  __builtin_ia32_storeups512_mask(to, x, static_cast<std::uint16_t>((1u << count) - 1));
#else
  UNROLL for (int i = 0; i < WIDTH; i++) {
    if (i < count) to[i] = x[i];
  }
#endif
}

// Both give `b` where either is NaN.
INLINE Vec max(Vec a, Vec b) { return a > b ? a : b; }
INLINE Vec min(Vec a, Vec b) { return a < b ? a : b; }
INLINE Vec abs(Vec x) { return (Vec)((Bits)x & 0x7fffffffu); }

// Lane i of the result is lane i ^ Distance of x.
template <int Distance>
INLINE Vec swapLanes(Vec x) {
#if defined(__clang__)
  Vec swapped;
  UNROLL for (int i = 0; i < WIDTH; i++) swapped[i] = x[i ^ Distance];
  return swapped;
#else
  return __builtin_shuffle(x, laneNumbers() ^ Distance);
#endif
}

INLINE float sumLanes(Vec x) {
  if constexpr (WIDTH > 8) x += swapLanes<8 % WIDTH>(x);
  if constexpr (WIDTH > 4) x += swapLanes<4 % WIDTH>(x);
  x += swapLanes<2>(x);
  return (x + swapLanes<1>(x))[0];
}

INLINE float maxLanes(Vec x) {
  if constexpr (WIDTH > 8) x = max(x, swapLanes<8 % WIDTH>(x));
  if constexpr (WIDTH > 4) x = max(x, swapLanes<4 % WIDTH>(x));
  x = max(x, swapLanes<2>(x));
  return max(x, swapLanes<1>(x))[0];
}

// One vector's worth of a row, the last of which may be short:
//   for (Lanes at : lanes(n)) at.store(y, at.load(x) * 2.0f);
struct Lanes {
  Index offset, end;

  INLINE bool full() const { return end - offset >= WIDTH; }
  INLINE int count() const { return full() ? WIDTH : static_cast<int>(end - offset); }
  // Lanes past the row's end read as zero.
  INLINE Vec load(const float* row) const {
    return full() ? aftershock::load(row + offset) : loadFirst(row + offset, count());
  }
  INLINE void store(float* row, Vec x) const {
    if (full()) aftershock::store(row + offset, x);
    else storeFirst(row + offset, x, count());
  }
  INLINE void add(float* row, Vec x) const { store(row, load(row) + x); }
  // x with the lanes past the row's end replaced, before a sum or a maximum.
  INLINE Vec only(Vec x, float otherwise = 0) const { return laneNumbers() < count() ? x : splat(otherwise); }

  INLINE Lanes operator*() const { return *this; }
  INLINE void operator++() { offset += WIDTH; }
  INLINE bool operator!=(Index) const { return offset < end; }
};

struct LaneRange {
  Index from, to;

  INLINE Lanes begin() const { return {from, to}; }
  INLINE Index end() const { return to; }
};

INLINE LaneRange lanes(Index count) { return {0, count}; }
INLINE LaneRange lanes(Index begin, Index end) { return {begin, end}; }

INLINE float dot(const float* a, const float* b, Index count) {
  Vec sum{};
  for (Lanes at : lanes(count)) sum += at.load(a) * at.load(b);
  return sumLanes(sum);
}

// to += scale · from
INLINE void addScaled(float* to, const float* from, float scale, Index count) {
  for (Lanes at : lanes(count)) at.add(to, at.load(from) * scale);
}

}  // namespace aftershock
