#include "gemm.h"

using namespace aftershock;

// Numbers: the output's batch, rows and columns; the depth; whether each operand is transposed; and whether each has
// a matrix for every item of the batch, as opposed to one for all.
KERNEL(matMul) {
  const Index batch = call.integer(0), rows = call.integer(1), columns = call.integer(2), depth = call.integer(3);
  const float *aData = call.inputs[0].data, *bData = call.inputs[1].data;
  const Matrix a = call.integer(4) ? Matrix{aData, 1, rows} : Matrix{aData, depth};
  Matrix b = call.integer(5) ? Matrix{bData, 1, depth} : Matrix{bData, columns};
  const Index aStep = call.integer(6) * rows * depth, bStep = call.integer(7) * depth * columns;
  float* c = call.outputs[0].data;

  const Scratch upright(bStep == 0 && b.columnStride != 1 ? depth * columns : 0);
  if (bStep == 0 && b.columnStride != 1) {
    transpose(columns, depth, bData, depth, upright, columns);
    b = {upright, columns};
  }
  if (batch != 1) {
    return parallelFor(Split(batch, rows * (columns + 8) * depth), [=](Index begin, Index end, Index) {
      for (Index i = begin; i < end; i++) {
        multiply(rows, columns, depth, {a.data + i * aStep, a.rowStride, a.columnStride},
                 {b.data + i * bStep, b.rowStride, b.columnStride}, c + i * rows * columns, columns);
      }
    });
  }
  if (depth < 8 * rows) {
    return parallelFor(Split(rows, (columns + 8) * depth, 8), [=](Index begin, Index end, Index) {
      multiply(end - begin, columns, depth, a.fromRow(begin), b, c + begin * columns, columns);
    });
  }
  // A weight's gradient: small, and summed over many events.
  const Split split(depth, rows * (columns + 8), 8);
  const Partials sums(split, rows * columns);
  parallelFor(split, [&](Index begin, Index end, Index task) {
    const Matrix left = a.transposed().fromRow(begin).transposed();
    multiplyAdd(rows, columns, end - begin, left, b.fromRow(begin), sums.start(task), columns);
  });
  sums.sumInto(c);
}
