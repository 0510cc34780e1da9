import type { EditorView } from "@codemirror/view";
import type { Signal } from "@preact/signals";
import { CaseSensitive, ChevronDown, ChevronUp, Regex, WholeWord, X } from "lucide-preact";
import type { RefObject, VNode } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Spans } from "../../../core/json/spans.ts";
import { formatCount } from "../../../core/text/wording.ts";
import { IconButton } from "../../ui/button.tsx";
import { markMatches, reveal } from "./body-editor.ts";
import { compileQuery, findMatches, findRegex, type Query, type RegexFailure } from "./matches.ts";

const OPTIONS = [
  { option: "matchCase", label: "Match case", icon: CaseSensitive },
  { option: "wholeWord", label: "Whole word", icon: WholeWord },
  { option: "regex", label: "Regex", icon: Regex },
] as const;

const LONGEST_SEED = 200;

export type Direction = 1 | -1;

interface FindBarProps {
  view: EditorView;
  /** Missing until the editor holds the start of the text, which is searched then and again at its end. */
  shown: { hasEnded: boolean } | undefined;
  /** Changes whenever the user asks for the bar again. */
  findCount: Signal<number>;
  /** Receives the function that moves to the next or previous match. */
  stepper: RefObject<((direction: Direction) => void) | undefined>;
}

/** The matches and the selected one, or else the words that the bar shows in their place. */
type Found =
  { matches: Spans; index: number } | "" | "Searching…" | "No matches" | "Not a valid regex" | RegexFailure;

function describe(found: Found, hasEnded: boolean): string {
  if (typeof found === "string") return found;
  const rank = `${formatCount(found.index + 1)} of ${formatCount(found.matches.count)}`;
  return hasEnded ? rank : `${rank} so far`;
}

export function FindBar({ view, shown, findCount, stepper }: FindBarProps): VNode {
  const field = useRef<HTMLInputElement>(null);
  const countId = useId();
  const [query, setQuery] = useState<Query>({ text: "", matchCase: false, regex: false, wholeWord: false });
  const [found, setFound] = useState<Found>("");
  const hasFailed = typeof found === "string" && found !== "" && found !== "Searching…";

  function goTo(matches: Spans, wanted: number): void {
    const index = (wanted + matches.count) % matches.count;
    const match = matches.at(index);
    if (match) reveal(view, match);
    setFound({ matches, index });
  }

  function step(direction: Direction): void {
    if (typeof found === "string") return;
    const { from, empty } = view.state.selection.main;
    const { matches } = found;
    goTo(matches, direction < 0 ? matches.indexFrom(from) - 1 : matches.indexFrom(empty ? from : from + 1));
  }
  stepper.current = step;

  useLayoutEffect(() => {
    const { from, to } = view.state.selection.main;
    const selected = view.hasFocus && to - from <= LONGEST_SEED ? view.state.sliceDoc(from, to) : "";
    if (field.current && /^.+$/.test(selected) && !query.regex) {
      field.current.value = selected;
      setQuery({ ...query, text: selected });
    }
    field.current?.focus();
    field.current?.select();
  }, [findCount.value]);

  useLayoutEffect(() => {
    setFound(query.text === "" ? "" : "Searching…");
    if (query.text === "" || !shown) return;
    const search = new AbortController();
    async function run(): Promise<void> {
      const { doc } = view.state;
      const matches = await (query.regex ? findRegex : findMatches)(doc, compileQuery(query), search.signal);
      if (search.signal.aborted) return;
      if (typeof matches === "string") return setFound(matches);
      if (matches.count === 0) return setFound(shown?.hasEnded ? "No matches" : "Searching…");
      markMatches(view, matches);
      goTo(matches, matches.indexFrom(view.state.selection.main.from));
    }
    run().catch(() => search.signal.aborted || setFound("Not a valid regex"));
    return () => {
      search.abort();
      markMatches(view, undefined);
    };
  }, [view, shown, query]);

  function close(): void {
    findCount.value = 0;
    view.focus();
  }

  function onKeyDown(event: KeyboardEvent): void {
    const command = event.ctrlKey || event.metaKey ? event.key.toLowerCase() : undefined;
    const isEnter = event.key === "Enter" && event.target === field.current;
    if (event.isComposing) return;
    if (event.key === "Escape") close();
    else if (command === "f") field.current?.select();
    else if (command === "g" || event.key === "F3" || isEnter) step(event.shiftKey ? -1 : 1);
    else return;
    event.preventDefault();
  }

  return (
    <search class="pane-bar find-bar" aria-label="Response" onKeyDown={onKeyDown}>
      <input
        ref={field}
        aria-label="Find"
        aria-describedby={countId}
        aria-invalid={found === "Not a valid regex"}
        placeholder="Find"
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
        value={query.text}
        onInput={({ currentTarget }) => setQuery({ ...query, text: currentTarget.value })}
      />
      <span id={countId} class={`find-count ${hasFailed ? "field-error" : "field-hint"}`} role="status">
        {describe(found, shown?.hasEnded ?? false)}
      </span>
      <span class="pane-bar-end">
        {OPTIONS.map(({ option, label, icon }) => (
          <IconButton
            key={option}
            label={label}
            icon={icon}
            aria-pressed={query[option]}
            onClick={() => setQuery({ ...query, [option]: !query[option] })}
          />
        ))}
        <IconButton label="Previous match" icon={ChevronUp} onClick={() => step(-1)} />
        <IconButton label="Next match" icon={ChevronDown} onClick={() => step(1)} />
        <IconButton label="Close find" icon={X} onClick={close} />
      </span>
    </search>
  );
}
