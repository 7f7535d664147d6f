// The Hyper Hawkes recurrence. A state is `size` real parts and then `size` imaginary ones, and each of those is two
// halves, a and b. A layer turns every pair (a_j, b_j) by a phase and an angle; between layers b moves along by one.
// The layers are unitary, so a gradient goes back through one by the inverse turn, and nothing need be saved.
#include "vector-math.h"

using namespace aftershock;

namespace {

struct Pair {
  Vec aRe, bRe, aIm, bIm;

  INLINE void phase(Vec cos, Vec sin) {
    const Vec re = aRe * cos - aIm * sin;
    aIm = aRe * sin + aIm * cos;
    aRe = re;
  }
  INLINE void rotate(Vec cos, Vec sin) {
    *this = {cos * aRe - sin * bRe, sin * aRe + cos * bRe, cos * aIm - sin * bIm, sin * aIm + cos * bIm};
  }
};

// One event's eigenvectors V. Each method changes `count` adjacent states in place. Given `gradients` of them, it
// moves those the same way, and adds to `dAngles` the gradient of the opposite change of basis.
class Basis {
 public:
  Basis(Index size, Index layers) : size(size), half(size / 2), layers(layers), trig(2 * size * layers + 1) {}

  void set(const float* angles) {
    for (Lanes at : lanes(size * layers)) {
      const SineCosine turn = sincos(at.load(angles));
      at.store(trig, turn.cos);
      at.store(trig + size * layers, turn.sin);
    }
  }

  // x ← V* x
  void enter(float* states, Index count, float* gradients = nullptr, float* dAngles = nullptr) const {
    for (Index layer = 0; layer < layers; layer++) {
      if (layer > 0) shift<true>(states, count), shift<true>(gradients, gradients ? count : 0);
      gradients ? turn<true, true>(layer, states, count, gradients, dAngles) : turn<true, false>(layer, states, count);
    }
  }

  // y ← V y
  void leave(float* states, Index count, float* gradients = nullptr, float* dAngles = nullptr) const {
    for (Index layer = layers - 1; layer >= 0; layer--) {
      gradients ? turn<false, true>(layer, states, count, gradients, dAngles) : turn<false, false>(layer, states, count);
      if (layer > 0) shift<false>(states, count), shift<false>(gradients, gradients ? count : 0);
    }
  }

 private:
  INLINE Pair read(Lanes at, const float* x) const {
    return {at.load(x), at.load(x + half), at.load(x + size), at.load(x + size + half)};
  }
  INLINE void write(Lanes at, float* x, const Pair& pair) const {
    at.store(x, pair.aRe), at.store(x + half, pair.bRe);
    at.store(x + size, pair.aIm), at.store(x + size + half, pair.bIm);
  }

  template <bool Entering, bool WithGradients>
  INLINE void turn(Index layer, float* states, Index count, float* gradients = nullptr, float* dAngles = nullptr) const {
    const float *cosines = trig + layer * size, *sines = cosines + layers * size;
    const float sign = Entering ? 1 : -1;
    for (Lanes at : lanes(half)) {
      const Vec cos = at.load(cosines), sin = at.load(sines) * sign;
      const Vec phaseCos = at.load(cosines + half), phaseSin = at.load(sines + half) * sign;
      const auto begin = [&](Pair& pair) { Entering ? pair.phase(phaseCos, phaseSin) : pair.rotate(cos, sin); };
      const auto finish = [&](Pair& pair) { Entering ? pair.rotate(cos, sin) : pair.phase(phaseCos, phaseSin); };
      Vec dAngle{}, dPhase{};
      for (Index start = 0; start < 2 * size * count; start += 2 * size) {
        Pair x = read(at, states + start);
        begin(x);
        if constexpr (WithGradients) {
          Pair g = read(at, gradients + start);
          begin(g);
          dAngle += g.bRe * x.aRe + g.bIm * x.aIm - g.aRe * x.bRe - g.aIm * x.bIm;
          dPhase += g.aIm * x.aRe - g.aRe * x.aIm;
          finish(g);
          write(at, gradients + start, g);
        }
        finish(x);
        write(at, states + start, x);
      }
      if constexpr (WithGradients) {
        at.add(dAngles + layer * size, -sign * dAngle);
        at.add(dAngles + layer * size + half, -sign * dPhase);
      }
    }
  }

