#include "activation.h"
#include "recurrence.h"
#include "vector-math.h"

using namespace aftershock;

// Inputs: projected, initial, recurrent, bias. Saved: reset, update, candidate, and the candidate's fed-back share.
KERNEL(gruForward) {
  const Recurrence scan(call.inputs[0], call.inputs[1], call.outputs[0].data, call.inputs[2]);
  const Index n = scan.width;
  const float* projected = call.inputs[0].data;
  float *states = call.outputs[0].data, *saved = call.saved[0].data;

  scan.forward(call.inputs[3].data, [=](Step step, const float* h) {
    const float *x = projected + step.at * 3 * n, *before = step.before(states, scan.initial, n);
    for (Lanes at : lanes(n)) {
      const Vec reset = sigmoid(at.load(x) + at.load(h)), update = sigmoid(at.load(x + n) + at.load(h + n));
      const Vec fed = at.load(h + 2 * n), candidate = tanh(at.load(x + 2 * n) + reset * fed);
      at.store(states + step.at * n, candidate + update * (at.load(before) - candidate));
      if (!saved) continue;
      float* gates = saved + step.at * 4 * n;
      at.store(gates, reset);
      at.store(gates + n, update);
      at.store(gates + 2 * n, candidate);
      at.store(gates + 3 * n, fed);
    }
  });
}

KERNEL(gruBackward) {
  const Recurrence scan(call.inputs[0], call.inputs[1], call.outputs[0].data, call.inputs[2]);
  const Index n = scan.width;
  const float *saved = call.saved[0].data, *dStates = call.outputGradients[0].data;
  const Tensors& d = call.inputGradients;
  float* dProjected = d[0].data;
  const Scratch dFed(d[0].size);

  scan.backward(dFed, d[1].data, d[2].data, d[3].data, [=](Step step, float* carry, float* dh) {
    const float *gates = saved + step.at * 4 * n, *before = step.before(scan.fed, scan.initial, n);
    float* dx = dProjected + step.at * 3 * n;
    for (Lanes at : lanes(n)) {
      const Vec reset = at.load(gates), update = at.load(gates + n), candidate = at.load(gates + 2 * n);
      const Vec dState = at.load(carry) + at.load(dStates + step.at * n);
      const Vec dCandidate = dState * (1.0f - update) * (1.0f - candidate * candidate);
      const Vec dUpdate = dState * (at.load(before) - candidate) * update * (1.0f - update);
      const Vec dReset = dCandidate * at.load(gates + 3 * n) * reset * (1.0f - reset);
      at.store(dx, dReset);
      at.store(dx + n, dUpdate);
      at.store(dx + 2 * n, dCandidate);
      at.store(dh, dReset);
      at.store(dh + n, dUpdate);
      at.store(dh + 2 * n, dCandidate * reset);
      at.store(carry, dState * update);
    }
  });
}

// Inputs: projected, hidden, cell, recurrent. Outputs: hidden, cell. Saved: the four gates.
KERNEL(lstmForward) {
  const Recurrence scan(call.inputs[0], call.inputs[1], call.outputs[0].data, call.inputs[3]);
  const Index n = scan.width;
  const float *projected = call.inputs[0].data, *firstCells = call.inputs[2].data;
  float *hidden = call.outputs[0].data, *cells = call.outputs[1].data, *saved = call.saved[0].data;

  scan.forward(nullptr, [=](Step step, const float* h) {
    const float *x = projected + step.at * 4 * n, *before = step.before(cells, firstCells, n);
    for (Lanes at : lanes(n)) {
      Vec gates[4];
      UNROLL for (int g = 0; g < 4; g++) {
        const Vec sum = at.load(x + g * n) + at.load(h + g * n);
        gates[g] = g == 2 ? tanh(sum) : sigmoid(sum);
        if (saved) at.store(saved + (step.at * 4 + g) * n, gates[g]);
      }
      const auto [write, forget, candidate, read] = gates;
      const Vec cell = forget * at.load(before) + write * candidate;
      at.store(cells + step.at * n, cell);
      at.store(hidden + step.at * n, read * tanh(cell));
    }
  });
}

KERNEL(lstmBackward) {
  const Recurrence scan(call.inputs[0], call.inputs[1], call.outputs[0].data, call.inputs[3]);
  const Index n = scan.width;
  const float *firstCells = call.inputs[2].data, *cells = call.outputs[1].data, *saved = call.saved[0].data;
  const float *dHidden = call.outputGradients[0].data, *dCells = call.outputGradients[1].data;
  const Tensors& d = call.inputGradients;
  float* cellCarries = d[2].data;

  scan.backward(d[0].data, d[1].data, d[3].data, nullptr, [=](Step step, float* carry, float* dGates) {
    const float *gates = saved + step.at * 4 * n, *before = step.before(cells, firstCells, n);
    float* cellCarry = cellCarries + step.sequence * n;
    for (Lanes at : lanes(n)) {
      const Vec write = at.load(gates), forget = at.load(gates + n);
      const Vec candidate = at.load(gates + 2 * n), read = at.load(gates + 3 * n);
      const Vec squashed = tanh(at.load(cells + step.at * n)), dh = at.load(carry) + at.load(dHidden + step.at * n);
      const Vec dCell = (step.last ? Vec{} : at.load(cellCarry)) + at.load(dCells + step.at * n) +
                        dh * read * (1.0f - squashed * squashed);
      at.store(dGates, dCell * candidate * write * (1.0f - write));
      at.store(dGates + n, dCell * at.load(before) * forget * (1.0f - forget));
      at.store(dGates + 2 * n, dCell * write * (1.0f - candidate * candidate));
      at.store(dGates + 3 * n, dh * squashed * read * (1.0f - read));
      at.store(cellCarry, dCell * forget);
      at.store(carry, Vec{});
    }
  });
}

// Inputs: projected, initial, recurrent.
KERNEL(rnnForward) {
  const Recurrence scan(call.inputs[0], call.inputs[1], call.outputs[0].data, call.inputs[2]);
  const Index n = scan.width;
  const float* projected = call.inputs[0].data;
  float* states = call.outputs[0].data;
  const auto activation = static_cast<Activation>(call.integer(0));

  scan.forward(nullptr, [=](Step step, const float* h) {
    for (Lanes at : lanes(n)) at.store(states + step.at * n, at.load(projected + step.at * n) + at.load(h));
    activate(activation, states + step.at * n, nullptr, n);
  });
}

KERNEL(rnnBackward) {
  const Recurrence scan(call.inputs[0], call.inputs[1], call.outputs[0].data, call.inputs[2]);
  const Index n = scan.width;
  const float* dStates = call.outputGradients[0].data;
  const auto activation = static_cast<Activation>(call.integer(0));
  const Tensors& d = call.inputGradients;

  scan.backward(d[0].data, d[1].data, d[2].data, nullptr, [=](Step step, float* carry, float* dSum) {
    for (Lanes at : lanes(n)) {
      at.store(dSum, at.load(carry) + at.load(dStates + step.at * n));
      at.store(carry, Vec{});
    }
    activationGradient(activation, scan.fed + step.at * n, nullptr, dSum, dSum, n);
  });
}
