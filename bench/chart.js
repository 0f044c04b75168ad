// The ratios that have a `chart` label, as an SVG for the manual: a bar for each.

const [WIDTH, ROW, TOP, LEFT, RIGHT] = [860, 26, 34, 400, 60];
/** The axis is logarithmic, so that twice as fast and half as fast look alike. */
const TICKS = [0.5, 1, 2, 5, 10, 20, 50, 100];
const STYLE = `
  text { font: 13px system-ui, sans-serif; fill: #1b222c; dominant-baseline: middle }
  .dim { fill: #5b6675; font-size: 12px } .ground { fill: #fff } .grid { stroke: #e1e5ea }
  .faster { fill: #6a9ff8 } .slower { fill: #f0b45a }`;

function xOf(ratio) {
  const fraction = Math.log(ratio / TICKS[0]) / Math.log(TICKS.at(-1) / TICKS[0]);
  return Math.round(LEFT + Math.max(0, Math.min(1, fraction)) * (WIDTH - LEFT - RIGHT));
}

export function chartOf(results) {
  const rows = results.flatMap(({ goals = [] }) => goals.filter((goal) => goal.chart));
  const bottom = TOP + rows.length * ROW;
  const axis = TICKS.map(
    (tick) =>
      `<path class="grid" d="M${xOf(tick)} ${TOP}V${bottom}"/><text class="dim" x="${xOf(tick)}" y="${bottom + 14}" text-anchor="middle">${tick}×</text>`,
  );
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${bottom + 30}">`,
    `<style>${STYLE}</style><rect class="ground" width="100%" height="100%"/>`,
    `<text class="dim" x="${WIDTH - 12}" y="16" text-anchor="end">linmem's speed, as a multiple of the other's</text>`,
    ...axis,
    ...rows.map((row, index) => drawRow(row, TOP + (index + 0.5) * ROW)),
    "</svg>\n",
  ].join("\n");
}

function drawRow({ chart, speedUp }, y) {
  const [from, to] = [xOf(1), xOf(speedUp)].sort((a, b) => a - b);
  return [
    `<text x="${LEFT - 12}" y="${y}" text-anchor="end">${chart}</text>`,
    `<rect class="${speedUp < 1 ? "slower" : "faster"}" x="${from}" y="${y - 8}" width="${Math.max(to - from, 1)}" height="16"/>`,
    `<text x="${to + 8}" y="${y}">${Number(speedUp.toPrecision(2))}×</text>`,
  ].join("");
}
