// Chooses the page for the address, and the theme.
import { campaignPage } from "./campaign.js";
import { comparePage } from "./compare.js";
import { h, empty } from "./dom.js";
import { listPage } from "./list.js";
import { Page } from "./page.js";
import { runPage } from "./run.js";

const pages = new Map([["", listPage], ["runs", runPage], ["campaigns", campaignPage], ["compare", comparePage]]);
const main = document.querySelector("main");
const theme = document.getElementById("theme");
const prefersDark = matchMedia("(prefers-color-scheme: dark)");
let current;

function show() {
  const [path, query] = location.hash.replace(/^#\/?/, "").split("?");
  const [name, ...ids] = path.split("/");
  current?.close();
  current = new Page(main, new URLSearchParams(query));
  const missing = (page) => page.show("Not found", () => [empty("There is no such page", h("a", { href: "#/" }, "See all runs"))]);
  (pages.get(name) ?? missing)(current, ...ids);
}

function applyTheme() {
  document.documentElement.dataset.theme = theme.value || (prefersDark.matches ? "dark" : "light");
  current?.refresh();
}

if (location.search) {
  history.replaceState(null, "", location.pathname + location.hash);
}
theme.value = localStorage.getItem("theme") ?? "";
theme.onchange = () => {
  localStorage.setItem("theme", theme.value);
  applyTheme();
};
prefersDark.onchange = applyTheme;
onhashchange = () => {
  show();
  main.focus({ preventScroll: true });
  scrollTo(0, 0);
};
applyTheme();
show();
