// Rotary encoding. Angles are [rows, pairs], and each row of a tensor is some copies of [2, pairs].
#include "vector-math.h"

using namespace aftershock;

namespace {

constexpr Index BLOCK = 32;

// Calls visit(row, turn) for each row. turn(from, to, width) rotates `width` floats by the row's angles.
template <class Visit>
void forEachRow(const Tensor& angles, float direction, Index rowWidth, const Visit& visit) {
  const Index pairs = angles.dim(-1);
  parallelFor(Split(angles.size / pairs, 16 * rowWidth + 256), [&](Index begin, Index end, Index) {
    const Scratch cosines(BLOCK * pairs), sines(BLOCK * pairs);
    for (Index first = begin; first < end; first += BLOCK) {
      const Index count = lesser(BLOCK, end - first);
      for (Lanes at : lanes(count * pairs)) {
        const SineCosine by = sincos(at.load(angles.data + first * pairs) * direction);
        at.store(cosines, by.cos);
        at.store(sines, by.sin);
      }
      for (Index i = 0; i < count; i++) {
        visit(first + i, [pairs, cosRow = cosines + i * pairs, sinRow = sines + i * pairs](const float* from, float* to,
                                                                                           Index width) {
          for (Lanes at : lanes(pairs)) {
            const Vec cos = at.load(cosRow), sin = at.load(sinRow);
            for (Index start = 0; start < width; start += 2 * pairs) {
              const Vec x = at.load(from + start), y = at.load(from + start + pairs);
              at.store(to + start, x * cos - y * sin);
              at.store(to + start + pairs, x * sin + y * cos);
            }
          }
        });
      }
    }
  });
}

void rotateAll(const Call& call, const float* from, float* to, float direction) {
  const Index width = call.inputs[0].size / greater(call.inputs[1].dim(0), 1);
  forEachRow(call.inputs[1], direction, width,
             [=](Index row, const auto& turn) { turn(from + row * width, to + row * width, width); });
}

}  // namespace

// Inputs: x and the angles.
KERNEL(rotateForward) { rotateAll(call, call.inputs[0].data, call.outputs[0].data, 1); }
KERNEL(rotateBackward) { rotateAll(call, call.outputGradients[0].data, call.inputGradients[0].data, -1); }

// Inputs: queries, keys and values side by side [rows, 3 · width], and the angles. The first two are turned.
KERNEL(splitRotatedForward) {
  const Index n = call.outputs[0].dim(-1);
  const float* packed = call.inputs[0].data;
  float *queries = call.outputs[0].data, *keys = call.outputs[1].data, *values = call.outputs[2].data;
  forEachRow(call.inputs[1], 1, 3 * n, [=](Index row, const auto& turn) {
    turn(packed + 3 * row * n, queries + row * n, n);
    turn(packed + (3 * row + 1) * n, keys + row * n, n);
    for (Lanes at : lanes(n)) at.store(values + row * n, at.load(packed + (3 * row + 2) * n));
  });
}

KERNEL(splitRotatedBackward) {
  const Index n = call.outputs[0].dim(-1);
  const Tensors& given = call.outputGradients;
  const float *queries = given[0].data, *keys = given[1].data, *values = given[2].data;
  float* packed = call.inputGradients[0].data;
  forEachRow(call.inputs[1], -1, 3 * n, [=](Index row, const auto& turn) {
    turn(queries + row * n, packed + 3 * row * n, n);
    turn(keys + row * n, packed + (3 * row + 1) * n, n);
    for (Lanes at : lanes(n)) at.store(packed + (3 * row + 2) * n, at.load(values + row * n));
  });
}
