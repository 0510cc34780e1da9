import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { clearHistory, historyRows } from "../../state/history.ts";
import { recordHistory } from "../../state/settings.ts";
import { Button } from "../../ui/button.tsx";

/** The switch that stops recording, and clearing, which asks first. */
export function RecordingControls({ onCleared }: { onCleared: () => void }): VNode {
  const [isAsking, setAsking] = useState(false);

  function clear(): void {
    setAsking(false);
    void clearHistory();
    onCleared();
  }

  return (
    <div class="history-controls">
      <label class="check">
        <input
          type="checkbox"
          checked={recordHistory.value}
          onChange={(event) => {
            recordHistory.value = event.currentTarget.checked;
          }}
        />
        Record history
      </label>
      <Button variant="quiet" disabled={historyRows.value.length === 0} onClick={() => setAsking(!isAsking)}>
        {isAsking ? "Keep" : "Clear"}
      </Button>
      {isAsking && (
        <Button variant="danger" onClick={clear}>
          Clear all {historyRows.value.length}
        </Button>
      )}
    </div>
  );
}
