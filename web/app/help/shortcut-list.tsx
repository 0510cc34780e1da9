import { Fragment, type VNode } from "preact";
import { shortcutsEnabled } from "../../state/settings.ts";
import { GROUPS } from "../commands/command.ts";
import { keyNames } from "../commands/key-names.ts";
import { commands } from "../commands/table.ts";
import { type KeyGroup, STANDING_KEYS } from "./standing-keys.ts";

function commandGroups(): KeyGroup[] {
  return GROUPS.map((name) => ({
    name,
    rows: commands.filter(({ group, keys }) => group === name && keys?.length),
  })).filter(({ rows }) => rows.length > 0);
}

function Keys({ keys = [] }: { keys?: readonly string[] }): VNode {
  // Where Mod is Ctrl, two bindings may be the same keys.
  const distinct = new Set(
    keys.map((key) =>
      key
        .split(" ")
        .map((step) => keyNames(step).join("+"))
        .join(" "),
    ),
  );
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

export function ShortcutList(): VNode {
  return (
    <section>
      <h3>Shortcuts</h3>
      {!shortcutsEnabled.value && (
        <p class="help-note">The commands' shortcuts are turned off in Settings.</p>
      )}
      {[...commandGroups(), ...STANDING_KEYS].map(({ name, rows }) => (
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
