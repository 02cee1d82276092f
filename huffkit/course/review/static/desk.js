// Presses buttons for keys, sends forms, and shows the page again. The server makes every page.
//
// Everything waits its turn in one queue. So keys that are typed faster than the server answers
// act in order, and each acts on the page that the key before it brought.
"use strict";

const FIELDS = "input:not([type=hidden]), textarea";
const queue = [];
let isBusy = false;
let address = ""; // of the page that is shown, without any #fragment

const page = () => document.getElementById("page");
const controlFor = (key) => document.querySelector(`[data-key="${CSS.escape(key)}"]`);
const fieldsOf = (element) => [...element.querySelectorAll(FIELDS)];
const isTypedIn = (form) => fieldsOf(form).some((field) => field.value !== field.defaultValue);
const hasUnsavedText = () => [...document.querySelectorAll("form:not([role])")].some(isTypedIn);

function say(text, isProblem = false) {
  const message = document.getElementById("message");
  message.textContent = text;
  message.className = isProblem ? "problem" : "";
}

// A task that another task starts, as when a key presses a button, runs before those that wait.
let started = null;
async function inTurn(task) {
  (started ?? queue).push(task);
  if (isBusy) return;
  isBusy = true;
  while (queue.length) {
    const first = (started = []);
    const running = queue.shift()();
    started = null;
    queue.unshift(...first);
    try {
      await running;
    } catch (error) {
      keepTyping(queue.splice(0));
      say(`${error.message}.`, true);
    }
  }
  isBusy = false;
}

// After a failure the keys that wait are dropped, but text for a field of this page is kept there.
function keepTyping(tasks) {
  if (document.activeElement.matches(FIELDS)) return;
  for (const { key } of tasks.filter((task) => task.key)) {
    const [field, control] = [document.activeElement, controlFor(key)];
    if (field.matches(FIELDS)) {
      if (/^(Enter|Escape|Tab)$/.test(key)) return;
      field.form.dataset.refused = "";
      typeIn(field, key);
    } else if (control?.matches("a")) return;
    else if (control?.matches(FIELDS)) enter(control);
  }
}

