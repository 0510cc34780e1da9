export { compile, type Compiled, type CompiledRequest, type CompileError } from "./wire.ts";
