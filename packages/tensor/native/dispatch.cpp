// Turns a call into its kernel's arguments. A call is a list of doubles: the kernel's number; five groups of tensors in
// the order of `Call`, each a count and then, for each tensor, −1 if absent or else its byte offset in the heap, bytes
// per element, rank and shape; and last the count of numbers and the numbers.
#include <algorithm>
#include <vector>

#include "subnormals.h"
#include "threads.h"

#if defined(__has_feature)
#if __has_feature(address_sanitizer) && !defined(__SANITIZE_ADDRESS__)
#define __SANITIZE_ADDRESS__
#endif
#endif

namespace aftershock {
namespace {

struct Entry {
  const char* name;
  void (*kernel)(const Call&);
};

std::vector<Entry>& registry() {
  static auto& entries = *new std::vector<Entry>;
  return entries;
}

#if defined(__SANITIZE_ADDRESS__)
// The sanitizer cannot see where one tensor ends inside the heap, so it is given each in an allocation of its own.
class Guard {
 public:
  float* place(char* bytes, Index count) {
    copies.push_back({bytes, std::vector<char>(bytes, bytes + count)});
    return reinterpret_cast<float*>(count ? copies.back().bytes.data() : bytes);
  }
  ~Guard() {
    for (const Copy& copy : copies) std::copy(copy.bytes.begin(), copy.bytes.end(), copy.home);
  }

 private:
  struct Copy {
    char* home;
    std::vector<char> bytes;
  };
  std::vector<Copy> copies;
};
#else
struct Guard {
  float* place(char* bytes, Index) { return reinterpret_cast<float*>(bytes); }
};
#endif

}  // namespace

void dispatch(char* heap, Index heapBytes, const double* next) {
  static thread_local std::vector<Tensor> tensors;
  tensors.clear();
  const Entry& entry = registry()[static_cast<std::size_t>(*next++)];
  Guard guard;
  Call call;
  Tensors* groups[] = {&call.inputs, &call.outputs, &call.saved, &call.outputGradients, &call.inputGradients};
  for (Tensors* group : groups) {
    group->count = static_cast<int>(*next++);
    for (int i = 0; i < group->count; i++) {
      Tensor& tensor = tensors.emplace_back();
      const Index offset = static_cast<Index>(*next++);
      if (offset < 0) continue;
      const Index elementBytes = static_cast<Index>(*next++);
      tensor.rank = static_cast<int>(*next++);
      tensor.shape = next;
      tensor.size = 1;
      for (int axis = 0; axis < tensor.rank; axis++) tensor.size *= static_cast<Index>(*next++);
      if (offset + tensor.size * elementBytes > heapBytes) throw KernelError{"A tensor lies outside the heap."};
      tensor.data = guard.place(heap + offset, tensor.size * elementBytes);
    }
  }
  const Tensor* first = tensors.data();
  for (Tensors* group : groups) {
    group->items = first;
    first += group->count;
  }
  call.numberCount = static_cast<int>(*next++);
  call.numbers = next;
  const FlushSubnormals flush;
  entry.kernel(call);
}

Index kernelCount() { return static_cast<Index>(registry().size()); }
const char* kernelName(Index number) { return registry()[number].name; }

bool registerKernel(const char* name, void (*kernel)(const Call&)) {
  registry().push_back({name, kernel});
  return true;
}

void checkIndices(const Tensor& indices, Index limit) {
  for (Index i = 0; i < indices.size; i++) {
    if (indices.integers()[i] < 0 || indices.integers()[i] >= limit) throw KernelError{"An index is out of range."};
  }
}

}  // namespace aftershock
