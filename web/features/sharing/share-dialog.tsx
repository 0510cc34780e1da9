import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Dialog } from "../../ui/dialog.tsx";
import { OwnShareList } from "./own-share-list.tsx";
import { currentScopes } from "./scope.ts";
import { SelfContained } from "./self-contained.tsx";
import { ShortLink } from "./short-link.tsx";
import "./share-dialog.css";

export function ShareDialog({ onClose }: { onClose: () => void }): VNode {
  const [scopes] = useState(currentScopes);
  const [chosen, setChosen] = useState(scopes[0]);

  return (
    <Dialog title="Share" onClose={onClose}>
      <div class="share">
        {!chosen && <p>This tab is empty. Write a request, then share it.</p>}
        {chosen && scopes.length === 1 && (
          <p>The whole tab, {lineCount(chosen.text)}. To share a part, select it first.</p>
        )}
        {scopes.length > 1 && (
          <fieldset aria-label="What to share">
            {scopes.map((scope) => (
              <label key={scope.name} class="check">
                <input
                  type="radio"
                  name="scope"
                  checked={scope === chosen}
                  onChange={() => setChosen(scope)}
                />
                {scope.name} <small>{lineCount(scope.text)}</small>
              </label>
            ))}
          </fieldset>
        )}
        {/* Both stay mounted, so that a short link survives a look at the other choice. */}
        {scopes.map((scope) => (
          <div key={scope.name} hidden={scope !== chosen}>
            <ShortLink scope={scope} />
            <h3>Self-contained link</h3>
            <SelfContained text={scope.text} />
          </div>
        ))}
        <OwnShareList />
      </div>
    </Dialog>
  );
}

function lineCount(text: string): string {
  const lines = text.trim().split("\n").length;
  return lines === 1 ? "1 line" : `${lines.toLocaleString()} lines`;
}
