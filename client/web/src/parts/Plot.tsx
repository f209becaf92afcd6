import { BarController, BarElement, CategoryScale, Chart, type ChartConfiguration, LinearScale } from "chart.js";
import { LineController, LineElement, PointElement, Tooltip } from "chart.js";
import { useEffect, useRef } from "preact/hooks";
import { type Palette, usePalette } from "../state/theme";
import { GAP } from "../words/time";
import { Legend } from "./Legend";

Chart.register(BarController, BarElement, CategoryScale, LinearScale, LineController, LineElement, PointElement, Tooltip);

export interface Series {
  name: string;
  values: (number | null)[];
  colour?: string;
  /** For a value that holds until the next, such as a limit. */
  isStepped?: boolean;
}

interface Props {
  /** With the unit. */
  title: string;
  series: Series[];
  /** Names give bars. Wall-clock times give lines. */
  along: { names: string[] } | { times: number[] };
}

function configuration({ series, along }: Props, palette: Palette): ChartConfiguration<"bar" | "line"> {
  const ticks = { color: palette.faint, maxRotation: 0 };
  const time = (wall: number | string | null) => new Date(Number(wall)).toISOString().slice(11, 16);
  const isTimed = "times" in along;
  return {
    type: isTimed ? "line" : "bar",
    data: {
      labels: isTimed ? along.times : along.names,
      datasets: series.map(({ name, values, colour, isStepped }) => ({
        label: name,
        data: values,
        backgroundColor: colour,
        borderColor: colour,
        borderWidth: isTimed ? 1.75 : 0,
        pointRadius: 0,
        spanGaps: GAP,
        stepped: isStepped,
        borderDash: isStepped ? [5, 3] : [],
        maxBarThickness: 48,
      })),
    },
    options: {
      animation: false,
      locale: "en",
      maintainAspectRatio: false,
      interaction: { mode: "index", intersect: false },
      plugins: { tooltip: { callbacks: isTimed ? { title: ([first]) => time(first?.parsed.x ?? 0) } : {} } },
      scales: {
        x: isTimed
          ? {
              type: "linear",
              bounds: "data",
              grid: { display: false },
              ticks: { ...ticks, maxTicksLimit: 7, includeBounds: false, stepSize: GAP, callback: time },
            }
          : { grid: { display: false }, ticks },
        y: { beginAtZero: true, grid: { color: palette.rule }, border: { display: false }, ticks: { ...ticks, maxTicksLimit: 6 } },
      },
    },
  };
}

export function Plot(props: Props) {
  const palette = usePalette();
  const canvas = useRef<HTMLCanvasElement>(null);
  const series = props.series.map((each, index) => ({ ...each, colour: each.colour ?? palette.categories[index] ?? palette.faint }));

  // By value, since a live view makes the same series anew many times a second.
  const content = JSON.stringify({ ...props, series });
  useEffect(() => {
    const chart = canvas.current && new Chart(canvas.current, configuration(JSON.parse(content) as Props, palette));
    return () => chart?.destroy();
  }, [content, palette]);

  return (
    <div class="plot">
      <Legend isInline title={props.title} keys={series.length > 1 ? series.map(({ name, colour }) => ({ text: name, colour })) : []} />
      <div>
        <canvas ref={canvas} role="img" aria-label={`Chart: ${props.title}`} />
      </div>
    </div>
  );
}
