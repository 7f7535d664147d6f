// Nothing here opens a socket or asks DNS: the rule is a pure function, and the network below only records.
import { describe, expect, it } from "vitest";
import { mayConnect, parseAllowedRanges } from "./address-rule";
import type { Network } from "./network";
import { newSigningSecret, sendWebhook } from "./webhook";

const PUBLIC = "93.184.216.34";

describe("the address rule", () => {
  it.each([
    ...["127.0.0.1", "127.255.0.9", "0.0.0.0", "0.1.2.3", "10.0.0.1", "172.16.0.1", "172.31.255.255", "192.168.1.1"],
    ...["169.254.169.254", "100.100.100.200", "168.63.129.16", "192.0.0.192", "198.18.0.1", "224.0.0.1"],
    ...["255.255.255.255", "::", "::1", "0:0:0:0:0:0:0:1", "fe80::1", "fe80::1%eth0", "fd00:ec2::254", "fec0::1"],
    ...["ff02::1", "::ffff:127.0.0.1", "::FFFF:A9FE:A9FE", "::7f00:1", "::127.0.0.1", "::ffff:0:a00:1"],
    ...["64:ff9b::a00:1", "64:ff9b:1::1", "2002:7f00:1::", "2001:0:4136:e378:8000:63bf:3fff:fdd2"],
    ...["", "localhost", "0x7f.1", "134744072", "010.8.8.8"],
  ])("refuses %j by default", (address) => expect(mayConnect(address, [])).toBe(false));

  it.each([PUBLIC, "172.15.255.255", "172.32.0.0", "2606:4700::1111", `::ffff:${PUBLIC}`, "64:ff9b::5db8:d822"])(
    "admits %s",
    (address) => expect(mayConnect(address, [])).toBe(true),
  );

  it.each([
    ["loopback", ["127.0.0.2", "::1", "::ffff:7f00:1"], ["10.0.0.1", "0.0.0.0", "169.254.169.254"]],
    ["private", ["10.9.9.9", "fd12::1"], ["127.0.0.1", "169.254.169.254", "fe80::1"]],
    ["10.1.0.0/16, 192.168.0.7 fd00::/64", ["10.1.255.1", "192.168.0.7", "fd00::9"], ["10.2.0.1", "192.168.0.8"]],
  ])("with %j admits that and no more", (list, admitted, refused) => {
    const allowed = parseAllowedRanges(list);
    expect([...admitted, ...refused].filter((address) => mayConnect(address, allowed))).toEqual(admitted);
  });

  it.each(["intranet.example", "10.0.0.0/33", "10/8", "true"])("names the entry %j that it cannot read", (entry) => {
    expect(() => parseAllowedRanges(`loopback,${entry}`)).toThrow(`"${entry}"`);
  });
});

describe("a webhook", () => {
  /** `answers` are what DNS says at each question in turn, and `locations` where each post is redirected. */
  async function send(
    url: string,
    { answers = [[PUBLIC]], locations = [] as string[], status = 307, allow = "" } = {},
  ) {
    const connected: string[][] = [];
    let questions = 0;
    const network: Network = {
      resolve: async () => answers[Math.min(questions++, answers.length - 1)],
      post: async ({ addresses }) => {
        const location = locations[connected.push(addresses) - 1];
        return location ? { status, headers: { location } } : { status: 204, headers: {} };
      },
    };
    const message = { id: "1", url, secret: newSigningSecret(), payload: {} };
    const signal = new AbortController().signal;
    const { result } = await sendWebhook(message, { allowedRanges: parseAllowedRanges(allow), network, signal });
    return { result, connected };
  }

  const SPELLINGS = [
    ...["127.1", "2130706433", "0x7f000001", "0177.0.0.1", "127.0.0.1.", "①②⑦.0.0.1", "%31%32%37.0.0.1", "0"],
    ...["[::1]", "[::ffff:169.254.169.254]", "0xa9.0xfe.43518", "receiver.invalid@10.0.0.1"],
  ];

  it.each(SPELLINGS)("does not connect to %s, at first or after a redirect", async (host) => {
    expect(await send(`http://${host}/`)).toEqual({ result: "refused", connected: [] });
    const redirected = await send("http://receiver.invalid/", { locations: [`http://${host}/`] });
    expect(redirected).toEqual({ result: "refused", connected: [[PUBLIC]] });
  });

  it("connects only to those addresses of a name that passed, though DNS then changes", async () => {
    const answers = [["10.0.0.1", PUBLIC, "::1"], ["169.254.169.254"]];
    expect(await send("http://receiver.invalid/", { answers })).toEqual({ result: "delivered", connected: [[PUBLIC]] });
    const again = await send("http://receiver.invalid/", { answers, locations: ["/again"] });
    expect(again).toEqual({ result: "refused", connected: [[PUBLIC]] });
  });

  it("follows a redirect to a range that the operator allows", async () => {
    const sent = await send("http://receiver.invalid/", { locations: ["http://10.1.2.3/"], allow: "10.1.0.0/16" });
    expect(sent).toEqual({ result: "delivered", connected: [[PUBLIC], ["10.1.2.3"]] });
  });

  it.each([
    ["from https to http", { locations: ["http://receiver.invalid/"] }, 1],
    ["to a file", { locations: ["file:///hook"] }, 1],
    ["that would drop the body", { locations: ["/moved"], status: 302 }, 1],
    ["without end", { locations: Array(9).fill("/again") }, 4],
  ])("follows no redirect %s", async (_, options, posts) => {
    const { result, connected } = await send("https://receiver.invalid/", options);
    expect([result, connected.length]).toEqual(["refused", posts]);
  });
});
