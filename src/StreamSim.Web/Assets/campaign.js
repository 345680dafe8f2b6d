// One campaign: a measure against its parameters, and its members.
import { Chart, axis, colour, margins, palette, tooltip, upright } from "./charts.js";
import { h, badge, card, chooser, code, empty, facts, fill, pager, row, runLink, table } from "./dom.js";
import { count, largest, moment, plain, si } from "./format.js";

const pageRows = 25;
const viridis = ["#482878", "#3e4a89", "#31688e", "#26828e", "#1f9e89", "#35b779", "#6ece58", "#b5de2b", "#fde725"];
const unitOf = (measure, found) => (measure.endsWith("time") ? "s" : measure === "decay" ? "1/s" : found.unit);
const words = (measure) => measure.replace("_", " ");

/** Words go one after another, and numbers to scale: a log one if they span decades. */
function parameterAxis(name, values, more = {}) {
  const distinct = [...new Set(values)];
  if (distinct.some((value) => typeof value !== "number")) {
    return { ...axis(name, null, 0, { type: "category", data: distinct.map(String), ...more }), place: String };
  }
  distinct.sort((a, b) => a - b);
  const isLog = distinct[0] > 0 && distinct.at(-1) >= 20 * distinct[0] && distinct[(distinct.length - 1) >> 1] < distinct.at(-1) / 4;
  return { ...axis(name, null, 0, { type: isLog ? "log" : "value", scale: true, ...more }), place: Number };
}

/** With two parameters, the measure is the colour. */
function describe(found, measure, against) {
  const { parameters } = found.campaign;
  const name = words(found.measures[measure]);
  const unit = unitOf(name, found);
  const members = found.members.filter((member) => member.measures?.[measure] != null);
  const values = members.map((member) => member.measures[measure]);
  const axes = against.map((index, place) => parameterAxis(parameters[index].name, found.members.map((member) => member.values[index]), { offset: 10, ...(place ? upright : {}) }));
  const data = members.map((member, index) => ({
    value: [...against.map((parameter, place) => axes[place].place(member.values[parameter])), values[index]],
    link: `#/runs/${member.run}`,
    text: [...parameters.map((parameter, at) => `${parameter.name} = ${plain(member.values[at])}`), `${name} = ${si(values[index], unit, 4)}`].join("\n"),
  }));
  const [isMap, isCurve] = [against.length === 2, parameters.length === 1 && axes[0].type !== "category"];
  const [low, high] = [values.reduce((a, b) => Math.min(a, b)), largest(values)];
  const digits = [3, 4, 5, 6].find((tried) => si(low, unit, tried) !== si(high, unit, tried)) ?? 3;
  const dots = { color: palette()[0], symbol: "circle", symbolSize: Math.max(4, Math.min(isMap ? 24 : 9, 380 / Math.sqrt(data.length))), itemStyle: { opacity: 1 }, progressive: 0 };
  return {
    height: 400,
    grid: { ...margins, top: 16, bottom: margins.bottom + 10, left: margins.left + (isMap ? 10 : 0), right: isMap ? 110 : margins.right },
    tooltip: tooltip({ trigger: "item", formatter: (point) => point.data.text }),
    xAxis: axes[0],
    yAxis: isMap ? axes[1] : axis(`${name} of ${found.trace}`, unit, high, { scale: true, ...upright }),
    visualMap: isMap ? [{ min: low, max: high, dimension: 2, right: 0, top: "center", itemHeight: 260, itemWidth: 14, hoverLink: false, text: [si(high, unit, digits), si(low, unit, digits)], inRange: { color: viridis }, textStyle: { color: colour("faint") } }] : [],
    series: [isCurve ? { type: "line", data: data.sort((a, b) => a.value[0] - b.value[0]), ...dots } : { type: "scatter", data, ...dots }],
  };
}

