// Seismograms of one run or two, and the span of time that they show.
import { Chart, axis, between, legend, line, margins, palette, tooltip, upright } from "./charts.js";
import { h, button, card, chooser, empty } from "./dom.js";
import { largest, si } from "./format.js";

const panelsShown = 3;
const panelHeight = 140;

export class TimeSpan {
  from = null;
  to = null;
  end = 1;
  interval = 0;

  constructor(onChange) {
    this.onChange = onChange;
  }

  get limits() {
    return [this.from ?? 0, this.to ?? this.end];
  }

  set(from, to) {
    const length = Math.max(to - from, 8 * this.interval);
    this.from = length < this.end ? Math.min(Math.max(0, from), this.end - length) : null;
    this.to = this.from === null ? null : this.from + length;
    this.onChange();
  }

  axis(more = {}) {
    const limits = between(...this.limits);
    return axis("time", "s", this.limits[1], { ...limits, ...more, axisLabel: { ...limits.axisLabel, ...more.axisLabel } });
  }

  /** Buttons that do for the keyboard what dragging does. */
  controls() {
    const move = (start, stop) => () => {
      const [from, to] = this.limits;
      this.set(from + start * (to - from), from + stop * (to - from));
    };
    return [
      button("+", move(0.25, 0.75), "Zoom in"),
      button("−", move(-0.5, 1.5), "Zoom out"),
      button("←", move(-0.3, 0.7), "Earlier"),
      button("→", move(0.3, 1.3), "Later"),
      button("All", () => this.set(0, this.end), "Show the whole run"),
    ];
  }
}

/** A panel for each receiver and quantity; with two runs, for each trace. */
function describe(answers, ids, span) {
  const traces = answers.flatMap((answer, run) => answer.traces.map((trace) => ({ ...trace, run })));
  const isOverlay = ids.length > 1;
  const panels = [...Map.groupBy(traces, (trace) => JSON.stringify([trace.receiver, isOverlay ? trace.channel : trace.quantity])).values()];
  const nameOf = (trace) => `${trace.receiver}.${trace.channel}${isOverlay ? ` in ${ids[trace.run]}` : ""}`;
  const height = panels.length === 1 ? 1.7 * panelHeight : panelHeight;
  const isLast = (index) => index === panels.length - 1;
  return {
    height: panels.length * height + margins.bottom,
    tooltip: tooltip(),
    grid: panels.map((_, index) => ({ left: margins.left, right: margins.right, top: index * height + 26, height: height - 26 })),
    legend: panels.map((panel, index) => legend({ top: index * height + 5, data: panel.map(nameOf) })),
    xAxis: panels.map((_, index) => span.axis({ gridIndex: index, ...(isLast(index) ? {} : { name: "", axisLabel: { show: false } }) })),
    yAxis: panels.map((panel, gridIndex) => axis(panel[0].quantity, panel[0].unit, largest(panel.flatMap((trace) => trace.values)), { gridIndex, splitNumber: 3, ...upright })),
    series: panels.flatMap((panel, index) => panel.map((trace, place) =>
      line(nameOf(trace), trace.times.map((time, sample) => [time, trace.values[sample]]), palette()[isOverlay ? trace.run : place], {
        xAxisIndex: index,
        yAxisIndex: index,
        tooltip: { valueFormatter: (value) => si(value, trace.unit, 4) },
      }))),
  };
}

export function seismograms(page, ids, span) {
  const chart = new Chart(page, "Seismograms", (from, to) => span.set(from, to));
  const waiting = empty("No samples yet", "They appear here as the run records them.");
  let receivers = [];
  const load = page.task(async () => {
    const first = receivers.indexOf(choice.value());
    const receiver = first < 0 ? spread(receivers, panelsShown) : receivers[first];
    const answers = await Promise.all(ids.map((id) => page.get(`runs/${id}/traces`, { receiver, from: span.from, to: span.to, bins: chart.width })));
    const hasSamples = answers.some((answer) => answer.samples > 0);
    [waiting.hidden, chart.element.hidden] = [hasSamples, !hasSamples];
    if (hasSamples) {
      chart.draw(() => describe(answers, ids, span));
    }
  });
  const choice = chooser("Receiver", load);
  waiting.hidden = true;
  return {
    element: card("Seismograms", [h("span", { className: "faint" }, "Drag to zoom"), choice, span.controls()], waiting, chart.element),
    load,
    update(names) {
      receivers = names;
      choice.offer(["", ...names], "", (name) => name || (names.length > panelsShown ? `${panelsShown} across all` : "All"));
      choice.hidden = names.length < 2;
      return load();
    },
  };
}

const spread = (items, most) => (items.length <= most ? items : Array.from({ length: most }, (_, index) => items[Math.round((index * (items.length - 1)) / (most - 1))]));
