// Matrix products on the calling thread. Kernels share out rows with parallelFor and call these inside each task.
#pragma once

#include "kernel.h"

namespace aftershock {

// A read-only matrix whose element (i, j) is data[i · rowStride + j · columnStride].
struct Matrix {
  const float* data;
  Index rowStride;
  Index columnStride = 1;

  Matrix transposed() const { return {data, columnStride, rowStride}; }
  Matrix fromRow(Index row) const { return {data + row * rowStride, rowStride, columnStride}; }
};

// c [rows, columns] = a [rows, depth] · b [depth, columns] + bias [columns], where bias may be null.
// A transposed `a` is free. A transposed `b` is copied first: to use one many times, `transpose` it once.
void multiply(Index rows, Index columns, Index depth, Matrix a, Matrix b, float* c, Index cStride,
              const float* bias = nullptr);

// c += a · b
void multiplyAdd(Index rows, Index columns, Index depth, Matrix a, Matrix b, float* c, Index cStride);

// to [columns, rows] = from [rows, columns], transposed.
void transpose(Index rows, Index columns, const float* from, Index fromStride, float* to, Index toStride);

// sums [columns] += the sum of the rows of `from`.
void addRows(Index rows, Index columns, const float* from, Index stride, float* sums);

}  // namespace aftershock
