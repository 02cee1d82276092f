// A deck is a list of steps. A step is a slide with its first few stops shown, and a stop is what
// one key press brings: a fragment, the next frame of a widget, or the inside of a <details>.
const slides = [...document.querySelectorAll(".slide")];
const stopsOf = (slide) => [...slide.querySelectorAll(".content :is(.fragment, .frame + .frame, details)")];
const steps = slides.flatMap((slide) =>
  Array.from({ length: stopsOf(slide).length + 1 }, (_, shown) => ({ slide, shown })));
const byId = (id) => document.getElementById(id);
const modes = document.body.classList;
const isSpeaker = location.search === "?speaker";
// A number that tells this deck's messages from those of another deck in the same window.
const deck = [...location.pathname].reduce((sum, char) => (31 * sum + char.codePointAt(0)) % 2 ** 32, 0);
let otherWindow = isSpeaker ? window.opener : null;
let changed = 0; // the time of the last change that a person made, in either window
let now = 0;
let beforeOverview = 0; // the step that Escape goes back to

const contentOf = (step) => steps[step].slide.querySelector(".content");
const state = () => ({ deck, changed, step: now, black: modes.contains("black"), scrolled: contentOf(now).scrollTop });

function show(step) {
  const before = steps[now];
  now = Math.max(0, Math.min(step, steps.length - 1));
  const { slide, shown } = steps[now];
  for (const each of slides) each.classList.toggle("current", each === slide);
  stopsOf(slide).forEach((stop, n) => {
    stop.classList.toggle("shown", n < shown);
    if (stop.matches("details")) stop.open = n < shown;
  });
  if (slide !== before.slide) contentOf(now).scrollTop = 0;
  if (modes.contains("overview")) slide.scrollIntoView({ block: "nearest" });
  byId("notes").innerHTML = slide.querySelector(":scope > aside").innerHTML;
  history.replaceState(state(), "", `#${slides.indexOf(slide) + 1}`);
  if (before !== steps[now]) announce(slide, slide === before.slide && stopsOf(slide)[shown - 1]);
}

// Tell a screen reader about the stop that has appeared, or else about the slide.
function announce(slide, stop) {
  const title = slide.querySelector(".content :is(h1, h2, h3, h4)")?.textContent.replace("¶", "");
  const words = stop
    ? [(stop.querySelector("figcaption") ?? stop).innerText, stop.querySelector("img")?.alt]
    : [slide.getAttribute("aria-label"), title];
  byId("announcer").textContent = words.filter(Boolean).join(stop ? " " : ": ").trim();
}

const tellOtherWindow = () => otherWindow?.postMessage(state(), "*");

// Show a step here, and in the other window if the speaker's view is open.
function go(step) {
  changed = Math.max(Date.now(), changed + 1);
  show(step);
  tellOtherWindow();
}

function restore(saved) {
  changed = saved.changed;
  modes.toggle("black", saved.black);
  show(saved.step);
  contentOf(now).scrollTop = saved.scrolled;
}

// Go one step forward (1) or back (-1). A slide that is too full scrolls first.
function turn(direction) {
  const content = contentOf(now);
  const last = [...content.querySelectorAll(":scope > :is(:not(.fragment), .shown) > *")].at(-1);
  const isCutOff = last?.getBoundingClientRect().bottom > content.getBoundingClientRect().bottom + 1;
  const before = content.scrollTop;
  if (direction < 0 || isCutOff) content.scrollTop += direction * 0.8 * content.clientHeight;
  go(content.scrollTop === before ? now + direction : now);
}

function toggleBlack() {
  modes.toggle("black");
  go(now);
}

function enterOverview() {
  beforeOverview = now;
  modes.add("overview");
  steps[now].slide.scrollIntoView({ block: "center" });
}

function leaveOverview(step) {
  modes.remove("overview");
  go(step);
}

const firstStepOf = (slide) => steps.findIndex((step) => step.slide === slide);

// In the overview the keys move by whole slides, and the audience's window does not follow.
function select(distance) {
  const slide = slides[slides.indexOf(steps[now].slide) + distance];
  if (slide) show(firstStepOf(slide));
}

const slidesInARow = () => slides.filter((slide) => slide.offsetTop === slides[0].offsetTop).length;

