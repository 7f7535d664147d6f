// The normalising constant of a softmax.
#pragma once

#include "vector-math.h"

namespace aftershock {

// Σ exp(x) = total · exp(top). Kernels take the logarithms of many totals at once.
struct ExponentialSum {
  float top, total;
};

// Sets `shares` [count] to the softmax of `x`, which may be the same memory.
INLINE ExponentialSum softmax(const float* x, Index count, float* shares) {
  Vec tops = splat(-INFINITE), sum{};
  for (Lanes at : lanes(count)) tops = max(tops, at.only(at.load(x), -INFINITE));
  const float top = maxLanes(tops);
  for (Lanes at : lanes(count)) {
    const Vec height = at.only(exp(at.load(x) - top));
    at.store(shares, height);
    sum += height;
  }
  const float total = sumLanes(sum), scale = 1 / total;
  for (Lanes at : lanes(count)) at.store(shares, at.load(shares) * scale);
  return {top, total};
}

// sums[i] += log(totals[i])
INLINE void addLogarithms(float* sums, const float* totals, Index count) {
  for (Lanes at : lanes(count)) at.add(sums, log(at.load(totals)));
}

}  // namespace aftershock
