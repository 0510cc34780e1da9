import { Unconvertible } from "../unconvertible.ts";
import { expandDocument } from "./bash.ts";
import type { Dialect, Reader } from "./reader.ts";

export interface Command {
  words: string[];
  /** Its standard input, as text or as the name of a file. */
  input?: { text: string } | { file: string };
  isRedirected?: boolean;
}

/** A comment, or the commands of one pipeline. */
export type Statement = { comment: string } | { pipeline: Command[] };

interface HereDocument {
  command: Command;
  delimiter: string;
  isQuoted: boolean;
}

/** `$ `, `% `, `user@host:~$ `, `[user@host ~]# `, `C:\Users>` and `PS C:\> `. */
const prompt =
  /(?:[$%>❯➜]|\[?[\w.-]+@[\w.-]+[: ][^\n$#%]{0,80}[$#%]) +|(?:PS [^\n>]{0,200}|PS|[A-Z]:\\[^\n>]{0,200})> */y;

const codeFence = /```\w*$/my;

/** Reads statement by statement, so that the reader's position tells where a mistake is. */
export function* statementsOf(reader: Reader, dialect: Dialect): Generator<Statement> {
  let isTranscript = false;
  for (;;) {
    const startsLine = reader.take(/[\s;&\u200b]*/y)?.includes("\n");
    if (reader.isDone) return;
    if (reader.take(codeFence)) continue;
    const hasPrompt = reader.take(prompt) !== undefined;
    isTranscript ||= hasPrompt;
    // Between prompts stands what the commands printed.
    const isOutput = isTranscript && startsLine && !hasPrompt && !reader.sees(/curl\b/y);
    const comment = reader.take(dialect.comment) ?? (isOutput ? reader.take(/.*/y) : undefined);
    if (comment !== undefined) {
      yield { comment };
      continue;
    }
    const name = reader.take(dialect.assignment);
    if (name) reader.values.set(name, (dialect.value ?? dialect.word)(reader));
    else yield* pipelineAt(reader, dialect);
  }
}

function pipelineAt(reader: Reader, dialect: Dialect): Statement[] {
  let command: Command = { words: [] };
  const pipeline = [command];
  const comments: Statement[] = [];
  const documents: HereDocument[] = [];
  const nextWord = (): string => {
    while (reader.take(dialect.gap));
    return dialect.word(reader);
  };

  while (!reader.isDone) {
    if (reader.take(dialect.gap)) continue;
    // Pages lose the backslash at a line's end more often than a command starts with a dash.
    if (documents.length === 0 && reader.take(/\n[^\S\n]*(?=--?[A-Za-z])/y)) continue;
    if (reader.sees(/[\n;]|&(?![>\w%])/y) || reader.take(/\|\|/y)) break;
    if (reader.sees(/#/y)) comments.push({ comment: reader.take(/#(.*)/y) ?? "" });
    else if (reader.take(documents.length === 0 ? /\|\s*/y : /\|/y)) {
      command = { words: [] };
      pipeline.push(command);
    } else if (reader.take(/<<</y)) command.input = { text: nextWord() };
    else if (reader.take(/<<-? */y))
      documents.push({ command, isQuoted: reader.sees(/['"\\]/y), delimiter: nextWord() });
    else if (reader.take(/<(?![^\s<>]{1,80}>)/y)) command.input = { file: nextWord() };
    else if (reader.take(/[\d&]?>>?&?/y)) {
      nextWord();
      command.isRedirected = true;
    } else command.words.push(dialect.word(reader));
  }
  for (const document of documents) readDocument(reader, document);
  return [...comments, { pipeline }];
}

function readDocument(reader: Reader, { command, delimiter, isQuoted }: HereDocument): void {
  if (reader.take(/;? *\n/y) === undefined)
    throw new Unconvertible("its here-document does not start on the next line");
  let text = "";
  for (;;) {
    if (reader.isDone) throw new Unconvertible("its here-document is not closed");
    const line = reader.take(/[^\n]*/y) ?? "";
    if (line.trim() === delimiter) break;
    text += line + (reader.take(/\n/y) ?? "");
  }
  command.input = { text: isQuoted ? text : expandDocument(text, reader) };
}
