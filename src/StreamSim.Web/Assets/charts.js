// Apache ECharts in the page's colours. Everything is drawn on a canvas, tooltips included.
import { h } from "./dom.js";
import { plain, prefixed, si } from "./format.js";

const isDark = () => document.documentElement.dataset.theme === "dark";
export const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

/** After Okabe and Ito, whose colours stay distinct for colour-blind readers. */
export const palette = () => (isDark() ? ["#56b4e9", "#f5904a", "#3fc79e", "#e39ac2"] : ["#0072b2", "#d55e00", "#009e73", "#cc79a7"]);

/** From negative through zero to positive. */
export const diverging = () => (isDark() ? ["#c4e6ff", "#2f86d1", colour("zero"), "#e2582f", "#ffdcb0"] : ["#053061", "#4393c3", colour("zero"), "#d6604d", "#67001f"]);

export const margins = { left: 64, right: 18, top: 30, bottom: 42 };

/** An axis for a quantity, labelled in the multiple of its unit that suits a magnitude. */
export function axis(name, unit, magnitude, more = {}) {
  const scale = unit ? prefixed(magnitude, unit) : { factor: 1 };
  return {
    type: "value",
    name: unit ? `${name} (${scale.unit})` : name,
    nameLocation: "middle",
    nameGap: 26,
    nameTextStyle: { color: colour("faint") },
    axisLine: { show: false, onZero: false },
    axisTick: { show: false },
    splitLine: { lineStyle: { color: colour("line") } },
    axisPointer: { label: { formatter: ({ value }) => (unit ? si(value, unit, 6) : plain(value)) } },
    ...more,
    axisLabel: { color: colour("faint"), hideOverlap: true, formatter: (value) => plain(typeof value === "number" ? value / scale.factor : value), ...more.axisLabel },
  };
}

export const upright = { nameGap: 46 };

/** Fixed ends, which are not round numbers and so get no labels. */
export const between = (min, max) => ({ min, max, axisLabel: { showMinLabel: min === 0, showMaxLabel: false } });

export const line = (name, data, color, more = {}) => ({ type: "line", name, data, color, showSymbol: false, lineStyle: { width: 1.4 }, emphasis: { disabled: true }, ...more });

export const legend = (more = {}) => ({ top: 0, right: margins.right, icon: "roundRect", itemWidth: 14, itemHeight: 4, textStyle: { color: colour("text") }, ...more });

export const tooltip = (more = {}) => ({
  trigger: "axis",
  renderMode: "richText",
  confine: true,
  backgroundColor: colour("card"),
  borderColor: colour("line"),
  textStyle: { color: colour("text"), fontSize: 12 },
  ...more,
});

/** A series that shows one of the server's pictures between two corners. */
export function picture({ width, pixels }, [left, bottom], [right, top]) {
  const bytes = atob(pixels);
  const stops = diverging();
  const shades = Array.from({ length: 256 }, (_, level) => echarts.color.parse(echarts.color.lerp(Math.max(0, level - 1) / 254, stops)));
  const image = h("canvas", { width, height: bytes.length / width });
  const data = new ImageData(width, image.height);
  for (let pixel = 0; pixel < bytes.length; pixel++) {
    const level = bytes.charCodeAt(pixel);
    data.data.set(shades[level], 4 * pixel);
    data.data[4 * pixel + 3] = level ? 255 : 0;
  }
  image.getContext("2d").putImageData(data, 0, 0);
  const renderItem = (_, api) => {
    const [[x, y], [x2, y2]] = [api.coord([left, top]), api.coord([right, bottom])];
    return { type: "image", style: { image, x, y, width: x2 - x, height: y2 - y } };
  };
  return { type: "custom", silent: true, clip: true, data: [[left, bottom]], renderItem };
}

export class Chart {
  #drawn;
  #last;

  /** With onSpan, dragging across the chart chooses a span of its horizontal axis. */
  constructor(page, description, onSpan = null) {
    this.element = h("div", { role: "img", ariaLabel: description });
    this.onSpan = onSpan;
    const resizing = new ResizeObserver(() => this.#last && this.#drawn.getWidth() !== this.width && this.draw(this.#last));
    resizing.observe(this.element);
    page.onClose(() => {
      resizing.disconnect();
      this.#drawn?.dispose();
    });
  }

  get width() {
    return this.element.clientWidth || 800;
  }

  /** The function gives the height and ECharts' options, and is called again when the width changes. */
  draw(describe) {
    const { height, ...options } = (this.#last = describe)(this.width);
    this.element.style.height = `${height}px`;
    this.#drawn ??= this.#create();
    this.#drawn.resize({ width: this.width, height });
    const brush = this.onSpan && { toolbox: { show: false }, brush: { xAxisIndex: "all", brushStyle: { color: "#8884", borderWidth: 0 }, outOfBrush: { colorAlpha: 1 } } };
    this.#drawn.setOption({ animation: false, textStyle: { fontFamily: getComputedStyle(document.body).fontFamily }, grid: margins, ...brush, ...options }, { replaceMerge: ["series", "grid", "xAxis", "yAxis", "legend", "visualMap"] });
    if (this.onSpan) {
      this.#drawn.dispatchAction({ type: "takeGlobalCursor", key: "brush", brushOption: { brushType: "lineX" } });
    }
  }

  #create() {
    const chart = echarts.init(this.element, null, { width: this.width });
    chart.on("click", ({ data }) => data?.link && (location.hash = data.link));
    chart.on("brushEnd", ({ areas }) => {
      chart.dispatchAction({ type: "brush", areas: [] });
      if (areas[0]?.coordRange) {
        this.onSpan(...areas[0].coordRange);
      }
    });
    return chart;
  }
}
