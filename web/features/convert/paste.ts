import type { EditorState } from "@codemirror/state";

/** Text that is already in the editor as it was pasted, and waits for the converter. */
export interface Paste {
  text: string;
  /** Where it stands now. */
  from: number;
  to: number;
  /** The editor before the paste, and where the paste went. */
  before: EditorState;
  at: number;
}
