// The continuous-time LSTM of Mei and Eisner. A state is four rows of one width: the cell just after an event, the
// target that it relaxes to, the logit of the rate at which it does, and the output gate.
#include "recurrence.h"
#include "relaxation.h"

using namespace aftershock;

static RelaxingRows relaxingRows(const Call& call) {
  const Index width = call.outputs[0].dim(2);
  return {call.inputs[0].data, call.inputs[1].data, call.inputs[1].dim(1), width, call.inputs[0].dim(1) == 4 * width};
}

// Inputs: states [rows, 3 or 4 parts, width] and waits [rows, points].
KERNEL(relaxForward) {
  const RelaxingRows rows = relaxingRows(call);
  const Index size = rows.points * rows.width;
  float* seen = call.outputs[0].data;
  parallelFor(Split(call.inputs[1].dim(0), 40 * (size + 16)),
              [=](Index begin, Index end, Index) { rows.evaluate(begin, end, seen + begin * size, nullptr); });
}

KERNEL(relaxBackward) {
  const RelaxingRows rows = relaxingRows(call);
  const Index size = rows.points * rows.width;
  const float* dSeen = call.outputGradients[0].data;
  float* dStates = call.inputGradients[0].data;
  parallelFor(Split(call.inputs[1].dim(0), 50 * (size + 16)), [=](Index begin, Index end, Index) {
    const Scratch seen(size), kept(2 * size);
    for (Index row = begin; row < end; row++) {
      rows.evaluate(row, row + 1, seen, kept);
      rows.pullBack(row, row + 1, kept, dSeen + row * size, dStates);
    }
  });
}

// Inputs: projected, gaps, then the hidden state, cell and target just before the first event, and recurrent.
// Saved: the hidden state and the cell just before the next event, and the first five gates.
KERNEL(continuousLstmForward) {
  const Tensor projected = call.inputs[0];
  const Index n = call.inputs[2].dim(1), size = projected.size / 7;
  const Scratch unsaved(call.saved[0] ? 0 : 2 * size);
  float *hidden = call.saved[0] ? call.saved[0].data : unsaved, *cells = call.saved[1] ? call.saved[1].data : unsaved + size;
  const Recurrence scan(projected, call.inputs[2], hidden, call.inputs[5]);
  const float *gaps = call.inputs[1].data, *firstCells = call.inputs[3].data, *firstTargets = call.inputs[4].data;
  float *states = call.outputs[0].data, *saved = call.saved[2].data;

  scan.forward(nullptr, [=](Step step, const float* h) {
    const float *x = projected.data + step.at * 7 * n, *cellBefore = step.before(cells, firstCells, n);
    float* state = states + step.at * 4 * n;
    const float* targetBefore = step.first ? firstTargets + step.sequence * n : state - 3 * n;
    for (Lanes at : lanes(n)) {
      const auto sum = [=](int gate) { return at.load(x + gate * n) + at.load(h + gate * n); };
      Vec gates[5];
      UNROLL for (int g = 0; g < 5; g++) {
        gates[g] = g == 4 ? tanh(sum(g)) : sigmoid(sum(g));
        if (saved) at.store(saved + (step.at * 5 + g) * n, gates[g]);
      }
      const auto [write, forget, writeTarget, forgetTarget, candidate] = gates;
      at.store(state, forget * at.load(cellBefore) + write * candidate);
      at.store(state + n, forgetTarget * at.load(targetBefore) + writeTarget * candidate);
      at.store(state + 2 * n, sum(5));
      at.store(state + 3 * n, sigmoid(sum(6)));
    }
    if (step.last) return;
    for (Lanes at : lanes(n)) {
      const Relaxation cell(at, state, n);
      const Vec value = cell.value(cell.remaining(gaps[step.at + 1]));
      at.store(cells + step.at * n, value);
      at.store(hidden + step.at * n, at.load(state + 3 * n) * tanh(value));
    }
  });
}

KERNEL(continuousLstmBackward) {
  const Recurrence scan(call.inputs[0], call.inputs[2], call.saved[0].data, call.inputs[5]);
  const Index n = scan.width;
  const float *gaps = call.inputs[1].data, *firstCells = call.inputs[3].data, *firstTargets = call.inputs[4].data;
  const float *states = call.outputs[0].data, *cells = call.saved[1].data, *saved = call.saved[2].data;
  const float* dStates = call.outputGradients[0].data;
  const Tensors& grads = call.inputGradients;
  float *cellCarries = grads[3].data, *targetCarries = grads[4].data;

  scan.backward(grads[0].data, grads[2].data, grads[5].data, nullptr, [=](Step step, float* carry, float* dGates) {
    const float *state = states + step.at * 4 * n, *dState = dStates + step.at * 4 * n, *gates = saved + step.at * 5 * n;
    const float* cellBefore = step.before(cells, firstCells, n);
    const float* targetBefore = step.first ? firstTargets + step.sequence * n : state - 3 * n;
    float *cellCarry = cellCarries + step.sequence * n, *targetCarry = targetCarries + step.sequence * n;
    for (Lanes at : lanes(n)) {
      RelaxationGradient d{at.load(dState), at.load(dState + n), at.load(dState + 2 * n)};
      const Vec read = at.load(state + 3 * n);
      Vec dRead = at.load(dState + 3 * n);
      if (!step.last) {
        const Relaxation cell(at, state, n);
        const Vec squashed = tanh(at.load(cells + step.at * n)), dHidden = at.load(carry);
        const float gap = gaps[step.at + 1];
        d.add(cell, gap, cell.remaining(gap), at.load(cellCarry) + dHidden * read * (1.0f - squashed * squashed));
        d.target += at.load(targetCarry);
        dRead += dHidden * squashed;
      }
      const Vec write = at.load(gates), forget = at.load(gates + n), writeTarget = at.load(gates + 2 * n);
      const Vec forgetTarget = at.load(gates + 3 * n), candidate = at.load(gates + 4 * n);
      at.store(dGates, d.start * candidate * write * (1.0f - write));
      at.store(dGates + n, d.start * at.load(cellBefore) * forget * (1.0f - forget));
      at.store(dGates + 2 * n, d.target * candidate * writeTarget * (1.0f - writeTarget));
      at.store(dGates + 3 * n, d.target * at.load(targetBefore) * forgetTarget * (1.0f - forgetTarget));
      at.store(dGates + 4 * n, (d.start * write + d.target * writeTarget) * (1.0f - candidate * candidate));
      at.store(dGates + 5 * n, d.rateLogit);
      at.store(dGates + 6 * n, dRead * read * (1.0f - read));
      at.store(cellCarry, d.start * forget);
      at.store(targetCarry, d.target * forgetTarget);
      at.store(carry, Vec{});
    }
  });
}
