import type { ComponentChildren } from "preact";

interface Choosing<T extends string> {
  label: string;
  value: T;
  onChange: (value: T) => void;
}

export function Field({ label, children }: { label: string; children: ComponentChildren }) {
  return (
    <label class="field">
      <span>{label}</span>
      {children}
    </label>
  );
}

export function Select<T extends string>({ label, value, options, onChange }: Choosing<T> & { options: [value: T, text: string][] }) {
  return (
    <Field label={label}>
      <select value={value} onChange={(event) => onChange(event.currentTarget.value as T)}>
        {options.map(([option, text]) => (
          <option key={option} value={option}>
            {text}
          </option>
        ))}
      </select>
    </Field>
  );
}

/** Reports its value when the user has finished with it. */
export function Input({ label, value, type, onChange }: Choosing<string> & { type: "number" | "date" | "time" | "datetime-local" }) {
  return (
    <Field label={label}>
      <input
        key={value}
        type={type}
        defaultValue={value}
        onBlur={({ currentTarget }) => onChange(currentTarget.value)}
        onKeyDown={({ key, currentTarget }) => key === "Enter" && onChange(currentTarget.value)}
      />
    </Field>
  );
}

/** Radio buttons in a row, which the arrow keys move through. */
export function Switch<T extends string>({ label, value, options, onChange }: Choosing<T> & { options: Record<T, string> }) {
  return (
    <div class="switch" role="radiogroup" aria-label={label}>
      {Object.entries<string>(options).map(([option, text]) => (
        <label key={option}>
          <input type="radio" name={label} checked={option === value} onChange={() => onChange(option as T)} />
          <span>{text}</span>
        </label>
      ))}
    </div>
  );
}