  template <bool Entering>
  INLINE void shift(float* states, Index count) const {
    for (Index part = 0; part < 2 * count; part++) {
      float* b = states + part * size + half;
      const float wrapped = b[Entering ? 0 : half - 1];
      std::memmove(b + !Entering, b + Entering, (half - 1) * sizeof(float));
      b[Entering ? half - 1 : 0] = wrapped;
    }
  }

  Index size, half, layers;
  Scratch trig;
};

struct Complex {
  Vec re, im;
};

INLINE Complex decayFactor(Lanes at, const float* rates, Index size, float wait) {
  const Vec modulus = exp(at.load(rates) * wait);
  const SineCosine turn = sincos(at.load(rates + size) * wait);
  return {modulus * turn.cos, modulus * turn.sin};
}

// z = exp(D · wait) y
INLINE void decay(const float* y, const float* rates, Index size, float wait, float* z) {
  for (Lanes at : lanes(size)) {
    const Complex factor = decayFactor(at, rates, size, wait);
    const Vec re = at.load(y), im = at.load(y + size);
    at.store(z, factor.re * re - factor.im * im);
    at.store(z + size, factor.re * im + factor.im * re);
  }
}

// Adds the gradients of y and of the rates, given that of z.
INLINE void decayBack(const float* y, const float* rates, Index size, float wait, const float* dz, float* dy, float* dRates) {
  for (Lanes at : lanes(size)) {
    const Complex factor = decayFactor(at, rates, size, wait);
    const Vec re = at.load(dz), im = at.load(dz + size);
    const Complex back{factor.re * re + factor.im * im, factor.re * im - factor.im * re};
    at.add(dy, back.re);
    at.add(dy + size, back.im);
    at.add(dRates, (back.re * at.load(y) + back.im * at.load(y + size)) * wait);
    at.add(dRates + size, (back.im * at.load(y) - back.re * at.load(y + size)) * wait);
  }
}

// Every kernel here takes the rates and the angles first.
struct Dynamics {
  const float *rates, *angles;
  Index width, size, turns, layers;

  explicit Dynamics(const Call& call)
      : rates(call.inputs[0].data), angles(call.inputs[1].data), width(call.inputs[0].dim(-1)), size(width / 2),
        turns(call.inputs[1].dim(-1)), layers(turns / size) {}

  Index cost() const { return 60 * size + 40 * turns; }
};

}  // namespace

// Further inputs: impulses [batch · length, width], gaps [batch, length], and the state before the first impulse.
KERNEL(hyperHawkesScanForward) {
  const Dynamics d(call);
  const float *impulses = call.inputs[2].data, *gaps = call.inputs[3].data, *initial = call.inputs[4].data;
  const Index batch = call.inputs[3].dim(0), length = call.inputs[3].dim(1);
  float* modes = call.outputs[0].data;

  parallelFor(Split(batch, length * d.cost()), [=](Index begin, Index end, Index) {
    Basis basis(d.size, d.layers);
    for (Index row = begin * length; row < end * length; row++) {
      float* state = modes + row * d.width;
      if (row % length == 0) {
        copy(state, initial + row / length * d.width, d.width);
      } else {
        decay(state - d.width, d.rates + (row - 1) * d.width, d.size, gaps[row], state);
        basis.leave(state, 1);
      }
      addScaled(state, impulses + row * d.width, 1, d.width);
      basis.set(d.angles + row * d.turns);
      basis.enter(state, 1);
    }
  });
}

