import { page } from "./page.ts";

export const { call: callWorker, withSignIn } = page.worker;
export const sendToCluster = page.proxy.send;
