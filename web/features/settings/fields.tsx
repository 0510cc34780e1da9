import { type Signal, useSignal } from "@preact/signals";
import type { ComponentChildren, VNode } from "preact";
import { useId } from "preact/hooks";

interface FieldProps<Value> {
  label: string;
  setting: Signal<Value>;
}

export function Section({ title, children }: { title: string; children: ComponentChildren }): VNode {
  return (
    <section class="settings-section">
      <h3>{title}</h3>
      {children}
    </section>
  );
}

export function Toggle({ label, hint, setting }: FieldProps<boolean> & { hint: string }): VNode {
  const id = useId();
  return (
    <div class="setting">
      <div>
        <label for={id}>{label}</label>
        <p id={`${id}-hint`} class="field-hint">
          {hint}
        </p>
      </div>
      <input
        id={id}
        type="checkbox"
        class="setting-toggle"
        aria-describedby={`${id}-hint`}
        checked={setting.value}
        onChange={({ currentTarget }) => {
          setting.value = currentTarget.checked;
        }}
      />
    </div>
  );
}

interface ChoiceProps<Value extends string> extends FieldProps<Value> {
  options: readonly Value[];
  names: Record<Value, string>;
}

export function Choice<Value extends string>({ label, setting, options, names }: ChoiceProps<Value>): VNode {
  const id = useId();
  return (
    <div class="setting">
      <span id={id}>{label}</span>
      <div class="setting-choice" role="radiogroup" aria-labelledby={id}>
        {options.map((option) => (
          <label key={option} class={setting.value === option ? "setting-chosen" : undefined}>
            <input
              type="radio"
              name={id}
              checked={setting.value === option}
              onChange={() => {
                setting.value = option;
              }}
            />
            {names[option]}
          </label>
        ))}
      </div>
    </div>
  );
}

interface WholeNumberProps extends FieldProps<number> {
  min: number;
  max: number;
  unit: string;
}

/** Applies each valid number as it is typed. Anything else leaves the setting as it was. */
export function WholeNumber({ label, setting, min, max, unit }: WholeNumberProps): VNode {
  const id = useId();
  const invalidText = useSignal<string | undefined>(undefined);
  const isInvalid = invalidText.value !== undefined;

  function apply({ currentTarget }: { currentTarget: HTMLInputElement }): void {
    const { valid } = currentTarget.validity;
    if (valid) setting.value = currentTarget.valueAsNumber;
    invalidText.value = valid ? undefined : currentTarget.value;
  }

  return (
    <div class="setting">
      <div>
        <label for={id}>{label}</label>
        <p id={`${id}-hint`} class={isInvalid ? "field-error" : "field-hint"}>
          A whole number of {unit} from {min} to {max}.
        </p>
      </div>
      <input
        id={id}
        type="number"
        required
        min={min}
        max={max}
        value={invalidText.value ?? setting.value}
        aria-describedby={`${id}-hint`}
        aria-invalid={isInvalid}
        onInput={apply}
        onBlur={() => {
          invalidText.value = undefined;
        }}
      />
    </div>
  );
}
