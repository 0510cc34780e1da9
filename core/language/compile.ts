export { type Compiled, type CompiledRequest, type CompileError, compile } from "./wire.ts";
