/**
 * Who is calling, for counting: an IPv4 address, or the /64 of an IPv6 one, since one subscriber has all of that.
 * Cloudflare sets the header itself, whatever the caller sent.
 */
export function callerOf(request: Request): string {
  const address = request.headers.get("cf-connecting-ip") ?? "";
  const canonical = address.includes(":") && URL.parse(`http://[${address}]`)?.hostname.slice(1, -1);
  if (!canonical) return address;

  const [before = [], after = []] = canonical.split("::").map((half) => half.split(":").filter(Boolean));
  const zeros = Array<string>(8 - before.length - after.length).fill("0");
  const groups = [...before, ...zeros, ...after];
  const wrapsIPv4 = canonical.startsWith("::ffff:") && after.length === 3;
  return wrapsIPv4 ? canonical : `${groups.slice(0, 4).join(":")}::/64`;
}
