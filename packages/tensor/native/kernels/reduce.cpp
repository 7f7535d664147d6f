// Numbers: outer, count, inner. The input is read as [outer, count, inner], and its middle axis is reduced.
#include "gemm.h"
#include "vector-math.h"

using namespace aftershock;

// Runs of this length are summed in floats and their sums in doubles, so that the error does not grow with the count.
constexpr Index RUN = 1024;

static float sumRow(const float* row, Index count) {
  double total = 0;
  for (Index begin = 0; begin < count; begin += RUN) {
    Vec sum{};
    for (Lanes at : lanes(begin, lesser(begin + RUN, count))) sum += at.load(row);
    total += sumLanes(sum);
  }
  return static_cast<float>(total);
}

KERNEL(sum) {
  const Index outer = call.integer(0), count = call.integer(1), inner = call.integer(2);
  const float* x = call.inputs[0].data;
  float* y = call.outputs[0].data;
  if (outer == 1 && inner > 1) {
    const Split split(count, 8 * inner + 32);
    const Partials sums(split, inner);
    parallelFor(split, [&](Index begin, Index end, Index task) {
      addRows(end - begin, inner, x + begin * inner, inner, sums.start(task));
    });
    return sums.sumInto(y);
  }
  parallelFor(Split(outer, 8 * count * inner + 128), [=](Index begin, Index end, Index) {
    if (inner > 1) zero(y + begin * inner, (end - begin) * inner);
    for (Index i = begin; i < end; i++) {
      if (inner == 1) y[i] = sumRow(x + i * count, count);
      else addRows(count, inner, x + i * count * inner, inner, y + i * inner);
    }
  });
}

KERNEL(maximum) {
  const Index outer = call.integer(0), count = call.integer(1), inner = call.integer(2);
  const float* x = call.inputs[0].data;
  float* y = call.outputs[0].data;
  parallelFor(Split(outer, 8 * count * inner + 128), [=](Index begin, Index end, Index) {
    for (Index i = begin; i < end; i++) {
      const float* block = x + i * count * inner;
      if (inner == 1) {
        Vec most = splat(-INFINITE);
        for (Lanes at : lanes(count)) most = max(at.only(at.load(block), -INFINITE), most);
        y[i] = maxLanes(most);
        continue;
      }
      for (Lanes at : lanes(inner)) {
        Vec most = splat(-INFINITE);
        for (Index j = 0; j < count; j++) most = max(at.load(block + j * inner), most);
        at.store(y + i * inner, most);
      }
    }
  });
}
