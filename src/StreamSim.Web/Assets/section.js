// The record section: one channel of every receiver, each scaled to its own peak.
import { Chart, axis, between, colour, line, margins, picture, upright } from "./charts.js";
import { h, card, chooser } from "./dom.js";
import { largest } from "./format.js";

function describe(section, span) {
  const [low, high] = [Math.min(...section.places), Math.max(...section.places)];
  const swing = section.spacing * (section.places.length > 8 ? 1 : 0.45);
  const room = section.image ? section.spacing / 2 : 1.2 * swing;
  const wiggle = ({ times, values }, index) => {
    const scale = swing / (largest(values) || 1);
    return line("", times.map((time, sample) => [time, section.places[index] + scale * values[sample]]), colour("text"), { silent: true, lineStyle: { width: 0.9, opacity: 0.85 } });
  };
  return {
    height: Math.min(440, 120 + 50 * section.places.length),
    grid: { ...margins, top: 8 },
    xAxis: span.axis(),
    yAxis: axis(section.label, section.are_lengths && "m", largest(section.places), { ...between(low - room, high + room), splitLine: { show: false }, ...upright }),
    series: section.image ? [picture(section.image, [section.from, low - room], [section.to, high + room])] : section.lines.map(wiggle),
  };
}

export function recordSection(page, id, span) {
  const chart = new Chart(page, "Record section", (from, to) => span.set(from, to));
  const remark = h("span", { className: "faint" });
  const load = page.task(async () => {
    if (!element.hidden) {
      const section = await page.get(`runs/${id}/section`, { channel: choice.value(), from: span.from, to: span.to, bins: Math.round(chart.width / 2) });
      remark.textContent = `Each trace scaled to its peak${section.thinning > 1 ? `; 1 receiver in ${section.thinning}` : ""}`;
      chart.draw(() => describe(section, span));
    }
  });
  const choice = chooser("Channel", load);
  const element = card("Record section", [remark, choice], chart.element);
  return {
    element,
    load,
    update({ receivers, channels }) {
      element.hidden = receivers.length < 2;
      choice.offer(channels, channels.at(-1));
      return load();
    },
  };
}
