// Level and phase against frequency, for one receiver of a harmonic run or of several.
import { Chart, axis, legend, line, margins, palette, tooltip, upright } from "./charts.js";
import { card, chooser } from "./dom.js";

const panelHeight = 190;

export const hasResponses = (run) => run.scheme === "responses";

function describe(curves) {
  const units = [...new Set(curves.map((curve) => curve.level_unit))];
  const panels = [...units, "phase (degrees)"];
  const highest = Math.max(...curves.map((curve) => curve.frequencies.at(-1)));
  const drawn = (curve, index, values, panel, more) =>
    line(curve.name, values.map((value, sample) => [curve.frequencies[sample], value]), palette()[index % 4], { xAxisIndex: panel, yAxisIndex: panel, showSymbol: values.length < 40, ...more });
  return {
    height: panels.length * panelHeight + margins.bottom + 14,
    tooltip: tooltip(),
    legend: legend({ type: "scroll" }),
    grid: panels.map((_, index) => ({ left: margins.left, right: margins.right, top: index * panelHeight + 30, height: panelHeight - 16 })),
    xAxis: panels.map((_, gridIndex) => axis("frequency", "Hz", highest, { gridIndex, scale: true, ...(gridIndex === units.length ? {} : { name: "", axisLabel: { show: false } }) })),
    yAxis: panels.map((name, gridIndex) => axis(name, "", 1, { gridIndex, ...upright, ...(gridIndex === units.length ? { min: -180, max: 180, interval: 90 } : { scale: true, splitNumber: 4 }) })),
    series: curves.flatMap((curve, index) => [
      drawn(curve, index, curve.levels, units.indexOf(curve.level_unit)),
      drawn(curve, index, curve.phases, units.length, { showSymbol: true, symbol: "circle", symbolSize: 4, lineStyle: { width: 0 } }),
    ]),
  };
}

export function responses(page, ids) {
  const chart = new Chart(page, "Responses");
  const load = async () => {
    const found = await Promise.all(ids.map((id) => page.get(`runs/${id}/responses`, { receiver: receiver.value() })));
    const curves = found.flatMap(({ frequencies, curves }, run) => curves.map((curve) => ({ ...curve, frequencies, name: ids.length > 1 ? `${ids[run]} ${curve.channel}` : curve.channel })));
    element.hidden = curves.length === 0;
    if (!element.hidden) {
      chart.draw(() => describe(curves));
    }
  };
  const receiver = chooser("Receiver", page.task(load));
  const element = card("Responses", [receiver.element], chart.element);
  return {
    element,
    async update(receivers) {
      receiver.offer(receivers, receivers[0]);
      await load();
    },
  };
}