async function ask(url, options) {
  const response = await fetch(url, options).catch(() => {
    throw new Error("the desk is not running. Start huffkit review again, and then try again here");
  });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

async function fetchPage(url) {
  return new DOMParser().parseFromString(await (await ask(url)).text(), "text/html");
}

// Pages

// An address such as "the next unmarked answer" is replaced by that of the answer itself.
function settleAddress(url, remember) {
  const { pathname, searchParams, hash } = new URL(url, location);
  searchParams.delete("token");
  address = page().dataset.address || `${pathname}?${searchParams}`.replace(/\?$/, "");
  history[remember ? "pushState" : "replaceState"](null, "", address + hash);
  return hash;
}

async function go(url, remember = true) {
  if (hasUnsavedText() && !confirm("What you typed here is not saved. Leave it?")) return;
  const fresh = await fetchPage(url);
  document.title = fresh.title;
  page().replaceWith(fresh.getElementById("page"));
  say("");
  scrollTo(0, 0);
  document.querySelector("main").focus({ preventScroll: true });
  const hash = settleAddress(url, remember);
  if (hash) jumpTo(hash);
}

function jumpTo(hash) {
  document.querySelector(hash).scrollIntoView();
  document.querySelector(hash).focus();
}

// Show the page as it stands now. `sent` is a form that the server has just answered.
async function refresh(sent) {
  const fresh = (await fetchPage(address)).getElementById("page");
  if (fresh.dataset.run === page().dataset.run) patch(page(), fresh, sent);
}

// Change only what differs, so that the focus, the scrolling and a click under way are kept.
function patch(old, fresh, sent) {
  if (old.nodeName !== fresh.nodeName || old.id !== fresh.id) return old.replaceWith(fresh);
  if (old.nodeType !== Node.ELEMENT_NODE) return void (old.nodeValue = fresh.nodeValue);
  if (old.isEqualNode(fresh)) return;
  // A form that is being typed in keeps the stamp of what it showed when the typing began.
  const hasTyping = old.nodeName === "FORM" && isTypedIn(old);
  if (hasTyping && old !== sent) return;
  for (const name of new Set([...old.getAttributeNames(), ...fresh.getAttributeNames()])) {
    if (name === "open" || name === "data-refused") continue;
    if (fresh.hasAttribute(name)) old.setAttribute(name, fresh.getAttribute(name));
    else old.removeAttribute(name);
  }
  const [olds, news] = [[...old.childNodes], [...fresh.childNodes]];
  olds.forEach((child, n) => (news[n] ? patch(child, news[n], sent) : child.remove()));
  old.append(...news.slice(olds.length));
  if (old.nodeName === "FORM" && !hasTyping) old.reset();
}

// Forms

async function save(form, button) {
  if (!form.isConnected || !(button || isTypedIn(form))) return;
  const typed = () => JSON.stringify(fieldsOf(form).map((field) => field.value));
  const [before, body] = [typed(), new URLSearchParams(new FormData(form, button))];
  body.set("run", page().dataset.run);
  body.set("page", address);
  body.set("_xsrf", document.cookie.match(/\b_xsrf=([^;]*)/)?.[1] ?? "");
  say(body.get("action") === "write" ? "Writing…" : "Saving…");
  let done;
  try {
    done = await (await ask("/save", { method: "POST", body })).json();
  } catch (error) {
    await refresh(form).catch(() => {});
    form.toggleAttribute("data-refused", isTypedIn(form));
    if (isTypedIn(form)) fieldsOf(form)[0].focus();
    throw new Error(`Not saved: ${error.message}`);
  }
  delete form.dataset.refused;
  if (typed() === before) for (const field of fieldsOf(form)) field.defaultValue = field.value;
  await (done.page && done.page !== address ? go(done.page) : refresh(form));
  say(done.message);
}

document.addEventListener("submit", (event) => {
  event.preventDefault();
  const [form, button] = [event.target, event.submitter];
  if (form.role === "search") inTurn(() => go(`/class?${new URLSearchParams(new FormData(form))}`));
  else inTurn(() => save(form, button));
});

// What was refused is sent again only by Enter, and never by leaving the field.
document.addEventListener("focusout", ({ target: { form }, relatedTarget }) => {
  if (!form?.matches("[data-auto]:not([data-refused])") || form.contains(relatedTarget)) return;
  // A comment for a group can only be added to, so a visit to another window does not end it.
  if (form.matches(".comment-line") && !document.hasFocus()) return;
  if (isTypedIn(form)) inTurn(() => save(form));
});

document.addEventListener("click", (event) => {
  if (event.target.closest("#names")) document.documentElement.classList.toggle("names");
  const link = event.target.closest("a:is([href^='/'], [href^='#']):not([download])");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  const url = link.getAttribute("href");
  inTurn(async () => (url.startsWith("#") ? jumpTo(url) : go(url)));
});

// Keys

// Enter and Escape end the typing. Other keys get here only if they had to wait their turn.
function typeIn(field, key, shiftKey) {
  if (key === "Escape") {
    field.form.reset();
    delete field.form.dataset.refused;
    field.blur();
    say("");
  } else if (key === "Enter" && !shiftKey) {
    if (!field.form.reportValidity()) return;
    field.blur();
    field.form.requestSubmit();
  } else if (key === "Tab") {
    const fields = fieldsOf(page()).filter((each) => each.checkVisibility());
    enter(fields[fields.indexOf(field) + (shiftKey ? -1 : 1)] ?? field);
  } else if (key === "Backspace") document.execCommand("delete");
  else document.execCommand("insertText", false, key === "Enter" ? "\n" : key);
}

// A number is typed over, and a comment is added to.
function enter(field) {
  field.focus();
  field.setSelectionRange(field.nodeName === "INPUT" ? 0 : field.value.length, field.value.length);
}

function press(key, shiftKey) {
  if (document.activeElement.matches(FIELDS)) return typeIn(document.activeElement, key, shiftKey);
  const control = controlFor(key);
  if (!control) return;
  if (control.matches(FIELDS)) return enter(control);
  if (control.matches("a:not([href])")) return say("There are no more that way.");
  if (control.matches("summary")) control.focus();
  control.click();
}

document.addEventListener("keydown", (event) => {
  const { key, shiftKey, target } = event;
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
  const isWaiting = queue.length > 0;
  const isOurs = target.matches(FIELDS)
    ? key === "Escape" || (key === "Enter" && !shiftKey)
    : key.length === 1 && key !== " ";
  const mustWait = isWaiting && /^(.|Enter|Escape|Tab|Backspace)$/u.test(key);
  if (!(isOurs || mustWait)) return;
  event.preventDefault();
  if (event.repeat && !mustWait && !"np".includes(key)) return;
  inTurn(Object.assign(async () => press(key, shiftKey), { key }));
});

addEventListener("popstate", () => inTurn(() => go(location.href, false)));
addEventListener("beforeunload", (event) => {
  if (hasUnsavedText() || queue.length) event.preventDefault();
});
settleAddress(location.href, false);
