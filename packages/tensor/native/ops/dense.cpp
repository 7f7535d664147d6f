// Inputs: x [rows, depth], weight [depth, width], and perhaps a bias. Saved: the slopes, for gelu and silu.
#include "activation.h"
#include "gemm.h"

using namespace aftershock;

// Rows go through the product and the activation in blocks that stay in the first cache.
constexpr Index BLOCK = 64;

static Index leadingSize(const Tensor& x) {
  Index rows = 1;
  for (int axis = 0; axis < x.rank - 1; axis++) rows *= x.dim(axis);
  return rows;
}

KERNEL(denseForward) {
  const Index rows = leadingSize(call.inputs[0]), depth = call.inputs[1].dim(0), width = call.inputs[1].dim(1);
  const Matrix x{call.inputs[0].data, depth}, weight{call.inputs[1].data, width};
  const float* bias = call.inputs[2].data;
  float *y = call.outputs[0].data, *slopes = call.saved[0].data;
  const auto activation = static_cast<Activation>(call.integer(0));

  parallelFor(Split(rows, (depth + 16) * (width + 8), 8), [=](Index begin, Index end, Index) {
    for (Index row = begin; row < end; row += BLOCK) {
      const Index count = lesser(BLOCK, end - row), start = row * width;
      multiply(count, width, depth, x.fromRow(row), weight, y + start, width, bias);
      activate(activation, y + start, slopes ? slopes + start : nullptr, count * width);
    }
  });
}

KERNEL(denseBackward) {
  const Index rows = leadingSize(call.inputs[0]), depth = call.inputs[1].dim(0), width = call.inputs[1].dim(1);
  const Matrix x{call.inputs[0].data, depth};
  const float *y = call.outputs[0].data, *slopes = call.saved[0].data, *dy = call.outputGradients[0].data;
  float* dx = call.inputGradients[0].data;
  const bool biased = static_cast<bool>(call.inputs[2]);
  const auto activation = static_cast<Activation>(call.integer(0));
  const Scratch transposed(width * depth);
  transpose(depth, width, call.inputs[1].data, width, transposed, depth);
  const Split split(rows, (depth + 16) * (width + 8), BLOCK / 2);
  const Partials weights(split, depth * width), biases(split, width);

  parallelFor(split, [&](Index begin, Index end, Index task) {
    float *dWeight = weights.start(task), *dBias = biases.start(task);
    const Scratch chained(BLOCK * width);
    for (Index row = begin; row < end; row += BLOCK) {
      const Index count = lesser(BLOCK, end - row), start = row * width;
      Matrix dz{dy + start, width};
      if (activation != Activation::identity) {
        activationGradient(activation, y + start, slopes ? slopes + start : nullptr, dz.data, chained, count * width);
        dz.data = chained;
      }
      multiply(count, depth, width, dz, {transposed, depth}, dx + row * depth, depth);
      multiplyAdd(depth, width, count, x.fromRow(row).transposed(), dz, dWeight, width);
      if (biased) addRows(count, width, dz.data, width, dBias);
    }
  });
  weights.sumInto(call.inputGradients[1].data);
  if (biased) biases.sumInto(call.inputGradients[2].data);
}
