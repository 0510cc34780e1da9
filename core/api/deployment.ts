export { parseFlavour as parseDeployment } from "./engine.ts";
