// Shows the list of questions or one of them, and keeps the student's work in the browser.

const TO_MASTER = 2;  // sets of numbers
const STORED_AS = "huffkit-practice-1/";  // and the kind's name. A new format needs a new number.
const HINTS = {
  list: "in order, with commas",
  set: "in any order, with commas",
  code: "with commas",
};
const $ = selector => document.querySelector(selector);
const kinds = [...document.querySelectorAll(".kind")];
const isFramed = location.href === "about:srcdoc";  // in a notebook
const unstored = {};  // stands in for a storage that the browser refuses
let kind, versions, version, work;

// `solved` lists the ids of the versions that count. The rest is about the one that is open.
function load(name) {
  let stored = unstored[name];
  try {
    stored ??= JSON.parse(localStorage.getItem(STORED_AS + name));
  } catch { /* save() tells the student */ }
  return { solved: [], typed: {}, ...stored };
}

function save() {
  work.solved = [...new Set([...load(kind).solved, ...work.solved])];  // another tab may have added some
  try {
    localStorage.setItem(STORED_AS + kind, JSON.stringify(work));
  } catch {
    unstored[kind] = work;
    $("#storage").textContent = "This browser cannot keep your progress after you close the page.";
  }
}

function progressOf({ solved }) {
  return solved.length >= TO_MASTER ? "✓ Mastered" : `${solved.length} of ${TO_MASTER} solved`;
}

function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function showList() {
  for (const button of kinds) {
    const stored = load(button.dataset.kind);
    button.lastElementChild.textContent = stored.solved.length ? progressOf(stored) : "";
    button.classList.toggle("mastered", stored.solved.length >= TO_MASTER);
  }
  $("#total").textContent = `You have mastered ${document.querySelectorAll(".mastered").length} of ${kinds.length}.`;
}

function showQuestion() {
  $("#question h1").textContent = version.title;
  $("#given").innerHTML = version.given;
  $("#parts").replaceChildren();
  version.parts.forEach((part, p) => {
    const section = add($("#parts"), "div", { className: "part" });
    add(section, "p", { id: `task-${p}`, innerHTML: `<b>(${String.fromCharCode(97 + p)})</b> ${part.task}` });
    const row = add(section, "div", { className: "blanks" });
    row.setAttribute("role", "group");
    row.setAttribute("aria-labelledby", `task-${p}`);
    part.blanks.forEach((blank, b) => addBlank(row, blank, p, b));
    if (!part.blanks.length) {
      add(section, "p", { className: "hint", textContent: "Do this on paper. Then compare it with the working." });
    }
    add(section, "dl", { className: "key", innerHTML: part.key });
  });
  for (const tree of document.querySelectorAll("svg")) tree.classList.toggle("wide", tree.width.baseVal.value > 520);
  showMarks();
}

function addBlank(row, blank, p, b) {
  const label = add(row, "label", { textContent: blank.label });
  label.classList.toggle("wide", blank.form in HINTS || (blank.form === "text" && version.parts[p].blanks.length < 3));
  label.classList.toggle("long", blank.label.length > 12);
  label.classList.toggle("choice", blank.form === "choice");
  if (blank.form in HINTS) add(label, "span", { className: "hint", textContent: ` (${HINTS[blank.form]})` });
  const box = add(label, blank.choices ? "select" : "input", { name: `${p}.${b}`, autocomplete: "off", spellcheck: false });
  for (const choice of blank.choices ? ["", ...blank.choices] : []) add(box, "option", { textContent: choice });
  // A phone's keypad has only digits. Every version decides, so that it gives no answer away.
  const values = versions.flatMap(each => each.parts[p].blanks[b].right);
  if (values.every(value => /^\d+$/.test(value)) && !(blank.form in HINTS)) box.inputMode = "numeric";
  box.setAttribute("autocorrect", "off");
  box.value = work.typed[box.name] ?? "";
  add(label, "span", { className: "mark" });
}

