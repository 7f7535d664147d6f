// The Node-API face of the kernels. A call is a list of doubles: the kernel's number; five groups of tensors in the
// order of `Call`, each a count and then, for each tensor, −1 if absent or else its byte offset in the heap, bytes per
// element, rank and shape; and last the count of numbers and the numbers.
#define NAPI_VERSION 8
#include <node_api.h>

#include <new>
#include <vector>

#include "kernel.h"
#include "subnormals.h"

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
  static std::vector<Entry> entries;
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

napi_value run(napi_env env, napi_callback_info info) {
  std::size_t count = 2, heapBytes = 0;
  napi_value args[2];
  void *heap = nullptr, *call = nullptr;
  napi_get_cb_info(env, info, &count, args, nullptr, nullptr);
  if (napi_get_typedarray_info(env, args[0], nullptr, &heapBytes, &heap, nullptr, nullptr) != napi_ok ||
      napi_get_typedarray_info(env, args[1], nullptr, nullptr, &call, nullptr, nullptr) != napi_ok) {
    napi_throw_type_error(env, nullptr, "run takes the heap and a call, both typed arrays.");
    return nullptr;
  }
  try {
    dispatch(static_cast<char*>(heap), static_cast<Index>(heapBytes), static_cast<const double*>(call));
  } catch (const KernelError& error) {
    napi_throw_range_error(env, nullptr, error.message);
  } catch (const std::bad_alloc&) {
    napi_throw_range_error(env, nullptr, "A kernel ran out of memory. Use a smaller batch or model.");
  }
  return nullptr;
}

napi_value changeThreads(napi_env env, napi_callback_info info) {
  std::size_t count = 1;
  napi_value argument;
  std::int32_t threads = 1;
  napi_get_cb_info(env, info, &count, &argument, nullptr, nullptr);
  napi_get_value_int32(env, argument, &threads);
  setThreads(threads);
  return nullptr;
}

void exportFunction(napi_env env, napi_value exports, const char* name, napi_callback callback) {
  napi_value function;
  napi_create_function(env, name, NAPI_AUTO_LENGTH, callback, nullptr, &function);
  napi_set_named_property(env, exports, name, function);
}

}  // namespace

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

NAPI_MODULE_INIT() {
  using namespace aftershock;
  napi_value kernels, number;
  napi_create_object(env, &kernels);
  for (std::size_t i = 0; i < registry().size(); i++) {
    napi_create_uint32(env, static_cast<std::uint32_t>(i), &number);
    napi_set_named_property(env, kernels, registry()[i].name, number);
  }
  napi_set_named_property(env, exports, "kernels", kernels);
  exportFunction(env, exports, "run", run);
  exportFunction(env, exports, "setThreads", changeThreads);
  return exports;
}
