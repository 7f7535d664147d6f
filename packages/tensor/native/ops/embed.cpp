// Inputs: classes [rows], values [rows, count], a table [classes, width], a weight [count, width] and a bias; then
// perhaps a projection [width, outputs] and its bias. Projecting the table and the weight costs far less than
// projecting every row. Both ways, they are handled as one stack: the table with the bias added, then the weight.
#include "gemm.h"
#include "simd.h"

using namespace aftershock;

namespace {

struct Embedding {
  const std::int32_t* chosen;
  const float *values, *projection;
  Index rows, count, classes, width, outputs, height;

  explicit Embedding(const Call& call)
      : chosen(call.inputs[0].integers()), values(call.inputs[1].data), projection(call.inputs[5].data),
        rows(call.inputs[0].size), count(call.inputs[3].dim(0)), classes(call.inputs[2].dim(0)),
        width(call.inputs[2].dim(1)), outputs(call.outputs[0].dim(-1)), height(classes + count) {}

  void stack(const Call& call, float* to) const {
    copy(to, call.inputs[2].data, classes * width);
    copy(to + classes * width, call.inputs[3].data, count * width);
    for (Index row = 0; row < classes; row++) addScaled(to + row * width, call.inputs[4].data, 1, width);
  }
};

}  // namespace

KERNEL(embedForward) {
  const Embedding e(call);
  checkIndices(call.inputs[0], e.classes);
  const Scratch stacked(e.height * e.width), projected(e.projection ? e.height * e.outputs : 0);
  e.stack(call, stacked);
  if (e.projection) {
    const Matrix left{stacked, e.width}, right{e.projection, e.outputs};
    multiply(e.classes, e.outputs, e.width, left, right, projected, e.outputs, call.inputs[6].data);
    multiply(e.count, e.outputs, e.width, left.fromRow(e.classes), right, projected + e.classes * e.outputs, e.outputs);
  }
  const float *table = e.projection ? projected : stacked, *weight = table + e.classes * e.outputs;
  float* out = call.outputs[0].data;
  parallelFor(Split(e.rows, 8 * (e.count + 1) * e.outputs), [=](Index begin, Index end, Index) {
    for (Index row = begin; row < end; row++) {
      for (Lanes at : lanes(e.outputs)) {
        Vec sum = at.load(table + e.chosen[row] * e.outputs);
        for (Index i = 0; i < e.count; i++) sum += at.load(weight + i * e.outputs) * e.values[row * e.count + i];
        at.store(out + row * e.outputs, sum);
      }
    }
  });
}

KERNEL(embedBackward) {
  const Embedding e(call);
  const float* dOut = call.outputGradients[0].data;
  const Tensors& d = call.inputGradients;
  // A copy of the sums for each task pays only where they are far smaller than the rows.
  const Split split(e.rows, e.height * 16 > e.rows ? 0 : 8 * (e.count + 1) * e.outputs);
  const Partials partials(split, e.height * e.outputs);
  parallelFor(split, [&](Index begin, Index end, Index task) {
    float* sums = partials.start(task);
    for (Index row = begin; row < end; row++) {
      addScaled(sums + e.chosen[row] * e.outputs, dOut + row * e.outputs, 1, e.outputs);
    }
    multiplyAdd(e.count, e.outputs, end - begin, {e.values + begin * e.count, 1, e.count},
                {dOut + begin * e.outputs, e.outputs}, sums + e.classes * e.outputs, e.outputs);
  });
  const Scratch dProjected(e.height * e.outputs), stacked(e.height * e.width);
  partials.sumInto(dProjected);
  const float* dStacked = dProjected;
  if (e.projection) {
    e.stack(call, stacked);
    multiply(e.width, e.outputs, e.height, {stacked, 1, e.width}, {dProjected, e.outputs}, d[5].data, e.outputs);
    zero(d[6].data, e.outputs);
    addRows(e.classes, e.outputs, dProjected, e.outputs, d[6].data);
    multiply(e.height, e.width, e.outputs, {dProjected, e.outputs}, {e.projection, 1, e.outputs}, stacked, e.width);
    dStacked = stacked;
  }
  copy(d[2].data, dStacked, e.classes * e.width);
  copy(d[3].data, dStacked + e.classes * e.width, e.count * e.width);
  zero(d[4].data, e.width);
  addRows(e.classes, e.width, dStacked, e.width, d[4].data);
}
