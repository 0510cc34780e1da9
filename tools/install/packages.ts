import { readdirSync } from "node:fs";
import { devNull } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import manifest from "../../package.json" with { type: "json" };
import { Project } from "./project.ts";

export const checkout = join(import.meta.dirname, "../..");

/** Gives the path of the tarball. Unless `isBuilt`, packing builds the checkout's `dist/` first. */
export async function packCheckout(folder: string, isBuilt: boolean): Promise<string> {
  await new Project(folder).succeed("npm", ["pack", checkout, `--ignore-scripts=${isBuilt}`]);
  return join(folder, ...readdirSync(folder));
}

/** Gives the URL of a new repository with the files as they are now, whatever git knows of the checkout. */
export async function commitCheckout(folder: string): Promise<string> {
  const repository = new Project(folder, { GIT_CONFIG_GLOBAL: devNull, GIT_CONFIG_NOSYSTEM: "1" });
  const options = [
    "--git-dir",
    folder,
    "--work-tree",
    checkout,
    "-c",
    "user.name=check",
    "-c",
    "user.email=",
  ];
  await repository.succeed("git", ["init", "--bare"]);
  await repository.succeed("git", [...options, "add", "--all"]);
  await repository.succeed("git", [...options, "commit", "--message", "Check the install"]);
  return `git+${pathToFileURL(folder)}`;
}

/** Gives a folder that holds the first `node` that `engines` admits. */
export async function installOldestNode(folder: string): Promise<string> {
  const project = new Project(folder);
  await project.install(`node@${manifest.engines.node.replace(">=", "")}.0.0`);
  return project.programs;
}
