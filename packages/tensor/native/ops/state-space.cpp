// Diagonal complex linear systems, x(t) = exp(rate · t) · (x(0) + drive) − drive. A row of complex numbers holds its n
// real parts and then its n imaginary parts.
#include "vector-math.h"

using namespace aftershock;

namespace {

struct Complex {
  Vec re{}, im{};

  // Zero if there is no such tensor.
  static INLINE Complex read(Lanes at, const float* rows, Index row, Index n) {
    return rows ? Complex{at.load(rows + 2 * row * n), at.load(rows + (2 * row + 1) * n)} : Complex{};
  }
  INLINE void write(Lanes at, float* rows, Index row, Index n) const {
    if (!rows) return;
    at.store(rows + 2 * row * n, re);
    at.store(rows + (2 * row + 1) * n, im);
  }

  INLINE Complex operator+(Complex z) const { return {re + z.re, im + z.im}; }
  INLINE Complex operator-(Complex z) const { return {re - z.re, im - z.im}; }
  INLINE Complex operator*(float x) const { return {re * x, im * x}; }
  INLINE Complex operator*(Complex z) const { return {re * z.re - im * z.im, re * z.im + im * z.re}; }
  INLINE Complex conjugate() const { return {re, -im}; }
};

INLINE Complex exponential(Complex z) {
  const Vec size = exp(z.re);
  const SineCosine turn = sincos(z.im);
  return {size * turn.cos, size * turn.sin};
}

INLINE Complex evolve(Complex start, Complex rate, Complex drive, float wait) {
  return exponential(rate * wait) * (start + drive) - drive;
}

struct EvolutionGradient {
  Complex start, rate, drive;

  INLINE EvolutionGradient(Complex from, Complex atRate, Complex driven, float wait, Complex dEnd)
      : start(exponential(atRate * wait).conjugate() * dEnd), rate((from + driven).conjugate() * start * wait),
        drive(start - dEnd) {}
};

}  // namespace

// Inputs: states [rows, 2n], rates [rows, 2n], waits [rows, points], and perhaps drives [rows, points, 2n].
KERNEL(evolveForward) {
  const Index rows = call.inputs[2].dim(0), points = call.inputs[2].dim(1), n = call.inputs[0].dim(1) / 2;
  const float *states = call.inputs[0].data, *rates = call.inputs[1].data;
  const float *waits = call.inputs[2].data, *drives = call.inputs[3].data;
  float* out = call.outputs[0].data;
  parallelFor(Split(rows, 60 * points * (n + 4)), [=](Index begin, Index end, Index) {
    for (Index row = begin; row < end; row++) {
      for (Lanes at : lanes(n)) {
        const Complex start = Complex::read(at, states, row, n), rate = Complex::read(at, rates, row, n);
        for (Index i = row * points; i < (row + 1) * points; i++) {
          evolve(start, rate, Complex::read(at, drives, i, n), waits[i]).write(at, out, i, n);
        }
      }
    }
  });
}

KERNEL(evolveBackward) {
  const Index rows = call.inputs[2].dim(0), points = call.inputs[2].dim(1), n = call.inputs[0].dim(1) / 2;
  const float *states = call.inputs[0].data, *rates = call.inputs[1].data;
  const float *waits = call.inputs[2].data, *drives = call.inputs[3].data, *dOut = call.outputGradients[0].data;
  float *dStates = call.inputGradients[0].data, *dRates = call.inputGradients[1].data;
  float* dDrives = call.inputGradients[3].data;
  parallelFor(Split(rows, 60 * points * (n + 4)), [=](Index begin, Index end, Index) {
    for (Index row = begin; row < end; row++) {
      for (Lanes at : lanes(n)) {
        const Complex start = Complex::read(at, states, row, n), rate = Complex::read(at, rates, row, n);
        Complex dStart, dRate;
        for (Index i = row * points; i < (row + 1) * points; i++) {
          const EvolutionGradient d(start, rate, Complex::read(at, drives, i, n), waits[i], Complex::read(at, dOut, i, n));
          dStart = dStart + d.start;
          dRate = dRate + d.rate;
          d.drive.write(at, dDrives, i, n);
        }
        dStart.write(at, dStates, row, n);
        dRate.write(at, dRates, row, n);
      }
    }
  });
}

