#pragma once

#include "kernel.h"

namespace aftershock {

// A walk over a block of elements that lie at their own strides in each of two tensors.
class Axes {
 public:
  static constexpr int MOST = 12;

  // Appends an axis inside those before, merging it with the last where both tensors run on evenly.
  void add(Index size, Index firstStride, Index secondStride) {
    if (size == 1) return;
    if (rank > 0 && axes[rank - 1].first == size * firstStride && axes[rank - 1].second == size * secondStride) {
      axes[rank - 1] = {axes[rank - 1].size * size, firstStride, secondStride};
      return;
    }
    if (rank == MOST) throw KernelError{"A tensor has too many axes."};
    axes[rank++] = {size, firstStride, secondStride};
  }

  struct Axis {
    Index size, first, second;
  };

  Axis removeInnermost() { return rank > 0 ? axes[--rank] : Axis{1, 0, 0}; }

  Index count() const {
    Index product = 1;
    for (int i = 0; i < rank; i++) product *= axes[i].size;
    return product;
  }

  // Calls visit(position, firstOffset, secondOffset) for the positions in [begin, end), in row-major order.
  template <class Visit>
  void walk(Index begin, Index end, const Visit& visit) const {
    if (rank == 0) return visit(0, 0, 0);
    const Axis inner = axes[rank - 1];
    for (Index position = begin; position < end;) {
      Index first = 0, second = 0, rest = position;
      for (int i = rank - 1; i >= 0; rest /= axes[i--].size) {
        first += rest % axes[i].size * axes[i].first;
        second += rest % axes[i].size * axes[i].second;
      }
      const Index stop = lesser(end, position - position % inner.size + inner.size);
      for (; position < stop; position++, first += inner.first, second += inner.second) visit(position, first, second);
    }
  }

 private:
  Axis axes[MOST];
  int rank = 0;
};

}  // namespace aftershock
