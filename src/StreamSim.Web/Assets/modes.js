// A run's modes: their table or their dispersion curves, and the shape of a chosen one.
import { Chart, axis, legend, line, margins, palette, tooltip, upright } from "./charts.js";
import { h, button, card, chooser, code, empty, fill, pager, row, table } from "./dom.js";
import { largest, plain, si } from "./format.js";
import { describeFrame, scaleKey } from "./wavefield.js";

const pageRows = 10;
const panelHeight = 170;

export const hasModes = (run) => run.study === "modes";
const isCurve = (mode) => mode?.phase_speed != null;

function describeCurves(modes) {
  const speeds = ["phase", "group"];
  const highest = largest(modes.map((mode) => mode.frequency));
  const branches = [...Map.groupBy(modes, (mode) => mode.mode)];
  return {
    height: speeds.length * panelHeight + margins.bottom + 14,
    tooltip: tooltip({ trigger: "item" }),
    legend: legend({ type: "scroll" }),
    grid: speeds.map((_, index) => ({ left: margins.left, right: margins.right, top: index * panelHeight + 30, height: panelHeight - 16 })),
    xAxis: speeds.map((_, gridIndex) => axis("frequency", "Hz", highest, { gridIndex, ...(gridIndex ? {} : { name: "", axisLabel: { show: false } }) })),
    yAxis: speeds.map((name, gridIndex) => axis(`${name} speed`, "m/s", modes[0].phase_speed, { gridIndex, scale: true, splitNumber: 4, ...upright })),
    series: speeds.flatMap((name, panel) => branches.map(([mode, points], index) =>
      line(`mode ${mode}`, points.map((point) => [point.frequency, point[`${name}_speed`]]), palette()[index % 4], { xAxisIndex: panel, yAxisIndex: panel, showSymbol: points.length < 60, symbol: "circle" }))),
  };
}

function describeLines(shape) {
  const places = shape.lines[0].points.map(([x]) => x);
  return {
    height: 340,
    tooltip: tooltip(),
    legend: legend(),
    grid: margins,
    xAxis: axis(shape.axis, "m", largest(places), { min: "dataMin", max: "dataMax" }),
    yAxis: axis("share of the peak", "", 1, { min: -1, max: 1, ...upright }),
    series: shape.lines.map(({ name, points }, index) => line(name, points, palette()[index])),
  };
}

export function modes(page, id) {
  const [picture, curves] = [new Chart(page, "Shape"), new Chart(page, "Dispersion curves")];
  const state = { rows: [], run: null, snapshots: null, chosen: 1, page: 0, level: null };

  const draw = page.task(async () => {
    const mode = state.rows[state.chosen - 1];
    const hasShape = Boolean(mode && state.snapshots?.times.length >= state.chosen);
    [picture.element.hidden, absent.hidden, slicing.hidden] = [!hasShape, hasShape, true];
    fill(caption, mode && `mode ${mode.mode}, ${si(mode.frequency, "Hz", 6)}`);
    if (hasShape && (state.run.dimension === 1 || isCurve(mode))) {
      const shape = await page.get(`runs/${id}/lines/${state.chosen}`);
      picture.draw(() => describeLines(shape));
    } else if (hasShape) {
      const frame = await page.get(`runs/${id}/frames/${state.chosen - 1}`, { field: component.value() || null, axis: cut.value() ? "xyz".indexOf(cut.value()) : null, level: state.level });
      picture.draw((width) => describeFrame(frame, width));
      fill(scales, frame.scales.map(scaleKey));
      cut.offer(["x", "y", "z"], "xyz"[frame.across]);
      Object.assign(depth, { min: frame.levels[0], max: frame.levels[1], step: (frame.levels[1] - frame.levels[0]) / 100, value: frame.level });
      depth.ariaValueText = place.textContent = si(frame.level, "m");
      [slicing.hidden, depth.hidden, place.hidden] = [state.run.dimension === 2, frame.is_surface, frame.is_surface];
    }
  });
  const change = (values) => {
    Object.assign(state, values);
    const number = (name, cell) => ({ name, isNumber: true, cell });
    const choose = (mode) => Object.assign(button(String(mode.mode), () => change({ chosen: mode.shape }), `Show mode ${mode.mode} at ${si(mode.frequency, "Hz", 6)}`), { ariaPressed: String(mode.shape === state.chosen) });
    const columns = [
      { name: "Mode", cell: choose },
      number("Frequency", (mode) => si(mode.frequency, "Hz", 7)),
      ...(isCurve(state.rows[0]) ? [number("Phase, m/s", (mode) => plain(mode.phase_speed, 5)), number("Group, m/s", (mode) => plain(mode.group_speed, 5))] : []),
      number("Decay, 1/s", (mode) => plain(mode.decay, 4)),
      number("Residual", (mode) => mode.residual.toExponential(0)),
    ];
    fill(listing, state.rows.length > 0 ? table(columns, state.rows.slice(state.page * pageRows, (state.page + 1) * pageRows)) : empty("No modes yet"));
    fill(footer, pager(state.page, Math.ceil(state.rows.length / pageRows), (to) => change({ page: to })));
    return draw();
  };

  const [component, cut] = [chooser("Component", draw), chooser("Across", () => change({ level: null }))];
  const depth = h("input", { type: "range", ariaLabel: "Place of the slice", onchange: () => change({ level: depth.valueAsNumber }) });
  const [caption, place, scales, listing, footer] = [h("span", { className: "id" }), h("span", { className: "id" }), row(), h("div", { className: "scroll" }), row()];
  const [slicing, absent] = [row(cut, depth, place), empty("No shape", "Shapes come with the modes, unless the case has ", code("modes.shapes = false"), ".")];
  const dispersion = card("Dispersion curves", [], curves.element);

  return {
    element: h("div", { className: "stack" }, dispersion, h("div", { className: "pair" }, card("Modes", [], listing, footer), card("Shape", [caption, component], absent, picture.element, scales, slicing))),
    async update({ run, snapshots }) {
      const rows = await page.get(`runs/${id}/modes`);
      const motions = snapshots?.fields.filter((field) => /^u.$/.test(field)) ?? [];
      component.offer(motions.length > 1 && !isCurve(rows[0]) ? ["", ...motions] : [""], "", (name) => name || "strongest");
      dispersion.hidden = !isCurve(rows[0]);
      if (!dispersion.hidden) {
        curves.draw(() => describeCurves(rows));
      }
      await change({ rows, run, snapshots });
    },
  };
}

/** Two runs' frequencies, side by side. */
export async function modePairs(page, ids) {
  const [first, second] = await Promise.all(ids.map((id) => page.get(`runs/${id}/modes`)));
  const pairs = first.map((mode, index) => [mode, second[index]]).filter(([mode, other]) => mode.mode === other?.mode);
  return table([
    { name: "Mode", cell: ([mode]) => mode.mode },
    ...ids.map((name, run) => ({ name, isNumber: true, cell: (pair) => si(pair[run].frequency, "Hz", 7) })),
    { name: "Difference", isNumber: true, cell: ([mode, other]) => (other.frequency > 0 ? `${plain(100 * (mode.frequency / other.frequency - 1), 3)}%` : "") },
  ], pairs);
}
