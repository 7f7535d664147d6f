// Inputs: x [rows, width], gain, bias, and perhaps a residual. Saved: each row's mean and inverse deviation.
#include "simd.h"

using namespace aftershock;

KERNEL(layerNormForward) {
  const float *x = call.inputs[0].data, *gain = call.inputs[1].data, *bias = call.inputs[2].data;
  const float* residual = call.inputs[3].data;
  float *y = call.outputs[0].data, *moments = call.saved[0].data;
  const Index width = call.inputs[1].size, rows = call.inputs[0].size / width;
  const float epsilon = call.real(0), perElement = 1.0f / width;

  parallelFor(Split(rows, 30 * width), [=](Index begin, Index end, Index) {
    for (Index row = begin; row < end; row++) {
      float* out = y + row * width;
      Vec sum{}, squares{};
      for (Lanes at : lanes(width)) {
        const Vec value = at.load(x + row * width) + (residual ? at.load(residual + row * width) : Vec{});
        at.store(out, value);
        sum += value;
      }
      const float mean = sumLanes(sum) * perElement;
      for (Lanes at : lanes(width)) {
        const Vec centred = at.only(at.load(out) - mean);
        squares += centred * centred;
      }
      const float scale = 1 / __builtin_sqrtf(sumLanes(squares) * perElement + epsilon);
      for (Lanes at : lanes(width)) at.store(out, (at.load(out) - mean) * scale * at.load(gain) + at.load(bias));
      if (!moments) continue;
      moments[2 * row] = mean;
      moments[2 * row + 1] = scale;
    }
  });
}

KERNEL(layerNormBackward) {
  const float *x = call.inputs[0].data, *gain = call.inputs[1].data, *residual = call.inputs[3].data;
  const float *moments = call.saved[0].data, *dy = call.outputGradients[0].data;
  float *dx = call.inputGradients[0].data, *dResidual = call.inputGradients[3].data;
  const Index width = call.inputs[1].size, rows = call.inputs[0].size / width;
  const float perElement = 1.0f / width;
  const Split split(rows, 40 * width);
  const Partials gains(split, width), biases(split, width);

  parallelFor(split, [=, &gains, &biases](Index begin, Index end, Index task) {
    float *dGain = gains.start(task), *dBias = biases.start(task);
    const Scratch normal(width);
    for (Index row = begin; row < end; row++) {
      const Index start = row * width;
      const float mean = moments[2 * row], scale = moments[2 * row + 1];
      Vec sum{}, alongNormal{};
      for (Lanes at : lanes(width)) {
        const Vec z = (at.load(x + start) + (residual ? at.load(residual + start) : Vec{}) - mean) * scale;
        const Vec d = at.load(dy + start), dz = d * at.load(gain);
        at.store(normal, z);
        at.add(dGain, d * z);
        at.add(dBias, d);
        sum += dz;
        alongNormal += dz * z;
      }
      const float shift = sumLanes(sum) * perElement, stretch = sumLanes(alongNormal) * perElement;
      for (Lanes at : lanes(width)) {
        const Vec d = (at.load(dy + start) * at.load(gain) - shift - at.load(normal) * stretch) * scale;
        at.store(dx + start, d);
        if (dResidual) at.store(dResidual + start, d);
      }
    }
  });
  gains.sumInto(call.inputGradients[1].data);
  biases.sumInto(call.inputGradients[2].data);
}
