import { exportJWK, generateKeyPair, type JWTPayload, SignJWT } from "jose";
import { recorderForTest } from "./command.ts";

/** Stands in for a Cloudflare Access team on loopback until the test ends: it serves keys and signs sessions. */
export async function startAccessTeam() {
  const { publicKey, privateKey } = await generateKeyPair("RS256");
  const keys = JSON.stringify({ keys: [{ ...(await exportJWK(publicKey)), kid: "one" }] });
  const server = await recorderForTest((_request, response) => response.end(keys));
  const exp = Math.floor(Date.now() / 1000) + 600;
  return {
    requests: server.requests,
    env: { ACCESS_TEAM_DOMAIN: server.url, ACCESS_AUD: "pad" },
    sign: (claims: JWTPayload = {}, key: CryptoKey | Uint8Array = privateKey, alg = "RS256") =>
      new SignJWT({ iss: server.url, aud: ["pad"], exp, ...claims })
        .setProtectedHeader({ alg, kid: "one" })
        .sign(key),
  };
}
