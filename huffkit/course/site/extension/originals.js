// Which of the course's notebooks a file is a copy of, whatever it is called.
import { isNotebook, linesOf, listed, nameOf, notebookIn } from "./files.js";
import headings from "./headings.js"; // of each notebook of the course; huffkit site writes it
import { Notification } from "./jupyterlab.js";

// The path of the one notebook of the course of whose headings this one has most, and over half.
export function originalOf(notebook) {
  const lines = linesOf(notebook);
  const [best, next] = Object.entries(headings)
    .map(([path, all]) => ({ path, share: all.filter((line) => lines.has(line)).length / all.length }))
    .filter(({ share }) => share > 0.5)
    .sort((a, b) => b.share - a.share);
  return best && best.share !== next?.share ? best.path : null;
}

// After a student has renamed or moved a notebook, the links still lead to its original.
export function pointToCopies(files, documents, opener) {
  opener.opened.connect(async (_, { context: { path, isReady } }) => {
    if (isReady || !(path in headings) || (await files.holdsWork(path))) return;
    const copies = [];
    for (const other of (await files.storedPaths()).filter((each) => isNotebook(each) && each !== path)) {
      const notebook = notebookIn(await files.stored(other));
      if (notebook && originalOf(notebook) === path) copies.push(other);
    }
    if (!copies.length) return;
    const actions = [{ label: `Open ${nameOf(copies[0])}`, callback: () => documents.openOrReveal(copies[0]) }];
    Notification.info(`This is the original, with none of your work. You also have ${listed(copies)}.`, { actions, autoClose: false });
  });
}
