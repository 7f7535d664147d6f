#pragma once

#include "kernel.h"

namespace aftershock {

// In the order of `ACTIVATIONS` in src/ops/activation.ts.
enum class Activation { identity, relu, tanh, sigmoid, softplus, gelu, silu };

// Applies the activation in place. For gelu and silu, `slopes` receives the derivatives unless it is null.
void activate(Activation activation, float* values, float* slopes, Index count);

// dx = dy · the derivative, which is found from the outputs `y` or, for gelu and silu, read from `slopes`.
void activationGradient(Activation activation, const float* y, const float* slopes, const float* dy, float* dx,
                        Index count);

}  // namespace aftershock
