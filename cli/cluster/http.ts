import type NodeHttp from "node:http";

/** An `import` would read every export of the module, and its WebSocket takes longer to load than all the rest. */
export const http: typeof NodeHttp = process.getBuiltinModule("node:http");
