// Numbers for people to read.
const prefixes = ["a", "f", "p", "n", "µ", "m", "", "k", "M", "G", "T", "P"];

export const count = (value) => value.toLocaleString("en-US");
export const counted = (value, noun) => `${count(value)} ${noun}${value === 1 ? "" : "s"}`;
export const plain = (value, digits = 6) => (typeof value === "number" ? String(Number(value.toPrecision(digits))) : value);
export const moment = (text) => new Date(text).toLocaleString("sv").slice(0, 16);
export const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** The multiple of a unit in which a magnitude is from 1 to 1000. A kilogram has its prefix already. */
export function prefixed(magnitude, unit) {
  const exact = magnitude > 0 ? Math.floor(Math.log10(magnitude) / 3 + 1e-9) : 0;
  const power = unit === "s" ? Math.min(0, exact) : unit === "" ? Math.max(0, exact) : unit.startsWith("kg") || unit === "1/s" ? 0 : exact;
  return { factor: 1000 ** power, unit: (prefixes[power + 6] ?? `1e${3 * power} `) + unit };
}

export function si(value, unit, digits = 3) {
  const scale = prefixed(Math.abs(value), unit);
  return `${plain(value / scale.factor, digits)} ${scale.unit}`.trim();
}

export function duration(seconds) {
  return seconds < 10 ? `${seconds.toFixed(seconds < 1 ? 2 : 1)} s`
    : seconds < 100 ? `${seconds.toFixed(0)} s`
    : seconds < 6000 ? `${(seconds / 60).toFixed(0)} min`
    : seconds < 172800 ? `${(seconds / 3600).toFixed(1)} h`
    : `${(seconds / 86400).toFixed(1)} days`;
}

export const labels = (run) => [...Object.entries(run.parameters).map(([name, value]) => `${name} = ${plain(value)}`), ...run.tags];
