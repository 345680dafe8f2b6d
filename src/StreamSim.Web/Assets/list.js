// The store: its campaigns, and its runs to filter, sort and pick two of.
import { h, badge, button, card, chips, code, empty, fill, pager, row, runLink, table } from "./dom.js";
import { count, counted, duration, labels, moment } from "./format.js";

const fewCampaigns = 5;

export const tally = (campaign) => `${count(campaign.completed)} of ${count(campaign.members)} completed${campaign.failed ? `, ${count(campaign.failed)} failed` : ""}`;

const progress = (share) => share !== undefined && h("progress", { value: share, ariaLabel: "Progress" });

const campaignColumns = [
  { name: "Campaign", cell: (campaign) => h("a", { href: `#/campaigns/${campaign.id}`, className: "id" }, campaign.id) },
  { name: "Name", cell: (campaign) => campaign.name },
  { name: "Status", cell: (campaign) => [badge(campaign.status), campaign.status === "running" && progress(campaign.completed / campaign.members)] },
  { name: "Members", cell: tally },
  { name: "Parameters", cell: (campaign) => chips(campaign.parameters.map((parameter) => parameter.name)) },
  { name: "Started", cell: (campaign) => moment(campaign.created) },
];

export function listPage(page) {
  const state = { where: page.query.get("where") ?? "", sort: page.query.get("sort") ?? "created", ascending: page.query.has("ascending"), page: Number(page.query.get("page")) || 0 };
  const picked = new Set();
  let showsAll = false;
  let typing;

  const change = (values) => {
    page.remember(Object.assign(state, { page: 0 }, values));
    page.refresh();
  };
  const search = h("input", {
    type: "search",
    value: state.where,
    ariaLabel: "Filter the runs",
    placeholder: "A word, or vs > 1600 and status = completed",
    oninput() {
      clearTimeout(typing);
      typing = setTimeout(() => page.isOpen && change({ where: search.value }), 250);
    },
  });
  const overlay = Object.assign(button("Overlay two runs", () => (location.hash = `#/compare/${[...picked].join("/")}`)), { disabled: true });
  const pick = (run) => h("input", {
    type: "checkbox",
    checked: picked.has(run.id),
    ariaLabel: `Pick ${run.id} to overlay`,
    onchange({ target }) {
      picked[target.checked ? "add" : "delete"](run.id);
      overlay.disabled = picked.size !== 2;
    },
  });

  const [place, problem] = [h("span", { className: "faint" }), h("p", { className: "alert mild", role: "status" })];
  const [campaigns, more, runs, footer] = [h("div", { className: "scroll" }), row(), h("div", { className: "scroll" }), row()];
  const campaignCard = card("Campaigns", more, campaigns);

  const render = (found) => {
    place.textContent = found.store;
    campaignCard.hidden = found.campaigns.length === 0;
    fill(campaigns, table(campaignColumns, found.campaigns.slice(0, showsAll ? undefined : fewCampaigns)));
    fill(more, found.campaigns.length > fewCampaigns && button(showsAll ? "Show the newest" : `Show all ${found.campaigns.length}`, () => {
      showsAll = !showsAll;
      page.refresh();
    }));
    const columns = [
      { name: "Pick", cell: pick },
      { name: "Run", cell: (run) => runLink(run.id) },
      { name: "Name", sort: "name", cell: (run) => run.name },
      { name: "Status", sort: "status", cell: (run) => [badge(run.status), progress(found.progress[run.id])] },
      { name: "Parameters and tags", cell: (run) => chips(labels(run)) },
      { name: "Elements", sort: "elements", isNumber: true, cell: (run) => count(run.elements) },
      { name: "Steps", sort: "steps", isNumber: true, cell: (run) => count(run.steps) },
      { name: "Loop time", sort: "loop_seconds", isNumber: true, cell: (run) => (run.loop_seconds ? duration(run.loop_seconds) : "") },
      { name: "Started", sort: "created", cell: (run) => moment(run.created) },
    ];
    fill(runs, found.total === 0 ? empty("No runs yet", "Start one with ", code("streamsim new lamb"), " and ", code("streamsim run lamb.conf"), ". It will appear here.")
      : found.matching === 0 ? empty("No run matches", `The store has ${counted(found.total, "run")}.`)
      : table(columns, found.runs, state, (sort) => change({ sort, ascending: sort === state.sort ? !state.ascending : sort === "name" })));
    const shown = found.matching < found.total ? `${count(found.matching)} of ${counted(found.total, "run")}` : counted(found.total, "run");
    fill(footer, pager(found.page, found.pages, (to) => change({ page: to })), found.total > 0 && h("span", { className: "faint end" }, shown));
  };

  page.show("Runs", () => [row(h("h1", {}, "Store"), place), campaignCard, card("Runs", [search, overlay], problem, runs, footer)]);
  campaignCard.hidden = true;
  page.follow("events", async () => {
    // A filter that is half typed is no fault of the page, and the last list stays.
    const found = await page.get("page", state).catch((fault) => (fault.message.includes("filter") ? fault : Promise.reject(fault)));
    problem.textContent = found.message ?? "";
    if (!found.message) {
      render(found);
    }
  });
}
