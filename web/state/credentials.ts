import { page } from "./page.ts";

export const {
  byHost: credentials,
  keep: keepCredentials,
  forget: forgetCredentials,
  forgetEverywhere: forgetCredentialsEverywhere,
} = page.credentials;
