// Inputs: logits [rows, points, marks], weights [rows, points], and the marks of the first rows' events.
#include "vector-math.h"

using namespace aftershock;

namespace {

// Below this a softplus equals the exponential to float precision, and may underflow.
constexpr float EXPONENTIAL_RANGE = -20;

INLINE Sloped logSoftplus(Vec x) {
  const Sloped rate = softplusSloped(max(splat(EXPONENTIAL_RANGE), x));
  return {x < EXPONENTIAL_RANGE ? x : log(rate.value), rate.slope / rate.value};
}

// Calls visit(row, log λ, its slope) for each of the rows that has an event.
template <class Visit>
INLINE void forEachEvent(const Call& call, Index begin, Index end, const Visit& visit) {
  const float* logits = call.inputs[0].data;
  const std::int32_t* marks = call.inputs[2].integers();
  const Index span = call.inputs[0].dim(1) * call.inputs[0].dim(2);
  for (Lanes at : lanes(begin, lesser(end, call.inputs[2].size))) {
    Vec chosen{};
    for (int i = 0; i < at.count(); i++) chosen[i] = logits[(at.offset + i) * span + marks[at.offset + i]];
    const Sloped logs = logSoftplus(chosen);
    for (int i = 0; i < at.count(); i++) visit(at.offset + i, logs.value[i], logs.slope[i]);
  }
}

}  // namespace

KERNEL(softplusLikelihoodForward) {
  const float *logits = call.inputs[0].data, *weights = call.inputs[1].data;
  const Index rows = call.inputs[0].dim(0), points = call.inputs[0].dim(1), marks = call.inputs[0].dim(2);
  checkIndices(call.inputs[2], marks);
  float* scores = call.outputs[0].data;

  parallelFor(Split(rows, 30 * points * roundUp(marks, WIDTH)), [=, &call](Index begin, Index end, Index) {
    for (Index row = begin; row < end; row++) {
      Vec integral{};
      for (Index cell = row * points; cell < (row + 1) * points; cell++) {
        if (weights[cell] == 0) continue;
        for (Lanes at : lanes(marks)) integral += at.only(softplus(at.load(logits + cell * marks))) * weights[cell];
      }
      scores[row] = -sumLanes(integral);
    }
    forEachEvent(call, begin, end, [=](Index row, float value, float) { scores[row] += value; });
  });
}

KERNEL(softplusLikelihoodBackward) {
  const float *logits = call.inputs[0].data, *weights = call.inputs[1].data, *dScores = call.outputGradients[0].data;
  const std::int32_t* chosen = call.inputs[2].integers();
  const Index rows = call.inputs[0].dim(0), points = call.inputs[0].dim(1), marks = call.inputs[0].dim(2);
  float* dLogits = call.inputGradients[0].data;

  parallelFor(Split(rows, 20 * points * roundUp(marks, WIDTH)), [=, &call](Index begin, Index end, Index) {
    for (Index row = begin; row < end; row++) {
      for (Index cell = row * points; cell < (row + 1) * points; cell++) {
        const float scale = -weights[cell] * dScores[row];
        for (Lanes at : lanes(marks)) at.store(dLogits + cell * marks, sigmoid(at.load(logits + cell * marks)) * scale);
      }
    }
    forEachEvent(call, begin, end, [=](Index row, float, float slope) {
      dLogits[row * points * marks + chosen[row]] += slope * dScores[row];
    });
  });
}
