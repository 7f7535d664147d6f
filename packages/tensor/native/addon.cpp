// The Node-API face of the kernels.
#define NAPI_VERSION 8
#include <node_api.h>

#include <new>

#include "parent-sums.h"
#include "threads.h"

using namespace aftershock;

namespace {

template <class Action>
napi_value reportingErrors(napi_env env, const Action& action) {
  napi_value unfinished = nullptr;
  try {
    action();
    napi_create_int32(env, static_cast<std::int32_t>(unfinishedCalls()), &unfinished);
  } catch (const KernelError& error) {
    napi_throw_range_error(env, nullptr, error.message);
  } catch (const std::bad_alloc&) {
    napi_throw_range_error(env, nullptr, "A kernel ran out of memory. Use a smaller batch or model.");
  }
  return unfinished;
}

napi_value run(napi_env env, napi_callback_info info) {
  std::size_t count = 3, heapBytes = 0;
  napi_value args[3];
  void *heap = nullptr, *call = nullptr;
  std::int32_t length = 0;
  napi_get_cb_info(env, info, &count, args, nullptr, nullptr);
  if (napi_get_typedarray_info(env, args[0], nullptr, &heapBytes, &heap, nullptr, nullptr) != napi_ok ||
      napi_get_typedarray_info(env, args[1], nullptr, nullptr, &call, nullptr, nullptr) != napi_ok ||
      napi_get_value_int32(env, args[2], &length) != napi_ok) {
    napi_throw_type_error(env, nullptr, "run takes the heap, a call and its length.");
    return nullptr;
  }
  return reportingErrors(env, [=] {
    submit(static_cast<char*>(heap), static_cast<Index>(heapBytes), static_cast<const double*>(call), length);
  });
}

napi_value finish(napi_env env, napi_callback_info) { return reportingErrors(env, finishCalls); }

// Takes the arrays of `ParentSums`, in order, and returns when the sums are done.
napi_value runParentSums(napi_env env, napi_callback_info info) {
  constexpr std::size_t ARRAYS = 8;
  std::size_t count = ARRAYS, lengths[ARRAYS];
  napi_value args[ARRAYS];
  void* data[ARRAYS];
  napi_get_cb_info(env, info, &count, args, nullptr, nullptr);
  for (std::size_t i = 0; i < ARRAYS; i++) {
    if (napi_get_typedarray_info(env, args[i], nullptr, &lengths[i], &data[i], nullptr, nullptr) == napi_ok) continue;
    napi_throw_type_error(env, nullptr, "sumParents takes eight typed arrays.");
    return nullptr;
  }
  const auto doubles = [&](int i) { return static_cast<double*>(data[i]); };
  const auto integers = [&](int i) { return static_cast<std::int32_t*>(data[i]); };
  return reportingErrors(env, [&] {
    finishCalls();
    sumParents({doubles(0), doubles(1), integers(2), integers(3), doubles(4), doubles(5), doubles(6), integers(7),
                static_cast<Index>(lengths[5]) / QUERY_WIDTH});
  });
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

NAPI_MODULE_INIT() {
  napi_value kernels, number;
  napi_create_object(env, &kernels);
  for (Index i = 0; i < kernelCount(); i++) {
    napi_create_int32(env, static_cast<std::int32_t>(i), &number);
    napi_set_named_property(env, kernels, kernelName(i), number);
  }
  napi_set_named_property(env, exports, "kernels", kernels);
  exportFunction(env, exports, "run", run);
  exportFunction(env, exports, "finish", finish);
  exportFunction(env, exports, "sumParents", runParentSums);
  exportFunction(env, exports, "setThreads", changeThreads);
  claimQueue();
  // Queued calls must not outlive the heap that they work on.
  napi_add_env_cleanup_hook(env, [](void*) { releaseQueue(); }, env);
  return exports;
}
