// Each kernel bears the name of the TensorFlow.js kernel that it replaces.
#include "axes.h"
#include "vector-math.h"

using namespace aftershock;

namespace {

typedef std::int8_t Bytes __attribute__((vector_size(WIDTH)));

template <class Function>
void unary(const Call& call, Function function) {
  const float* x = call.inputs[0].data;
  float* y = call.outputs[0].data;
  parallelFor(Split(call.inputs[0].size, 16, 16), [=](Index begin, Index end, Index) {
    for (Lanes at : lanes(begin, end)) at.store(y, function(at.load(x)));
  });
}

INLINE void put(Lanes at, float* out, Index start, Vec y) { at.store(out + start, y); }

// A comparison gives −1 for true, and a bool tensor has a byte for each element.
INLINE void put(Lanes at, float* out, Index start, Ints y) {
  const Bytes bytes = __builtin_convertvector(-y, Bytes);
  char* to = reinterpret_cast<char*>(out) + start + at.offset;
  if (at.full()) std::memcpy(to, &bytes, WIDTH);
  else std::memcpy(to, &bytes, at.count());
}

Axes broadcast(const Tensor& a, const Tensor& b, const Tensor& out) {
  Axes axes;
  Index aRest = a.size, bRest = b.size;
  for (int axis = -out.rank; axis < 0; axis++) {
    const Index aSize = -axis <= a.rank ? a.dim(axis) : 1, bSize = -axis <= b.rank ? b.dim(axis) : 1;
    aRest /= aSize;
    bRest /= bSize;
    axes.add(out.dim(axis), aSize == 1 ? 0 : aRest, bSize == 1 ? 0 : bRest);
  }
  return axes;
}

template <class Function>
void binary(const Call& call, Function function) {
  if (call.outputs[0].size == 0) return;
  const float *a = call.inputs[0].data, *b = call.inputs[1].data;
  float* out = call.outputs[0].data;
  Axes rows = broadcast(call.inputs[0], call.inputs[1], call.outputs[0]);
  const Axes::Axis inner = rows.removeInnermost();
  const auto row = [=](Index begin, Index end, Index start, const float* x, const float* y) {
    for (Lanes at : lanes(begin, end)) {
      put(at, out, start, function(inner.first ? at.load(x) : splat(*x), inner.second ? at.load(y) : splat(*y)));
    }
  };
  if (rows.count() == 1) {
    return parallelFor(Split(inner.size, 12, 64), [=](Index begin, Index end, Index) { row(begin, end, 0, a, b); });
  }
  parallelFor(Split(rows.count(), 12 * inner.size + 64), [&](Index begin, Index end, Index) {
    rows.walk(begin, end, [=](Index i, Index x, Index y) { row(0, inner.size, i * inner.size, a + x, b + y); });
  });
}

}  // namespace

#define UNARY(name, expression) \
  KERNEL(name) { unary(call, [](Vec x) { return expression; }); }
#define BINARY(name, expression) \
  KERNEL(name) { binary(call, [](Vec a, Vec b) { return expression; }); }

UNARY(Abs, abs(x))
UNARY(Cos, sincos(x).cos)
UNARY(Exp, exp(x))
UNARY(Expm1, expm1(x))
UNARY(Log, log(x))
UNARY(Log1p, log1p(x))
UNARY(Neg, -x)
UNARY(Reciprocal, 1.0f / x)
UNARY(Relu, max(Vec{}, x))
UNARY(Rsqrt, 1.0f / sqrt(x))
UNARY(Sigmoid, sigmoid(x))
UNARY(Sin, sincos(x).sin)
UNARY(Softplus, softplus(x))
UNARY(Sqrt, sqrt(x))
UNARY(Square, x * x)
UNARY(Tanh, tanh(x))

BINARY(Add, a + b)
BINARY(Sub, a - b)
BINARY(Multiply, a * b)
BINARY(RealDiv, a / b)
BINARY(Maximum, a != a ? a : max(a, b))
BINARY(Minimum, a != a ? a : min(a, b))
BINARY(Equal, a == b)
BINARY(Greater, a > b)
BINARY(GreaterEqual, a >= b)
BINARY(Less, a < b)
BINARY(LessEqual, a <= b)

KERNEL(Step) {
  unary(call, [below = splat(call.real(0))](Vec x) { return x != x ? x : (x > 0.0f ? splat(1) : below); });
}

KERNEL(ClipByValue) {
  unary(call, [low = splat(call.real(0)), high = splat(call.real(1))](Vec x) { return min(high, max(low, x)); });
}

KERNEL(divideBy) {
  unary(call, [divisor = call.real(0)](Vec x) { return x / divisor; });
}
