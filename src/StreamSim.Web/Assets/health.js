// Whether a run is healthy and what slows it: its energy, and how its partitions spend their time.
import { Chart, axis, between, colour, legend, line, margins, palette, tooltip, upright } from "./charts.js";
import { h, card, empty } from "./dom.js";
import { largest, si } from "./format.js";

const height = 160;

function energy(run, live) {
  const end = run.steps * run.time_step;
  return {
    height,
    grid: { ...margins, top: 12 },
    tooltip: tooltip({ valueFormatter: (value) => si(value, "J", 4) }),
    xAxis: axis("time", "s", end, between(0, end)),
    yAxis: axis("energy", "J", largest(live.energy.map((sample) => sample.joules)), { splitNumber: 3, ...upright }),
    series: [line("energy", live.energy.map((sample) => [sample.time, sample.joules]), palette()[0], { areaStyle: { opacity: 0.14 }, showSymbol: live.energy.length < 3 })],
  };
}

function balance(loads) {
  const names = loads.map((load, index) => (load.node ? `${index} on ${load.node}` : `${index}`));
  const bars = (name, key, color) => ({ type: "bar", name, stack: "time", color, barMaxWidth: 26, emphasis: { disabled: true }, data: loads.map((load) => load[key]) });
  return {
    height: Math.max(height, Math.min(600, 16 * loads.length + 70)),
    grid: { ...margins, left: loads[0].node ? 150 : margins.left },
    legend: legend({ itemHeight: 10 }),
    tooltip: tooltip({ axisPointer: { type: "none" }, valueFormatter: (value) => si(value, "s") }),
    xAxis: axis("wall time", "s", loads[0].compute_seconds + loads[0].wait_seconds),
    yAxis: axis(loads[0].node ? "" : "partition", null, 0, { type: "category", data: names, inverse: true, splitLine: { show: false }, ...upright }),
    series: [bars("computing", "compute_seconds", palette()[0]), bars("waiting", "wait_seconds", colour("idle"))],
  };
}

/** Says in words what the bars show. */
function verdict(loads) {
  const share = (load) => load.wait_seconds / (load.wait_seconds + load.compute_seconds || 1);
  const waiting = loads.reduce((sum, load) => sum + share(load), 0) / loads.length;
  const busiest = loads.reduce((best, load, index) => (share(load) < share(loads[best]) ? index : best), 0);
  const cause = waiting < 0.2 ? ""
    : loads.some((load) => load.backlog > 1) ? ", for the store"
    : share(loads[busiest]) < waiting / 2 ? `, mostly for partition ${busiest}`
    : ", for messages or a core";
  return `Waiting ${Math.round(100 * waiting)}%${cause}`;
}

export function health(page) {
  const charts = [new Chart(page, "Energy against time"), new Chart(page, "Time that each partition computes and waits")];
  const absent = charts.map(() => empty("Nothing measured yet"));
  const remark = h("span", { className: "faint" });
  return {
    element: h("div", { className: "stack" }, card("Energy", [], absent[0], charts[0].element), card("Partition balance", remark, absent[1], charts[1].element)),
    update({ run, live }) {
      const isKnown = live?.partitions.length > 0;
      absent.forEach((notice) => (notice.hidden = isKnown));
      if (isKnown) {
        remark.textContent = verdict(live.partitions);
        charts[0].draw(() => energy(run, live));
        charts[1].draw(() => balance(live.partitions));
      }
    },
  };
}
