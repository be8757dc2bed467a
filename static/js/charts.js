// Draws each [data-chart] from its Vega-Lite description, in the page's colours.
let library;
const views = new Map();

function loadLibrary() {
  library ??= import(document.body.dataset.chartLibrary);
  return library;
}

function theme(figure) {
  const card = getComputedStyle(figure);
  const [text, line] = [card.color, card.borderTopColor];
  const labels = { labelColor: text, titleColor: text, labelFontSize: 12, titleFontSize: 12, titleFontWeight: 500 };
  return {
    background: card.backgroundColor,
    font: card.fontFamily,
    view: { stroke: null },
    axis: { ...labels, gridColor: line, domainColor: line, tickColor: line },
    legend: labels,
    text: { color: text },
  };
}

async function download(view, format, title) {
  const link = document.createElement("a");
  link.href = await view.toImageURL(format, format === "png" ? 2 : 1);
  link.download = `${title}.${format}`;
  link.click();
}

// Revives a description with as many columns of legend, and as long labels, as the width has room for.
function fitTo(width) {
  return (key, value) => {
    if (key === "axis" && value?.labelLimit) return { ...value, labelLimit: Math.min(value.labelLimit, 0.35 * width) };
    const names = value?.legend?.columns && value.scale?.domain;
    if (!names) return value;
    const needs = names.map((name) => 7 * String(name).length + 28);
    const room = width - 70;
    const columns = needs.reduce((sum, need) => sum + need) <= room ? names.length : Math.floor(room / Math.max(...needs));
    return { ...value, legend: { ...value.legend, columns: Math.max(columns, 1) } };
  };
}

async function draw(figure) {
  await loadLibrary();
  const plot = figure.querySelector(".plot");
  const spec = { ...JSON.parse(figure.dataset.chart, fitTo(plot.clientWidth)), width: "container", autosize: { type: "fit-x", contains: "padding" } };
  const config = theme(figure);
  // `ast` interprets expressions, because the Content-Security-Policy forbids eval.
  const options = { actions: false, ast: true, config, defaultStyle: false, renderer: "svg", tooltip: { disableDefaultStyle: true } };
  views.get(figure)?.finalize();
  const { view } = await window.vegaEmbed(plot, spec, options);
  views.set(figure, view);
  // A mark whose datum has a `link` opens it.
  view.addEventListener("click", (_, item) => {
    const link = (item?.datum?.datum ?? item?.datum)?.link;
    if (link) location.assign(link);
  });
  for (const button of figure.querySelectorAll("[data-download]")) {
    button.onclick = () => download(view, button.dataset.download, figure.dataset.title);
  }
}

export function drawCharts(root) {
  for (const [figure, view] of views) {
    if (figure.isConnected) continue;
    view.finalize();
    views.delete(figure);
  }
  const figures = [...root.querySelectorAll("[data-chart]")];
  if (root.matches?.("[data-chart]")) figures.push(root);
  for (const figure of figures) {
    // A chart in a closed section has no width yet.
    const section = figure.closest("details:not([open])");
    if (section) section.addEventListener("toggle", () => drawCharts(figure), { once: true });
    else draw(figure);
  }
}
