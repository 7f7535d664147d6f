// Operands are read where they lie, unpacked: at the sizes of these models, packing costs more than it saves.
#include "gemm.h"

#include "simd.h"

namespace aftershock {
namespace {

// A tile of TILE_ROWS × 3 vectors fills the registers: there are 32 with AVX-512 and NEON, and otherwise 16.
#if defined(__AVX512F__) || defined(__aarch64__)
constexpr int TILE_ROWS = 8;
#else
constexpr int TILE_ROWS = 4;
#endif
constexpr Index DEPTH_BLOCK = 192, ROW_BLOCK = 96;

// One strip of columns, at most three vectors wide. Its sums start from `start`, if that is not null.
struct Strip {
  Index depth;
  Matrix a;
  const float* b;
  Index bStride;
  float* c;
  Index cStride;
  const float* start;
  Index startStride;
  int lastLanes;
};

template <int Rows, int Vectors, bool Ragged>
INLINE void tile(const Strip& strip, Index row) {
  const int lastLanes = strip.lastLanes;
  const auto read = [=](const float* from, int v) {
    return Ragged && v == Vectors - 1 ? loadFirst(from + v * WIDTH, lastLanes) : load(from + v * WIDTH);
  };
  Vec sums[Rows][Vectors];
  UNROLL for (int i = 0; i < Rows; i++) {
    UNROLL for (int v = 0; v < Vectors; v++) {
      sums[i][v] = strip.start ? read(strip.start + (row + i) * strip.startStride, v) : Vec{};
    }
  }
  const Index aStride = strip.a.rowStride, aStep = strip.a.columnStride, bStride = strip.bStride;
  const float *a = strip.a.data + row * aStride, *b = strip.b;
  for (Index k = strip.depth; k > 0; k--, a += aStep, b += bStride) {
    Vec right[Vectors];
    UNROLL for (int v = 0; v < Vectors; v++) right[v] = read(b, v);
    UNROLL for (int i = 0; i < Rows; i++) {
      const Vec left = splat(a[i * aStride]);
      UNROLL for (int v = 0; v < Vectors; v++) sums[i][v] += left * right[v];
    }
  }
  const Index cStride = strip.cStride;
  float* c = strip.c + row * cStride;
  UNROLL for (int i = 0; i < Rows; i++) {
    UNROLL for (int v = 0; v < Vectors; v++) {
      if (Ragged && v == Vectors - 1) storeFirst(c + i * cStride + v * WIDTH, sums[i][v], lastLanes);
      else store(c + i * cStride + v * WIDTH, sums[i][v]);
    }
  }
}

template <int Vectors, bool Ragged>
void sweep(const Strip& strip, Index row, Index end) {
  for (; row + TILE_ROWS <= end; row += TILE_ROWS) tile<TILE_ROWS, Vectors, Ragged>(strip, row);
  if constexpr (TILE_ROWS > 4) {
    for (; row + 4 <= end; row += 4) tile<4, Vectors, Ragged>(strip, row);
  }
  for (; row + 2 <= end; row += 2) tile<2, Vectors, Ragged>(strip, row);
  if (row < end) tile<1, Vectors, Ragged>(strip, row);
}

constexpr void (*SWEEPS[3][2])(const Strip&, Index, Index) = {
    {sweep<1, false>, sweep<1, true>}, {sweep<2, false>, sweep<2, true>}, {sweep<3, false>, sweep<3, true>}};

void product(Index rows, Index columns, Index depth, Matrix a, Matrix b, float* c, Index cStride, const float* start,
             Index startStride) {
  if (b.columnStride != 1 && columns > 1) {
    const Index stride = roundUp(columns, WIDTH);
    const Scratch upright(depth * stride);
    transpose(columns, depth, b.data, b.columnStride, upright, stride);
    product(rows, columns, depth, a, {upright, stride}, c, cStride, start, startStride);
    return;
  }
  for (Index k = 0; k == 0 || k < depth; k += DEPTH_BLOCK, start = c, startStride = cStride) {
    const Matrix left{a.data + k * a.columnStride, a.rowStride, a.columnStride};
    for (Index row = 0; row < rows; row += ROW_BLOCK) {
      for (Index column = 0; column < columns;) {
        // Two strips of two vectors are faster than one of three and one of one.
        const Index remaining = divideUp(columns - column, WIDTH), vectors = remaining == 4 ? 2 : lesser(remaining, 3);
        const int lastLanes = static_cast<int>(lesser(columns - column - (vectors - 1) * WIDTH, WIDTH));
        const Strip strip{lesser(DEPTH_BLOCK, depth - k), left, b.data + k * b.rowStride + column, b.rowStride,
                          c + column, cStride, start ? start + column : nullptr, startStride, lastLanes};
        SWEEPS[vectors - 1][lastLanes < WIDTH](strip, row, lesser(row + ROW_BLOCK, rows));
        column += vectors * WIDTH;
      }
    }
  }
}

typedef float Quad __attribute__((vector_size(16), aligned(4)));

#if defined(__clang__)
#define PICK(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
typedef int QuadIndices __attribute__((vector_size(16)));
#define PICK(a, b, ...) __builtin_shuffle(a, b, QuadIndices{__VA_ARGS__})
#endif

INLINE void transposeQuads(const float* from, Index fromStride, float* to, Index toStride) {
  Quad r[4];
  UNROLL for (int i = 0; i < 4; i++) r[i] = *reinterpret_cast<const Quad*>(from + i * fromStride);
  const Quad low01 = PICK(r[0], r[1], 0, 4, 1, 5), high01 = PICK(r[0], r[1], 2, 6, 3, 7);
  const Quad low23 = PICK(r[2], r[3], 0, 4, 1, 5), high23 = PICK(r[2], r[3], 2, 6, 3, 7);
  *reinterpret_cast<Quad*>(to) = PICK(low01, low23, 0, 1, 4, 5);
  *reinterpret_cast<Quad*>(to + toStride) = PICK(low01, low23, 2, 3, 6, 7);
  *reinterpret_cast<Quad*>(to + 2 * toStride) = PICK(high01, high23, 0, 1, 4, 5);
  *reinterpret_cast<Quad*>(to + 3 * toStride) = PICK(high01, high23, 2, 3, 6, 7);
}

}  // namespace

void multiply(Index rows, Index columns, Index depth, Matrix a, Matrix b, float* c, Index cStride, const float* bias) {
  product(rows, columns, depth, a, b, c, cStride, bias, 0);
}

void multiplyAdd(Index rows, Index columns, Index depth, Matrix a, Matrix b, float* c, Index cStride) {
  product(rows, columns, depth, a, b, c, cStride, c, cStride);
}

void transpose(Index rows, Index columns, const float* from, Index fromStride, float* to, Index toStride) {
  const Index wholeRows = rows / 4 * 4, wholeColumns = columns / 4 * 4;
  for (Index band = 0; band < wholeRows; band += 16) {
    for (Index j = 0; j < wholeColumns; j += 4) {
      for (Index i = band; i < lesser(band + 16, wholeRows); i += 4) {
        transposeQuads(from + i * fromStride + j, fromStride, to + j * toStride + i, toStride);
      }
    }
  }
  for (Index i = 0; i < rows; i++) {
    for (Index j = i < wholeRows ? wholeColumns : 0; j < columns; j++) {
      std::memcpy(to + j * toStride + i, from + i * fromStride + j, sizeof(float));
    }
  }
}

void addRows(Index rows, Index columns, const float* from, Index stride, float* sums) {
  for (Index first = 0; first < rows; first += 64) {
    const Index end = lesser(first + 64, rows);
    for (Lanes at : lanes(columns)) {
      Vec even{}, odd{};
      Index row = first;
      for (; row + 2 <= end; row += 2) {
        even += at.load(from + row * stride);
        odd += at.load(from + (row + 1) * stride);
      }
      if (row < end) even += at.load(from + row * stride);
      at.add(sums, even + odd);
    }
  }
}

}  // namespace aftershock
