// What every page needs: requests, pushed updates, errors, and tidying up when it is left.
import { h, empty } from "./dom.js";

const connection = document.getElementById("connection");

export class Page {
  #closing = new AbortController();
  #alert = h("p", { className: "alert", role: "alert" });
  #faults = new Map();

  constructor(main, query) {
    Object.assign(this, { main, query, refresh() {} });
    main.replaceChildren(empty("Loading…"));
    connection.textContent = "";
  }

  get isOpen() {
    return !this.#closing.signal.aborted;
  }

  onClose(action) {
    this.#closing.signal.addEventListener("abort", action);
  }

  close() {
    this.#closing.abort();
  }

  /** The layout is built only the first time. */
  show(title, layout) {
    document.title = `${title} · StreamSim`;
    if (!this.#alert.isConnected) {
      this.main.replaceChildren(this.#alert, ...layout());
    }
  }

  /** Keeps a choice in the address, so that a link or a reload brings it back. */
  remember(values) {
    Object.entries(values).forEach(([key, value]) => (value ? this.query.set(key, value) : this.query.delete(key)));
    history.replaceState(null, "", `${location.hash.split("?")[0] || "#/"}${this.query.size ? "?" : ""}${this.query}`);
  }

  async get(path, parameters = {}) {
    const pairs = Object.entries(parameters).flatMap(([key, value]) => [value ?? []].flat().map((each) => [key, each]));
    const response = await fetch(`api/${path}?${new URLSearchParams(pairs)}`, { signal: this.#closing.signal });
    if (!response.ok) {
      throw new Error((await response.text()) || `The server answered ${response.status}.`);
    }
    return response.json();
  }

  /** Wraps a task so that one runs at a time, and calls made meanwhile come to a single further run. */
  task(work) {
    let running = null;
    let isStale = false;
    const repeat = async () => {
      while (isStale && this.isOpen) {
        isStale = false;
        await work().then(() => this.#report(work, null), (fault) => this.#report(work, fault));
      }
      running = null;
    };
    return () => {
      isStale = true;
      return (running ??= repeat());
    };
  }

  /**
   * Refreshes now and whenever the server says that something has changed. A slow refresh is followed by a longer rest, and a
   * hidden tab listens to nothing, so a browser takes little from a run on the same machine.
   */
  follow(path, load) {
    this.refresh = this.task(load);
    const paced = this.task(async () => {
      const began = performance.now();
      await this.refresh();
      await new Promise((resume) => setTimeout(resume, 2 * (performance.now() - began)));
    });
    let events;
    const listen = () => {
      events?.close();
      if (!document.hidden) {
        events = Object.assign(new EventSource(`api/${path}`), {
          onmessage: paced,
          onopen: () => (connection.textContent = ""),
          onerror: () => (events.readyState === EventSource.CLOSED ? paced() : (connection.textContent = "Reconnecting to the server…")),
        });
      }
    };
    document.addEventListener("visibilitychange", listen, { signal: this.#closing.signal });
    this.onClose(() => events?.close());
    listen();
    if (document.hidden) {
      this.refresh();
    }
  }

  #report(work, fault) {
    if (!this.isOpen) {
      return;
    }
    if (fault && !this.#alert.isConnected) {
      this.main.replaceChildren(empty("This cannot be shown", fault.message, h("br"), h("a", { href: "#/" }, "See all runs")));
    }
    this.#faults.set(work, fault?.message);
    this.#alert.textContent = [...new Set(this.#faults.values())].filter(Boolean).join(" ");
  }
}
