import { InputError, Random } from "@aftershock/base";
import { burstyLog } from "@aftershock/models/testing";
import type { ModelState } from "@aftershock/process";
import { beforeAll, describe, expect, it } from "vitest";
import { fit } from "./fit";
import { inspectModelFile, loadModel, saveModel } from "./model-file";
import { readSafetensors, writeSafetensors } from "./safetensors";
import { readStateFile, writeStateFile } from "./state-file";

let bytes: Uint8Array;
beforeAll(async () => {
  bytes = saveModel((await fit(burstyLog(8, 20), { model: "hawkes" })).model);
});

/** A file that was edited with care, so that its checksum matches. */
function edited(changes: Record<string, unknown>, change = (state: ModelState): ModelState => state): Uint8Array {
  const { fields, state } = readStateFile("model", bytes);
  return writeStateFile("model", { ...fields, ...changes }, change(state));
}

function withHeader(header: object): Uint8Array {
  const text = Buffer.from(JSON.stringify(header));
  return Buffer.concat([new Uint8Array(BigUint64Array.of(BigInt(text.length)).buffer), text, Buffer.alloc(8)]);
}

function withValues(change: (values: Float64Array) => Float64Array): Uint8Array {
  return edited({}, ({ arrays, facts }) => {
    const values = change(Float64Array.from(arrays.parameters.values));
    return { arrays: { parameters: { shape: [values.length], values } }, facts };
  });
}

describe("a model file", () => {
  it("is safetensors, with aligned arrays and its description in the metadata", () => {
    const length = Number(Buffer.from(bytes).readBigUInt64LE(0));
    const { __metadata__: metadata, parameters } = JSON.parse(Buffer.from(bytes.subarray(8, 8 + length)).toString());
    expect(length % 8).toBe(0);
    expect(metadata).toMatchObject({ format: "aftershock-model", formatVersion: "1", marks: '["a","b","c"]' });
    expect(parameters).toMatchObject({ dtype: "F64", data_offsets: [24, bytes.length - 8 - length] });
    expect(inspectModelFile(bytes)).toMatchObject({ name: "hawkes", spec: { options: { kernel: "exponential" } } });
  });

  it("keeps arrays of both widths, also when read from an odd offset", () => {
    const arrays = {
      a: { shape: [3], values: Float32Array.of(1, 2, 3) },
      b: { shape: [], values: Float64Array.of(Math.PI) },
    };
    const shifted = Buffer.concat([Buffer.alloc(1), writeSafetensors({ arrays, metadata: {} })]).subarray(1);
    expect(readSafetensors(shifted).arrays).toEqual(arrays);
  });

  it("is refused wherever it is cut or a bit is flipped", () => {
    const random = new Random(1);
    for (let trial = 0; trial < 300; trial++) {
      const place = random.integer(bytes.length);
      expect(() => inspectModelFile(bytes.subarray(0, place))).toThrow(InputError);
      expect(() => inspectModelFile(bytes.with(place, bytes[place] ^ (1 << random.integer(8))))).toThrow(InputError);
    }
  });

  it.each<[string, () => Uint8Array, RegExp]>([
    ["is a CSV file", () => Buffer.from("time,mark\n1,a\n2,b\n"), /^m\.bin is not in the safetensors format/],
    ["belongs to another program", () => writeSafetensors({ arrays: {}, metadata: {} }), /not an Aftershock model/],
    [
      "claims a vast array",
      () => withHeader({ w: { dtype: "F64", shape: [2 ** 40], data_offsets: [0, 2 ** 43] } }),
      /cut short/,
    ],
    [
      "has arrays that overlap",
      () =>
        withHeader(
          Object.fromEntries(["v", "w"].map((name) => [name, { dtype: "F64", shape: [1], data_offsets: [0, 8] }])),
        ),
      /do not fit together/,
    ],
    [
      "comes from a later version",
      () => writeSafetensors({ arrays: {}, metadata: { format: "aftershock-model", formatVersion: "3" } }),
      /format 3.*newer/,
    ],
    [
      "names no known model",
      () => edited({ model: "constructor" }),
      /holds the model "constructor", which is not built in/,
    ],
    ["has options out of bounds", () => edited({ options: { components: 1e9 } }), /"components"/],
    ["has a negative time scale", () => edited({ scaling: { meanGap: -1 } }), /"scaling"/],
    ["has too few weights", () => withValues((values) => values.subarray(1)), /not hold a working hawkes/],
    ["has weights that are not numbers", () => withValues((values) => values.fill(Number.NaN)), /not numbers/],
    [
      "has another model's weights",
      () => edited({ model: "marked-lnm", options: {} }),
      /not hold a working marked-lnm/,
    ],
    [
      "nests auto within auto",
      () =>
        edited({ model: "auto", options: {} }, () => ({
          arrays: {},
          facts: { members: [{ model: "auto", options: {}, weight: 1, places: false }] },
        })),
      /not hold a working auto.*cannot be one of its members/,
    ],
  ])("is refused if it %s", async (_, make, message) => {
    const loading = loadModel(make(), "m.bin");
    await expect(loading).rejects.toThrow(InputError);
    await expect(loading).rejects.toThrow(message);
  });
});
