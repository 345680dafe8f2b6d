// Builds elements. Text only ever becomes text nodes, so users' names cannot be markup.

export function h(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.flat(Infinity).filter((child) => child || child === 0));
  return element;
}

/** Replaces an element's contents if they differ, and keeps the keyboard's place among them. */
export function fill(element, ...children) {
  const fresh = h("div", {}, children);
  if (fresh.innerHTML === element.innerHTML) {
    return;
  }
  const controls = () => [...element.querySelectorAll("a, button, input")];
  const focused = controls().indexOf(document.activeElement);
  element.replaceChildren(...fresh.childNodes);
  controls()[focused]?.focus({ preventScroll: true });
}

export const row = (...children) => h("div", { className: "row" }, children);
export const card = (title, controls, ...children) => h("section", { className: "card" }, row(h("h2", {}, title), controls), children);
export const button = (text, onclick, label = text) => h("button", { type: "button", onclick, ariaLabel: label, title: label }, text);
export const badge = (status) => h("span", { className: `status ${status}` }, status);
export const empty = (title, ...advice) => h("div", { className: "empty" }, h("strong", {}, title), advice);
export const code = (text) => h("code", {}, text);
export const runLink = (id) => h("a", { href: `#/runs/${encodeURIComponent(id)}`, className: "id" }, id);
export const chips = (texts) => texts.map((text) => h("span", { className: "chip", title: text }, text));
export const facts = (pairs) => pairs.filter(Boolean).map(([name, value]) => h("div", {}, h("dt", {}, name), h("dd", {}, value)));

/** A labelled drop-down list, which keeps its choice when its options are set again. */
export function chooser(name, onchange) {
  const select = h("select", { onchange });
  return Object.assign(h("label", {}, name, select), {
    value: () => select.value,
    offer(values, first = values[0], textOf = String) {
      const chosen = select.length > 0 && values.includes(select.value) ? select.value : first;
      if (values.length !== select.length || values.some((value, index) => value !== select[index].value)) {
        select.replaceChildren(...values.map((value) => h("option", { value }, textOf(value))));
      }
      select.value = chosen ?? "";
      this.hidden = values.length < 2;
    },
  });
}

/** Each column is { name, cell, isNumber, sort }; those with a sort key get a button. */
export function table(columns, items, order = {}, onSort = null) {
  const kind = (column) => (column.isNumber ? "number" : "");
  const heading = (column) => h("th", {
    scope: "col",
    className: kind(column),
    ariaSort: column.sort !== undefined && column.sort === order.sort ? (order.ascending ? "ascending" : "descending") : null,
  }, column.sort === undefined ? column.name : button(column.name, () => onSort(column.sort), `Sort by ${column.name}`));
  const cells = (item) => h("tr", {}, columns.map((column) => h("td", { className: kind(column) }, column.cell(item))));
  return h("table", {}, h("thead", {}, h("tr", {}, columns.map(heading))), h("tbody", {}, items.map(cells)));
}

export function pager(page, pages, turn) {
  const step = (text, to) => Object.assign(button(text, () => turn(to)), { disabled: to < 0 || to >= pages });
  return pages > 1 && [step("Previous", page - 1), h("span", { className: "faint" }, `Page ${page + 1} of ${pages}`), step("Next", page + 1)];
}
