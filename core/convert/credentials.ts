const credentialHeader =
  /authorization|cookie|api[-_]?key|token|secret|passw|credential|jwt|(?:^|-)auth(?:entication)?(?:-|$)|-key$/i;
const credentialParameter = /^(?:api[-_]?key|access[-_]token|password)=/i;

export function isCredentialHeader(name: string): boolean {
  return credentialHeader.test(name);
}

/** A path without the query parameters in which gateways take a key. */
export function withoutCredentialParameters(path: string): string {
  const queryFrom = path.indexOf("?") + 1;
  if (queryFrom === 0) return path;
  const parameters = path.slice(queryFrom).split("&");
  const kept = parameters.filter((parameter) => !credentialParameter.test(parameter));
  return kept.length === 0 ? path.slice(0, queryFrom - 1) : path.slice(0, queryFrom) + kept.join("&");
}
