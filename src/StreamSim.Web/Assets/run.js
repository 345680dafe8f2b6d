// One run: how it is getting on, its waves, and its files.
import { h, badge, card, chips, code, facts, fill, row } from "./dom.js";
import { count, counted, duration, labels, moment, si } from "./format.js";
import { health } from "./health.js";
import { hasModes, modes } from "./modes.js";
import { profile } from "./profile.js";
import { hasResponses, responses } from "./responses.js";
import { recordSection } from "./section.js";
import { TimeSpan, seismograms } from "./traces.js";
import { wavefield } from "./wavefield.js";

const downloads = [["CSV", "traces.csv"], ["miniSEED", "traces.mseed"], ["SEG-Y", "traces.segy"], ["WAV", "traces.wav"], ["Case", "case.conf"]];

const isSteady = (run) => run.method === "streamline-diffusion";
const isStepped = (run) => !isSteady(run) && run.study !== "harmonic" && !hasModes(run);
const hasTraces = (run) => !hasResponses(run) && !hasModes(run);

function figures({ run, live, stored_bytes }, step) {
  const isRunning = run.status === "running";
  return facts([
    hasModes(run) ? ["Found", `${count(run.stored_samples)} of ${count(run.samples)}`] : !isSteady(run) && [hasResponses(run) ? "Frequency" : "Step", `${count(step)} of ${count(run.steps)}`],
    run.zero_modes > 0 && ["Left out, at zero frequency", count(run.zero_modes)],
    isStepped(run) && ["Simulated", `${si(step * run.time_step, "s")} of ${si(run.steps * run.time_step, "s")}`],
    isRunning ? ["Time left", live?.seconds_left == null ? (live?.has_no_clock ? "solving" : "setting up") : duration(live.seconds_left)] : ["Wall time", duration(run.setup_seconds + run.loop_seconds)],
    live?.rate > 0 && isStepped(run) && ["Element steps per second", si(live.rate, "")],
    ...(live?.peaks ?? []).filter((peak) => peak.quantity !== "position" && hasTraces(run)).map((peak) => [`Peak ${peak.quantity}`, si(peak.value, peak.unit)]),
    run.nodes && ["Nodes", count(isRunning && live ? new Set(live.partitions.map((load) => load.node)).size : run.nodes.length)],
    ["Stored", si(stored_bytes, "B")],
    isRunning && live && ["Since the last checkpoint", duration(live.checkpoint_age)],
  ]);
}

function notices({ run, live }) {
  const resume = code(`streamsim resume ${run.id}`);
  return [
    run.error && h("p", { className: "alert" }, run.error),
    run.status === "interrupted" && h("p", { className: "alert mild" }, "This run was stopped. ", resume, " goes on from its last checkpoint."),
    run.status === "running" && live?.warning && h("p", { className: "alert mild" }, live.warning),
    run.note && h("p", {}, run.note),
  ];
}

/** A format can refuse a run, and a link would only say that the download failed. */
function download(page, id, [name, file]) {
  const href = `api/runs/${id}/${file}`;
  const fetchFirst = page.task(async () => {
    const response = await fetch(href);
    if (!response.ok) {
      throw new Error(`${name}: ${await response.text()}`);
    }
    const link = h("a", { href: URL.createObjectURL(await response.blob()), download: `${id}.${file.split(".")[1]}` });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  });
  const onclick = (event) => {
    event.preventDefault();
    fetchFirst();
  };
  return h("a", { href, className: "button", download: "", ariaLabel: `Download ${name}`, onclick: file === "traces.csv" ? null : onclick }, name);
}

export function runPage(page, id) {
  const span = new TimeSpan(() => [traces.load(), section.load()]);
  const [traces, section, film, vitals] = [seismograms(page, [id], span), recordSection(page, id, span), wavefield(page, id), health(page)];
  const [title, about, numbers, remarks, text] = [row(), row(), h("dl", { className: "facts" }), h("div"), h("pre")];
  const bar = h("progress", { ariaLabel: "Progress" });
  const files = (formats) => h("div", { className: "row end" }, h("span", { className: "faint" }, "Download"), formats.map((format) => download(page, id, format)));
  const [steady, spectra, natural] = [profile(page, id), responses(page, [id]), modes(page, id)];
  const only = (run) => (isSteady(run) ? steady : hasResponses(run) ? spectra : hasModes(run) ? natural : null);

  page.follow(`runs/${id}/events`, async () => {
    const found = await page.get(`runs/${id}`);
    const { run, live } = found;
    page.show(`${run.name} (${run.status})`, () => [
      row(title, files(only(run) ? [downloads[0], downloads.at(-1)] : downloads)),
      h("section", { className: "card" }, about, bar, numbers, remarks),
      ...(only(run) ? [only(run).element] : [...(isStepped(run) ? [h("div", { className: "glance" }, film.element, vitals.element)] : []), traces.element, section.element]),
      h("details", { className: "card" }, h("summary", {}, "Resolved case"), text),
    ]);
    const step = run.status === "completed" ? run.steps : (live?.step ?? 0);
    const stepping = isSteady(run) ? "steady" : !isStepped(run) ? `${run.study}, by ${run.method}` : `${run.scheme} steps of ${si(run.time_step, "s")}`;
    const model = `${counted(run.elements, "element")} in ${run.dimension}D at degree ${run.degree}, ${run.precision} precision, ${stepping}`;
    fill(title, h("h1", {}, run.name), h("span", { className: "id faint" }, run.id), badge(run.status));
    fill(about, h("span", { className: "faint" }, `${model}; started ${moment(run.created)}`), chips(labels(run)), run.campaign && h("a", { href: `#/campaigns/${run.campaign}` }, "See its campaign"));
    fill(numbers, figures(found, step));
    fill(remarks, notices(found));
    fill(text, found.case);
    [bar.value, remarks.hidden] = [step / run.steps, !remarks.firstChild];
    Object.assign(span, { end: (run.samples - 1) * run.interval, interval: run.interval });
    vitals.update(found);
    await Promise.all(only(run) ? [only(run).update(hasResponses(run) ? found.receivers : found)] : [traces.update(found.receivers), section.update(found), film.update(found)]);
  });
}
