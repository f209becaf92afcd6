import { evenScaleOf } from "../map/scale";
import { usePalette } from "../state/theme";
import { rough } from "../words/numbers";
import { hourOf, WEEKDAYS } from "../words/time";
import { keysOf, Legend } from "./Legend";

const HOURS = Array.from({ length: 24 }, (_, hour) => hour);

interface Props {
  /** With the unit. */
  title: string;
  /** The week's 168 hours, from Monday 00:00. */
  values: number[];
  show?: (value: number) => string;
}

export function WeekGrid({ title, values, show = rough }: Props) {
  const palette = usePalette();
  const scale = evenScaleOf(
    values.filter((value) => value > 0),
    palette.ramp,
  );
  const cell = (day: string, index: number, hour: number) => {
    const value = values[24 * index + hour] ?? 0;
    const background = value > 0 ? scale.colourOf(value) : palette.rule;
    return <td key={hour} title={`${day} ${hourOf(hour)}: ${show(value)}`} style={{ background }} />;
  };
  return (
    <div class="week">
      <Legend isInline title={title} keys={keysOf(scale, show).reverse()} />
      <table aria-label={title}>
        <tbody>
          {Object.values(WEEKDAYS).map((day, index) => (
            <tr key={day}>
              <th scope="row">{day.slice(0, 3)}</th>
              {HOURS.map((hour) => cell(day, index, hour))}
            </tr>
          ))}
          <tr>
            <th />
            {[0, 6, 12, 18].map((hour) => (
              <th key={hour} colSpan={6}>
                {hourOf(hour)}
              </th>
            ))}
          </tr>
        </tbody>
      </table>
    </div>
  );
}