// The address ends in a slide's number or in the name of a heading.
function followAddress() {
  const place = location.hash.slice(1);
  const heading = byId(place) ?? byId(decodeURIComponent(place));
  go(firstStepOf(slides[place - 1] ?? heading?.closest(".slide")));
}

// Share a slide's spare height among the gaps between its blocks, up to 24 pixels each.
function spreadOut(slide) {
  const content = slide.querySelector(".content");
  const closed = [...content.querySelectorAll("details:not([open])")];
  slide.style.cssText = "display: block; transform: none";
  for (const details of closed) details.open = true;
  const blocks = [...content.querySelectorAll(":scope > div > *")];
  const gaps = blocks.length + content.querySelectorAll(":scope > div > :is(ul, ol) > li + li").length;
  const spare = content.getBoundingClientRect().bottom - 24 - blocks.at(-1)?.getBoundingClientRect().bottom;
  if (spare > 0) content.style.setProperty("--extra-gap", `${Math.min(spare / gaps, 24)}px`);
  if (content.scrollHeight > content.clientHeight) content.tabIndex = 0; // the styles then say "more"
  for (const details of closed) details.open = false;
  slide.style.cssText = "";
}

function fit() {
  document.body.style.setProperty("--scale", Math.min(innerWidth / 1280, innerHeight / 720));
}

function startClock() {
  let start = Date.now();
  byId("clock").onclick = () => (start = Date.now());
  setInterval(() => {
    const seconds = Math.floor((Date.now() - start) / 1000);
    byId("clock").textContent = `${Math.floor(seconds / 60)}:${`${seconds % 60}`.padStart(2, "0")}`;
  }, 250);
}

const forward = () => turn(1);
const back = () => turn(-1);
const help = () => (byId("keys").open ? byId("keys").close() : byId("keys").showModal());
const keys = {
  arrowright: forward, arrowdown: forward, pagedown: forward, " ": forward,
  arrowleft: back, arrowup: back, pageup: back,
  home: () => go(0),
  end: () => go(steps.length),
  o: enterOverview,
  b: toggleBlack,
  f: () => (document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen()),
  s: () => isSpeaker || (otherWindow = window.open("?speaker", `speaker-${deck}`, "width=1100,height=650")),
  "?": help,
};
const overviewKeys = {
  ...keys,
  arrowright: () => select(1), pagedown: () => select(1), " ": () => select(1),
  arrowleft: () => select(-1), pageup: () => select(-1),
  arrowdown: () => select(slidesInARow()),
  arrowup: () => select(-slidesInARow()),
  home: () => show(0),
  end: () => show(firstStepOf(slides.at(-1))),
  enter: () => leaveOverview(now),
  o: () => leaveOverview(now),
  escape: () => leaveOverview(beforeOverview),
};

addEventListener("keydown", (event) => {
  const inOverview = modes.contains("overview") && !byId("keys").open;
  const action = (inOverview ? overviewKeys : keys)[event.key.toLowerCase()];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
});
addEventListener("message", ({ source, data }) => {
  if (data?.deck !== deck || !source || (source !== otherWindow && source.opener !== window)) return;
  otherWindow = source;
  // Two messages can cross on their way, so the later change wins, and not the later message.
  if (data.changed > changed) restore(data);
  else if (data.changed < changed) tellOtherWindow();
});
addEventListener("beforeprint", () => document.querySelectorAll(".content details").forEach((d) => (d.open = true)));
addEventListener("afterprint", () => show(now));
addEventListener("load", () => slides.forEach(spreadOut)); // the pictures have their sizes now
addEventListener("resize", fit);
addEventListener("hashchange", followAddress);
byId("forward").onclick = forward;
byId("back").onclick = back;
byId("help").onclick = byId("keys").onclick = help;
for (const slide of slides) {
  slide.onclick = () => modes.contains("overview") && leaveOverview(firstStepOf(slide));
}

fit();
if (isSpeaker) {
  modes.add("speaker");
  startClock();
  show(0);
  // A reload makes the audience's window forget this one, so keep reminding it.
  tellOtherWindow();
  setInterval(tellOtherWindow, 250);
} else if (history.state?.changed && steps[history.state.step]?.slide === slides[location.hash.slice(1) - 1]) {
  restore(history.state); // after a reload
} else {
  followAddress();
}
