/** Labelled controls. Each takes a value and reports a valid new one. */
import { type ReactElement, useState } from "react";
import { Radio, RadioGroup } from "react-aria-components";

interface FieldProps<Value> {
  label: string;
  value: Value;
  onChange(value: Value): void;
  hint?: string;
  disabled?: boolean;
}

export interface Choice<Value> {
  value: Value;
  label: string;
  /** A heading in a long list. */
  group?: string;
}

interface ChoiceProps<Value> extends FieldProps<Value> {
  options: readonly Choice<Value>[];
}

export function SelectField<Value>({
  label,
  value,
  options,
  onChange,
  hint,
  disabled,
}: ChoiceProps<Value>): ReactElement {
  const groups = [...new Set(options.map(({ group }) => group))];
  const optionsIn = (group?: string): ReactElement[] =>
    [...options.keys()]
      .filter((index) => options[index].group === group)
      .map((index) => (
        <option key={index} value={index}>
          {options[index].label}
        </option>
      ));
  return (
    <label className="field" title={hint}>
      <span>{label}</span>
      <select
        className="input"
        aria-label={label}
        value={options.findIndex((option) => option.value === value)}
        disabled={disabled}
        onChange={(event) => onChange(options[Number(event.target.value)].value)}
      >
        {groups.map((group) =>
          group ? (
            <optgroup key={group} label={group}>
              {optionsIn(group)}
            </optgroup>
          ) : (
            optionsIn(group)
          ),
        )}
      </select>
    </label>
  );
}

export function Segmented<Value extends string>({
  label,
  value,
  options,
  onChange,
  disabled,
}: ChoiceProps<Value>): ReactElement {
  return (
    <RadioGroup
      className="segmented"
      aria-label={label}
      orientation="horizontal"
      value={value}
      isDisabled={disabled}
      onChange={(next) => onChange(next as Value)}
    >
      {options.map((option) => (
        <Radio key={option.value} value={option.value}>
          {option.label}
        </Radio>
      ))}
    </RadioGroup>
  );
}

export function SwitchField({ label, value, onChange, hint, disabled }: FieldProps<boolean>): ReactElement {
  return (
    <label className="field" title={hint}>
      <span>{label}</span>
      <input
        type="checkbox"
        role="switch"
        aria-checked={value}
        checked={value}
        disabled={disabled}
        onChange={(event) => onChange(event.target.checked)}
      />
    </label>
  );
}

interface NumberProps extends Omit<FieldProps<number | null>, "onChange"> {
  onChange(value: number): void;
  /** Given when the field may be left empty. */
  onClear?(): void;
  min?: number;
  max?: number;
  whole?: boolean;
}

/** Reports on Enter or on leaving, so that a number half typed starts no work. */
export function NumberField({
  label,
  value,
  onChange,
  onClear,
  hint,
  disabled,
  min = -Infinity,
  max = Infinity,
  whole,
}: NumberProps): ReactElement {
  const [draft, setDraft] = useState<string | null>(null);
  const [refused, setRefused] = useState(false);
  const commit = (): void => {
    if (draft === null) return;
    const typed = draft.trim() === "" ? Number.NaN : Number(draft.replace(",", "."));
    const valid = Number.isFinite(typed) && typed >= min && typed <= max && (!whole || Number.isInteger(typed));
    const cleared = onClear !== undefined && draft.trim() === "";
    if (valid) onChange(typed);
    if (cleared) onClear();
    setRefused(!valid && !cleared);
    setDraft(null);
  };
  return (
    <div>
      <label className="field" title={hint}>
        <span>{label}</span>
        <input
          className="input"
          inputMode={min >= 0 ? "decimal" : "text"}
          value={draft ?? value ?? ""}
          placeholder={onClear && "none"}
          disabled={disabled}
          aria-invalid={refused}
          onChange={(event) => setDraft(event.target.value)}
          onBlur={commit}
          onKeyDown={(event) => event.key === "Enter" && commit()}
        />
      </label>
      {refused && (
        <p className="field-error" role="alert">
          Use a {whole && "whole "}number{Number.isFinite(min + max) && ` from ${min} to ${max}`}.
        </p>
      )}
    </div>
  );
}

interface SliderProps extends FieldProps<number> {
  min: number;
  max: number;
  step: number;
  /** The value as it should be read. */
  text: string;
}

export function SliderField({ label, value, onChange, hint, disabled, text, ...range }: SliderProps): ReactElement {
  return (
    <label className="field" title={hint}>
      <span>{label}</span>
      <input
        type="range"
        className="grow"
        aria-label={label}
        aria-valuetext={text}
        value={value}
        disabled={disabled}
        onChange={(event) => onChange(Number(event.target.value))}
        {...range}
      />
      <span>{text}</span>
    </label>
  );
}
