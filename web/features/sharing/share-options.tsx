import type { VNode } from "preact";
import { MAX_TITLE_CHARACTERS } from "../../../core/sharing/share.ts";
import { countNoun } from "../../../core/text/wording.ts";
import { formatSize } from "../../response/measures.ts";
import { bytesKept, chooseAnswers, type ShareOptions } from "./draft.ts";
import type { Scope } from "./scope.ts";

const DAY = 24 * 60 * 60;
const LIFETIMES: Readonly<Record<string, number>> = {
  "In an hour": DAY / 24,
  "In a day": DAY,
  "In a week": 7 * DAY,
  "In 30 days": 30 * DAY,
  "In a year": 365 * DAY,
};

interface OptionFieldsProps {
  scope: Scope;
  options: ShareOptions;
  onChange: (change: Partial<ShareOptions>) => void;
}

export function OptionFields({ scope, options, onChange }: OptionFieldsProps): VNode {
  const names = Object.keys(scope.variables);
  const answers = chooseAnswers(scope, options);
  const leftOut = scope.outdated + scope.answers.length - answers.length;
  return (
    <div class="share-options">
      <label class="field">
        Title
        <input
          type="text"
          placeholder="Optional"
          maxLength={MAX_TITLE_CHARACTERS}
          value={options.title}
          onInput={({ currentTarget }) => onChange({ title: currentTarget.value })}
        />
      </label>
      <label class="field">
        Expires
        <select
          value={options.expiresIn ?? ""}
          onChange={({ currentTarget }) => onChange({ expiresIn: Number(currentTarget.value) || undefined })}
        >
          <option value="">Never</option>
          {Object.entries(LIFETIMES).map(([name, seconds]) => (
            <option key={name} value={seconds}>
              {name}
            </option>
          ))}
        </select>
      </label>
      <Inclusion
        name="Include variable values"
        detail={names.length > 0 ? names.join(", ") : undefined}
        lack="none used"
        checked={options.withVariables}
        onChange={(withVariables) => onChange({ withVariables })}
      />
      <Inclusion
        name="Include responses"
        detail={answers.length > 0 ? `${answers.length} (${formatSize(bytesKept(answers))})` : undefined}
        lack={leftOut > 0 ? "none that match" : "none yet"}
        checked={options.withResponses}
        onChange={(withResponses) => onChange({ withResponses })}
      />
      {leftOut > 0 && (
        <p class="field-hint">
          {countNoun(leftOut, "response is", "responses are")} left out, because the request, a variable or
          the response before it may have changed. Send again for a fresh one.
        </p>
      )}
    </div>
  );
}

interface InclusionProps {
  name: string;
  /** What would go along. Without it there is nothing to choose, and `lack` says why. */
  detail: string | undefined;
  lack: string;
  checked: boolean;
  onChange: (checked: boolean) => void;
}

function Inclusion({ name, detail, lack, checked, onChange }: InclusionProps): VNode {
  return (
    <label class="check">
      <input
        type="checkbox"
        checked={checked && detail !== undefined}
        disabled={detail === undefined}
        onChange={({ currentTarget }) => onChange(currentTarget.checked)}
      />
      <span>
        {name} <small>{detail ?? lack}</small>
      </span>
    </label>
  );
}
