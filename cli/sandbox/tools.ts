import { execFile } from "node:child_process";
import { accessSync, constants, statSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import { promisify } from "node:util";

const OLDEST_JAVA = 17;

const JAVA_ADVICE = `Install a JDK, ${OLDEST_JAVA} or later:
  macOS    brew install --cask temurin
  Linux    sudo apt install default-jdk-headless  (or: sudo dnf install java-latest-openjdk-devel)
  Windows  winget install EclipseAdoptium.Temurin.21.JDK`;

const MAVEN_ADVICE = `Install Maven:
  macOS    brew install maven
  Linux    sudo apt install maven  (or: sudo dnf install maven)
  Windows  choco install maven  (or: scoop install maven)`;

interface Tools {
  java: string;
  /** Undefined only when it was not required. */
  maven: string | undefined;
}

/** Finds a JDK (JAVA_HOME's, then the PATH's) and Maven, or throws one message about all that is missing. */
export async function findTools({ needsMaven }: { needsMaven: boolean }): Promise<Tools> {
  const path = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  const java = await findJava(path);
  const maven = findProgram("mvn", path);
  const lacksMaven = needsMaven && maven === undefined;
  if ("program" in java && !lacksMaven) return { java: java.program, maven };

  const paragraphs: string[] = [];
  if ("error" in java) paragraphs.push(`The sandbox needs Java, but ${java.error}. ${JAVA_ADVICE}`);
  if (lacksMaven) {
    paragraphs.push(
      `The sandbox needs Maven to download its engine, but mvn is not on the PATH. ${MAVEN_ADVICE}`,
    );
  }
  paragraphs.push("Or use a cluster of your own with --es URL, which needs neither Java nor Maven.");
  throw new Error(paragraphs.join("\n"));
}

async function findJava(path: string[]): Promise<{ program: string } | { error: string }> {
  const home = process.env.JAVA_HOME;
  const candidates = [findProgram("java", home ? [resolve(home, "bin")] : []), findProgram("java", path)];
  let firstError: string | undefined;
  for (const program of candidates) {
    if (program === undefined) continue;
    const error = await checkJava(program);
    if (error === undefined) return { program };
    firstError ??= error;
  }
  return { error: firstError ?? "java is neither on the PATH nor in JAVA_HOME" };
}

async function checkJava(java: string): Promise<string | undefined> {
  const modules = await readOutput(java, "--list-modules");
  // Java 8 has no modules, and calls itself 1.8.
  const found =
    /^java\.base@(\d+)/m.exec(modules) ?? /version "(?:1\.)?(\d+)/.exec(await readOutput(java, "-version"));
  if (!found) return `${java} does not run`;
  if (Number(found[1]) < OLDEST_JAVA) return `${java} is Java ${found[1]}, which is too old`;
  if (!modules.includes("jdk.compiler")) return `${java} is a runtime without a compiler, not a JDK`;
  return undefined;
}

async function readOutput(program: string, flag: string): Promise<string> {
  try {
    const { stdout, stderr } = await promisify(execFile)(program, [flag], { windowsHide: true });
    return stdout + stderr;
  } catch {
    return "";
  }
}

function findProgram(name: string, folders: string[]): string | undefined {
  const endings = process.platform === "win32" ? [".exe", ".cmd", ".bat"] : [""];
  return folders.flatMap((folder) => endings.map((ending) => resolve(folder, name + ending))).find(isProgram);
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