KERNEL(hyperHawkesScanBackward) {
  const Dynamics d(call);
  const float *gaps = call.inputs[3].data, *modes = call.outputs[0].data, *dModes = call.outputGradients[0].data;
  const Index batch = call.inputs[3].dim(0), length = call.inputs[3].dim(1);
  float *dRates = call.inputGradients[0].data, *dAngles = call.inputGradients[1].data;
  float *dImpulses = call.inputGradients[2].data, *dInitial = call.inputGradients[4].data;

  parallelFor(Split(batch, 2 * length * d.cost()), [=](Index begin, Index end, Index) {
    Basis basis(d.size, d.layers);
    const Scratch state(d.width), later(d.width);
    for (Index row = end * length - 1; row >= begin * length; row--) {
      const float *y = modes + row * d.width, *rates = d.rates + row * d.width;
      float *gradient = dImpulses + row * d.width, *dTurns = dAngles + row * d.turns;
      zero(dRates + row * d.width, d.width);
      zero(dTurns, d.turns);
      copy(gradient, dModes + row * d.width, d.width);
      basis.set(d.angles + row * d.turns);
      if ((row + 1) % length != 0) {
        decay(y, rates, d.size, gaps[row + 1], state);
        basis.leave(state, 1);
        copy(later, gradient + d.width, d.width);
        basis.enter(state, 1, later, dTurns);
        decayBack(y, rates, d.size, gaps[row + 1], later, gradient, dRates + row * d.width);
      }
      copy(state, y, d.width);
      basis.leave(state, 1, gradient, dTurns);
      if (row % length == 0) copy(dInitial + row / length * d.width, gradient, d.width);
    }
  });
}

// Further inputs: modes [rows, width], the row of each query [queries], and waits [queries, points].
KERNEL(hyperHawkesEvolveForward) {
  const Dynamics d(call);
  checkIndices(call.inputs[3], call.inputs[2].dim(0));
  const float *modes = call.inputs[2].data, *waits = call.inputs[4].data;
  const std::int32_t* rows = call.inputs[3].integers();
  const Index points = call.inputs[4].dim(1);
  float* states = call.outputs[0].data;

  parallelFor(Split(call.inputs[3].size, (1 + points) * d.cost()), [=](Index begin, Index end, Index) {
    Basis basis(d.size, d.layers);
    for (Index query = begin; query < end; query++) {
      const Index row = rows[query];
      if (query == begin || row != rows[query - 1]) basis.set(d.angles + row * d.turns);
      for (Index cell = query * points; cell < (query + 1) * points; cell++) {
        decay(modes + row * d.width, d.rates + row * d.width, d.size, waits[cell], states + cell * d.width);
      }
      basis.leave(states + query * points * d.width, points);
    }
  });
}

KERNEL(hyperHawkesEvolveBackward) {
  const Dynamics d(call);
  const float *modes = call.inputs[2].data, *waits = call.inputs[4].data;
  const float *states = call.outputs[0].data, *dStates = call.outputGradients[0].data;
  const std::int32_t* rows = call.inputs[3].integers();
  const Index queries = call.inputs[3].size, points = call.inputs[4].dim(1), span = points * d.width;
  float *dRates = call.inputGradients[0].data, *dAngles = call.inputGradients[1].data;
  float* dModes = call.inputGradients[2].data;

  // Tasks share out the rows, not the queries, since several queries may add to one row's gradient.
  parallelFor(Split(call.inputs[2].dim(0), (1 + points) * d.cost()), [=](Index begin, Index end, Index) {
    zero(dRates + begin * d.width, (end - begin) * d.width);
    zero(dModes + begin * d.width, (end - begin) * d.width);
    zero(dAngles + begin * d.turns, (end - begin) * d.turns);
    Basis basis(d.size, d.layers);
    const Scratch state(span), gradient(span);
    for (Index query = 0; query < queries; query++) {
      const Index row = rows[query], start = row * d.width;
      if (row < begin || row >= end) continue;
      basis.set(d.angles + row * d.turns);
      copy(state, states + query * span, span);
      copy(gradient, dStates + query * span, span);
      basis.enter(state, points, gradient, dAngles + row * d.turns);
      for (Index point = 0; point < points; point++) {
        const float wait = waits[query * points + point];
        decayBack(modes + start, d.rates + start, d.size, wait, gradient + point * d.width, dModes + start, dRates + start);
      }
    }
  });
}
