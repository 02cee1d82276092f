// The edits of the last seconds before a page is closed or reloaded. The files' storage is too slow
// for a page that is closing, so they wait in localStorage until the next visit.
import { decode, encode, nameOf, writingIn } from "./files.js";
import { Notification } from "./jupyterlab.js";

export async function keepLastEdits(files, openFiles) {
  const prefix = `${files.name} last edits `;
  const key = prefix + Math.random(); // each tab has its own
  addEventListener("pagehide", () => {
    const edits = openFiles.unsaved().map(({ path, bytes, before }) => ({ path, text: decode(bytes), before }));
    if (edits.length) localStorage.setItem(key, JSON.stringify(edits));
  });
  addEventListener("pageshow", () => localStorage.removeItem(key)); // Back has brought the page to life again

  for (const waiting of Object.keys(localStorage).filter((name) => name.startsWith(prefix))) {
    await files.alone(async () => {
      for (const edit of JSON.parse(localStorage.getItem(waiting)) ?? []) await store(edit, files);
      localStorage.removeItem(waiting); // after a failure they stay, and are tried at the next visit
    });
  }
}

async function store({ path, text, before }, files) {
  const [bytes, stored] = [encode(text), await files.stored(path)];
  if (writingIn(stored) === writingIn(bytes)) return;
  if (!stored || writingIn(stored) === before) return files.write(path, bytes);
  const copy = await files.keepCopy(path, bytes, "other version");
  Notification.warning(`A tab that you closed had changes to ${nameOf(path)}. They are kept as ${copy}.`, { autoClose: false });
}
