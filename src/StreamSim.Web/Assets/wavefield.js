// A run's snapshots, as a film. While it runs, the newest is shown unless another has been chosen.
import { Chart, axis, between, colour, diverging, margins, picture, upright } from "./charts.js";
import { h, button, card, chooser, code, empty, fill, row } from "./dom.js";
import { largest, si } from "./format.js";

const frameMilliseconds = 140;

export function describeFrame(frame, width) {
  const size = [0, 1].map((along) => frame.max[along] - frame.min[along]);
  const scale = Math.min((width - margins.left - margins.right) / size[0], 340 / size[1]);
  const [across, down] = [scale * size[0], Math.max(60, scale * size[1])];
  const lengthAxis = (along, more) => axis(frame.axes[along], "m", largest(size) / 2, { ...between(frame.min[along], frame.max[along]), splitLine: { show: false }, ...more });
  const marks = (data, more) => ({ type: "scatter", silent: true, clip: false, data, z: 3, ...more });
  return {
    height: down + margins.bottom + 12,
    grid: { left: margins.left + (width - margins.left - margins.right - across) / 2, top: 12, width: across, height: down, show: true, backgroundColor: colour("line"), borderColor: colour("line") },
    xAxis: lengthAxis(0),
    yAxis: lengthAxis(1, upright),
    series: [
      picture(frame.image, frame.min, frame.max),
      marks(frame.receivers, { symbol: "triangle", symbolRotate: 180, symbolSize: frame.receivers.length > 30 ? 6 : 10, color: colour("completed") }),
      marks(frame.sources, { symbol: "diamond", symbolSize: 11, color: colour("text") }),
    ],
  };
}

export function scaleKey({ name, unit, top }) {
  const bar = h("span", { className: "scale" });
  bar.style.background = `linear-gradient(to right, ${diverging()})`;
  return h("span", { className: "faint" }, name, bar, `± ${si(top, unit, 2)}`);
}

export function wavefield(page, id) {
  const chart = new Chart(page, "Wavefield");
  let isPlaying = false;
  let isChosen = false;
  let level = null;
  let shown = "";

  const load = page.task(async () => {
    const wanted = { field: component.value(), axis: "xyz".indexOf(cut.value()), level };
    const wish = JSON.stringify([time.value, wanted, colour("card")]);
    if (wish !== shown) {
      const frame = await page.get(`runs/${id}/frames/${time.value}`, wanted);
      shown = wish;
      chart.draw((width) => describeFrame(frame, width));
      time.ariaValueText = clock.textContent = `t = ${si(frame.time, "s", 4)}`;
      Object.assign(depth, { min: frame.levels[0], max: frame.levels[1], step: (frame.levels[1] - frame.levels[0]) / 100, value: level ?? frame.level });
      depth.ariaValueText = place.textContent = si(frame.level, "m");
      fill(scales, frame.scales.map(scaleKey));
    }
  });
  const play = async (wanted) => {
    const wasPlaying = isPlaying;
    [isPlaying, isChosen] = [wanted, true];
    toggle.textContent = toggle.ariaLabel = toggle.title = wanted ? "Pause" : "Play";
    while (isPlaying && !wasPlaying && page.isOpen) {
      time.value = (time.valueAsNumber + 1) % (Number(time.max) + 1);
      await Promise.all([load(), new Promise((resume) => setTimeout(resume, frameMilliseconds))]);
    }
  };

  const toggle = button("Play", () => play(!isPlaying));
  const time = h("input", { type: "range", min: 0, value: 0, ariaLabel: "Time of the snapshot", oninput: () => play(false).then(load) });
  const depth = h("input", { type: "range", ariaLabel: "Place of the slice", onchange: () => reslice(depth.valueAsNumber) });
  const reslice = (wanted) => {
    level = wanted;
    load();
  };
  const [component, cut] = [chooser("Component", load), chooser("Slice across", () => reslice(null))];
  const [clock, place, scales] = [h("span", { className: "id" }, "Drawing…"), h("span", { className: "id" }), row()];
  const slicing = row(cut, depth, place);
  const film = [chart.element, h("div", { className: "stack" }, row(toggle, time, clock), slicing)];
  const absent = h("div");

  return {
    element: card("Wavefield", [scales, component], absent, film),
    update({ run, snapshots }) {
      const frames = snapshots?.times.length ?? 0;
      film.forEach((part) => (part.hidden = frames === 0));
      slicing.hidden = run.dimension === 2;
      fill(absent, frames === 0 && (snapshots ? empty("No snapshot yet") : empty("This run takes no snapshots", "To see its waves, give its case ", code("output.snapshots.interval"), ".")));
      absent.hidden = frames > 0;
      this.element.classList.toggle("idle", !snapshots);
      const motions = snapshots?.fields.filter((field) => field !== "p") ?? [];
      component.offer(motions.length > 0 ? motions : ["p"], motions.at(-1) ?? "p");
      cut.offer(["x", "y", "z"], "y");
      time.max = frames - 1;
      if (!isChosen) {
        time.value = run.status === "running" ? frames - 1 : Math.floor(frames / 3);
      }
      return frames > 0 && load();
    },
  };
}
