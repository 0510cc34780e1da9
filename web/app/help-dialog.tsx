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

interface KeyGroup {
  name: string;
  /** Keys are in CodeMirror's notation. A space separates keys that are pressed one after the other. */
  rows: readonly { title: string; keys?: readonly string[] }[];
}

/** Keys that belong to a control and not to a command. The setting for shortcuts leaves them on. */
const CONTROL_KEYS: readonly KeyGroup[] = [
  {
    name: "In the editor, always on",
    rows: [
      { title: "Leave the editor", keys: ["Escape Tab"] },
      { title: "Indent, outdent", keys: ["Tab", "Shift-Tab"] },
      { title: "Undo, redo", keys: ["Mod-z", IS_APPLE ? "Mod-Shift-z" : "Mod-y"] },
      { title: "Move the line", keys: ["Alt-ArrowUp", "Alt-ArrowDown"] },
      { title: "Duplicate the line", keys: ["Shift-Alt-ArrowUp", "Shift-Alt-ArrowDown"] },
      { title: "Delete the line", keys: ["Mod-Shift-k"] },
      { title: "Fold, unfold", keys: IS_APPLE ? ["Mod-Alt-[", "Mod-Alt-]"] : ["Mod-Shift-[", "Mod-Shift-]"] },
      { title: "Next, previous match", keys: ["F3", "Shift-F3"] },
      { title: "Next, previous diagnostic", keys: ["F8", "Shift-F8"] },
      { title: "Take the quick fix", keys: ["Alt-Enter"] },
      { title: "List the diagnostics", keys: ["Mod-Shift-m"] },
    ],
  },
  {
    name: "In suggestions",
    rows: [
      { title: "Choose", keys: ["ArrowUp", "ArrowDown"] },
      { title: "Insert", keys: ["Enter"] },
      { title: "Insert, and go to the next blank", keys: ["Tab"] },
      { title: "Next, previous blank", keys: ["Tab", "Shift-Tab"] },
    ],
  },
  {
    name: "On a tab",
    rows: [
      { title: "Switch", keys: ["ArrowLeft", "ArrowRight", "Home", "End"] },
      { title: "Move", keys: ["Shift-ArrowLeft", "Shift-ArrowRight"] },
      { title: "Close", keys: ["Delete"] },
    ],
  },
  {
    name: "In History",
    rows: [
      { title: "Choose", keys: ["ArrowUp", "ArrowDown"] },
      { title: "Insert", keys: ["Enter"] },
      { title: "Insert and run", keys: ["Mod-Enter"] },
    ],
  },
  { name: "In Variables", rows: [{ title: "New line in a value", keys: ["Shift-Enter"] }] },
  {
    name: "On the divider",
    rows: [
      { title: "Move", keys: ["ArrowLeft", "ArrowRight", "Home", "End"] },
      { title: "Centre", keys: ["Enter"] },
    ],
  },
];

type HelpProps = Pick<Page, "commands" | "settings">;

export function HelpDialog({ commands, settings, onClose }: HelpProps & { onClose: () => void }): VNode {
  return (
    <Dialog title="Help" wide onClose={onClose}>
      <div class="help">
        <SyntaxGuide />
        <ShortcutList commands={commands} settings={settings} />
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

function Keys({ keys = [] }: { keys?: readonly string[] }): VNode {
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

function ShortcutList({ commands, settings }: HelpProps): VNode {
  const bound = commands.filter(({ keys }) => keys);
  const commandGroups = [...Map.groupBy(bound, ({ group }) => group)].map(([name, rows]) => ({ name, rows }));
  return (
    <section>
      <h3>Shortcuts</h3>
      {!settings.shortcutsEnabled.value && (
        <p class="help-note">The commands' shortcuts are turned off in Settings.</p>
      )}
      {[...commandGroups, ...CONTROL_KEYS].map(({ name, rows }) => (
        <div key={name}>
          <h4>{name}</h4>
          <dl>
            {rows.map(({ title, keys }) => (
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
