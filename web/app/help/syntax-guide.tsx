import { highlightCode } from "@lezer/highlight";
import type { ComponentChild, VNode } from "preact";
import { consoleLanguage } from "../../editor/language.ts";
import { colours } from "../../editor/theme.ts";
import { SYNTAX_TOPICS } from "./syntax.ts";

function Example({ text }: { text: string }): VNode {
  const pieces: ComponentChild[] = [];
  highlightCode(
    text,
    consoleLanguage().language.parser.parse(text),
    colours,
    (piece, classes) => pieces.push(<span class={classes}>{piece}</span>),
    () => pieces.push("\n"),
  );
  return <pre>{pieces}</pre>;
}

export function SyntaxGuide(): VNode {
  return (
    <section>
      <h3>Syntax</h3>
      {SYNTAX_TOPICS.map(({ title, explanation, example }) => (
        <div key={title}>
          <h4>{title}</h4>
          <p>{explanation}</p>
          <Example text={example} />
        </div>
      ))}
    </section>
  );
}
