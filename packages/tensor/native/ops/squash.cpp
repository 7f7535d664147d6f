#include "vector-math.h"

using namespace aftershock;

// Inputs: h and x, of one shape. The output is h + tanh(x).
KERNEL(addTanhForward) {
  const float *h = call.inputs[0].data, *x = call.inputs[1].data;
  float* out = call.outputs[0].data;
  parallelFor(Split(call.inputs[0].size, 32, 16), [=](Index begin, Index end, Index) {
    for (Lanes at : lanes(begin, end)) at.store(out, at.load(h) + tanh(at.load(x)));
  });
}

KERNEL(addTanhBackward) {
  const float *x = call.inputs[1].data, *dOut = call.outputGradients[0].data;
  float *dh = call.inputGradients[0].data, *dx = call.inputGradients[1].data;
  parallelFor(Split(call.inputs[0].size, 32, 16), [=](Index begin, Index end, Index) {
    for (Lanes at : lanes(begin, end)) {
      const Vec squashed = tanh(at.load(x)), d = at.load(dOut);
      at.store(dh, d);
      at.store(dx, d * (1.0f - squashed * squashed));
    }
  });
}

// Inputs: values [rows, points], centres [rows, width] and a direction [width]. The output is
// tanh(centre + value · direction).
KERNEL(tanhAlongForward) {
  const Index points = call.inputs[0].dim(1), width = call.inputs[2].size;
  const float *values = call.inputs[0].data, *centres = call.inputs[1].data, *direction = call.inputs[2].data;
  float* out = call.outputs[0].data;
  parallelFor(Split(call.inputs[0].dim(0), 32 * points * width), [=](Index begin, Index end, Index) {
    for (Index row = begin; row < end; row++) {
      for (Index i = row * points; i < (row + 1) * points; i++) {
        for (Lanes at : lanes(width)) {
          at.store(out + i * width, tanh(at.load(centres + row * width) + at.load(direction) * values[i]));
        }
      }
    }
  });
}

KERNEL(tanhAlongBackward) {
  const Index points = call.inputs[0].dim(1), width = call.inputs[2].size;
  const float *values = call.inputs[0].data, *out = call.outputs[0].data, *dOut = call.outputGradients[0].data;
  float* dCentres = call.inputGradients[1].data;
  const Split split(call.inputs[0].dim(0), 16 * points * width);
  const Partials directions(split, width);
  parallelFor(split, [=, &directions](Index begin, Index end, Index task) {
    float* dDirection = directions.start(task);
    for (Index row = begin; row < end; row++) {
      for (Lanes at : lanes(width)) {
        Vec dCentre{}, along{};
        for (Index i = row * points; i < (row + 1) * points; i++) {
          const Vec y = at.load(out + i * width), d = at.load(dOut + i * width) * (1.0f - y * y);
          dCentre += d;
          along += d * values[i];
        }
        at.store(dCentres + row * width, dCentre);
        at.add(dDirection, along);
      }
    }
  });
  directions.sumInto(call.inputGradients[2].data);
}
