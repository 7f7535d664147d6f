import { isIP } from "node:net";
import { InputError } from "@aftershock/base";
import ipaddr from "ipaddr.js";

type Address = ipaddr.IPv4 | ipaddr.IPv6;

/** The ranges beyond the public internet that webhooks may reach. */
export type AllowedRanges = readonly [Address, number][];

const NAMED_RANGES = new Map([
  ["loopback", ["127.0.0.0/8", "::1/128"]],
  ["private", ["10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "100.64.0.0/10", "fc00::/7"]],
  ["link-local", ["169.254.0.0/16", "fe80::/10"]],
]);
const GLOBAL_IPV6 = ipaddr.parseCIDR("2000::/3");
const NAT64 = ipaddr.parseCIDR("64:ff9b::/96");
/** Azure serves a machine's own configuration at an address in a public range. */
const AZURE_HOST = "168.63.129.16";

/** Reads a list of addresses, CIDR ranges and the words `loopback`, `private` and `link-local`. */
export function parseAllowedRanges(list: string): AllowedRanges {
  const entries = list.split(/[\s,]+/).filter(Boolean);
  return entries.flatMap((entry) => NAMED_RANGES.get(entry) ?? entry).map(parseRange);
}

function parseRange(entry: string): [Address, number] {
  const [address] = entry.split("/");
  const family = isIP(address);
  const range = entry.includes("/") ? entry : `${entry}/${family === 4 ? 32 : 128}`;
  if (family !== 0 && ipaddr.isValidCIDR(range)) return ipaddr.parseCIDR(range);
  throw new InputError(
    `AFTERSHOCK_WEBHOOK_ALLOW holds "${entry}". Give addresses, ranges such as 10.1.0.0/16, or loopback, private and link-local.`,
  );
}

/** Whether a webhook may connect to an IP address. Anything that is not one in its standard form is refused. */
export function mayConnect(text: string, allowed: AllowedRanges): boolean {
  if (isIP(text) === 0 || !ipaddr.isValid(text)) return false;
  const address = destinationOf(ipaddr.parse(text));
  return isPublic(address) || allowed.some((range) => isIn(address, range));
}

/** An IPv4 address that is written as IPv6 is judged as the IPv4 address that it leads to. */
function destinationOf(address: Address): Address {
  const carriesIpv4 = address.range() === "ipv4Mapped" || isIn(address, NAT64);
  return carriesIpv4 ? ipaddr.fromByteArray(address.toByteArray().slice(12)) : address;
}

function isPublic(address: Address): boolean {
  if (address.range() !== "unicast") return false;
  return address.kind() === "ipv4" ? address.toString() !== AZURE_HOST : isIn(address, GLOBAL_IPV6);
}

function isIn(address: Address, range: [Address, number]): boolean {
  return address.kind() === range[0].kind() && address.match(range);
}

/** The IP address that a URL names outright. `URL` has already put octal, hex and short forms in the standard one. */
export function literalAddress({ hostname }: URL): string | undefined {
  const host = hostname.replace(/^\[|\]$/g, "");
  return isIP(host) === 0 ? undefined : host;
}

export function refusalOf({ hostname }: URL): string {
  return `${hostname} is not a public address. The server's operator can allow it with AFTERSHOCK_WEBHOOK_ALLOW.`;
}
