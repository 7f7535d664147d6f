// The loop that recurrent cells share: each step's gates take a product of the state that the step before fed back.
// Sequences are independent, so a task carries a few of them through all their steps.
#pragma once

#include "gemm.h"

namespace aftershock {

// One step of one sequence. `at` counts steps through the whole batch: sequence · length + step.
struct Step {
  Index sequence, at;
  bool first, last;

  // The row of `states` [batch, length, width] before this step, or of `initial` [batch, width] at the first.
  const float* before(const float* states, const float* initial, Index width) const {
    return first ? initial + sequence * width : states + (at - 1) * width;
  }
};

struct Recurrence {
  Index batch, length, width, gateWidth;
  // [batch, width] and [batch, length, width]: what is fed back before the first step, and after each.
  const float *initial, *fed;
  // [width, gateWidth]
  const float* weight;

  Recurrence(const Tensor& projected, const Tensor& initial, const float* fed, const Tensor& weight)
      : batch(projected.dim(0)), length(projected.dim(1)), width(weight.dim(0)), gateWidth(weight.dim(1)),
        initial(initial.data), fed(fed), weight(weight.data) {}

  Split split() const { return Split(batch, length * gateWidth * (width + 64), 8); }
  Step step(Index sequence, Index t) const { return {sequence, sequence * length + t, t == 0, t == length - 1}; }

  // cell(step, gates) is given the fed-back share of the gates, with `bias`, and must write its row of `fed`.
  template <class Cell>
  void forward(const float* bias, const Cell& cell) const {
    parallelFor(split(), [&](Index begin, Index end, Index) {
      const Scratch gates((end - begin) * gateWidth);
      for (Index t = 0; t < length; t++) {
        const Matrix state{step(begin, t).before(fed, initial, width), t == 0 ? width : length * width};
        multiply(end - begin, gateWidth, width, state, {weight, gateWidth}, gates, gateWidth, bias);
        for (Index i = begin; i < end; i++) cell(step(i, t), gates + (i - begin) * gateWidth);
      }
    });
  }

  // cell(step, carry, dGates) finds in `carry` the gradient that later steps send to its row of `fed`. It writes the
  // gradient of the gates' fed-back share, and leaves in `carry` whatever reaches the previous row by another way.
  // dGates is [batch, length, gateWidth]; dBias may be null.
  template <class Cell>
  void backward(float* dGates, float* dInitial, float* dWeight, float* dBias, const Cell& cell) const {
    const Scratch transposed(gateWidth * width);
    transpose(width, gateWidth, weight, gateWidth, transposed, width);
    const Partials weights(split(), width * gateWidth), biases(split(), gateWidth);
    parallelFor(split(), [&](Index begin, Index end, Index task) {
      const Index rows = end - begin;
      float *carry = dInitial + begin * width, *own = dGates + begin * length * gateWidth;
      zero(carry, rows * width);
      for (Index t = length - 1; t >= 0; t--) {
        for (Index i = begin; i < end; i++) cell(step(i, t), dInitial + i * width, dGates + (i * length + t) * gateWidth);
        multiplyAdd(rows, width, gateWidth, {own + t * gateWidth, length * gateWidth}, {transposed, width}, carry, width);
      }
      float* sum = weights.start(task);
      multiplyAdd(width, gateWidth, rows, {initial + begin * width, 1, width}, {own, length * gateWidth}, sum, gateWidth);
      for (Index i = begin; i < end; i++) {
        const Matrix later{dGates + (i * length + 1) * gateWidth, gateWidth};
        multiplyAdd(width, gateWidth, length - 1, {fed + i * length * width, 1, width}, later, sum, gateWidth);
      }
      if (dBias) addRows(rows * length, gateWidth, own, gateWidth, biases.start(task));
    });
    weights.sumInto(dWeight);
    if (dBias) biases.sumInto(dBias);
  }
};

}  // namespace aftershock
