import { page } from "./page.ts";

export { SignInDeclined } from "../api/session.ts";
export const { challenge: signInNeed, isDialogOpen: isSignInShown, markSignedIn } = page.worker.session;
export function showSignIn(): void {
  isSignInShown.value = true;
}
