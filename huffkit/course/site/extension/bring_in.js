// Store uploaded files. Where the browser has other work of the same name, ask, and keep both.
import { decode, linesOf, listed, nameOf, notebookIn, writingIn } from "./files.js";
import { Dialog, showDialog } from "./jupyterlab.js";

// `incoming` is a Map from path to bytes. Returns what to tell the student.
export async function bringIn(incoming, files, openFiles) {
  await openFiles.saveEdits();
  const asked = (await compare(incoming, files)).clashing;
  const replace = asked.length > 0 && (await prefersUpload(asked, incoming, files));
  const [loaded, copies] = [[], []];
  await files.alone(async () => {
    const { fresh, clashing } = await compare(incoming, files); // another tab may have saved meanwhile
    for (const path of clashing) {
      const [other, label] = replace ? [await files.stored(path), "replaced"] : [incoming.get(path), "uploaded"];
      copies.push(await files.keepCopy(path, other, label));
    }
    loaded.push(...fresh, ...(replace ? clashing : []));
    for (const path of loaded) await files.write(path, incoming.get(path));
  });
  await openFiles.catchUp();
  openFiles.announceChange();
  const sentences = [
    loaded.length ? `You can continue with ${listed(loaded)}.` : "",
    copies.length ? `What ${replace ? "this browser had" : "you uploaded"} is kept as ${listed(copies)}.` : "",
  ];
  return { report: sentences.join(" ").trim(), hadClash: copies.length > 0 };
}

async function compare(incoming, files) {
  const found = { fresh: [], clashing: [] };
  for (const [path, bytes] of incoming) {
    if (writingIn(await files.stored(path)) === writingIn(bytes)) continue;
    if ((await files.typeOf(path)) === "directory") throw new Error(`There is a folder called ${nameOf(path)} here.`);
    found[(await files.holdsWork(path)) ? "clashing" : "fresh"].push(path);
  }
  return found;
}

// A file's date changes when it is only opened or copied, so the student is told about its lines.
async function prefersUpload(paths, incoming, files) {
  const linesIn = (bytes) => linesOf(notebookIn(bytes) ?? { cells: [{ source: decode(bytes) }] });
  const lacking = (lines, others) => [...lines].filter((line) => !others.has(line)).length;
  let [onlyHere, onlyUploaded] = [0, 0];
  for (const path of paths) {
    const [here, uploaded] = [await files.stored(path), incoming.get(path)].map(linesIn);
    onlyHere += lacking(here, uploaded);
    onlyUploaded += lacking(uploaded, here);
  }
  const { button } = await showDialog({
    title: "Which version do you want to continue with?",
    body: `This browser already has other work in ${listed(paths)}. Lines that are only in this browser: ${onlyHere}. `
      + `Lines that are only in the upload: ${onlyUploaded}. The version that you do not choose is kept as a copy.`,
    buttons: [Dialog.cancelButton({ label: "This Browser's Version" }), Dialog.okButton({ label: "The Uploaded Version" })],
    defaultButton: onlyUploaded > onlyHere ? 1 : 0,
  });
  return button.accept;
}
