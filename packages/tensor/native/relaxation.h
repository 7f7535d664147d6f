// A value that relaxes towards a target. Its state is three rows of one width: the start, the target and the logit of
// the rate. A gated state has a fourth, and is seen as gate · tanh(value).
#pragma once

#include "vector-math.h"

namespace aftershock {

struct Relaxation {
  Vec start, target;
  Sloped rate;

  INLINE Relaxation(Lanes at, const float* state, Index n)
      : start(at.load(state)), target(at.load(state + n)), rate(softplusSloped(at.load(state + 2 * n))) {}
  INLINE Vec remaining(float wait) const { return exp(rate.value * -wait); }
  INLINE Vec value(Vec remaining) const { return target + (start - target) * remaining; }
};

struct RelaxationGradient {
  Vec start{}, target{}, rateLogit{};

  INLINE void add(const Relaxation& of, float wait, Vec remaining, Vec dValue) {
    const Vec through = dValue * remaining;
    start += through;
    target += dValue - through;
    rateLogit -= through * (of.start - of.target) * wait * of.rate.slope;
  }
};

// Some rows of states, each seen at `points` waits.
struct RelaxingRows {
  const float *states, *waits;
  Index points, width;
  bool gated;

  Index stride() const { return (gated ? 4 : 3) * width; }

  // seen: [end − begin, points, width]. `kept`, if not null, is twice that size and receives what `pullBack` needs.
  INLINE void evaluate(Index begin, Index end, float* seen, float* kept) const {
    const Index n = width;
    for (Index row = begin; row < end; row++) {
      for (Lanes at : lanes(n)) {
        const Relaxation cell(at, states + row * stride(), n);
        const Vec gate = gated ? at.load(states + row * stride() + 3 * n) : Vec{};
        for (Index point = 0, i = (row - begin) * points; point < points; point++, i++) {
          const Vec remaining = cell.remaining(waits[row * points + point]);
          const Vec value = gated ? tanh(cell.value(remaining)) : cell.value(remaining);
          at.store(seen + i * n, gated ? gate * value : value);
          if (!kept) continue;
          at.store(kept + 2 * i * n, remaining);
          at.store(kept + (2 * i + 1) * n, value);
        }
      }
    }
  }

  // Fills rows [begin, end) of `dStates`, from the gradient of what `evaluate` gave for them.
  INLINE void pullBack(Index begin, Index end, const float* kept, const float* dSeen, float* dStates) const {
    const Index n = width;
    for (Index row = begin; row < end; row++) {
      for (Lanes at : lanes(n)) {
        const Relaxation cell(at, states + row * stride(), n);
        const Vec gate = gated ? at.load(states + row * stride() + 3 * n) : Vec{};
        RelaxationGradient d;
        Vec dGate{};
        for (Index point = 0, i = (row - begin) * points; point < points; point++, i++) {
          Vec dValue = at.load(dSeen + i * n);
          if (gated) {
            const Vec squashed = at.load(kept + (2 * i + 1) * n);
            dGate += dValue * squashed;
            dValue *= gate * (1.0f - squashed * squashed);
          }
          d.add(cell, waits[row * points + point], at.load(kept + 2 * i * n), dValue);
        }
        float* dState = dStates + row * stride();
        at.store(dState, d.start);
        at.store(dState + n, d.target);
        at.store(dState + 2 * n, d.rateLogit);
        if (gated) at.store(dState + 3 * n, dGate);
      }
    }
  }
};

}  // namespace aftershock
