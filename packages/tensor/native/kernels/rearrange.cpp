// Kernels that move four-byte elements, floats or integers, without looking at them.
#include "axes.h"
#include "gemm.h"
#include "simd.h"

using namespace aftershock;

static INLINE void copyRow(float* to, const float* from, Index count) {
  for (Lanes at : lanes(count)) at.store(to, at.load(from));
}

// Copies a block from the input to the output. Numbers: its offset in each; then, for each of its axes, the size and
// the stride in each.
KERNEL(copyBlock) {
  const float* from = call.inputs[0].data + call.integer(0);
  float* to = call.outputs[0].data + call.integer(1);
  Axes rows;
  for (int i = 2; i < call.numberCount; i += 3) rows.add(call.integer(i), call.integer(i + 1), call.integer(i + 2));
  if (rows.count() == 0) return;
  const Axes::Axis inner = rows.removeInnermost();

  Axes planes = rows;
  const Axes::Axis across = planes.removeInnermost();
  if (inner.first > 1 && inner.second == 1 && across.first == 1) {
    return parallelFor(Split(planes.count(), 24 * inner.size * across.size), [&](Index begin, Index end, Index) {
      planes.walk(begin, end, [=](Index, Index source, Index target) {
        transpose(inner.size, across.size, from + source, inner.first, to + target, across.second);
      });
    });
  }
  parallelFor(Split(rows.count(), 10 * inner.size + 64), [&](Index begin, Index end, Index) {
    rows.walk(begin, end, [=](Index, Index source, Index target) {
      if (inner.first == 1 && inner.second == 1) return copyRow(to + target, from + source, inner.size);
      for (Index i = 0; i < inner.size; i++) copy(to + target + i * inner.second, from + source + i * inner.first, 1);
    });
  });
}

// Inputs: x [batch, outer, choices, inner] and indices [batch, picks]. Numbers: those five sizes, picks last.
KERNEL(gather) {
  const Index batch = call.integer(0), outer = call.integer(1), choices = call.integer(2);
  const Index inner = call.integer(3), picks = call.integer(4);
  checkIndices(call.inputs[1], choices);
  const float* x = call.inputs[0].data;
  const std::int32_t* indices = call.inputs[1].integers();
  float* y = call.outputs[0].data;
  parallelFor(Split(batch * outer * picks, 10 * inner + 64), [=](Index begin, Index end, Index) {
    for (Index block = begin / picks; block * picks < end; block++) {
      const std::int32_t* chosen = indices + block / outer * picks;
      for (Index i = greater(begin - block * picks, 0); i < lesser(end - block * picks, picks); i++) {
        copyRow(y + (block * picks + i) * inner, x + (block * choices + chosen[i]) * inner, inner);
      }
    }
  });
}

// Inputs: x [rows, inner] and each row's segment; a row whose segment is out of range is dropped.
KERNEL(segmentSum) {
  const Tensor out = call.outputs[0];
  if (out.size == 0) return;
  const Index rows = call.inputs[1].size, segments = out.dim(0), inner = out.size / segments;
  const float* x = call.inputs[0].data;
  const std::int32_t* ids = call.inputs[1].integers();
  const auto addRange = [=](Index begin, Index end, Index least, Index limit, float* sums) {
    for (Index row = begin; row < end; row++) {
      if (ids[row] >= least && ids[row] < limit) addScaled(sums + ids[row] * inner, x + row * inner, 1, inner);
    }
  };
  // A copy of the sums for each task pays only where they are far smaller than the input.
  if (segments * 16 > rows) {
    return parallelFor(Split(segments, 16 * inner + 32), [=](Index begin, Index end, Index) {
      zero(out.data + begin * inner, (end - begin) * inner);
      addRange(0, rows, begin, end, out.data);
    });
  }
  const Split split(rows, 12 * inner + 64);
  const Partials sums(split, out.size);
  parallelFor(split, [&](Index begin, Index end, Index task) { addRange(begin, end, 0, segments, sums.start(task)); });
  sums.sumInto(out.data);
}

KERNEL(fill) {
  float* y = call.outputs[0].data;
  parallelFor(Split(call.outputs[0].size, 6, 16), [y, value = splat(call.real(0))](Index begin, Index end, Index) {
    for (Lanes at : lanes(begin, end)) at.store(y, value);
  });
}
