// Inputs: x [rows, copies, 2 · pairs] and angles [rows, pairs]. The two halves of each copy are the pairs' two parts.
#include "vector-math.h"

using namespace aftershock;

static void turn(const Call& call, const float* from, float* to, float direction) {
  const Index pairs = call.inputs[1].dim(-1), rows = call.inputs[1].size / pairs;
  const Index rowWidth = call.inputs[0].size / greater(rows, 1);
  const float* angles = call.inputs[1].data;
  parallelFor(Split(rows, 16 * rowWidth + 256), [=](Index begin, Index end, Index) {
    for (Index row = begin; row < end; row++) {
      for (Lanes at : lanes(pairs)) {
        const SineCosine by = sincos(at.load(angles + row * pairs) * direction);
        for (Index start = row * rowWidth; start < (row + 1) * rowWidth; start += 2 * pairs) {
          const Vec x = at.load(from + start), y = at.load(from + start + pairs);
          at.store(to + start, x * by.cos - y * by.sin);
          at.store(to + start + pairs, x * by.sin + y * by.cos);
        }
      }
    }
  });
}

KERNEL(rotateForward) { turn(call, call.inputs[0].data, call.outputs[0].data, 1); }
KERNEL(rotateBackward) { turn(call, call.outputGradients[0].data, call.inputGradients[0].data, -1); }