function memberColumns(found) {
  const measure = (name, index) => ({
    name: words(name),
    isNumber: true,
    key: (member) => member.measures?.[index] ?? -Infinity,
    cell: (member) => (member.measures?.[index] == null ? "" : si(member.measures[index], unitOf(name, found), 4)),
  });
  return [
    { name: "Run", cell: (member) => (member.status === "pending" ? h("span", { className: "id faint" }, member.run) : runLink(member.run)) },
    { name: "Status", key: (member) => member.status, cell: (member) => Object.assign(badge(member.status), { title: member.error ?? "" }) },
    ...(found.members.some((member) => member.node) ? [{ name: "Node", key: (member) => member.node ?? "", cell: (member) => member.node }] : []),
    ...found.campaign.parameters.map(({ name }, index) => ({ name, isNumber: true, key: (member) => member.values[index], cell: (member) => plain(member.values[index]) })),
    ...found.measures.map(measure),
  ].map((column, index) => ({ ...column, sort: column.key && index }));
}

export function campaignPage(page, id) {
  const chart = new Chart(page, "A measure against its parameters");
  const order = { sort: null, ascending: true, page: 0 };
  let found;

  const render = () => {
    const names = found.campaign.parameters.map((parameter) => parameter.name);
    trace.offer(found.traces, found.trace);
    measure.offer(found.measures, found.measures[0], words);
    across.offer(names);
    up.offer(["", ...names.filter((name) => name !== across.value())], names[1] ?? "", (name) => name || "nothing");
    const chosen = found.measures.indexOf(measure.value());
    absent.hidden = found.members.some((member) => member.measures?.[chosen] != null);
    chart.element.hidden = !absent.hidden;
    if (absent.hidden) {
      chart.draw(() => describe(found, chosen, [across.value(), up.value()].filter(Boolean).map((name) => names.indexOf(name))));
    }

    const columns = memberColumns(found);
    const key = columns[order.sort]?.key ?? (() => 0);
    const sorted = found.members.toSorted((a, b) => (order.ascending ? 1 : -1) * ((key(a) > key(b)) - (key(a) < key(b))));
    const change = (values) => Object.assign(order, values) && render();
    fill(members, table(columns, sorted.slice(order.page * pageRows, (order.page + 1) * pageRows), order, (sort) => change({ sort, ascending: sort !== order.sort || !order.ascending, page: 0 })));
    fill(footer, pager(order.page, Math.ceil(sorted.length / pageRows), (to) => change({ page: to })));
  };

  const [trace, measure, across, up] = [chooser("Of", () => page.refresh()), chooser("Measure", render), chooser("Against", render), chooser("and", render)];
  const [title, about, numbers, members, footer] = [row(), h("p", { className: "faint" }), h("dl", { className: "facts" }), h("div", { className: "scroll" }), row()];
  const [bar, absent] = [h("progress", { ariaLabel: "Progress" }), empty("No results yet", "They appear here as members complete.")];
  const stopped = h("p", { className: "alert mild" }, code(`streamsim resume ${id}`), " computes the members that are missing or have failed.");
  const links = h("div", { className: "row end" },
    h("a", { href: `#/?where=campaign%3D${id}`, className: "button" }, "List its runs"),
    h("a", { href: `api/campaigns/${id}/peaks.csv`, className: "button", download: "" }, "Download measures"));

  page.follow("events", async () => {
    found = await page.get(`campaigns/${id}`, { trace: trace.value() });
    const { campaign } = found;
    page.show(campaign.name, () => [
      row(title, links),
      h("section", { className: "card" }, about, bar, numbers, stopped),
      card("Results", [trace, measure, across, up], absent, chart.element),
      card("Members", [], members, footer),
    ]);
    fill(title, h("h1", {}, campaign.name), h("span", { className: "id faint" }, campaign.id), badge(campaign.status));
    fill(about, `${campaign.parameters.map(({ name, paths }) => `${name} sets ${paths.join(", ")}`).join("; ")}; started ${moment(campaign.created)}`);
    const inState = (status) => count(found.members.filter((member) => member.status === status).length);
    fill(numbers, facts([["Members", count(campaign.members)], ...["Completed", "Running", "Pending", "Interrupted", "Failed"].map((state) => [state, inState(state.toLowerCase())])]));
    [bar.value, stopped.hidden] = [campaign.completed / campaign.members, ["running", "completed"].includes(campaign.status)];
    render();
  });
}
