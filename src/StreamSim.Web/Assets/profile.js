// A steady flow's profile against x.
import { Chart, axis, between, line, margins, palette, tooltip, upright } from "./charts.js";
import { card } from "./dom.js";
import { largest } from "./format.js";

const panelHeight = 150;

function describe([, ...fields], rows) {
  const limits = between(rows[0][1], rows.at(-1)[1]);
  const extent = largest([limits.min, limits.max]);
  return {
    height: fields.length * panelHeight + margins.bottom,
    tooltip: tooltip(),
    grid: fields.map((_, index) => ({ left: margins.left, right: margins.right, top: index * panelHeight + 16, height: panelHeight - 16 })),
    xAxis: fields.map((_, gridIndex) => axis("x", "m", extent, { gridIndex, ...limits, ...(gridIndex === fields.length - 1 ? {} : { name: "", axisLabel: { show: false } }) })),
    yAxis: fields.map((field, gridIndex) => axis(field.quantity, field.unit, largest(field.values), { gridIndex, scale: true, splitNumber: 3, ...upright })),
    series: fields.map((field, index) => line(field.quantity, rows.map((row) => [row[1], row[index + 2]]), palette()[0], { xAxisIndex: index, yAxisIndex: index })),
  };
}

export function profile(page, id) {
  const chart = new Chart(page, "Profile");
  const element = card("Profile", [], chart.element);
  return {
    element,
    /** The table has every node, where the traces' route would thin each channel by itself. */
    async update({ run }) {
      element.hidden = run.status !== "completed";
      if (!element.hidden) {
        const [{ traces }, table] = await Promise.all([page.get(`runs/${id}/traces`, { bins: 16 }), fetch(`api/runs/${id}/traces.csv`).then((response) => response.text())]);
        const rows = table.trim().split("\n").slice(1).map((row) => row.split(",").map(Number));
        chart.draw(() => describe(traces, rows));
      }
    },
  };
}
