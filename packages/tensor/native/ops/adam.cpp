#include "vector-math.h"

using namespace aftershock;

// Inputs: the gradients. Outputs: their norm; then the two moments and the variables, all changed in place.
KERNEL(adam) {
  const float rate = call.real(0), correction = call.real(1), shrink = call.real(2);
  const float beta1 = call.real(3), beta2 = call.real(4), epsilon = call.real(5), clipNorm = call.real(6);
  double squares = 0;
  for (int i = 0; i < call.inputs.count; i++) squares += dot(call.inputs[i].data, call.inputs[i].data, call.inputs[i].size);
  const float norm = static_cast<float>(__builtin_sqrt(squares));
  call.outputs[0].data[0] = norm;
  if (!(norm < INFINITE)) return;
  const float clip = norm > clipNorm ? clipNorm / norm : 1;

  parallelFor(Split(call.outputs[1].size, 32, WIDTH), [=](Index begin, Index end, Index) {
    Index start = 0;
    for (int i = 0; i < call.inputs.count; start += call.inputs[i++].size) {
      const float* gradient = call.inputs[i].data;
      float *first = call.outputs[1].data + start, *second = call.outputs[2].data + start;
      float* weights = call.outputs[3 + i].data;
      for (Lanes at : lanes(greater(begin - start, 0), lesser(end - start, call.inputs[i].size))) {
        const Vec g = at.load(gradient) * clip;
        const Vec m = at.load(first) * beta1 + g * (1 - beta1), v = at.load(second) * beta2 + g * g * (1 - beta2);
        at.store(first, m);
        at.store(second, v);
        at.store(weights, at.load(weights) * shrink - m * rate / (sqrt(v * correction) + epsilon));
      }
    }
  });
}