// A blank shows its mark only while it holds the text that was checked.
function showMarks() {
  const all = version.parts.flatMap((part, p) => {
    const texts = part.blanks.map((_, b) => work.checked?.[`${p}.${b}`] ?? "");
    return (texts.length ? marksOf(part.blanks, texts) : []).map((isRight, b) => {
      const box = document.getElementsByName(`${p}.${b}`)[0], label = box.parentElement;
      const isShown = texts[b].trim() !== "" && texts[b] === box.value;
      const isUnread = part.blanks[b].form === "number" && Number.isNaN(numberIn(texts[b]));
      label.classList.toggle("right", isShown && isRight);
      label.classList.toggle("wrong", isShown && !isRight);
      label.lastElementChild.textContent = !isShown ? "" : isRight ? "✓ Right" : isUnread ? "✗ Type a number" : "✗ Not right";
      return isShown && isRight;
    });
  });
  const right = all.filter(Boolean).length, isSolved = right === all.length;
  const isCurrent = JSON.stringify(work.checked) === JSON.stringify(work.typed);
  $("#verdict").textContent = !isCurrent ? ""
    : !isSolved ? `Right so far: ${right} of ${all.length}. Try the others again.`
    : work.hasSeenKey && !work.solved.includes(version.id) ? "Every answer is right. Now try new numbers without the working."
    : work.solved.length >= TO_MASTER ? "Every answer is right. You have mastered this question."
    : "Every answer is right. Take new numbers to master this question.";
  $("#progress").textContent = `${progressOf(work)}. This is set ${versions.indexOf(version) + 1} of ${versions.length}.`;
  $("#show").textContent = work.isKeyOpen ? "Hide the working" : "Show the working";
  for (const key of document.querySelectorAll(".key")) key.hidden = !work.isKeyOpen;
  for (const table of document.querySelectorAll("table")) {  // one that is too wide gets its rows as columns
    if (table.scrollWidth > table.clientWidth + 1) table.classList.add("turned");
  }
  return isSolved;
}

function check() {
  work.checked = { ...work.typed };
  if (showMarks() && !work.hasSeenKey) work.solved.push(version.id);
  save();
  showMarks();
}

function start(next) {
  version = next;
  work = { solved: work.solved, id: version.id, typed: {} };
}

// Opens a kind where the student left it. Any other name opens the list.
function display(name) {
  const data = document.getElementById(`versions-${name}`);
  $("#list").hidden = Boolean(data);
  $("#question").hidden = !data;
  if (!data) return showList();
  [kind, versions, work] = [name, JSON.parse(data.textContent), load(name)];
  version = versions.find(each => each.id === work.id);
  if (!version) start(versions[0]);
  showQuestion();
}

function focusHeading() {
  const heading = $("main > :not([hidden]) > h1");
  heading.focus({ preventScroll: true });
  if (isFramed) heading.scrollIntoView({ block: "nearest" });
  else scrollTo(0, 0);
}

// On a page of its own the address says what is open, so that Back and a reload work.
function go(name) {
  if (!isFramed) return location.assign(`#${name}`);
  display(name);
  focusHeading();
}

addEventListener("hashchange", () => { display(location.hash.slice(1)); focusHeading(); });
for (const button of kinds) button.onclick = () => go(button.dataset.kind);
$("#back").onclick = () => go("");
$("#back").hidden = kinds.length === 1;
$("#check").onclick = check;
$("#parts").onkeydown = event => { if (event.key === "Enter" && event.target.matches("input")) check(); };
$("#parts").oninput = ({ target }) => { work.typed[target.name] = target.value; save(); showMarks(); };
$("#show").onclick = () => {
  Object.assign(work, { isKeyOpen: !work.isKeyOpen, hasSeenKey: true });
  save();
  showMarks();
  if (work.isKeyOpen) $(".key").scrollIntoView({ block: "nearest" });
};
$("#next").onclick = () => {
  start(versions[(versions.indexOf(version) + 1) % versions.length]);
  save();
  showQuestion();
  focusHeading();
};

// In a notebook, take JupyterLab's theme, and make the frame as tall as what is in it.
const notebook = window.frameElement?.ownerDocument.body, prefersDark = matchMedia("(prefers-color-scheme: dark)");
function setTheme() {
  const isLight = notebook?.dataset.jpThemeLight;
  document.documentElement.classList.toggle("dark", isLight ? isLight === "false" : prefersDark.matches);
}
prefersDark.onchange = setTheme;
setTheme();
if (notebook) {
  document.body.classList.add("framed");
  new MutationObserver(setTheme).observe(notebook, { attributeFilter: ["data-jp-theme-light"] });
  new ResizeObserver(() => { frameElement.style.height = `${document.body.offsetHeight + 2}px`; }).observe(document.body);
}
display(kinds.length === 1 ? kinds[0].dataset.kind : location.hash.slice(1));
