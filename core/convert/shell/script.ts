import { methods } from "../../language/grammar/lexicon.ts";
import { ConversionError, SETS_VARIABLE } from "../notes.ts";
import { bash, expandDocument } from "./bash.ts";
import type { Dialect, Reader } from "./reader.ts";
import { cmd, powershell, windowsPowershell } from "./windows.ts";

export interface Command {
  words: string[];
  /** Its standard input, as text or as the name of a file. */
  input?: { text: string } | { file: string };
  isRedirected?: boolean;
}

/** A comment, a line of the text around the commands, or one pipeline. */
export type Statement = { comment: string } | { prose: string } | Pipeline;

interface Pipeline {
  pipeline: Command[];
  source: string;
  /** The `&&` or `||` before it. */
  condition: string | undefined;
}

interface HereDocument {
  command: Command;
  delimiter: string;
  isQuoted: boolean;
}

/** `$ `, `% `, `user@host:~$ `, `[user@host ~]# `, `C:\Users>` and `PS C:\> `. */
const prompt =
  /(?:[$%>❯➜]|\[?[\w.-]+@[\w.-]+[: ][^\n$#%]{0,80}[$#%]) +|(?:PS [^\n>]{0,200}|PS|[A-Z]:\\[^\n>]{0,200})> */y;

const promptLine = new RegExp(`^(?!>)(?:${prompt.source})`, "m");
/** What bash, PowerShell, zsh and cmd show before each further line of a command. `> curl` starts a new one. */
const continuationPrompt =
  /^(?:(?<=[|\\]\n)> |>>?(?: (?!curl\b)|$)|[ \t]+>>? (?=-)|(?:d?quote|heredoc|pipe|cmdand)> ?|More\? ?)/gm;
const redirectionLine = /^>>? +["']?[\w.~/$][^\s:]*(?: +2> ?\S+)? *$/gm;

const codeFence = /(?:```|~~~)[\w-]* *$/my;
const listMarker = /(?:\d+[.)]|[-*•]) +(?=curl )/y;
const label = /\p{L}[^\n:"'`#]{0,200}:(?= +curl +(?:-|["']?(?:https?:|localhost)))/uy;
/** A line that starts like a sentence or a list item, ends in a colon, or has a lone apostrophe in a word. */
const sentence =
  /(?:\p{Lu}\p{Ll}*[ ,'’]|\p{Lu}\p{Ll}+[:.!]|\p{Lo}|\d+[.)] |[-*•] |\*\*|\p{L}[^\n"|;]*: *$|for (?:example|instance)\b|try \p{L}|\p{L}[^\n'"]*\p{L}'(?:s|t|m|d|re|ve|ll) [^\n']*$)/muy;
/** A sentence in lower case: three or more words with none of a shell's marks, and a word that only prose has. */
const plainWords =
  /(?!echo |printf )(?=\S+ \S+ \S)(?=.*\b(?:the|this|these|that|it|them|you|your|we|my|is|are|will)\b)[\p{L}\d,.?!'’ ]+$/muy;
/** Commands that change the variables which they name. */
const setsVariables =
  /^(?:read|readarray|mapfile|unset|declare|typeset|local|readonly|export|let|getopts|printf|set|\w+-variable)$/i;
/** What looks like a sentence and is code: it runs curl, or it opens a block. */
const codeLine = /\S*curl(?:\.exe)? |.*[{(] *$/imy;

const METHOD = `(?:${methods.join("|")})`;
/** Text in the playground's own language: a request line, a body's first line, a block comment or a `"""`. */
const requestText = new RegExp(
  String.raw`${METHOD}[ \t]+(?!-)(?:[^\s/_?]*[/_?]|\S*[^\s:.][ \t]*(?:$|[{[#]))|/\*|\{\s*"|.*"""[ \t]*$`,
  "imy",
);

/** A terminal's text without the prompts inside its commands. The lines keep their numbers. */
export function removeContinuationPrompts(text: string): string {
  // On its own, `> out.json` under a command is a redirection.
  const hasPrompts =
    promptLine.test(text) || text.replace(redirectionLine, "").search(continuationPrompt) >= 0;
  return hasPrompts ? text.replace(continuationPrompt, "") : text;
}

/** Takes a line that is written for people, or the label in `Try this: curl …`. */
function takeProse(reader: Reader): string | undefined {
  if (reader.sees(codeLine)) return undefined;
  // "Delete it" is a sentence, though it could be sent.
  const startsWithWords = reader.sees(/\p{Lu}\p{Ll}+ +\p{L}+(?:\s|$)/uy);
  if (!startsWithWords && reader.sees(requestText)) return undefined;
  const isSentence = reader.sees(sentence) || reader.sees(plainWords);
  return reader.take(label) ?? (isSentence ? reader.take(/.*/y) : undefined);
}

/** Reads statement by statement, so that the reader's position tells where an error is. */
export function* readStatements(reader: Reader, dialect: Dialect): Generator<Statement> {
  let isTranscript = false;
  let condition: string | undefined;
  for (;;) {
    const isFirst = reader.position === 0;
    condition = reader.take(/[^\S\n]*(&&|\|\|)/y) ?? condition;
    const startsLine = reader.take(/[\s;&\u200b]*/y)?.includes("\n") || isFirst;
    if (reader.isDone) return;
    if (reader.take(codeFence)) continue;
    reader.take(listMarker);
    const hasPrompt = reader.take(prompt) !== undefined;
    isTranscript ||= hasPrompt;
    // In a transcript, a line without a prompt is a command's output.
    const isOutput = isTranscript && startsLine && !hasPrompt && !reader.sees(/curl\b/y);
    const comment =
      reader.take(dialect.comment) ?? reader.take(/\/\/(.*)/y) ?? (isOutput ? reader.take(/.*/y) : undefined);
    if (comment !== undefined) {
      yield { comment };
      continue;
    }
    const name = reader.take(dialect.assignment);
    if (name) {
      if (condition === "||") throw new ConversionError(SETS_VARIABLE);
      condition = undefined;
      reader.values.set(name, (dialect.value ?? dialect.word)(reader));
      continue;
    }
    const prose = startsLine && !hasPrompt ? takeProse(reader) : undefined;
    if (prose !== undefined) yield { prose };
    else if (startsLine && !reader.sees(/\S*curl\b/iy) && reader.sees(requestText))
      throw new ConversionError("it is not curl but a request or a part of one, so paste the two apart");
    else yield* readPipeline(reader, dialect, condition);
    condition = undefined;
  }
}

function readPipeline(reader: Reader, dialect: Dialect, condition: string | undefined): Statement[] {
  const start = reader.position;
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
    // A line that starts with an option continues the command, even if its backslash was lost in copying.
    if (documents.length === 0 && reader.take(/\n[^\S\n]*(?=--?[A-Za-z])/y)) continue;
    if (reader.sees(/[\n;]|&(?![>\w%])|\|\|/y)) break;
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
  if (pipeline.some((each) => changesVariable(each, reader))) throw new ConversionError(SETS_VARIABLE);
  return [...comments, { pipeline, condition, source: reader.text.slice(start, reader.position) }];
}

/** Whether a command makes the value that the script gave a variable out of date. */
function changesVariable({ words: [program = "", ...rest] }: Command, { values }: Reader): boolean {
  if (!setsVariables.test(program) || (program === "printf" && rest[0] !== "-v")) return false;
  // `export NAME` and `readonly NAME` keep the value.
  const named = /^(?:export|readonly)$/.test(program) ? rest.filter((word) => word.includes("=")) : rest;
  return named.some((word) => values.has(word.replace(/\W.*/s, "")));
}

function readDocument(reader: Reader, { command, delimiter, isQuoted }: HereDocument): void {
  if (reader.take(/;? *\n/y) === undefined)
    throw new ConversionError("its here-document does not start on the next line");
  let text = "";
  for (;;) {
    if (reader.isDone) throw new ConversionError("its here-document is not closed");
    const line = reader.take(/[^\n]*/y) ?? "";
    if (line.trim() === delimiter) break;
    text += line + (reader.take(/\n/y) ?? "");
  }
  command.input = { text: isQuoted ? text : expandDocument(text, reader) };
}

/** The shells that the text could be meant for, the likeliest first. */
export function guessDialects(text: string): Dialect[] {
  if (/ \\\n/.test(text)) return [bash];
  if (/ \^ *\n|curl(?:\.exe)? \^"|\^\\\^"|\^%\^|\w\^&\w|^(?:[A-Z]:\\.*>|set "?\w+=|rem )/im.test(text))
    return [cmd, bash];
  if (/ ` *\n|^PS\b.*>|\$env:|^\$\w+ *=/im.test(text)) return [powershell, windowsPowershell, bash];
  if (/curl\.exe|"%\w+%|[ /]%[A-Z_]{3,}%/.test(text)) return [cmd, powershell, windowsPowershell, bash];
  return [bash, cmd, powershell, windowsPowershell];
}
