#include "activation.h"

#include "vector-math.h"

namespace aftershock {

void activate(Activation activation, float* values, float* slopes, Index count) {
  const auto plain = [=](auto function) {
    for (Lanes at : lanes(count)) at.store(values, function(at.load(values)));
  };
  const auto sloped = [=](auto function) {
    for (Lanes at : lanes(count)) {
      const Sloped y = function(at.load(values));
      at.store(values, y.value);
      if (slopes) at.store(slopes, y.slope);
    }
  };
  switch (activation) {
    case Activation::identity: return;
    case Activation::relu: return plain([](Vec x) { return max(Vec{}, x); });
    case Activation::tanh: return plain([](Vec x) { return tanh(x); });
    case Activation::sigmoid: return plain([](Vec x) { return sigmoid(x); });
    case Activation::softplus: return plain([](Vec x) { return softplus(x); });
    case Activation::gelu: return sloped([](Vec x) { return geluSloped(x); });
    case Activation::silu:
      return sloped([](Vec x) {
        const Vec gate = sigmoid(x);
        return Sloped{x * gate, gate + x * gate * (1.0f - gate)};
      });
  }
}

void activationGradient(Activation activation, const float* y, const float* slopes, const float* dy, float* dx,
                        Index count) {
  const auto chain = [=](const float* source, auto slope) {
    for (Lanes at : lanes(count)) at.store(dx, at.load(dy) * slope(at.load(source)));
  };
  switch (activation) {
    case Activation::identity: return chain(y, [](Vec) { return splat(1); });
    case Activation::relu: return chain(y, [](Vec value) { return value > 0.0f ? splat(1) : Vec{}; });
    case Activation::tanh: return chain(y, [](Vec value) { return 1.0f - value * value; });
    case Activation::sigmoid: return chain(y, [](Vec value) { return value * (1.0f - value); });
    case Activation::softplus: return chain(y, [](Vec value) { return -expm1(-value); });
    case Activation::gelu:
    case Activation::silu: return chain(slopes, [](Vec slope) { return slope; });
  }
}

}  // namespace aftershock
