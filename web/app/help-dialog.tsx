import { highlightCode } from "@lezer/highlight";
import { type ComponentChild, Fragment, type VNode } from "preact";
import { consoleLanguage } from "../editor/language.ts";
import { colours } from "../editor/theme.ts";
import { Dialog } from "../ui/dialog.tsx";
import { IS_APPLE, listKeyNames } from "../ui/platform.ts";
import type { Page } from "./page.ts";
import "./help-dialog.css";

const SYNTAX_TOPICS = [
  {
    title: "Requests",
    explanation: "A method, a path and, if needed, a JSON body. Select several to send them in order.",
    example: 'GET books/_search?size=5\n{\n  "query": { "match": { "title": "sea" } }\n}',
  },
  {
    title: "Several documents",
    explanation: "Each is sent as one line, however you indent it.",
    example: 'POST books/_bulk\n{ "index": { "_id": "1" } }\n{ "title": "The Open Sea" }',
  },
  {
    title: "Comments",
    explanation: "They may stand between requests or in a body, and are not sent.",
    example: '# To the end of the line\nGET books/_search // Likewise\n{ "size": 1 /* or enclosed */ }',
  },
  {
    title: "Literal strings",
    explanation: "Between triple quotes, quotes and line breaks need no escapes.",
    example: 'POST books/_update/1\n{\n  "script": """\n    ctx._source.state = "read"\n  """\n}',
  },
  {
    title: "Headers",
    explanation: "Straight under the request line.",
    example: "GET _cluster/health\nAccept: application/yaml",
  },
  {
    title: "Variables",
    explanation: "Define them under Variables. A whole value that is valid JSON is inserted as JSON.",
    example: 'GET ${index}/_search\n{ "size": "${size}" }',
  },
  {
    title: "The previous response",
    explanation: "A path after “body.” reads a value from it.",
    example: 'POST books/_doc\n{ "title": "Tides" }\n\nGET books/_doc/${body._id}',
  },
  {
    title: "Kibana",
    explanation: "A path that starts with “kbn:” goes to the host's Kibana, if it has one.",
    example: "GET kbn:api/status",
  },
];

/** The keys of each action, in CodeMirror's notation. A space separates keys that are pressed in turn. */
type KeyTable = Record<string, readonly string[]>;

/** Keys that belong to a control and not to a command. The setting for shortcuts leaves them on. */
const CONTROL_KEYS: Record<string, KeyTable> = {
  "In the editor, always on": {
    "Leave the editor": ["Escape Tab"],
    "Indent, outdent": ["Tab", "Shift-Tab"],
    "Undo, redo": ["Mod-z", IS_APPLE ? "Mod-Shift-z" : "Mod-y"],
    "Move the line": ["Alt-ArrowUp", "Alt-ArrowDown"],
    "Duplicate the line": ["Shift-Alt-ArrowUp", "Shift-Alt-ArrowDown"],
    "Delete the line": ["Mod-Shift-k"],
    "Fold, unfold": IS_APPLE ? ["Mod-Alt-[", "Mod-Alt-]"] : ["Mod-Shift-[", "Mod-Shift-]"],
    "Next, previous match": ["F3", "Shift-F3"],
    "Next, previous diagnostic": ["F8", "Shift-F8"],
    "Take the quick fix": ["Alt-Enter"],
    "List the diagnostics": ["Mod-Shift-m"],
  },
  "In suggestions": {
    Choose: ["ArrowUp", "ArrowDown"],
    Insert: ["Enter"],
    "Insert, and go to the next blank": ["Tab"],
    "Next, previous blank": ["Tab", "Shift-Tab"],
  },
  "On a tab": {
    Switch: ["ArrowLeft", "ArrowRight", "Home", "End"],
    Move: ["Shift-ArrowLeft", "Shift-ArrowRight"],
    Close: ["Delete"],
  },
  "In History": {
    Choose: ["ArrowUp", "ArrowDown"],
    Insert: ["Enter"],
    "Insert and run": ["Mod-Enter"],
  },
  "In Variables": {
    "New line in a value": ["Shift-Enter"],
  },
  "On the divider": {
    Move: ["ArrowLeft", "ArrowRight", "Home", "End"],
    Centre: ["Enter"],
  },
};

export function HelpDialog({ onClose, ...page }: Page & { onClose: () => void }): VNode {
  return (
    <Dialog title="Help" wide onClose={onClose}>
      <div class="help">
        <SyntaxGuide />
        <ShortcutList {...page} />
      </div>
    </Dialog>
  );
}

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

function SyntaxGuide(): VNode {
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

function Keys({ keys }: { keys: readonly string[] }): VNode {
  // Where Mod is Ctrl, two bindings may be the same keys.
  const nameStep = (step: string): string => listKeyNames(step).join("+");
  const distinct = new Set(keys.map((key) => key.split(" ").map(nameStep).join(" ")));
  return (
    <dd>
      {[...distinct].map((shortcut) =>
        shortcut.split(" ").map((step, index) => (
          <Fragment key={step}>
            {index > 0 && "then"}
            <kbd>{step}</kbd>
          </Fragment>
        )),
      )}
    </dd>
  );
}

function ShortcutList({ commands, settings }: Page): VNode {
  const tables: Record<string, KeyTable> = {};
  for (const { group, title, keys } of commands) {
    if (keys) tables[group] = { ...tables[group], [title]: keys };
  }
  return (
    <section>
      <h3>Shortcuts</h3>
      {!settings.shortcutsEnabled.value && (
        <p class="help-note">The commands' shortcuts are turned off in Settings.</p>
      )}
      {Object.entries({ ...tables, ...CONTROL_KEYS }).map(([name, table]) => (
        <div key={name}>
          <h4>{name}</h4>
          <dl>
            {Object.entries(table).map(([title, keys]) => (
              <div key={title}>
                <dt>{title}</dt>
                <Keys keys={keys} />
              </div>
            ))}
          </dl>
        </div>
      ))}
    </section>
  );
}
