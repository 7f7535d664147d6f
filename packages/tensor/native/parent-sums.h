// Sums of power-law kernels over all earlier events, in float64. src/parents/layout.ts describes every array.
#pragma once

#include "kernel.h"

namespace aftershock {

struct ParentSums {
  const double *events, *nodes;
  const std::int32_t *children, *roots;
  const double *settings, *queries;
  double* sums;
  std::int32_t* picks;
  Index queryCount;
};

constexpr Index QUERY_WIDTH = 7;

void sumParents(const ParentSums& call);

}  // namespace aftershock