// Inputs: impulses and rates [batch, length, 2n], gaps [batch, length], the state and the rates before the first gap
// [batch, 2n], and perhaps drives [batch, length, 2n]. Outputs: the states just before and just after each impulse.
KERNEL(stateSpaceScanForward) {
  const Index batch = call.inputs[2].dim(0), length = call.inputs[2].dim(1), n = call.inputs[0].dim(2) / 2;
  const float *impulses = call.inputs[0].data, *rates = call.inputs[1].data, *gaps = call.inputs[2].data;
  const float *firstStates = call.inputs[3].data, *firstRates = call.inputs[4].data, *drives = call.inputs[5].data;
  float *before = call.outputs[0].data, *after = call.outputs[1].data;
  parallelFor(Split(batch, 60 * length * (n + 4)), [=](Index begin, Index end, Index) {
    for (Index sequence = begin; sequence < end; sequence++) {
      for (Lanes at : lanes(n)) {
        Complex state = Complex::read(at, firstStates, sequence, n), rate = Complex::read(at, firstRates, sequence, n);
        for (Index i = sequence * length; i < (sequence + 1) * length; i++) {
          state = evolve(state, rate, Complex::read(at, drives, i, n), gaps[i]);
          state.write(at, before, i, n);
          state = state + Complex::read(at, impulses, i, n);
          state.write(at, after, i, n);
          rate = Complex::read(at, rates, i, n);
        }
      }
    }
  });
}

KERNEL(stateSpaceScanBackward) {
  const Index batch = call.inputs[2].dim(0), length = call.inputs[2].dim(1), n = call.inputs[0].dim(2) / 2;
  const float *rates = call.inputs[1].data, *gaps = call.inputs[2].data, *after = call.outputs[1].data;
  const float *firstStates = call.inputs[3].data, *firstRates = call.inputs[4].data, *drives = call.inputs[5].data;
  const float *dBefore = call.outputGradients[0].data, *dAfter = call.outputGradients[1].data;
  const Tensors& grads = call.inputGradients;
  float *dImpulses = grads[0].data, *dRates = grads[1].data, *dDrives = grads[5].data;
  parallelFor(Split(batch, 60 * length * (n + 4)), [=](Index begin, Index end, Index) {
    for (Index sequence = begin; sequence < end; sequence++) {
      for (Lanes at : lanes(n)) {
        const Index first = sequence * length;
        Complex dState, dRate;
        for (Index i = first + length - 1; i >= first; i--) {
          dRate.write(at, dRates, i, n);
          dState = dState + Complex::read(at, dAfter, i, n);
          dState.write(at, dImpulses, i, n);
          const Index row = i == first ? sequence : i - 1;
          const EvolutionGradient d(Complex::read(at, i == first ? firstStates : after, row, n),
                                    Complex::read(at, i == first ? firstRates : rates, row, n),
                                    Complex::read(at, drives, i, n), gaps[i], dState + Complex::read(at, dBefore, i, n));
          d.drive.write(at, dDrives, i, n);
          dState = d.start;
          dRate = d.rate;
        }
        dState.write(at, grads[3].data, sequence, n);
        dRate.write(at, grads[4].data, sequence, n);
      }
    }
  });
}

// Inputs: y and u [rows, width], and skip [width]. The output is gelu(y + skip · u).
KERNEL(skipGeluForward) {
  const Index width = call.inputs[2].size, rows = call.inputs[0].size / width;
  const float *y = call.inputs[0].data, *u = call.inputs[1].data, *skip = call.inputs[2].data;
  float* out = call.outputs[0].data;
  parallelFor(Split(rows, 40 * width), [=](Index begin, Index end, Index) {
    for (Index start = begin * width; start < end * width; start += width) {
      for (Lanes at : lanes(width)) {
        at.store(out + start, geluSloped(at.load(y + start) + at.load(skip) * at.load(u + start)).value);
      }
    }
  });
}

KERNEL(skipGeluBackward) {
  const Index width = call.inputs[2].size, rows = call.inputs[0].size / width;
  const float *y = call.inputs[0].data, *u = call.inputs[1].data, *skip = call.inputs[2].data;
  const float* dOut = call.outputGradients[0].data;
  float *dy = call.inputGradients[0].data, *du = call.inputGradients[1].data;
  const Split split(rows, 40 * width);
  const Partials skips(split, width);
  parallelFor(split, [=, &skips](Index begin, Index end, Index task) {
    float* dSkip = skips.start(task);
    for (Index start = begin * width; start < end * width; start += width) {
      for (Lanes at : lanes(width)) {
        const Vec input = at.load(u + start), weight = at.load(skip);
        const Vec d = at.load(dOut + start) * geluSloped(at.load(y + start) + weight * input).slope;
        at.store(dy + start, d);
        at.store(du + start, d * weight);
        at.add(dSkip, d * input);
      }
    }
  });
  skips.sumInto(call.inputGradients[2].data);
}
