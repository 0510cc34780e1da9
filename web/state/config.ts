import { page } from "./page.ts";

export const { config, configError: configProblem, loadConfig } = page.hosts;
