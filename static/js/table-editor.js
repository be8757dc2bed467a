// A grid over a text area. The text stays the value that is sent, so the server reads typed, pasted and uploaded
// tables alike, and the form works without scripts.
const MAX_GRID_ROWS = 300;

const parse = (text) => text.replace(/\r/g, "").replace(/\n+$/, "").split("\n").map((line) => line.split("\t"));
const areTitles = (cells) => cells.every((cell) => !/^[-+.,\d\s]+$/.test(cell) || !cell.trim());
const fitsGrid = (text) => text.includes("\t") && !text.includes('"') && parse(text).length <= MAX_GRID_ROWS;

export function editTable(editor) {
  const area = editor.querySelector("textarea");
  const holder = editor.querySelector(".scroll");
  const label = area.labels[0].textContent;
  let rows;

  const save = () => { area.value = rows.map((row) => row.join("\t")).join("\n"); };
  const focus = (row, column) => holder.querySelector("table").rows[row]?.cells[column]?.firstChild.focus();

  function cell(row, column) {
    const input = document.createElement("input");
    input.value = rows[row][column] ?? "";
    input.autocomplete = "off";
    input.ariaLabel = row ? `${label}, row ${row + 1}, ${rows[0][column]}` : `${label}, title of column ${column + 1}`;
    input.oninput = () => {
      rows[row][column] = input.value;
      save();
    };
    input.onkeydown = (event) => {
      const step = { Enter: 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (!step) return;
      event.preventDefault();
      if (row + step === rows.length) addRow();
      focus(row + step, column);
    };
    input.onpaste = (event) => paste(event, row, column);
    const box = document.createElement(row ? "td" : "th");
    box.append(input);
    return box;
  }

  function paste(event, row, column) {
    const text = event.clipboardData.getData("text/plain");
    if (!/[\t\n]/.test(text.trim())) return;
    event.preventDefault();
    const block = parse(text);
    // A column of words, such as the statuses, is no table with titles.
    const hasTitles = areTitles(block[0]) && (column === 0 || block[0].length > 1);
    // Rows pasted at the top take the place of all the old ones, which would otherwise pass for the user's own.
    if (hasTitles || (column === 0 && (row === 0 || (row === 1 && block.length > 1)))) {
      area.value = hasTitles ? text : `${rows[0].join("\t")}\n${text}`;
    } else {
      block.forEach((cells, down) => cells.forEach((value, across) => { (rows[row + down] ??= [])[column + across] = value; }));
      save();
    }
    show(fitsGrid(area.value));
  }

  function render() {
    const table = document.createElement("table");
    const sections = [table.createTHead(), table.createTBody()];
    const width = Math.max(...rows.map((row) => row.length));
    rows.forEach((_, row) => sections[row ? 1 : 0].insertRow().append(...Array.from({ length: width }, (_, column) => cell(row, column))));
    holder.replaceChildren(table);
  }

  function addRow() {
    rows.push([]);
    render();
  }

  function show(asGrid) {
    rows = parse(area.value);
    if (rows.length === 1) rows.push([]);
    area.hidden = asGrid;
    holder.hidden = editor.querySelector("[data-add-row]").hidden = !asGrid;
    editor.querySelector("[data-switch]").textContent = asGrid ? "Edit as text" : "Edit as a grid";
    if (asGrid) render();
  }

  // In the text too, a table with its own titles takes the place of the old one.
  area.onpaste = (event) => {
    const [titles, ...more] = parse(event.clipboardData.getData("text/plain"));
    if (more.length && areTitles(titles.join("\t").split(/[\t,;]/))) area.select();
  };
  editor.querySelector("[data-switch]").onclick = () => show(!area.hidden);
  editor.querySelector("[data-add-row]").onclick = () => {
    addRow();
    focus(rows.length - 1, 0);
  };
  editor.querySelector("[data-clear]").onclick = () => {
    area.value = parse(area.value)[0].join("\t");
    show(area.hidden);
  };

  const file = editor.querySelector("input[type=file]");
  const hint = editor.querySelector("[data-hint]");
  const usualHint = hint.textContent;
  const showFile = () => {
    editor.classList.toggle("replaced", file.files.length > 0);
    hint.textContent = file.files.length ? "The file takes the place of these rows." : usualHint;
  };
  file.addEventListener("change", showFile);
  // Whoever edits the rows means them, and not the file.
  const forgetFile = ({ target }) => {
    if (target === file) return;
    file.value = "";
    showFile();
  };
  editor.addEventListener("input", forgetFile);
  editor.addEventListener("paste", forgetFile);
  editor.ondragover = (event) => { if (event.dataTransfer.types.includes("Files")) event.preventDefault(); };
  editor.ondrop = (event) => {
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    event.stopPropagation();
    file.files = event.dataTransfer.files;
    file.dispatchEvent(new Event("change", { bubbles: true }));
  };
  showFile();
  show(fitsGrid(area.value));
}
