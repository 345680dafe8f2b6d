// Two runs overlaid, and the settings in which they differ.
import { h, badge, card, chips, empty, fill, row, runLink, table } from "./dom.js";
import { labels } from "./format.js";
import { hasModes, modePairs } from "./modes.js";
import { hasResponses, responses } from "./responses.js";
import { TimeSpan, seismograms } from "./traces.js";

export function comparePage(page, first, second) {
  const ids = [first, second];
  const span = new TimeSpan(() => histories.load());
  const [histories, spectra] = [seismograms(page, ids, span), responses(page, ids)];
  const [about, settings] = [h("div", { className: "pair" }), h("div", { className: "scroll" })];
  const frequencies = h("div", { className: "scroll" });
  const natural = card("Modes", [], frequencies);
  const unrelated = empty("These runs have no receiver of the same name and kind");

  page.follow("events", async () => {
    const found = await Promise.all(ids.map((id) => page.get(`runs/${id}`)));
    const [isHarmonic, isOtherHarmonic] = found.map(({ run }) => hasResponses(run));
    const traces = isHarmonic ? spectra : histories;
    page.show("Overlay", () => [h("h1", {}, "Overlay"), about, unrelated, natural, traces.element, card("Settings that differ", [], settings)]);
    fill(about, found.map(({ run }) => h("section", { className: "card" }, row(h("strong", {}, run.name), runLink(run.id), badge(run.status), chips(labels(run))))));

    const keys = [...new Set(found.flatMap((each) => Object.keys(each.settings)))].filter((key) => found[0].settings[key] !== found[1].settings[key]);
    const columns = [{ name: "Key", cell: (key) => key }, ...found.map((each) => ({ name: each.run.id, cell: (key) => each.settings[key] ?? "–" }))];
    fill(settings, keys.length > 0 ? table(columns, keys) : empty("Their settings are the same"));

    const others = new Set(found[1].receivers);
    const common = found[0].receivers.filter((name) => others.has(name) && isHarmonic === isOtherHarmonic && !found.some(({ run }) => hasModes(run)));
    natural.hidden = !found.every(({ run }) => hasModes(run));
    fill(frequencies, !natural.hidden && (await modePairs(page, ids)));
    [unrelated.hidden, traces.element.hidden] = [common.length > 0 || !natural.hidden, common.length === 0];
    Object.assign(span, { end: Math.max(...found.map(({ run }) => (run.samples - 1) * run.interval)), interval: found[0].run.interval });
    await (common.length > 0 && traces.update(common));
  });
}
