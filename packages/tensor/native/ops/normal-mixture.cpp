// Inputs: each row's logits, means and raw scales [rows, 3 · components], and a value for each row.
// Numbers: how many rows are observed, the rest being censored, and the least and greatest log scale.
// Saved: the derivative of each row's result in each of its parameters.
#include "softmax.h"

using namespace aftershock;

namespace {

constexpr float LOG_SQRT_TWO_PI = 0.918938533f;

// log P(Z > z), from the Chebyshev fit to erfc in Press et al., "Numerical Recipes", which holds far into the tail.
INLINE Vec logNormalTail(Vec z) {
  const Vec t = 1.0f / (1.0f + 0.353553391f * abs(z));
  const Vec far = log(0.5f * t) - 0.5f * z * z +
                  polynomial(t, -1.26551223f, 1.00002368f, 0.37409196f, 0.09678418f, -0.18628806f, 0.27886807f,
                             -1.13520398f, 1.48851587f, -0.82215223f, 0.17087277f);
  return z >= 0.0f ? far : log1pNearZero(-exp(far));
}

// φ(z) / P(Z > z). Far out, the two logarithms would cancel to nothing but rounding error.
INLINE Vec normalHazard(Vec z, Vec logTail) {
  return z > 10.0f ? z + 1.0f / (z + 2.0f / z) : exp(-0.5f * z * z - LOG_SQRT_TWO_PI - logTail);
}

}  // namespace

KERNEL(normalMixtureForward) {
  const float *parameters = call.inputs[0].data, *values = call.inputs[1].data;
  const Index width = call.inputs[0].dim(1), count = width / 3, observed = call.integer(0);
  const float least = call.real(1), range = call.real(2) - least;
  float *logs = call.outputs[0].data, *saved = call.saved[0].data;

  parallelFor(Split(call.inputs[1].size, 120 * roundUp(count, WIDTH)), [=](Index begin, Index end, Index) {
    const Scratch unsaved(width), posterior(count), ratios(end - begin);
    for (Index row = begin; row < end; row++) {
      const float* given = parameters + row * width;
      float* slopes = saved ? saved + row * width : unsaved;
      const ExponentialSum prior = softmax(given, count, slopes);
      for (Lanes at : lanes(count)) {
        const Vec gate = sigmoid(at.load(given + 2 * count)), logScale = least + range * gate;
        const Vec precision = exp(-logScale), z = (values[row] - at.load(given + count)) * precision;
        const bool isObserved = row < observed;
        const Vec term = isObserved ? -0.5f * z * z - logScale - LOG_SQRT_TWO_PI : logNormalTail(z);
        const Vec pull = isObserved ? z : normalHazard(z, term);
        at.store(posterior, at.load(given) + term);
        at.store(slopes + count, pull * precision);
        at.store(slopes + 2 * count, (pull * z - (isObserved ? 1.0f : 0.0f)) * range * gate * (1.0f - gate));
      }
      const ExponentialSum joint = softmax(posterior, count, posterior);
      logs[row] = joint.top - prior.top;
      ratios[row - begin] = joint.total / prior.total;
      for (Lanes at : lanes(count)) {
        const Vec share = at.load(posterior);
        at.store(slopes, share - at.load(slopes));
        at.store(slopes + count, share * at.load(slopes + count));
        at.store(slopes + 2 * count, share * at.load(slopes + 2 * count));
      }
    }
    addLogarithms(logs + begin, ratios, end - begin);
  });
}

KERNEL(normalMixtureBackward) {
  const float *slopes = call.saved[0].data, *dLogs = call.outputGradients[0].data;
  const Index width = call.inputs[0].dim(1);
  float* dParameters = call.inputGradients[0].data;

  parallelFor(Split(call.inputs[1].size, 2 * width), [=](Index begin, Index end, Index) {
    for (Index row = begin; row < end; row++) {
      for (Lanes at : lanes(width)) at.store(dParameters + row * width, at.load(slopes + row * width) * dLogs[row]);
    }
  });
}
