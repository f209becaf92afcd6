import type { ComponentChildren } from "preact";

export function Figures({ figures }: { figures: Record<string, string> }) {
  return (
    <dl class="figures">
      {Object.entries(figures).map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

interface Props<Row> {
  label: string;
  rows: Row[];
  columns: Record<string, (row: Row) => ComponentChildren>;
  /** The columns that are aligned to the right. */
  numbers?: string[];
}

export function Table<Row>({ label, rows, columns, numbers = [] }: Props<Row>) {
  const align = (name: string) => (numbers.includes(name) ? "number" : undefined);
  return (
    <div class="table" tabIndex={0} role="group" aria-label={label}>
      <table>
        <thead>
          <tr>
            {Object.keys(columns).map((name) => (
              <th key={name} scope="col" class={align(name)}>
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr key={index}>
              {Object.entries(columns).map(([name, cell]) => (
                <td key={name} class={align(name)}>
                  {cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
