// Inputs: logits [rows, classes] and each row's class. Saved: the softmax.
#include "softmax.h"

using namespace aftershock;

KERNEL(logSoftmaxAtForward) {
  const float* logits = call.inputs[0].data;
  const std::int32_t* chosen = call.inputs[1].integers();
  const Index classes = call.inputs[0].dim(1);
  checkIndices(call.inputs[1], classes);
  float *logs = call.outputs[0].data, *saved = call.saved[0].data;

  parallelFor(Split(call.inputs[1].size, 30 * roundUp(classes, WIDTH)), [=](Index begin, Index end, Index) {
    const Scratch unsaved(classes), ratios(end - begin);
    for (Index row = begin; row < end; row++) {
      const ExponentialSum sum = softmax(logits + row * classes, classes, saved ? saved + row * classes : unsaved);
      logs[row] = logits[row * classes + chosen[row]] - sum.top;
      ratios[row - begin] = 1 / sum.total;
    }
    addLogarithms(logs + begin, ratios, end - begin);
  });
}

KERNEL(logSoftmaxAtBackward) {
  const float *shares = call.saved[0].data, *dLogs = call.outputGradients[0].data;
  const std::int32_t* chosen = call.inputs[1].integers();
  const Index classes = call.inputs[0].dim(1);
  float* dLogits = call.inputGradients[0].data;

  parallelFor(Split(call.inputs[1].size, 2 * roundUp(classes, WIDTH)), [=](Index begin, Index end, Index) {
    for (Index row = begin; row < end; row++) {
      for (Lanes at : lanes(classes)) at.store(dLogits + row * classes, at.load(shares + row * classes) * -dLogs[row]);
      dLogits[row * classes + chosen[row]] += dLogs[row];
    }
  });
}
